package report

import (
	"math"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"github.com/minsum/minsum/spec"
)

// Margin tells how firmly one object sits where it is.
type Margin struct {
	// Pays is the object's penalty, or its weights to the rest of its cluster.
	Pays int64
	// Next is the label of its next-best choice, which may be an empty cluster.
	Next int
	// Amount is what the total cost would rise by if only this object moved
	// there. It is negative if the move would improve the clustering.
	Amount int64
}

// Margins returns the margin of every object, in O(n²) time.
func (r Result) Margins() []Margin {
	choices, choiceOf := r.choices()
	n := len(r.Labels)
	margins := make([]Margin, n)
	workers := runtime.GOMAXPROCS(0)
	var group sync.WaitGroup
	for worker := range workers {
		group.Go(func() {
			weights, prices := make([]int64, n), make([]int64, len(choices))
			for i := worker * n / workers; i < (worker+1)*n/workers; i++ {
				clear(prices)
				r.Instance.Weights().Span(i, 0, weights)
				for j, weight := range weights {
					prices[choiceOf[j]] += weight
				}
				prices[0] = r.Instance.Penalty(i)
				pays := prices[choiceOf[i]]
				prices[choiceOf[i]] = math.MaxInt64
				next := slices.Index(prices, slices.Min(prices))
				margins[i] = Margin{Pays: pays, Next: choices[next], Amount: prices[next] - pays}
			}
		})
	}
	group.Wait()
	return margins
}

// choices lists the labels open to an object, the outlier's first, and gives
// each object's place in that list. One empty cluster stands for them all.
func (r Result) choices() (choices, choiceOf []int) {
	choices = append([]int{spec.Outlier}, r.Labels...)
	slices.Sort(choices)
	choices = slices.Compact(choices)
	for _, label := range r.Labels {
		place, _ := slices.BinarySearch(choices, label)
		choiceOf = append(choiceOf, place)
	}
	if len(choices)-1 < r.Instance.K() {
		empty := 0
		for empty+1 < len(choices) && choices[empty+1] == empty {
			empty++
		}
		choices = append(choices, empty)
	}
	return choices, choiceOf
}

func labelName(label int) string {
	if label == spec.Outlier {
		return "outlier"
	}
	return "cluster " + strconv.Itoa(label)
}
