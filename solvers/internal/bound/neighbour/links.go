package neighbour

import (
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/spec"
)

// withoutLinks returns an instance with the first object of each of the root's groups, and
// what the objects that must be out pay. As no weight is negative, the whole groups make
// any multipliers worth at least as much.
func withoutLinks(in *spec.Instance) (smaller *spec.Instance, paid int64, err error) {
	rules := in.Rules()
	if len(rules.Links) == 0 {
		return in, 0, nil
	}
	leaders, out := node.Leaders(in)
	stated, fewer := in.Stated(), spec.Rules{Radius: rules.Radius}
	if rules.MaxOutliers != nil {
		fewer.MaxOutliers = new(*rules.MaxOutliers)
	}
	for _, i := range out {
		if paid += in.Penalty(i); rules.MaxOutliers != nil {
			*fewer.MaxOutliers -= in.Mass(i)
		}
	}
	var penalties []int64
	for _, i := range leaders {
		if penalties = append(penalties, stated.Penalty(i)); len(rules.Masses) > 0 {
			fewer.Masses = append(fewer.Masses, in.Mass(i))
		}
	}
	weights, err := stated.Weights().Select(leaders)
	if err == nil {
		smaller, err = spec.New(weights, in.K(), penalties, in.Precision())
	}
	if err == nil {
		smaller, err = smaller.With(fewer)
	}
	return smaller, paid, err
}
