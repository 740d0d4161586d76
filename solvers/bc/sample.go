package bc

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/minsum/minsum/solvers/internal/scheme"
)

// draw is an object of the sample, with its multiplicity.
type draw struct {
	object int
	times  float64
}

// metricSample draws objects with replacement, each with a probability
// proportional to its degree (Definition 4.1). It draws each object's
// multiplicity at once, since the paper's sample can run to billions.
func metricSample(rng *rand.Rand, degree []int64, draws float64) []draw {
	var rest int64
	for _, d := range degree {
		rest += d
	}
	var sample []draw
	for u := 0; draws > 0; u++ {
		times := draws
		if share := float64(degree[u]) / float64(rest); share < 1 {
			times = distuv.Binomial{N: draws, P: share, Src: rng}.Rand()
		}
		if times > 0 {
			sample = append(sample, draw{u, times})
		}
		draws -= times
		rest -= degree[u]
	}
	return sample
}

// estimates holds ê_v for one T*, before it is multiplied by D̂.
type estimates struct {
	unscaled []float64 // (1/|T*|) · Σ w(v,u)/d_u over the draws u of T*
	relative []float64 // the same, divided by p_v
	order    []int     // the objects, by relative estimate
}

func (s *search) estimate(subset []draw) *estimates {
	n := s.In.N()
	e := &estimates{unscaled: make([]float64, n), relative: make([]float64, n), order: scheme.Everyone(n)}
	var size float64
	for _, u := range subset {
		size += u.times
	}
	for _, u := range subset {
		factor := u.times / size / float64(s.degree[u.object])
		for v, weight := range s.Row(u.object) {
			// The conversion forbids a fused multiply-add, which only some processors have.
			e.unscaled[v] += float64(factor * float64(weight))
		}
	}
	for v, estimate := range e.unscaled {
		e.relative[v] = estimate / float64(s.In.Penalty(v))
	}
	scheme.SortBy(e.order, e.relative)
	return e
}
