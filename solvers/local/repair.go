package local

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/spec"
)

const (
	// clashStrain weighs a broken link against a place that is one unit past its limit.
	clashStrain = 4
	// stiffening is how fast the price of a breach rises. Each time it doubles, a place's
	// excess halves, and the units that leave it are those that lose least.
	stiffening = 2
	// sweepsPerStiffness lets the borders settle, but not creep.
	sweepsPerStiffness = 4
	// rigid makes any breach dearer than any cost.
	rigid = 1e60
)

// descend lowers the cost plus the breach times a stiffness, which rises until the rules
// hold. A soft start lets units pass through full clusters. Even if the context has ended,
// it tries to mend the breach.
func (p *placement) descend(ctx context.Context, rng *rand.Rand) {
	var typical float64
	for u, label := range p.labels {
		typical += math.Abs(p.price(u, label)) / float64(len(p.labels))
	}
	perCluster := max(1, float64(len(p.labels))/float64(p.k))
	stiffness := (typical + 1) / perCluster * math.Exp2(4*rng.Float64())
	for range 2 * (8 + int(math.Log2(perCluster))) {
		for sweep := 0; sweep < sweepsPerStiffness && p.sweep(stiffness) && ctx.Err() == nil; sweep++ {
			continue
		}
		if stiffness *= stiffening; p.breach() == 0 {
			break
		}
	}
	for sweep := 0; sweep < mostSweeps && (ctx.Err() == nil || p.breach() > 0 && sweep < mostSweeps/10); sweep++ {
		if !p.sweep(rigid) && !p.swapRegretful() && !p.swapToMend(rng) && !p.merge() {
			return
		}
	}
}

// alternative returns a unit's best other place at that stiffness, and how much better it is.
func (p *placement) alternative(u int, stiffness float64, places []int) (label int, gain float64) {
	from, mass := p.labels[u], p.masses[u]
	price, leaving := p.price(u, from), p.strain(from, -mass)-p.strain(from, 0)-clashStrain*float64(p.clashesAt(u, from))
	label, gain = from, math.Inf(-1)
	for _, to := range places {
		saved := price - p.price(u, to)
		if to == from || saved <= gain && leaving == 0 && p.sizes[to+1] >= p.least[to+1] {
			continue
		}
		strain := leaving + p.strain(to, mass) - p.strain(to, 0) + clashStrain*float64(p.clashesAt(u, to))
		if math.Abs(strain) > noStrain/p.meanMass/p.meanMass {
			saved -= stiffness * strain
		}
		if saved > gain {
			label, gain = to, saved
		}
	}
	return label, gain
}

// noStrain is below any true change in the square of a whole mass.
const noStrain = 0.5

// places lists the labels worth trying: out, every cluster in use, and one that is not.
func (p *placement) places() []int {
	labels, spare := []int{spec.Outlier}, true
	for label, count := range p.counts[1:] {
		if count > 0 || spare {
			labels, spare = append(labels, label), spare && count > 0
		}
	}
	return labels
}

// gains reports whether a gain is more than an error of the unit's price.
func (p *placement) gains(u int, gain float64) bool {
	return gain > 1e-7*math.Abs(p.price(u, p.labels[u]))+1e-3
}

// sweep moves each unit in turn where that pays, and reports whether any did.
func (p *placement) sweep(stiffness float64) (moved bool) {
	places := p.places()
	for u := range p.labels {
		if to, gain := p.alternative(u, stiffness, places); p.gains(u, gain) {
			if p.move(u, to); p.counts[to+1] == 1 {
				places = p.places()
			}
			moved = true
		}
	}
	p.work += 4 * len(places) * len(p.labels)
	return moved
}

// swapRegretful exchanges units between two places, for each two that border, among the
// few on either side that would lose least by crossing.
func (p *placement) swapRegretful() (swapped bool) {
	if p.estimated {
		return false
	}
	type crossing struct {
		unit int
		loss float64
	}
	const kept = 4
	places := p.places()
	if len(places) > swapCandidates {
		return false
	}
	lists := make([][]crossing, len(places)*(p.k+1))
	for u, from := range p.labels {
		for t, to := range places {
			list, loss := &lists[(from+1)*len(places)+t], p.price(u, to)-p.price(u, from)
			if to == from || len(*list) == kept && loss >= (*list)[kept-1].loss || p.clashesAt(u, to) > 1 || to == spec.Outlier && p.in[u] {
				continue
			}
			at, _ := slices.BinarySearchFunc(*list, loss, func(c crossing, loss float64) int { return cmp.Compare(c.loss, loss) })
			*list = slices.Insert((*list)[:min(len(*list), kept-1)], at, crossing{unit: u, loss: loss})
		}
	}
	p.work += 4 * len(places) * len(p.labels)
	for s, a := range places {
		for t, b := range places[:s] {
			for _, there := range lists[(a+1)*len(places)+t] {
				for _, back := range lists[(b+1)*len(places)+s] {
					swapped = p.labels[there.unit] == a && p.labels[back.unit] == b && p.trySwap(there.unit, back.unit) || swapped
				}
			}
		}
	}
	return swapped
}

// swapToMend tries random swaps while there is a breach, as unequal masses may need.
func (p *placement) swapToMend(rng *rand.Rand) (swapped bool) {
	n, before := len(p.labels), p.breach()
	for tries := min(n*n, 20*n); tries > 0 && before > 0 && !swapped; tries-- {
		u, v := rng.IntN(n), rng.IntN(n)
		swapped = p.labels[u] != p.labels[v] && p.swapStrain(u, v) < 0 && p.trySwap(u, v)
		p.work += 8
	}
	return swapped
}

// swapStrain returns what exchanging two units of different places adds to the breach.
func (p *placement) swapStrain(u, v int) float64 {
	a, b, more := p.labels[u], p.labels[v], p.masses[v]-p.masses[u]
	clashes := -p.clashesAt(u, a) - p.clashesAt(v, b)
	p.labels[u], p.labels[v] = b, a
	clashes += p.clashesAt(u, b) + p.clashesAt(v, a)
	p.labels[u], p.labels[v] = a, b
	strain := p.strain(a, more) - p.strain(a, 0) + p.strain(b, -more) - p.strain(b, 0) + clashStrain*float64(clashes)
	if math.Abs(strain) < noStrain/p.meanMass/p.meanMass {
		return 0
	}
	return strain
}

// trySwap exchanges two units if that lowers the breach, or else the cost.
func (p *placement) trySwap(u, v int) bool {
	a, b, strain := p.labels[u], p.labels[v], p.swapStrain(u, v)
	if strain > 0 {
		return false
	}
	if strain == 0 {
		// Each one's price for the other's cluster counts the other, who is leaving.
		gain, between := p.price(u, a)-p.price(u, b)+p.price(v, b)-p.price(v, a), float64(p.row(u)[v])
		if gain += between; a != spec.Outlier && b != spec.Outlier {
			gain += between
		}
		if !p.gains(u, gain) {
			return false
		}
	}
	p.move(u, b)
	p.move(v, a)
	return true
}

// merge joins the two clusters that attract each other most, if any do and the rules allow.
func (p *placement) merge() bool {
	if p.estimated || p.least[1] > 0 {
		return false
	}
	places, best, from, to := p.places()[1:], -1e-3, 0, 0
	between, barred := make([]float64, p.k), make([]bool, p.k)
	for _, a := range places {
		clear(between)
		clear(barred)
		for u, label := range p.labels {
			if label != spec.Outlier {
				between[label], barred[label] = between[label]+p.prices[a+1][u], barred[label] || p.clashesAt(u, a) > 0
			}
		}
		for _, b := range places {
			if b != a && between[b] < best && !barred[b] && p.sizes[a+1]+p.sizes[b+1] <= p.most[1] {
				best, from, to = between[b], b, a
			}
		}
	}
	for u, label := range p.labels {
		if label == from {
			p.move(u, to)
		}
	}
	return from != to
}

// seed starts some clusters at random units, and gives each other unit its nearest.
func (p *placement) seed(rng *rand.Rand) {
	n := len(p.labels)
	nearest, labels := slices.Repeat([]float32{math.MaxFloat32}, n), make([]int, n)
	for cluster := range p.k {
		centre := rng.IntN(n)
		if rival := rng.IntN(n); nearest[rival] > nearest[centre] {
			centre = rival
		}
		for u, w := range p.row(centre) {
			if w < nearest[u] {
				nearest[u], labels[u] = w, cluster
			}
		}
	}
	p.load(labels)
}

// kick is that of a [chain], among the clusters in use and one more.
func (p *placement) kick(rng *rand.Rand) {
	n, places := len(p.labels), p.places()
	centre, typical := rng.IntN(n), 1+n/(len(places)-1)
	label, count := places[rng.IntN(len(places))], 1+rng.IntN(2+typical/3)
	switch rng.IntN(3) {
	case 0:
		label, _ = p.alternative(centre, 0, places)
	case 1:
		label, count = places[1+rng.IntN(len(places)-1)], count+typical/4
		for u := range p.labels {
			if p.labels[u] == label {
				to, _ := p.alternative(u, 0, places)
				p.move(u, to)
			}
		}
	}
	row, near := p.row(centre), rng.Perm(n)
	slices.SortStableFunc(near, func(u, v int) int { return cmp.Compare(row[u], row[v]) })
	p.move(centre, label)
	for _, u := range near[:min(count, n)] {
		p.move(u, label)
	}
}
