package report

import (
	"math"
	"slices"

	"github.com/minsum/minsum/internal/prepare"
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

// Silhouette returns the mean silhouette of a sample of the clustered objects:
// near 1 if the clusters lie far apart, and near 0 if they touch.
func (c Clustering) Silhouette() (mean float64, defined bool) {
	const sampled, compared = 400, 400
	clusters := c.clusters()
	if len(clusters) < 2 {
		return 0, false
	}
	var clustered []int
	samples := make([][]int, len(clusters))
	for at, cl := range clusters {
		clustered, samples[at] = append(clustered, cl.members...), sample(cl.members, max(fewObjects, compared/len(clusters)))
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
