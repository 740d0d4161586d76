package worst

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/minsum/minsum/internal/worst/cone"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// Result is the worst ratio of cost to optimum, with an instance that shows it.
type Result struct {
	// Ratio is nil if it is unbounded.
	Ratio *big.Rat
	// Attained says that Instance has exactly that ratio. Otherwise it comes
	// within a thousandth of it, or past 1,000 if it is unbounded.
	Attained bool
	Instance *spec.Instance
	// Labels is the algorithm's answer on Instance. The checker has confirmed both costs.
	Labels, OptimalLabels []int
	Cost, Optimum         int64
	// Paths counts the paths through the algorithm that were followed.
	Paths int
}

// RatioText returns the ratio as in "2", "8/7" or "inf".
func (r *Result) RatioText() string {
	if r.Ratio == nil {
		return "inf"
	}
	return r.Ratio.RatString()
}

// fraction is a ratio, which is infinite if the optimum is 0.
type fraction struct{ cost, optimum int64 }

func (f fraction) reduced() fraction {
	if f.cost == f.optimum {
		return fraction{1, 1}
	}
	lowest := cone.Reduce([]int64{f.cost, f.optimum})
	return fraction{lowest[0], lowest[1]}
}

func (f fraction) compare(g fraction) int {
	return product(f.cost, g.optimum).Cmp(product(g.cost, f.optimum))
}

func product(x, y int64) *big.Int { return new(big.Int).Mul(big.NewInt(x), big.NewInt(y)) }

func (f fraction) String() string { return fmt.Sprintf("%d/%d", f.cost, f.optimum) }

// nearness is how close an instance must come to a ratio that it does not attain.
const nearness = 1000

func (f fraction) near(limit fraction) bool {
	if limit.optimum == 0 {
		return f.compare(fraction{nearness, 1}) >= 0
	}
	reached, wanted := product(f.cost, limit.optimum), product(limit.cost, f.optimum)
	return reached.Mul(reached, big.NewInt(nearness)).Cmp(wanted.Mul(wanted, big.NewInt(nearness-1))) >= 0
}

// record is the worst so far.
type record struct {
	// No region that is done has a ratio above this one.
	ratio    fraction
	attained bool
	// shown is the ratio that the example attains or approaches. It lags only
	// while the ordinary algorithm breaks a region's ties the other way.
	shown   fraction
	example *Result
}

func (r *record) unbeatable() bool { return r.attained && r.ratio.optimum == 0 }

func (s *search) result() *Result {
	if s.example != nil {
		if s.example.Paths = s.paths; s.shown.optimum != 0 {
			s.example.Ratio = big.NewRat(s.shown.cost, s.shown.optimum)
		}
	}
	return s.example
}

// begin takes the first record from the instance whose values are all 1.
func (s *search) begin(ctx context.Context) (err error) {
	if s.example, s.ratio, err = s.measure(ctx, slices.Repeat([]int64{1}, s.unknowns())); err == nil {
		s.shown, s.attained, s.example.Attained = s.ratio, true, true
	}
	return err
}

// exhibit looks in a region for an instance that attains the record, and then for
// one near its corner that approaches it.
func (s *search) exhibit(ctx context.Context, r region, corner []int64) error {
	var untied []cone.Inequality
	for _, tie := range r.ties {
		untied = append(untied, cone.Inequality{Form: tie.Form, Strict: true})
	}
	for _, inside := range [][]cone.Inequality{untied, nil} {
		attaining, err := r.With(append(s.beating(r.rival, true, r.offers...), inside...)...)
		if attaining != nil {
			err = s.try(ctx, attaining.Point())
		}
		if err != nil || s.attained {
			return err
		}
	}
	inner, err := r.With(untied...)
	for pull := int64(1); inner != nil && err == nil && s.shown.compare(s.ratio) < 0 && pull < 1<<40; pull *= 4 {
		err = s.try(ctx, cone.Reduce(s.Combine(pull, corner, 1, inner.Point())))
	}
	return err
}

func (s *search) try(ctx context.Context, point []int64) error {
	if s.Overflow {
		return cone.ErrOverflow
	}
	example, ratio, err := s.measure(ctx, point)
	if err != nil {
		return err
	}
	// Against its true optimum, an instance may be worse than against the rival.
	if example.Attained = ratio.compare(s.ratio) >= 0; example.Attained {
		s.ratio, s.attained = ratio, true
	}
	if example.Attained || ratio.near(s.ratio) && s.shown.compare(s.ratio) < 0 {
		s.shown, s.example = s.ratio, example
	}
	return nil
}

// measure runs the ordinary algorithm, and finds the optimum by enumeration.
func (s *search) measure(ctx context.Context, point []int64) (*Result, fraction, error) {
	in, err := s.instance(point)
	if err != nil {
		return nil, fraction{}, fmt.Errorf("%w: %w", cone.ErrOverflow, err)
	}
	r := &Result{Instance: in}
	if r.Labels, err = s.solve(ctx, point); err != nil {
		return nil, fraction{}, err
	}
	r.Cost = s.Dot(s.cost(r.Labels), point)
	for _, rival := range s.rivals {
		if cost := s.Dot(s.cost(rival), point); r.OptimalLabels == nil || cost < r.Optimum {
			r.OptimalLabels, r.Optimum = rival, cost
		}
	}
	for _, claim := range []spec.Certificate{{Labels: r.Labels, Cost: r.Cost}, {Labels: r.OptimalLabels, Cost: r.Optimum}} {
		claim.Instance = in.Hash()
		if err := verify.Check(ctx, in, &claim); err != nil {
			return nil, fraction{}, err
		}
	}
	return r, fraction{r.Cost, r.Optimum}.reduced(), nil
}
