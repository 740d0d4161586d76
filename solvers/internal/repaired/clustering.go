package repaired

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solvers/internal/scheme"
	"github.com/minsum/minsum/spec"
)

// clustering keeps its cost as objects move.
type clustering struct {
	in     *spec.Instance
	rows   *scheme.Rows
	labels []int
	cost   int64
	// reach holds each object's weight to each cluster.
	reach [][]int64
}

// allOutliers returns the clustering with k empty clusters.
func allOutliers(in *spec.Instance, k int) clustering {
	c := clustering{in: in, rows: scheme.NewRows(in), labels: slices.Repeat([]int{spec.Outlier}, in.N())}
	for range k {
		c.reach = append(c.reach, make([]int64, in.N()))
	}
	for v := range c.labels {
		c.cost += in.Penalty(v)
	}
	return c
}

// burden is what v would bear with a label, if no other object moved.
func (c *clustering) burden(v, label int) int64 {
	if label == spec.Outlier {
		return c.in.Penalty(v)
	}
	return c.reach[label][v]
}

func (c *clustering) move(v, label int) {
	c.cost += c.burden(v, label) - c.burden(v, c.labels[v])
	row := c.rows.Row(v)
	shift := func(label int, sign int64) {
		if label != spec.Outlier {
			reach := c.reach[label]
			for u, weight := range row {
				reach[u] += sign * weight
			}
		}
	}
	shift(c.labels[v], -1)
	shift(label, 1)
	c.labels[v] = label
}

// place moves every object to its label.
func (s *Search) place(ctx context.Context, labels []int) error {
	for v, label := range labels {
		if label == s.labels[v] {
			continue
		}
		if err := s.spend(ctx, len(labels)); err != nil {
			return err
		}
		s.move(v, label)
	}
	return nil
}
