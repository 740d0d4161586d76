package ptas

import (
	"cmp"
	"context"
	"fmt"

	"github.com/minsum/minsum/solvers/internal/condition"
	"github.com/minsum/minsum/solvers/internal/repaired"
	"github.com/minsum/minsum/solvers/internal/scheme"
	"github.com/minsum/minsum/spec"
)

// solveRepaired returns the cheapest of UC's cluster, every cluster no larger
// than a sample, and the clusters that the samples lead to.
func solveRepaired(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, error) {
	if err := condition.OneCluster("ptas", in); err != nil {
		return nil, err
	}
	for v := range in.N() {
		if in.Penalty(v) != in.Penalty(0) {
			return nil, condition.Failed("ptas", "in the repaired mode needs equal penalties, but those of objects 0 and %d differ", v)
		}
	}
	s, err := scheme.New("ptas", in)
	if err != nil {
		return nil, err
	}
	asked, err := repairedDraws(o)
	if err != nil {
		return nil, err
	}
	draws := int(min(asked, int64(in.N())))
	if work, limit := repairedWork(s, draws), scheme.Limit(o.MaxWork); work > limit {
		return nil, condition.Failed("ptas", "in the repaired mode needs up to %v for samples of %d, past the limit of %v: %s",
			work, asked, limit, adviseSample(s, draws, limit))
	}
	return s.Run(ctx, "ptas", func() error {
		if err := s.OfferBalls(ctx, false); err != nil {
			return err
		}
		if err := offerNearby(ctx, s.Empty(), 0, draws); err != nil {
			return err
		}
		return repaired.Offer(ctx, s, draws)
	})
}

// repairedDraws returns the size of the samples that the options ask for.
func repairedDraws(o Options) (int64, error) {
	switch {
	case o.Guide != nil:
		return 0, condition.Failed("ptas", "reads a guide only in the guided mode")
	case o.Sample < 0:
		return 0, condition.Failed("ptas", "cannot take a negative number of draws")
	case o.Sample > 0 && o.Epsilon != 0:
		return 0, condition.Failed("ptas", "in the repaired mode takes `epsilon` or `sample`, but not both, as each fixes the other")
	case o.Sample > 0:
		return int64(o.Sample), nil
	}
	parts, err := scheme.Parts("ptas", o.Epsilon, 2)
	if err != nil {
		return 0, err
	}
	// Parts lets an ε just below 1/r pass for it, which a guarantee must not.
	if 1/float64(parts) > cmp.Or(o.Epsilon, 1) {
		parts++
	}
	return repaired.SampleSize(parts), nil
}

func repairedWork(s *scheme.Search, draws int) scheme.Work {
	return s.BallWork().Plus(smallWork(s.In.N(), draws)).Plus(repaired.Work(s.In.N(), draws))
}

func adviseSample(s *scheme.Search, draws int, limit scheme.Work) string {
	fits := 0
	for fits+1 < draws && repairedWork(s, fits+1) <= limit {
		fits++
	}
	if fits == 0 {
		return "use the budgeted mode"
	}
	return fmt.Sprintf("use `sample=%d`, which has a weaker guarantee, or the budgeted mode", fits)
}
