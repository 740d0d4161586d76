package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/spec"
)

// Dominant returns a column that supplies nearly all of the distance, and its
// share of the squared differences. A column along which the clusters lie well
// apart earns that share, unless it dominates inside them too.
func (c Clustering) Dominant() (column string, share float64, found bool) {
	// Cutting evenly spread values leaves their means 3.5 deviations apart.
	const nearlyAll, mostWithin, wellApart = 0.9, 0.85, 5
	if c.Distance == prepare.Cosine || c.Distance == prepare.Haversine || c.Distance == prepare.Gower || len(c.Features) < 2 {
		return "", 0, false
	}
	clusters := c.clusters()
	var clustered []int
	for _, cl := range clusters {
		clustered = append(clustered, cl.members...)
	}
	total, within, widestStep := make([]float64, len(c.Features)), make([]float64, len(c.Features)), make([]float64, len(c.Features))
	var allTotal, allWithin float64
	for d, f := range c.Features {
		var means []float64
		for _, cl := range clusters {
			own := tallyOf(f, cl.members)
			within[d], means = within[d]+own.squares*f.Scale*f.Scale, append(means, own.mean*f.Scale)
		}
		slices.Sort(means)
		for t := 1; t < len(means); t++ {
			widestStep[d] = max(widestStep[d], means[t]-means[t-1])
		}
		total[d] = tallyOf(f, clustered).squares * f.Scale * f.Scale
		allTotal, allWithin = allTotal+total[d], allWithin+within[d]
	}
	d := slices.Index(total, slices.Max(total))
	othersVary := len(slices.DeleteFunc(slices.Clone(total), func(squares float64) bool { return squares == 0 })) > 1
	if d < 0 || !othersVary || len(clustered) < fewObjects || !(total[d] >= nearlyAll*allTotal) {
		return "", 0, false
	}
	deviation := math.Sqrt(within[d] / float64(len(clustered)))
	return c.Features[d].Name, total[d] / allTotal, within[d] > mostWithin*allWithin || widestStep[d] < wellApart*deviation
}

// fewObjects is too few to tell a pattern from chance.
const fewObjects = 10

// Split returns two clusters whose border runs through a dense region.
func (c Clustering) Split() (a, b int, found bool) {
	const mostClusters, neighbours, references = 40, 3, 24
	clusters := slices.DeleteFunc(c.clusters(), func(cl cluster) bool { return len(cl.members) < fewObjects })
	slices.SortStableFunc(clusters, func(a, b cluster) int { return len(b.members) - len(a.members) })
	clusters = clusters[:min(len(clusters), mostClusters)]
	for _, own := range clusters {
		anchors, apart := sample(own.members, references), map[int]float64{}
		others := slices.DeleteFunc(slices.Clone(clusters), func(other cluster) bool { return other.label == own.label })
		for _, other := range others {
			for _, i := range sample(other.members, fewObjects) {
				apart[other.label] += c.meanSquare(i, anchors)
			}
		}
		slices.SortStableFunc(others, func(a, b cluster) int { return cmp.Compare(apart[a.label], apart[b.label]) })
		for _, other := range others[:min(len(others), neighbours)] {
			if c.denseBorder(own, other, anchors, sample(other.members, references)) {
				return min(own.label, other.label), max(own.label, other.label), true
			}
		}
	}
	return 0, 0, false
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

// denseBorder places the members of two clusters on the line between their
// centres, which a difference of squares gives from the weights alone. It then
// compares the crowd at their border with those at their medians.
func (c Clustering) denseBorder(a, b cluster, anchorsA, anchorsB []int) bool {
	// Two like bells three deviations apart, which barely show a dip, reach 0.65.
	const sampled, leastCrowd, leastRatio = 600, 7, 0.7
	var sides [2][]float64
	for side, cl := range []cluster{a, b} {
		for _, i := range sample(cl.members, max(fewObjects, sampled*len(cl.members)/(len(a.members)+len(b.members)))) {
			sides[side] = append(sides[side], c.meanSquare(i, anchorsA)-c.meanSquare(i, anchorsB))
		}
		slices.Sort(sides[side])
	}
	quartile := func(side, q int) float64 { return sides[side][q*(len(sides[side])-1)/4] }
	reach := min(quartile(1, 2)-quartile(0, 2), quartile(0, 3)-quartile(0, 1)+quartile(1, 3)-quartile(1, 1)) / 4
	all := slices.Sorted(slices.Values(slices.Concat(sides[0], sides[1])))
	crowd := func(at float64) float64 {
		from, _ := slices.BinarySearch(all, at-reach)
		to, _ := slices.BinarySearch(all, at+reach)
		return float64(to - from)
	}
	atBorder := crowd((all[len(sides[0])-1] + all[len(sides[0])]) / 2)
	return atBorder >= leastCrowd && atBorder >= leastRatio*min(crowd(quartile(0, 2)), crowd(quartile(1, 2)))
}

// Silhouette returns the mean silhouette of a sample of the clustered objects:
// near 1 if the clusters lie far apart, and near 0 if they touch.
func (c Clustering) Silhouette() (mean float64, defined bool) {
	const sampled, references = 400, 400
	clusters := c.clusters()
	if len(clusters) < 2 {
		return 0, false
	}
	var clustered []int
	samples := make([][]int, len(clusters))
	for at, cl := range clusters {
		clustered, samples[at] = append(clustered, cl.members...), sample(cl.members, max(fewObjects, references/len(clusters)))
	}
	clustered = sample(clustered, sampled)
	for _, i := range clustered {
		own, nearest := math.NaN(), math.Inf(1)
		for at, objects := range samples {
			var sum, count float64
			for _, j := range objects {
				if j != i {
					sum, count = sum+float64(c.Instance.Weight(i, j)), count+1
				}
			}
			if clusters[at].label == c.Labels[i] {
				own = sum / count
			} else {
				nearest = min(nearest, sum/count)
			}
		}
		if s := (nearest - own) / max(nearest, own); !math.IsNaN(s) { // a lone object counts as 0
			mean += s / float64(len(clustered))
		}
	}
	return mean, true
}
