package worst

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/minsum/minsum/internal/worst/cone"
	"github.com/minsum/minsum/spec"
)

// ErrUndecided marks a search that ended early. Its result is a lower bound.
var ErrUndecided = errors.New("undecided")

// Find returns the worst ratio of a procedure. With an error that wraps
// [ErrUndecided] it returns the worst so far, if there is one.
func Find(ctx context.Context, class Class, p Procedure) (*Result, error) {
	s, p := &search{Class: class}, twice(p)
	s.solve = func(_ context.Context, point []int64) ([]int, error) {
		labels, _, err := s.run(p, point)
		return labels, err
	}
	return s.find(ctx, func(all region) error { return s.explore(ctx, all, []Procedure{p}) })
}

type search struct {
	Class
	// solve runs the ordinary algorithm, which has the last word on an instance.
	solve  func(context.Context, []int64) ([]int, error)
	rivals [][]int
	record
	paths int
	cone.Arithmetic
}

// region is a set of instances, on which the algorithm returns the cheapest of
// the offers and of those that are still to come.
type region struct {
	*cone.Cone
	offers [][]int64
	// rival is the cost to compare with, which is fixed from the first offer on.
	rival []int64
	// ties are inequalities of the cone that leave the answer open unless they are strict.
	ties []cone.Inequality
}

func (s *search) find(ctx context.Context, cover func(region) error) (*Result, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	s.rivals = s.clusterings()
	all, err := cone.Orthant(s.unknowns()).With(s.triangles()...)
	if err == nil {
		err = s.begin(ctx)
	}
	if err == nil {
		err = cover(region{Cone: all})
	}
	if err == nil && s.Overflow {
		err = cone.ErrOverflow
	}
	switch {
	case err == nil && s.shown.compare(s.ratio) == 0:
		return s.result(), nil
	case err == nil:
		err = fmt.Errorf("ties could make the ratio %v, but no instance was found that does", s.ratio)
	case ctx.Err() != nil:
		err = context.Cause(ctx)
	case !errors.Is(err, cone.ErrOverflow):
		return nil, err
	}
	return s.result(), fmt.Errorf("%w: %w", ErrUndecided, err)
}

// twice repeats each run, which shows up most algorithms that are random.
func twice(p Procedure) Procedure {
	return func(r *Run) ([]int, error) {
		again := &Run{Point: r.Point}
		labels, err := p(r)
		if err != nil {
			return nil, err
		}
		labels = slices.Clone(labels)
		same, err := p(again)
		if err == nil && (!slices.Equal(labels, same) || !slices.EqualFunc(r.Trace, again.Trace, sameInequality)) {
			err = errUnrepeatable
		}
		return labels, err
	}
}

// run returns a procedure's labels at a point, and the answers that led to them.
func (s *search) run(p Procedure, point []int64) ([]int, []cone.Inequality, error) {
	r := &Run{Point: point}
	labels, err := p(r)
	if r.Overflow {
		return nil, nil, cone.ErrOverflow
	}
	if err == nil && (len(labels) != s.N || slices.Min(labels) < spec.Outlier || slices.Max(labels) >= s.K) {
		err = fmt.Errorf("the labels %v are not %d numbers from -1 to %d", labels, s.N, s.K-1)
	}
	for _, answer := range r.Trace {
		if err == nil && !s.meets(point, answer) {
			err = errors.New("a comparison was recorded with an answer that is false")
		}
	}
	if err != nil {
		weights, penalties := s.Values(point)
		err = fmt.Errorf("the algorithm fails on the weights %v and the penalties %v: %w", weights, penalties, err)
	}
	return labels, r.Trace, err
}

func (s *search) meets(point []int64, q cone.Inequality) bool {
	if len(q.Form) != len(point) {
		return false
	}
	value := s.Dot(q.Form, point)
	return value > 0 || value == 0 && !q.Strict
}

// explore covers a region. It goes on with the procedure whose offer is the
// cheapest at a point of it, as that is the likeliest to rule the region out.
func (s *search) explore(ctx context.Context, r region, pending []Procedure) error {
	if len(pending) == 0 {
		return s.settle(ctx, r)
	}
	point, next, least := r.Point(), 0, int64(0)
	for i := 0; i < len(pending) && len(pending) > 1; i++ {
		labels, _, err := s.run(pending[i], point)
		if err != nil {
			return err
		}
		if cost := s.Dot(s.cost(labels), point); i == 0 || cost < least {
			next, least = i, cost
		}
	}
	return s.follow(ctx, r, pending[next], nil, slices.Delete(slices.Clone(pending), next, next+1))
}

var errUnrepeatable = errors.New("the algorithm went another way after the same answers, so it is random or keeps state")

// follow takes every path of a procedure that starts with the given answers. It
// runs it at one point, and then reverses each later answer in turn.
func (s *search) follow(ctx context.Context, r region, p Procedure, given []cone.Inequality, pending []Procedure) error {
	if err := ctx.Err(); err != nil || s.unbeatable() {
		return err
	}
	labels, trace, err := s.run(p, r.Point())
	if err != nil {
		return err
	}
	if len(trace) < len(given) || !slices.EqualFunc(given, trace[:len(given)], sameInequality) {
		return errUnrepeatable
	}
	for at := len(given); at < len(trace); at++ {
		other, reversed := r, trace[at].Not()
		if other.Cone, err = r.With(reversed); other.Cone != nil {
			if err = s.follow(ctx, other, p, append(trace[:at:at], reversed), pending); err == nil {
				r.Cone, err = r.With(trace[at])
			}
		}
		if err != nil {
			return err
		}
	}
	return s.offer(ctx, r, labels, pending)
}

func sameInequality(a, b cone.Inequality) bool {
	return a.Strict == b.Strict && slices.Equal(cone.Reduce(slices.Clone(a.Form)), cone.Reduce(slices.Clone(b.Form)))
}

// offer keeps the part of a region on which labels could beat the record.
func (s *search) offer(ctx context.Context, r region, labels []int, pending []Procedure) error {
	s.paths++
	cost := s.cost(labels)
	r.offers = append(slices.Clip(r.offers), cost)
	rivals := [][]int64{r.rival}
	if r.rival == nil {
		rivals = nil
		for _, rival := range s.rivals {
			rivals = append(rivals, s.cost(rival))
		}
	}
	for _, rival := range rivals {
		part, err := r, ctx.Err()
		if part.rival = rival; err == nil {
			part.Cone, err = r.With(s.beating(rival, !s.attained, cost)...)
		}
		if err == nil && part.Cone != nil {
			err = s.explore(ctx, part, pending)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// beating says that each cost is above the record times the rival's, or with
// orEqual at least that and above 0.
func (s *search) beating(rival []int64, orEqual bool, costs ...[]int64) (rows []cone.Inequality) {
	for _, cost := range costs {
		rows = append(rows, cone.Inequality{Form: s.Combine(s.ratio.optimum, cost, -s.ratio.cost, rival), Strict: !orEqual})
		if orEqual {
			rows = append(rows, cone.Inequality{Form: cost, Strict: true})
		}
	}
	return rows
}

// settle raises the record to the worst ratio on a region where every offer is known.
func (s *search) settle(ctx context.Context, r region) error {
	if rest, err := r.With(s.beating(r.rival, !s.attained, r.offers...)...); rest == nil {
		return err
	}
	corner, err := r.Least(r.rival, r.offers)
	if err != nil {
		return err
	}
	worst := fraction{s.Dot(r.offers[0], corner), s.Dot(r.rival, corner)}
	for _, offer := range r.offers {
		worst.cost = min(worst.cost, s.Dot(offer, corner))
	}
	if worst = worst.reduced(); worst.compare(s.ratio) > 0 {
		s.ratio, s.attained = worst, false
	}
	// The certificate that nothing here is worse is the linear program's dual.
	if worse, err := r.With(s.beating(r.rival, false, r.offers...)...); err != nil {
		return err
	} else if worse != nil {
		return errors.New("a linear program missed its optimum, which is a fault in minsum")
	}
	return s.exhibit(ctx, r, corner)
}
