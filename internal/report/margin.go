package report

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/spec"
)

// Clustering is what there is to explain.
type Clustering struct {
	Instance *spec.Instance
	Labels   []int
	// Distance and Features are empty for a matrix.
	Distance spec.Distance
	Features []prepare.Feature
}

// cluster is the objects that have one label.
type cluster struct {
	label   int
	members []int
}

// clusters returns those in use, in order of label.
func (c Clustering) clusters() (clusters []cluster) {
	for _, label := range slices.Compact(slices.Sorted(slices.Values(c.Labels))) {
		if label != spec.Outlier {
			clusters = append(clusters, cluster{label: label})
		}
	}
	for i, label := range c.Labels {
		if at, found := placeOf(clusters, label); found {
			clusters[at].members = append(clusters[at].members, i)
		}
	}
	return clusters
}

func placeOf(clusters []cluster, label int) (int, bool) {
	return slices.BinarySearchFunc(clusters, label, func(c cluster, label int) int { return c.label - label })
}

// sample returns up to so many objects, always the same ones.
func sample(objects []int, count int) []int {
	if len(objects) <= count {
		return objects
	}
	// One from each stretch, which follows any order that the file has.
	rng, picked := rand.New(rand.NewPCG(1, 1)), make([]int, count)
	for t := range picked {
		from, to := int(int64(t)*int64(len(objects))/int64(count)), int(int64(t+1)*int64(len(objects))/int64(count))
		picked[t] = objects[from+rng.IntN(to-from)]
	}
	return picked
}

// Margin tells how firmly one object sits where it is.
type Margin struct {
	// Pays is the object's penalty, or its weights to the rest of its cluster.
	Pays int64
	// Next is the label of its next-best choice, which may be an empty cluster.
	Next int
	// Amount is what the total cost would rise by if only this object moved
	// there. It is negative if the move would improve the clustering.
	Amount int64
	// Nearest is the cluster in use to which its weights sum least, and Least that
	// sum. With no cluster in use, Nearest is [spec.Outlier].
	Nearest int
	Least   int64
	// Penalty is what Least is scored against.
	Penalty float64
}

// Score returns the least sum over the penalty, so that above 1 is an outlier.
func (m Margin) Score() float64 {
	if m.Nearest == spec.Outlier {
		return math.Inf(1)
	}
	return prepare.Score(float64(m.Least), m.Penalty)
}

// QuickReferences returns how many objects each one can be compared with in
// about a second. It is n if all can.
func (c Clustering) QuickReferences() int {
	const steps, stepsPerWeight, enough = 2e9, 6, 2000
	n := c.Instance.N()
	if n == 0 {
		return 0
	}
	affordable := int(steps / float64(n) / float64(stepsPerWeight+len(c.Instance.Weights().Point(0))))
	if affordable >= n {
		return n
	}
	return min(affordable/2, enough) // a large problem has had a long run already
}

// Margins returns the margin of every object. With fewer references than objects
// they are estimates, from a sample of each cluster.
func (c Clustering) Margins(references int) []Margin {
	const leastSample, block = 8, 1024
	clusters, n := c.clusters(), len(c.Labels)
	var sampled []int // cluster by cluster
	counts := make([]int, len(clusters))
	for at, cl := range clusters {
		objects := cl.members
		if references < n {
			objects = sample(objects, max(leastSample, references/len(clusters)))
		}
		sampled, counts[at] = append(sampled, objects...), len(objects)
	}
	margins := make([]Margin, n)
	workers := runtime.GOMAXPROCS(0)
	var group sync.WaitGroup
	for worker := range workers {
		group.Go(func() {
			row, sums := make([]int64, len(sampled)), make([]int64, len(clusters))
			for from, end := worker*n/workers, (worker+1)*n/workers; from < end; from += block {
				read := c.reader(sampled, from, min(from+block, end))
				for i := from; i < min(from+block, end); i++ {
					read(i, row)
					rest := row
					for at, count := range counts {
						sums[at], rest = scaledSum(rest[:count], len(clusters[at].members)), rest[count:]
					}
					margins[i] = c.margin(i, clusters, sums)
				}
			}
		})
	}
	group.Wait()
	return margins
}

// reader returns a way to read the weights from each of a range of objects to
// the sampled ones. Points are much quicker to read when they lie side by side.
func (c Clustering) reader(sampled []int, from, to int) func(i int, row []int64) {
	weights := c.Instance.Weights()
	if weights.Distance() != "" {
		objects := slices.Clip(sampled)
		for i := from; i < to; i++ {
			objects = append(objects, i)
		}
		if near, err := weights.Select(objects); err == nil {
			return func(i int, row []int64) { near.Span(len(sampled)+i-from, 0, row) }
		}
	}
	return func(i int, row []int64) {
		for t, j := range sampled {
			row[t] = weights.At(i, j)
		}
	}
}

// scaledSum estimates the sum of so many weights from a sample of them.
func scaledSum(weights []int64, size int) (sum int64) {
	for _, w := range weights {
		sum += w
	}
	if len(weights) == size {
		return sum
	}
	return int64(min(float64(sum)*float64(size)/float64(len(weights)), spec.MaxTotal))
}

// margin takes the object's sum to each cluster.
func (c Clustering) margin(i int, clusters []cluster, sums []int64) Margin {
	m, next := Margin{Nearest: spec.Outlier, Penalty: float64(c.Instance.Penalty(i))}, int64(math.MaxInt64)
	offer := func(label int, price int64) {
		if label == c.Labels[i] {
			m.Pays = price
		} else if price < next {
			m.Next, next = label, price
		}
	}
	offer(spec.Outlier, c.Instance.Penalty(i))
	empty := 0 // one empty cluster stands for them all
	for at, cl := range clusters {
		if offer(cl.label, sums[at]); at == 0 || sums[at] < m.Least {
			m.Nearest, m.Least = cl.label, sums[at]
		}
		if cl.label == empty {
			empty++
		}
	}
	if len(clusters) < c.Instance.K() {
		offer(empty, 0)
	}
	m.Amount = next - m.Pays
	return m
}
