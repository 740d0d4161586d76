package budget

import (
	"context"
	"testing"
	"testing/synctest"
	"time"
)

// These tests run on a fake clock.

func TestForAllFinishesOrGivesUpEarly(t *testing.T) {
	for pieces, finishes := range map[int]bool{0: true, 900: true, 1100: false} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
			defer cancel()
			done := 0
			finished := ForAll(ctx, 1, pieces, func(int, int) {
				time.Sleep(10 * time.Millisecond)
				done++
			})
			if finished != finishes || finished && done != pieces || !finished && done > 200 {
				t.Errorf("of %d pieces it did %d, and says %t", pieces, done, finished)
			}
		})
	}
}

func TestForAllStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	done := 0
	if ForAll(ctx, 1, 5, func(int, int) { done++; cancel() }) || done != 1 {
		t.Errorf("it did %d pieces, or claims to have finished", done)
	}
}

func TestSharesOfTheTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		whole, cancel := context.WithTimeout(t.Context(), 12*time.Second)
		defer cancel()
		part, cancel := Part(whole, 3)
		defer cancel()
		most, cancel := Sparing(whole, 2*time.Second)
		defer cancel()
		for ctx, want := range map[context.Context]time.Duration{part: 4 * time.Second, most: 10 * time.Second} {
			if deadline, _ := ctx.Deadline(); time.Until(deadline) != want {
				t.Errorf("got %v, want %v", time.Until(deadline), want)
			}
		}
	})
}

func TestWorkIsAllowedOnlyBeforeTheDeadline(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := Until(t.Context(), time.Now().Add(3*time.Hour))
		defer cancel()
		watch := Stopwatch()
		time.Sleep(time.Hour)
		if !Allows(ctx, watch()) || Allows(ctx, 2*watch()) || Left(ctx) != 2*time.Hour {
			t.Errorf("after %v, %v are left", watch(), Left(ctx))
		}
		endless, cancel := Until(t.Context(), time.Time{})
		defer cancel()
		if !Allows(endless, 1000*watch()) || Left(endless) != 0 {
			t.Error("no deadline is taken for one")
		}
	})
}
