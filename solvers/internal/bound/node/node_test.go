package node

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

const none = math.MaxInt64

// optimumUnder enumerates the instance's clusterings that obey the decisions.
func optimumUnder(in *spec.Instance, decisions []spec.Decision) int64 {
	least := int64(none)
	testkit.EachClustering(in, func(labels []int, cost int64) {
		broken := slices.ContainsFunc(decisions, func(d spec.Decision) bool {
			in := labels[d.I] != spec.Outlier
			together := in && labels[d.I] == labels[d.J]
			return ![...]bool{spec.In: in, spec.Out: !in, spec.Together: together, spec.Apart: !together}[d.Relation]
		})
		if !broken {
			least = min(least, cost)
		}
	})
	return least
}

// optimum enumerates the node's own clusterings.
func optimum(nd *Node, labels []int, cost int64) int64 {
	g := len(labels)
	if g == len(nd.Groups) {
		return nd.Paid + cost
	}
	least := int64(none)
	if !nd.Groups[g].In {
		least = optimum(nd, append(labels, spec.Outlier), cost+nd.Groups[g].Penalty)
	}
clusters:
	for cluster := range nd.K {
		joined := cost
		for h, label := range labels {
			if label != cluster {
				continue
			}
			if nd.Weight(g, h) == Apart {
				continue clusters
			}
			joined += nd.Weight(g, h)
		}
		least = min(least, optimum(nd, append(labels, cluster), joined))
	}
	return least
}

func randomChoice(rng *rand.Rand, nd *Node) Choice {
	pair := rng.Perm(len(nd.Groups))
	if nd.K == 1 {
		return Choice{Relation: spec.Relation(rng.IntN(2)), G: pair[0]}
	}
	return Choice{Relation: spec.Relation(rng.IntN(4)), G: pair[0], H: pair[1]}
}

// For k = 1 a node charges the lesser of an object's penalty and its weight to
// the settled, so only choices that dominance leaves open are drawn.
func TestANodeHasTheOptimumOfItsDecisions(t *testing.T) {
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 0))
		in := testkit.Random(rng, 2+rng.IntN(6), 1+rng.IntN(3))
		nd := testkit.Must(Root(t.Context(), in, rng.Perm(in.N()), false))
		var decisions []spec.Decision
		for range 4 {
			choices := nd.Dominated(t.Context())
			dominated, before := len(choices) > 0, optimumUnder(in, decisions)
			if !dominated && len(nd.Groups) < 2 {
				break
			} else if !dominated {
				choices = []Choice{randomChoice(rng, nd)}
			}
			decisions = append(decisions, nd.Decisions(choices)...)
			want := optimumUnder(in, decisions)
			if dominated && want != before {
				t.Fatalf("seed %d: dominance raised the optimum from %d to %d", seed, before, want)
			}
			child, _, err := nd.Apply(t.Context(), choices)
			if errors.Is(err, ErrContradiction) && want == none {
				break
			}
			if err != nil || optimum(child, nil, 0) != want {
				t.Fatalf("seed %d: under %v the node's optimum is not %d (error %v)", seed, decisions, want, err)
			}
			nd = child
		}
	}
}
