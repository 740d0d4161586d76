package schedule

import (
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

// pace is how fast all cores together work at this moment, in seconds.
type pace struct {
	// weight is for reading one exact weight, and product for one step of an
	// integer dot product. Other work is reckoned in those.
	weight, product float64
}

// measure takes a few hundredths of a second. There must be an object.
func measure(w *spec.Weights) pace {
	const length = 512
	var sink atomic.Int64 // keeps the products from being optimised away
	threads, count := runtime.GOMAXPROCS(0), min(w.N(), length)
	rows := parallel.Scratch[int64](threads, length)
	return pace{
		weight: secondsEach(func(worker, turn int) {
			w.Span(turn%w.N(), turn/length*length%(w.N()-count+1), rows[worker][:count])
		}) / float64(count),
		product: secondsEach(func(worker, _ int) {
			var sum int64
			for range length / 16 {
				// The pace of a shorter loop would depend on where the linker puts it.
				for x := rows[worker]; len(x) >= 8; x = x[8:] {
					sum += x[0]*x[0] + x[1]*x[1] + x[2]*x[2] + x[3]*x[3] + x[4]*x[4] + x[5]*x[5] + x[6]*x[6] + x[7]*x[7]
				}
			}
			sink.Add(sum)
		}) / (length * length / 16),
	}
}

// secondsEach goes by the median batch, as a pause would make the mean of a short
// trial worthless. So it takes the cores to be free.
func secondsEach(work func(worker, turn int)) float64 {
	const trial, batch = 10 * time.Millisecond, 200 * time.Microsecond
	const leastBatches = 7 // or else one pause could fill the trial, and be its median
	rates := make([][]float64, runtime.GOMAXPROCS(0))
	parallel.For(len(rates), len(rates), func(_, worker int) {
		for turn, whole := 0, budget.Stopwatch(); len(rates[worker]) < leastBatches || whole() < trial; {
			first, watch := turn, budget.Stopwatch()
			for ; turn == first || watch() < batch; turn++ {
				work(worker, turn)
			}
			rates[worker] = append(rates[worker], float64(turn-first)/watch().Seconds())
		}
	})
	all := slices.Sorted(slices.Values(slices.Concat(rates...)))
	return 1 / (all[len(all)/2] * float64(len(rates)))
}

// seconds converts, and caps what would overflow.
func seconds(count float64) time.Duration {
	return time.Duration(min(count, 1e8) * float64(time.Second))
}

func pairs(count int) float64 { return float64(count) * float64(count) / 2 }

// cost is for working out the cost of a clustering once, with the hash.
func (p plan) cost() time.Duration {
	work := pairs(p.n)/float64(p.k)*p.weight + float64(p.n)*1000*p.product
	if p.dimension == 0 && p.rough {
		work += 2 * pairs(p.n) * p.weight // the hash reads every weight, on one core
	}
	return seconds(work)
}

// pass is for one evaluation in floats, on that many groups.
func (p plan) pass(groups int) time.Duration {
	perPair := (2.5 + float64(p.rank+p.dimension)/10) * p.product
	if p.dimension == 0 {
		perPair += p.weight
	}
	return seconds(2 * pairs(groups) * perPair)
}

// value is for finding the worth of multipliers, which is exact unless the plan is rough.
func (p plan) value(groups int) time.Duration {
	if p.rough {
		return p.pass(groups) * 3 / 2
	}
	return 5 * p.pass(groups)
}

// nearShare is about how much of the work on all pairs is left, once the distant ones are skipped.
func (p plan) nearShare() float64 {
	if !p.local() {
		return 1
	}
	return min(0.2+8/float64(p.k), 1)
}

// step is for one step of an ascent.
func (p plan) step(groups int) time.Duration {
	return seconds(p.pass(groups).Seconds() * p.nearShare())
}

// learning is for the multipliers on a mesh of that many cells.
func (p plan) learning(cells int) time.Duration {
	return seconds(pairs(cells) * 1e5 * p.product * p.nearShare())
}

// refit is for fitting every object's vector to the sample.
func (p plan) refit() time.Duration {
	return seconds(float64(p.groups) * float64(p.refitted*p.rank*(sdp.RefitSteps+1)) * p.product)
}

// blending is for choosing landmarks among the objects, and blending them. A lattice takes next to no time.
func (p plan) blending() time.Duration {
	if !p.scattered() {
		return 0
	}
	return seconds(float64(p.n) * float64(10_000*p.dimension+8*p.groups) * p.product)
}

// check is for the checker's work on the tree's bound. Unless that is rough, it is too
// brief to plan for.
func (p plan) check() time.Duration {
	if !p.rough {
		return 0
	}
	products := min(1, 4/math.Sqrt(float64(p.k))) * float64(p.rank) // only near pairs need them
	perPair := p.weight + (25+products/2)*p.product
	if p.onLandmarks() {
		perPair = 3*p.weight + (100+products)*p.product
	}
	if !p.plain {
		perPair += 25 * p.product // for the cuts
	}
	if p.oneByOne {
		perPair *= 2.5
	}
	return seconds(pairs(p.groups) * perPair)
}

// checkNeighbours is check for the neighbour bound. Finding it takes no longer.
func (p plan) checkNeighbours() time.Duration { return seconds(pairs(p.n) * (p.weight + 15*p.product)) }

// confirm is for a clustering and its cost, which the checker works out again.
func (p plan) confirm() time.Duration {
	return 2*p.cost() + seconds(float64(p.n)*float64(p.dimension+8)*600*p.product)
}

// firstBound is for a whole run, up to one value and a few steps.
func (p plan) firstBound() time.Duration {
	if p.shortOfRank() && !p.onLandmarks() {
		return p.confirm() + 2*p.checkNeighbours()
	}
	return p.confirm() + p.blending() + 3*p.pass(p.groups) + samplePasses*p.step(p.refitted) + p.refit() + p.check()
}

// useful is for a whole run, with time to search for a clustering and a bound. It is
// under a minute, if a first bound allows.
func (p plan) useful() time.Duration {
	const awaited = 52 * time.Second
	search := seconds(float64(15+p.rank/4+p.dimension/20) * 1e9 * p.product)
	return min(p.firstBound()+search+p.learning(2*firstCells), max(awaited, p.firstBound()*9/8))
}
