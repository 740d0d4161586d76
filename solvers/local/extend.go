package local

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

const (
	// hurriedSample is about how many objects decide the places once time is up.
	hurriedSample = 1000
	// batch is how many objects the threads price between two meetings.
	batch = 512
)

// witnesses are members of each cluster, laid out for summing weights to them.
type witnesses struct {
	columns *cloud.Columns
	ends    []int     // per cluster: where its columns end, after padding
	scales  []float32 // per column: the members that it stands for
	sizes   []float32 // per cluster: its members
}

// members lists the objects of each cluster.
func members(objects, labels []int, k int) [][]int {
	clusters := make([][]int, k)
	for t, label := range labels {
		if label != spec.Outlier {
			clusters[label] = append(clusters[label], objects[t])
		}
	}
	return clusters
}

// newWitnesses keeps at most that many of each cluster, evenly along the list.
func newWitnesses(c *cloud.Cloud, objects, labels []int, k, most int) *witnesses {
	w := &witnesses{}
	var listed []int
	for _, cluster := range members(objects, labels, k) {
		kept := evenly(cluster, min(len(cluster), most))
		padding := kernel.Pad(len(kept)) - len(kept)
		listed = append(append(listed, kept...), make([]int, padding)...)
		w.scales = append(w.scales, slices.Repeat([]float32{float32(len(cluster)) / float32(max(len(kept), 1))}, len(kept))...)
		w.scales = append(w.scales, make([]float32, padding)...)
		w.ends, w.sizes = append(w.ends, len(listed)), append(w.sizes, float32(len(cluster)))
	}
	w.columns = c.Columns(listed)
	return w
}

// evenly returns that many of the objects, at equal steps.
func evenly(objects []int, count int) []int {
	kept := make([]int, count)
	for t := range kept {
		kept[t] = objects[(2*int64(t)+1)*int64(len(objects))/int64(2*count)]
	}
	return kept
}

// sum sets sums to the weights from object i to each cluster.
func (w *witnesses) sum(sums []float32, i int, row []float32) {
	w.columns.Fill(row[:len(w.scales)], i, 0, 1)
	first := 0
	for c, end := range w.ends {
		sums[c], first = kernel.Dot(row[first:end], w.scales[first:]), end
	}
}

// extend gives each of the objects its cheapest place in a sample's clustering.
// A cluster that draws more than its share grows dearer as it does, or else in
// many dimensions one would draw them all. Once the context ends, the places are
// priced on only a part of the sample.
func (s search) extend(ctx context.Context, sample clustering, objects []int, threads int) []int {
	k := min(s.in.K(), len(sample.objects))
	w, hurried := newWitnesses(s.cloud, sample.objects, sample.labels, k, len(sample.objects)), false
	labels, placed, each := make([]int, len(objects)), make([]float32, k), float32(s.in.N())/float32(len(objects))
	rows, sums := parallel.Scratch[float32](threads, len(w.scales)), make([]float32, batch*k)
	left := float32(len(objects)) / float32(len(sample.objects)) // the objects to come, for each of the sample
	for some := range slices.Chunk(rand.New(rand.NewPCG(s.seed, 2)).Perm(len(objects)), batch) {
		if !hurried && ctx.Err() != nil {
			w, hurried = newWitnesses(s.cloud, sample.objects, sample.labels, k, kernel.Pad(1+hurriedSample/k)), true
		}
		parallel.For(threads, len(some), func(worker, u int) { w.sum(sums[u*k:], objects[some[u]], rows[worker]) })
		for u, t := range some {
			label, least := spec.Outlier, float32(s.in.Penalty(objects[t]))/each
			for c, size := range w.sizes {
				if price := sums[u*k+c] / size * (placed[c] + left*size); size > 0 && price < least {
					label, least = c, price
				}
			}
			if labels[t] = label; label != spec.Outlier {
				placed[label]++
			}
		}
		left -= float32(len(some)) / float32(len(sample.objects))
	}
	return labels
}
