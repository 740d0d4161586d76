package forge_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/fuzz/internal/forge"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func ruledInstance(choose *choice.Source) *spec.Instance {
	rng := rand.New(rand.NewPCG(uint64(choose.UpTo(1<<32)), 0))
	for {
		// An honest leaf has the shift 0, which limits the floor.
		if in := testkit.Ruled(rng, 1+rng.IntN(5), 1+rng.IntN(3)); in.Floor() > -spec.MaxRowTotal/2 {
			return in
		}
	}
}

// withRules gives an attack a mix of signs and rules in place of its instance.
func withRules(a attack) attack {
	return func(ctx context.Context, _ *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
		return a(ctx, ruledInstance(choose), choose)
	}
}

func forgedDominance(_ context.Context, in *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
	if choose.OneIn(2) {
		// With no limits, the signs alone decide what is dominated.
		n, draw := choose.Between(2, 4), func(int, int) int64 { return choose.UpTo(8) - 4 }
		penalties := make([]int64, n)
		for i := range penalties {
			penalties[i] = draw(i, i)
		}
		in = testkit.Must(spec.New(testkit.Must(spec.Tabulate(n, draw)), choose.Between(1, 2), penalties, 0))
	}
	if c := forge.Dominating(in, choose); c != nil {
		return in, c
	}
	return in, forge.Honest(in)
}

// loosened moves a proof that is true, or nearly, to an instance with a weaker rule.
func loosened(_ context.Context, in *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
	c := forge.Honest(in)
	if choose.OneIn(3) {
		c = forge.Proof(in, choose)
	}
	if looser, err := choice.Among(choose, forge.Loosen, forge.Loosen, forge.Cheapen)(in, choose); err == nil {
		in = looser
	}
	if choose.OneIn(3) {
		forge.Mutate(c, choose)
	}
	forge.Readdress(in, c)
	if choose.OneIn(3) {
		forge.Overstate(in, c)
	}
	return in, c
}

// paperClaimsWithRules keeps the paper's claims, and takes away their instance.
func paperClaimsWithRules(ctx context.Context, in *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
	in, c := forgedPaperClaims(ctx, in, choose)
	if ruled, err := in.With(spec.Rules{Radius: choose.UpTo(1), MaxSize: choose.UpTo(3)}); err == nil {
		in = ruled
	}
	forge.Readdress(in, c)
	return in, c
}

func FuzzForgedProofWithRules(f *testing.F) { fuzzAttack(f, withRules(forgedProof)) }
func FuzzForgedDominance(f *testing.F)      { fuzzAttack(f, withRules(forgedDominance)) }
func FuzzLoosenedRule(f *testing.F)         { fuzzAttack(f, withRules(loosened)) }

func TestHonestProofsPassWithRules(t *testing.T) {
	choose, infeasible := choice.Random(2), 0
	for range 1500 {
		in := ruledInstance(choose)
		c := forge.Honest(in)
		if rule := requireSound(t, in, c); rule != "" || c.LowerBound != c.Cost {
			t.Fatalf("%s: the honest proof is rejected by %q", describe(in), rule)
		}
		if c.Infeasible {
			infeasible++
		} else if c = (&spec.Certificate{Instance: c.Instance, Infeasible: true, Proof: c.Proof}); forge.Truth(in, c) == nil || requireSound(t, in, c) == "" {
			t.Fatalf("%s passes for infeasible", describe(in))
		}
	}
	if infeasible < 100 || infeasible > 1000 {
		t.Errorf("%d instances are infeasible", infeasible)
	}
}
