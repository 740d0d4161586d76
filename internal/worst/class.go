// Package worst finds the exact worst ratio of an algorithm over all real
// instances of one size. docs/worst-case.md describes the method.
package worst

import (
	"fmt"
	"slices"

	"github.com/minsum/minsum/internal/worst/cone"
	"github.com/minsum/minsum/spec"
)

// MaxObjects limits a [Class], whose clusterings are all listed.
const MaxObjects = 7

// Class is the set of instances to search: all real weights and penalties from 0.
type Class struct {
	// N counts the objects, from 1 to 7, and K the clusters, from 1.
	N, K int
	// Metric admits only weights that obey the triangle inequality.
	Metric bool
	// UniformPenalty gives all objects the same penalty.
	UniformPenalty bool
}

func (c Class) validate() error {
	if c.N < 1 || c.N > MaxObjects || c.K < 1 {
		return fmt.Errorf("n is %d and k is %d, but n must be from 1 to %d, and k at least 1", c.N, c.K, MaxObjects)
	}
	return nil
}

// The unknowns are the weights (1,0), (2,0), (2,1), (3,0) and so on, and then the penalties.
func pair(i, j int) int { return max(i, j)*(max(i, j)-1)/2 + min(i, j) }

func (c Class) penalty(i int) int {
	if c.UniformPenalty {
		i = 0
	}
	return c.N*(c.N-1)/2 + i
}

func (c Class) unknowns() int { return c.penalty(c.N-1) + 1 }

func (c Class) form() []int64 { return make([]int64, c.unknowns()) }

func (c Class) triangles() (rows []cone.Inequality) {
	for i := range c.N {
		for j := range i {
			for via := range c.N {
				if c.Metric && via != i && via != j {
					form := c.form()
					form[pair(i, via)], form[pair(via, j)], form[pair(i, j)] = 1, 1, -1
					rows = append(rows, cone.Inequality{Form: form})
				}
			}
		}
	}
	return rows
}

// cost returns what the labels cost, as a form.
func (c Class) cost(labels []int) []int64 {
	form := c.form()
	for i, label := range labels {
		if label == spec.Outlier {
			form[c.penalty(i)]++
			continue
		}
		for j, other := range labels[:i] {
			if other == label {
				form[pair(i, j)]++
			}
		}
	}
	return form
}

// clusterings lists them all, up to the numbering of the clusters.
func (c Class) clusterings() (all [][]int) {
	var extend func(labels []int, used int)
	extend = func(labels []int, used int) {
		if len(labels) == c.N {
			all = append(all, slices.Clone(labels))
			return
		}
		for label := spec.Outlier; label <= min(used, c.K-1); label++ {
			extend(append(labels, label), max(used, label+1))
		}
	}
	extend(nil, 0)
	return all
}

// Values returns the weights and the penalties at a point.
func (c Class) Values(point []int64) (rows [][]int64, penalties []int64) {
	rows, penalties = make([][]int64, c.N), make([]int64, c.N)
	for i := range rows {
		rows[i], penalties[i] = make([]int64, c.N), point[c.penalty(i)]
		for j := range i {
			rows[i][j], rows[j][i] = point[pair(i, j)], point[pair(i, j)]
		}
	}
	return rows, penalties
}

func (c Class) instance(point []int64) (*spec.Instance, error) {
	rows, penalties := c.Values(point)
	weights, err := spec.Matrix(rows)
	if err != nil {
		return nil, err
	}
	return spec.New(weights, c.K, penalties, 0)
}

func (c Class) unknown(r *Run, index int) Number {
	form := c.form()
	form[index] = 1
	return Number{run: r, form: form}
}

func (c Class) weights(r *Run, i int) []Number {
	row := make([]Number, c.N)
	for j := range row {
		if j != i {
			row[j] = c.unknown(r, pair(i, j))
		}
	}
	return row
}

// Algorithm returns a label for each object: a cluster from 0, or −1 for an
// outlier. Its answer may depend only on k and on comparisons of the numbers.
type Algorithm func(weights [][]Number, penalties []Number, k int) []int

// Procedure runs an algorithm once, and records its comparisons.
type Procedure func(*Run) (labels []int, err error)

// Procedure runs the algorithm on this class's unknowns.
func (c Class) Procedure(algorithm Algorithm) Procedure {
	return func(r *Run) (labels []int, err error) {
		defer func() {
			if reason := recover(); reason != nil {
				if wrong, ours := reason.(misuse); ours {
					err = wrong.cause
				} else {
					err = fmt.Errorf("panic: %v", reason)
				}
			}
		}()
		weights, penalties := make([][]Number, c.N), make([]Number, c.N)
		for i := range weights {
			weights[i], penalties[i] = c.weights(r, i), c.unknown(r, c.penalty(i))
		}
		return algorithm(weights, penalties, c.K), nil
	}
}
