package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/spec"
)

// references is how many members stand for a cluster's centre.
const references = 24

// Split returns two clusters whose border runs through a dense region, in data
// that has a clear gap elsewhere. Without one, there are no groups to cut, and
// every border is dense.
func (c Clustering) Split() (a, b int, found bool) {
	const mostClusters, neighbours = 40, 3
	if c.Instance.Weights().Signed() {
		return 0, 0, false
	}
	clusters := slices.DeleteFunc(c.clusters(), func(cl cluster) bool { return len(cl.members) < fewObjects })
	slices.SortStableFunc(clusters, func(a, b cluster) int { return len(b.members) - len(a.members) })
	clusters = clusters[:min(len(clusters), mostClusters)]
	gap := false
	for _, own := range clusters {
		apart := map[int]float64{}
		others := slices.DeleteFunc(slices.Clone(clusters), func(other cluster) bool { return other.label == own.label })
		for _, other := range others {
			apart[other.label] = c.apart(own, other)
		}
		slices.SortStableFunc(others, func(a, b cluster) int { return cmp.Compare(apart[a.label], apart[b.label]) })
		for rank, other := range others[:min(len(others), neighbours)] {
			between := c.borderOf(own.members, other.members)
			if !found && between.dense() {
				a, b, found = min(own.label, other.label), max(own.label, other.label), true
			}
			fills := func(third cluster) bool { return c.apart(third, other) < apart[other.label] }
			gap = gap || between.empty() && !slices.ContainsFunc(others[:rank], fills)
		}
	}
	if !found {
		return 0, 0, false
	}
	return a, b, gap || slices.ContainsFunc(clusters, func(cl cluster) bool { return c.hasGap(cl.members) }) || c.hasGap(c.clustered())
}

// apart returns the squared length between the centres of two clusters.
func (c Clustering) apart(a, b cluster) (sum float64) {
	own, others := sample(a.members, references), sample(b.members, references)
	for _, i := range own {
		sum += c.meanSquare(i, others) / float64(len(own))
	}
	return sum - c.spread(own) - c.spread(others)
}

func (c Clustering) clustered() (objects []int) {
	for i, label := range c.Labels {
		if label != spec.Outlier {
			objects = append(objects, i)
		}
	}
	return objects
}

// hasGap halves the objects as k-means would, starting from the far end, and
// looks at the border.
func (c Clustering) hasGap(objects []int) bool {
	const sampled, rounds = 400, 5
	objects = sample(objects, sampled)
	near, fromCentre := sample(objects, references), map[int]float64{}
	for _, i := range objects {
		fromCentre[i] = c.meanSquare(i, near)
	}
	ranked := slices.SortedFunc(slices.Values(objects), func(i, j int) int { return cmp.Or(cmp.Compare(fromCentre[j], fromCentre[i]), i-j) })
	end := ranked[fewObjects/2] // not a lone stray
	slices.SortStableFunc(ranked, func(i, j int) int { return cmp.Compare(c.Instance.Weight(i, end), c.Instance.Weight(j, end)) })
	far := ranked[:fewObjects/2]
	for range rounds {
		anchorsNear, anchorsFar := sample(near, references), sample(far, references)
		lead := c.spread(anchorsFar) - c.spread(anchorsNear)
		near, far = nil, nil
		for _, i := range objects {
			if c.meanSquare(i, anchorsFar)-c.meanSquare(i, anchorsNear) < lead {
				far = append(far, i)
			} else {
				near = append(near, i)
			}
		}
		if min(len(near), len(far)) < fewObjects {
			return false
		}
	}
	return c.borderOf(near, far).empty()
}

// spread returns the mean squared length from some objects to their centre.
func (c Clustering) spread(objects []int) (sum float64) {
	for _, i := range objects {
		sum += c.meanSquare(i, objects)
	}
	return sum / float64(2*len(objects))
}

// meanSquare returns the mean squared length from an object to some others.
func (c Clustering) meanSquare(i int, others []int) float64 {
	var sum, count float64
	for _, j := range others {
		if w := float64(c.Instance.Weight(i, j)); i != j && c.Instance.Weights().Distance() == spec.SquaredEuclidean {
			sum, count = sum+w, count+1
		} else if i != j {
			sum, count = sum+w*w, count+1
		}
	}
	return sum / count
}

// border counts the objects near the border of two groups, and near the median of the thinner.
type border struct{ crowd, inside float64 }

// Two like bells three deviations apart, which barely show a dip, reach 0.65.
func (b border) dense() bool { return b.crowd >= 7 && b.crowd >= 0.7*b.inside }

// empty allows for the chance in small counts.
func (b border) empty() bool {
	return b.crowd <= b.inside/4 && b.inside-b.crowd >= 3*math.Sqrt(b.inside+b.crowd)
}

// borderOf places two groups on the line between their centres, which a
// difference of squares gives from the weights alone.
func (c Clustering) borderOf(a, b []int) border {
	const sampled = 600
	anchorsA, anchorsB := sample(a, references), sample(b, references)
	var sides [2][]float64
	for side, members := range [][]int{a, b} {
		for _, i := range sample(members, max(fewObjects, sampled*len(members)/(len(a)+len(b)))) {
			sides[side] = append(sides[side], c.meanSquare(i, anchorsA)-c.meanSquare(i, anchorsB))
		}
		slices.Sort(sides[side])
	}
	quartile := func(side, q int) float64 { return sides[side][q*(len(sides[side])-1)/4] }
	reach := min(quartile(1, 2)-quartile(0, 2), 2*(quartile(0, 3)-quartile(0, 1)+quartile(1, 3)-quartile(1, 1))) / 4
	all := slices.Sorted(slices.Values(slices.Concat(sides[0], sides[1])))
	crowd := func(at float64) float64 {
		from, _ := slices.BinarySearch(all, at-reach)
		to, _ := slices.BinarySearch(all, math.Nextafter(at+reach, math.Inf(1)))
		return float64(to - from)
	}
	return border{crowd((all[len(sides[0])-1] + all[len(sides[0])]) / 2), min(crowd(quartile(0, 2)), crowd(quartile(1, 2)))}
}
