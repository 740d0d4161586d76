package fuzz

import (
	"context"
	"slices"

	"github.com/minsum/minsum/internal/shortest"
	"github.com/minsum/minsum/spec"
)

// draft is a case that can be edited. [Domain.admit] turns it back into one.
type draft struct {
	family    Family
	k         int
	distance  spec.Distance // empty if rows is a matrix
	constants []int64
	rows      [][]int64 // coordinates, or weights
	penalties []int64
	rules     spec.Rules
	obeying   []int // labels that may still obey them
}

func draftOf(c Case) *draft {
	in := c.Stated()
	t := &draft{family: c.Family, k: c.K(), distance: in.Weights().Distance(), constants: in.Weights().Constants(), penalties: in.Penalties(), rules: c.Rules()}
	if t.rules.Masses, t.rules.Links = slices.Clone(t.rules.Masses), slices.Clone(t.rules.Links); c.obeying != nil {
		t.obeying = *c.obeying
	}
	if t.distance == "" {
		t.rows = table(c.N(), in.Weight)
		return t
	}
	for i := range c.N() {
		t.rows = append(t.rows, in.Weights().Point(i))
	}
	return t
}

// table returns the symmetric matrix of weight(i, j), called once for each j < i.
func table(n int, weight func(i, j int) int64) [][]int64 {
	rows, cells := make([][]int64, n), make([]int64, n*n)
	for i := range rows {
		rows[i] = cells[i*n : (i+1)*n : (i+1)*n]
		for j := range i {
			rows[i][j] = weight(i, j)
			rows[j][i] = rows[i][j]
		}
	}
	return rows
}

func (t *draft) weights() (*spec.Weights, error) {
	if t.distance == "" {
		return spec.Matrix(t.rows)
	}
	return spec.Points(t.rows, t.distance, t.constants...)
}

// set changes one coordinate, or one weight and its mirror image.
func (t *draft) set(i, j int, value int64) {
	t.rows[i][j] = value
	if t.distance == "" {
		t.rows[j][i] = value
	}
}

// keep leaves the listed objects, in that order. One may be listed twice.
func (t *draft) keep(objects []int) {
	rows, penalties := make([][]int64, len(objects)), make([]int64, len(objects))
	for place, i := range objects {
		rows[place], penalties[place] = slices.Clone(t.rows[i]), t.penalties[i]
	}
	if t.distance == "" {
		rows = table(len(objects), func(i, j int) int64 { return t.rows[objects[i]][objects[j]] })
	}
	t.rows, t.penalties = rows, penalties
	t.keepRules(objects)
}

// drop removes the objects from..to-1.
func (t *draft) drop(from, to int) { t.keep(slices.Delete(everyObject(len(t.rows)), from, to)) }

func everyObject(n int) []int {
	objects := make([]int, n)
	for i := range objects {
		objects[i] = i
	}
	return objects
}

// changeAll applies a function that keeps 0 to the weights, the penalties and the radius.
func (t *draft) changeAll(change func(int64) int64) {
	t.changeRows(change)
	changeEach(t.penalties, change)
	t.rules.Radius = change(t.rules.Radius)
}

func (t *draft) changeRows(change func(int64) int64) {
	for _, row := range t.rows {
		changeEach(row, change)
	}
}

func changeEach(values []int64, change func(int64) int64) {
	for i, value := range values {
		values[i] = change(value)
	}
}

// moveAway adds to every weight of object i in a matrix, as lengthening a leaf
// of a tree does.
func (t *draft) moveAway(i int, by int64) {
	for j, weight := range t.rows[i] {
		if j != i {
			t.set(i, j, weight+by)
		}
	}
}

// closure returns the shortest-path metric of a matrix, or the matrix itself if
// it is not a valid one, which [Domain.admit] then refuses.
func closure(rows [][]int64) [][]int64 {
	weights, err := spec.Matrix(rows)
	if err == nil && !weights.Signed() {
		weights, err = shortest.Paths(context.Background(), weights)
	}
	if err != nil {
		return rows
	}
	return table(len(rows), weights.At)
}

// admit returns the draft as a case, if it lies in the domain and in the class
// of its family. Every shrunk, varied and climbed case passes through here.
func (d Domain) admit(t *draft) (Case, bool) {
	n := len(t.rows)
	if n < d.MinObjects || n > d.mostObjects() || d.K != 0 && t.k != d.K {
		return Case{}, false
	}
	weights, err := t.weights()
	if err != nil || weights.Signed() && (!d.Signed || d.needsMetric(t.family)) || !d.inClass(t.family, weights) {
		return Case{}, false
	}
	largest := d.largestValue(n)
	for _, penalty := range t.penalties {
		if magnitude(penalty) > largest || penalty < 0 && !d.Signed || d.UniformPenalty && penalty != t.penalties[0] {
			return Case{}, false
		}
	}
	if !everyPair(n, func(i, j int) bool { return magnitude(weights.At(i, j)) <= largest }) || t.rules.Radius > largest {
		return Case{}, false
	}
	in, err := spec.New(weights, t.k, t.penalties, 0)
	if err == nil {
		in, err = in.With(asRead(t.rules))
	}
	c := Case{Instance: in, Family: t.family}
	if err != nil || !in.Rules().Forbids() {
		return c, err == nil
	}
	c.obeying = obeying(in, t.obeying)
	return c, c.obeying != nil || d.Infeasible
}

// obeying returns the labels if they obey the rules, or else any that enumeration finds.
func obeying(in *spec.Instance, labels []int) *[]int {
	_, err := in.Cost(labels)
	if err != nil {
		_, labels, err = Optimum(in)
	}
	if err != nil {
		return nil
	}
	return &labels
}

func magnitude(value int64) int64 { return max(value, -value) }

func (d Domain) needsMetric(family Family) bool {
	return d.Metric || family == ShortestPath || family == Tree || family == TightPD
}

// inClass need not look at points, since no edit changes their dimension.
func (d Domain) inClass(family Family, w *spec.Weights) bool {
	if d.needsMetric(family) && w.CheckMetric(context.Background()) != nil {
		return false
	}
	switch family {
	case OneTwo:
		return everyPair(w.N(), func(i, j int) bool { return w.At(i, j) == 1 || w.At(i, j) == 2 })
	case Tree:
		// The four-point condition, which holds everywhere if it holds
		// wherever one fixed object is among the four.
		return everyPair(w.N(), func(i, j int) bool {
			for l := range w.N() {
				if w.At(i, j)+w.At(0, l) > max(w.At(i, l)+w.At(0, j), w.At(j, l)+w.At(0, i)) {
					return false
				}
			}
			return true
		})
	default:
		return true
	}
}

func everyPair(n int, holds func(i, j int) bool) bool {
	for i := range n {
		for j := range i {
			if !holds(i, j) {
				return false
			}
		}
	}
	return true
}
