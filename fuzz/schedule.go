package fuzz

import (
	"math/bits"
	"slices"

	"github.com/minsum/minsum/fuzz/internal/choice"
)

const (
	warmUpRuns = 100 // on small cases, before the climb joins in
	// smallObjects limits the small cases of a domain that has large ones.
	smallObjects = 10
	// objectsPerSmallCase shares out the time: a large case of n objects is
	// followed by n over this small ones.
	objectsPerSmallCase = 16

	unaskedObjects = 257
	// Small cases come first, as they find most faults, and then between the
	// unasked ones past the ladder.
	smallsBeforeUnasked, smallsBetweenUnasked = 40, 100
	// After mostDoubts undecided cases, the unasked ones all have a planted optimum.
	mostDoubts = 3
)

// ladder has the sizes of the first large cases, each just past a size at which
// a bit set or a buffer may give out. The domain's limit comes last.
var ladder = []int{17, 33, 33, 65, 65, 65, 65, 129, 129, 257, 513, 1025}

// unaskedLadder is for a domain that sets no limit. Its first steps are short, so
// that an exponential solver runs out of time before it runs out of memory.
var unaskedLadder = []int{10, 13, 17, 20, 23, 26, 29, 33, 33, 40, 65, 65, 100, 129, 129, unaskedObjects}

// schedule chooses the cases of a search. It depends on the seed, the scores and
// the sizes that the solver gave up on, and never on the clock.
type schedule struct {
	domain    Domain
	choose    *choice.Source
	guide     *climber
	runs      int // for each case
	onlyClimb bool
	// unasked says that the large cases are the kit's own idea.
	unasked bool

	climbing, large bool // the last case
	smallCases      int
	smallsDue       int
	rungs           []int
	// doubts counts the unasked cases that stayed undecided.
	doubts int
}

func newSchedule(o Options, onlyClimb bool) *schedule {
	d := o.Domain
	s := &schedule{domain: d, choose: choice.Random(o.Seed), runs: max(1, o.Runs), onlyClimb: onlyClimb, smallsDue: 2}
	switch {
	case onlyClimb:
	case d.large():
		s.rungs = slices.DeleteFunc(slices.Clone(ladder), func(n int) bool { return n < d.MinObjects || n >= d.mostObjects() })
		s.rungs, d = append(s.rungs, d.mostObjects()), d.upTo(smallObjects)
	case d.MaxObjects == 0:
		s.rungs = slices.DeleteFunc(slices.Clone(unaskedLadder), func(n int) bool { return n <= d.mostObjects() })
		s.unasked, s.domain.MaxObjects, s.smallsDue = true, unaskedObjects, smallsBeforeUnasked
	}
	s.guide = newClimber(d, s.choose)
	return s
}

// keepBelow leaves out the unasked sizes from n on.
func (s *schedule) keepBelow(n int) {
	s.domain.MaxObjects, s.rungs = s.guide.domain.mostObjects(), nil
	for _, rung := range unaskedLadder {
		if rung < n {
			s.domain.MaxObjects = max(s.domain.MaxObjects, rung)
		}
	}
}

func (s *schedule) next() Case {
	s.climbing, s.large = false, !s.onlyClimb && s.domain.large() && (s.smallsDue == 0 || s.domain.MinObjects > MaxObjects)
	if s.large {
		return s.nextLarge()
	}
	done := s.smallCases
	s.smallCases, s.smallsDue = done+1, s.smallsDue-1
	if s.climbing = s.onlyClimb || done*s.runs >= warmUpRuns && done%2 == 0; s.climbing {
		return s.guide.propose()
	}
	return s.another()
}

// another draws a small case, of a size that grows with the runs so far.
func (s *schedule) another() Case {
	return s.domain.upTo(min(2+(s.smallCases-1)*s.runs/10, s.guide.domain.mostObjects())).draw(s.choose)
}

func (s *schedule) nextLarge() Case {
	d := s.domain
	if len(s.rungs) > 0 {
		d.MinObjects, s.rungs, s.smallsDue = s.rungs[0], s.rungs[1:], 1
		if len(d.Families) == 0 && len(s.rungs)%2 == 0 {
			d.Families = []Family{Certified}
		}
	} else {
		d.MinObjects = d.largeSize(s.choose)
		if s.smallsDue = d.MinObjects / objectsPerSmallCase; s.unasked {
			s.smallsDue = smallsBetweenUnasked
		}
	}
	if s.doubts >= mostDoubts && len(d.Families) == 0 {
		d.Families = []Family{Certified}
	}
	d.MaxObjects = d.MinObjects
	return d.draw(s.choose)
}

func (s *schedule) observe(c Case, found finding) {
	switch {
	case s.climbing:
		s.guide.observe(c, found.score)
	case !s.large:
		s.guide.notice(c, found.score)
	case s.unasked && found.undecided:
		s.doubts++
	}
}

// upTo narrows the domain to n objects, as far as it allows.
func (d Domain) upTo(n int) Domain {
	d.MaxObjects = min(d.mostObjects(), max(n, d.MinObjects))
	return d
}

func (d Domain) large() bool { return d.mostObjects() > MaxObjects }

func (d Domain) size(choose *choice.Source) int {
	switch {
	case !d.large():
		return choose.Between(d.MinObjects, d.mostObjects())
	case choose.OneIn(2):
		return d.largeSize(choose)
	}
	return choose.Between(d.MinObjects, d.upTo(smallObjects).MaxObjects)
}

// largeSize gathers round the powers of two. One size in four is any other,
// with each order of magnitude as likely as the next.
func (d Domain) largeSize(choose *choice.Source) int {
	least, most := max(d.MinObjects, smallObjects+1), d.mostObjects()
	n := choice.Among(choose, 32, 64, 32, 64, 128, 32, 64, 128, 256) + choice.Among(choose, 1, 0, -1, 1, 2, choose.Between(-8, 8))
	if choose.OneIn(4) || n < least || n > most {
		n = least + choose.Index(1+(most-least)>>choose.Index(max(1, bits.Len(uint(most-least))-2)))
	}
	return n
}
