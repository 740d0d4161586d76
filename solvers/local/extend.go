package local

import (
	"context"
	"math/rand/v2"

	"github.com/minsum/minsum/solvers/internal/parallel"
	"github.com/minsum/minsum/spec"
)

// hurriedSample is about how many objects decide the places once time is up.
const hurriedSample = 1500

// witnesses are some members of a cluster, each standing for so many objects.
type witnesses struct {
	objects []int
	each    float64
}

// extend gives each of the objects its cheapest place in a sample's clustering.
// Once the context ends, it prices the places on only a part of the sample.
func extend(ctx context.Context, in *spec.Instance, sample clustering, objects []int, threads int) []int {
	whole, hurried := witnessesOf(sample, in.N(), len(sample.objects)), witnessesOf(sample, in.N(), max(1, hurriedSample/sample.k))
	labels := make([]int, len(objects))
	parallel.For(threads, len(objects), func(_, t int) {
		i, clusters := objects[t], whole
		if ctx.Err() != nil {
			clusters = hurried
		}
		label, least := spec.Outlier, float64(in.Penalty(i))
		for c, cluster := range clusters {
			var sum int64
			for _, j := range cluster.objects {
				// Most clusters are far, which their first few members show.
				if sum += in.Weight(i, j); float64(sum)*cluster.each >= least {
					break
				}
			}
			if price := float64(sum) * cluster.each; price < least {
				label, least = c, price
			}
		}
		labels[t] = label
	})
	return labels
}

// witnessesOf draws at most that many from each cluster, to stand for its share
// of n objects. One draw from all would misjudge the sizes, and so every price.
func witnessesOf(sample clustering, n, most int) []witnesses {
	clusters := make([]witnesses, sample.k)
	for _, t := range rand.New(rand.NewPCG(0, 0)).Perm(len(sample.objects)) {
		if label := sample.labels[t]; label != spec.Outlier {
			clusters[label].objects = append(clusters[label].objects, sample.objects[t])
		}
	}
	for c, cluster := range clusters {
		size := len(cluster.objects)
		kept := min(size, most)
		clusters[c] = witnesses{objects: cluster.objects[:kept], each: float64(size) * float64(n) / float64(len(sample.objects)) / float64(max(kept, 1))}
	}
	return clusters
}
