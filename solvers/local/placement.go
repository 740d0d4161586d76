package local

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

// placement is a [state] of units, which may break the rules. Its lists by place
// begin with the outliers.
type placement struct {
	*units
	labels []int
	prices [][]float64 // by place and unit
	sizes  []float64   // by place: the mass
	counts []int       // by place: the units
	// estimated says that a cluster's prices are for each unit of its mass, and that
	// moves leave them as they are.
	estimated bool

	cost    float64
	clashes int // the links that it breaks
	work    int // the weights and prices that it has read
}

// newPlacement leaves everything out.
func newPlacement(u *units) *placement {
	n := len(u.members)
	p := &placement{units: u, labels: slices.Repeat([]int{spec.Outlier}, n), sizes: make([]float64, u.k+1), counts: make([]int, u.k+1)}
	p.prices = append([][]float64{u.penalties}, parallel.Scratch[float64](u.k, n)...)
	for t, mass := range u.masses {
		p.cost, p.sizes[0], p.clashes = p.cost+u.penalties[t], p.sizes[0]+mass, p.clashes+p.clashesAt(t, spec.Outlier)
	}
	p.counts[0] = n
	return p
}

func (p *placement) copyFrom(other *placement) {
	for c := 1; c < len(p.prices); c++ {
		if p.counts[c]+other.counts[c] > 0 {
			copy(p.prices[c], other.prices[c])
		}
	}
	copy(p.labels, other.labels)
	copy(p.sizes, other.sizes)
	copy(p.counts, other.counts)
	p.cost, p.clashes = other.cost, other.clashes
}

func (p *placement) price(u, label int) float64 {
	if p.estimated && label != spec.Outlier {
		return p.prices[label+1][u] * p.sizes[label+1]
	}
	return p.prices[label+1][u]
}

// clashesAt counts the links that a unit would break with that label.
func (p *placement) clashesAt(u, label int) (count int) {
	if label == spec.Outlier && p.in[u] {
		return 1
	}
	for _, other := range p.apart[u] {
		if label != spec.Outlier && p.labels[other] == label {
			count++
		}
	}
	return count
}

func (p *placement) move(u, to int) {
	from := p.labels[u]
	if from == to {
		return
	}
	p.cost, p.clashes = p.cost+p.price(u, to)-p.price(u, from), p.clashes+p.clashesAt(u, to)-p.clashesAt(u, from)
	p.labels[u], p.counts[from+1], p.counts[to+1] = to, p.counts[from+1]-1, p.counts[to+1]+1
	p.sizes[from+1], p.sizes[to+1] = p.sizes[from+1]-p.masses[u], p.sizes[to+1]+p.masses[u]
	if p.estimated {
		return
	}
	row := p.row(u)
	p.work += 2 * len(row)
	if from != spec.Outlier {
		sums := p.prices[from+1][:len(row)]
		for t, w := range row {
			sums[t] -= float64(w)
		}
		if p.counts[from+1] == 0 {
			clear(sums) // of rounding errors
		}
	}
	if to != spec.Outlier {
		sums := p.prices[to+1][:len(row)]
		for t, w := range row {
			sums[t] += float64(w)
		}
	}
}

func (p *placement) load(labels []int) {
	for u, label := range labels {
		p.move(u, label)
	}
}

// strain is the square of by how much a place would miss its limits, with that much
// more mass, in units of the mean.
func (p *placement) strain(label int, added float64) float64 {
	size := p.sizes[label+1] + added
	var excess float64
	if most := p.most[label+1]; size > most {
		excess = (size - most) / p.meanMass
	} else if least := p.least[label+1]; size < least {
		excess = (least - size) / p.meanMass
	}
	return excess * excess
}

// breach is 0 if the placement obeys the rules, and grows with how far it is from that.
func (p *placement) breach() float64 {
	breach := clashStrain * float64(p.clashes)
	for place := range p.sizes {
		breach += p.strain(place-1, 0)
	}
	return breach
}

func (p *placement) compare(other *placement) int {
	return cmp.Or(cmp.Compare(p.breach(), other.breach()), cmp.Compare(p.cost, other.cost))
}

// estimate prices every unit by at most so many members of each cluster of some objects,
// and gives it the place that is cheapest at the sizes that those suggest.
func (p *placement) estimate(c *cloud.Cloud, in *spec.Instance, objects, labels []int, most, threads int) {
	var listed []int
	clusters, ends := members(objects, labels, p.k), make([]int, p.k)
	masses, sizes := make([]float64, p.k), make([]float64, p.k)
	for label, cluster := range clusters {
		for _, i := range cluster {
			sizes[label] += float64(in.Mass(i)) * float64(in.N()) / float64(len(objects))
		}
		for _, i := range evenly(cluster, min(len(cluster), most)) {
			listed, masses[label] = append(listed, i), masses[label]+float64(in.Mass(i))
		}
		ends[label] = len(listed)
	}
	columns := c.Columns(listed)
	rows, cheapest := parallel.Scratch[float32](threads, columns.Stride()), make([]int, len(p.labels))
	ones := slices.Repeat([]float32{1}, columns.Stride())
	parallel.For(threads, len(p.labels), func(worker, u int) {
		for _, prices := range p.prices[1:] {
			prices[u] = 0
		}
		for _, i := range p.members[u] {
			columns.Fill(rows[worker], i, 0, 1)
			first := 0
			for label, end := range ends {
				whole := first + (end-first)/kernel.Width*kernel.Width
				sum := kernel.Dot(rows[worker][first:whole], ones)
				for _, w := range rows[worker][whole:end] {
					sum += w
				}
				p.prices[label+1][u], first = p.prices[label+1][u]+float64(sum)/max(masses[label], 1), end
			}
		}
		cheapest[u] = spec.Outlier
		var least, dearest float64
		for label, size := range sizes {
			dearest = max(dearest, math.Abs(p.prices[label+1][u]))
			if price := p.prices[label+1][u] * size; size > 0 && (cheapest[u] == spec.Outlier || price < least) {
				cheapest[u], least = label, price
			}
		}
		// A cluster with no members so far would otherwise be free for any number.
		for label, size := range sizes {
			if size == 0 {
				p.prices[label+1][u] = dearest
			}
		}
	})
	p.estimated = true
	p.load(cheapest)
}
