package forge_test

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/fuzz/internal/forge"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// An attack turns choices into a certificate, for the instance or one near it.
type attack func(context.Context, *spec.Instance, *choice.Source) (*spec.Instance, *spec.Certificate)

// Small values make ties, where a rule that is off by one shows.
var domains = []fuzz.Domain{
	{MaxObjects: 4, MinObjects: 2, MaxValue: 16},
	{MaxObjects: 5, MinObjects: 2, MaxValue: 16, K: 1},
	{MaxObjects: 6},
	{MaxObjects: 4, K: 1},
	{MaxObjects: 4, MinObjects: 1, Families: []fuzz.Family{fuzz.Huge}},
}

func instanceOf(data []byte) *spec.Instance {
	if len(data) == 0 {
		data = []byte{0}
	}
	return domains[int(data[0])%len(domains)].Decode(data[1:]).Instance
}

func forgedProof(_ context.Context, in *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
	return in, forge.Proof(in, choose)
}

func forgedPaperClaims(_ context.Context, in *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
	c := choice.Among(choose, forge.Dual, forge.Dual, forge.Dual, forge.Star)(in, choose)
	if choose.OneIn(3) {
		forge.Mutate(c, choose)
		forge.Readdress(in, c)
	}
	if choose.OneIn(4) {
		forge.Overstate(in, c)
	}
	return in, c
}

// forgedLandmarks makes its own points.
func forgedLandmarks(_ context.Context, _ *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
	in, c, err := forge.Landmarks(choose)
	if testkit.Must(0, err); choose.OneIn(3) {
		// Without the tree, each change falls on the landmarks or on the labels.
		first := &spec.Certificate{Labels: c.Labels, Proof: c.Proof[:1]}
		for range 8 {
			forge.Mutate(first, choose)
		}
		forge.Readdress(in, c)
	}
	return in, c
}

// valid returns a solver's certificate, or a plain one if it does not apply.
func valid(ctx context.Context, in *spec.Instance, choose *choice.Source) *spec.Certificate {
	algorithm := choice.Among(choose, solvers.Exact, solvers.Exact, solvers.Local, solvers.PD, solvers.LP, solvers.Star, "none")
	if c, err := solvers.Solve(ctx, in, solvers.Options{Algorithm: algorithm, Threads: 1}); err == nil {
		return c
	}
	return forge.Honest(in)
}

func mutated(ctx context.Context, in *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
	c := valid(ctx, in, choose)
	if choose.OneIn(2) {
		in = testkit.Must(forge.Cheapen(in, choose))
		forge.Readdress(in, c)
	}
	for range choose.Index(4) {
		forge.Mutate(c, choose)
	}
	if !choose.OneIn(4) {
		forge.Readdress(in, c)
	}
	if choose.OneIn(2) {
		forge.Overstate(in, c)
	}
	return in, c
}

// describe returns the instance's file.
func describe(in *spec.Instance) string {
	var file strings.Builder
	testkit.Must(0, prepare.WriteIntegerInstance(&file, in))
	return file.String()
}

// requireSound fails if the checker accepts something false, and returns the
// rule by which it rejected the certificate, or "" if it accepted it.
func requireSound(t *testing.T, in *spec.Instance, c *spec.Certificate) string {
	t.Helper()
	err := verify.Check(t.Context(), in, c)
	if rejection, ok := errors.AsType[*verify.Rejection](err); ok {
		return rejection.Rule
	}
	if err != nil {
		t.Fatal(err)
	}
	if falsehood := forge.Truth(in, c); falsehood != nil {
		t.Fatalf("the checker accepts a false certificate: %v\ninstance: %v\ncertificate: %s",
			falsehood, describe(in), testkit.Must(json.Marshal(c)))
	}
	return ""
}

func fuzzAttack(f *testing.F, a attack) {
	f.Fuzz(func(t *testing.T, instance, choices []byte) {
		in, c := a(t.Context(), instanceOf(instance), choice.Bytes(choices))
		requireSound(t, in, c)
	})
}

func FuzzForgedProof(f *testing.F)        { fuzzAttack(f, forgedProof) }
func FuzzForgedPaperClaims(f *testing.F)  { fuzzAttack(f, forgedPaperClaims) }
func FuzzForgedLandmarks(f *testing.F)    { fuzzAttack(f, atThreshold(forgedLandmarks)) }
func FuzzMutatedCertificate(f *testing.F) { fuzzAttack(f, mutated) }

func randomBytes(choose *choice.Source) []byte {
	data := make([]byte, 200)
	for i := range data {
		data[i] = byte(choose.Index(256))
	}
	return data
}

// An attack that never got past the first rules would show nothing, so each
// must meet all the rules that it aims at, and be accepted now and then.
func TestSeededAttacksReachEveryRuleAndFail(t *testing.T) {
	for name, test := range map[string]struct {
		attack attack
		cases  int
		rules  []string
	}{
		"proof": {forgedProof, 20_000, []string{"bound", "cut", "decision", "dominance", "fixing", "limit", "price", "tree"}},
		"paper": {forgedPaperClaims, 20_000, []string{
			"bound", "dual", "dual-penalty", "dual-weight", "lp", "lp-optimal", "lp-rounding",
			"pd-maximal", "pd-tight", "star", "star-cost", "star-metric",
		}},
		"proof with rules":     {withRules(forgedProof), 8000, []string{"bound", "dominance", "fixing", "limit", "price", "tree"}},
		"dominance with rules": {withRules(forgedDominance), 8000, []string{"dominance"}},
		"loosened rule":        {withRules(loosened), 3000, []string{"bound", "infeasible", "price", "rule"}},
		"mutated with rules":   {withRules(mutated), 1000, []string{"bound", "infeasible", "rule"}},
		"paper with rules":     {paperClaimsWithRules, 500, []string{"plain"}},
		"landmarks":            {atThreshold(forgedLandmarks), 400, []string{"bound", "landmark", "shape"}},
		"mutated":              {mutated, 2000, []string{"bound", "cost", "instance", "partition", "shape", "tree"}},
	} {
		t.Run(name, func(t *testing.T) {
			choose, met := choice.Random(1), map[string]int{}
			for range test.cases {
				in, c := test.attack(t.Context(), instanceOf(randomBytes(choose)), choose)
				met[requireSound(t, in, c)]++
			}
			t.Log(met)
			for _, rule := range append(test.rules, "") {
				if met[rule] == 0 {
					t.Errorf("no case ended in the rule %q", rule)
				}
			}
		})
	}
}

// The forger relies on its honest subtrees being accepted, and on Truth.
func TestHonestProofsPassAndOverstatedOnesAreFalse(t *testing.T) {
	choose := choice.Random(2)
	for range 300 {
		in := instanceOf(randomBytes(choose))
		c := forge.Honest(in)
		if rule := requireSound(t, in, c); rule != "" || c.LowerBound != c.Cost {
			t.Fatalf("%v: the honest proof of %d is rejected by %q", fuzz.Case{Instance: in}, c.LowerBound, rule)
		}
		if forge.Overstate(in, c); forge.Truth(in, c) == nil {
			t.Fatalf("%v: the bound %d passes for true", fuzz.Case{Instance: in}, c.LowerBound)
		}
	}
}

func TestTruthRefusesEachFalseClaim(t *testing.T) {
	in := testkit.Must(spec.FromMatrix([][]int64{{0, 5}, {5, 0}}, 1, []int64{1, 2}))
	for name, spoil := range map[string]func(c *spec.Certificate){
		"":           func(*spec.Certificate) {},
		"hash":       func(c *spec.Certificate) { c.Instance = "" },
		"label":      func(c *spec.Certificate) { c.Labels[1] = 1 },
		"cost":       func(c *spec.Certificate) { c.Cost++ },
		"bound":      func(c *spec.Certificate) { c.LowerBound++ },
		"no dual":    func(c *spec.Certificate) { c.Dual = nil },
		"infeasible": func(c *spec.Certificate) { c.Dual.Pairs[0].Halves, c.PrimalDual, c.Relaxation = 3, false, nil },
		"not tight":  func(c *spec.Certificate) { c.Dual.Pairs[0].Halves, c.Relaxation = 1, nil },
		"pair twice": func(c *spec.Certificate) { c.Dual.Pairs = append(c.Dual.Pairs, c.Dual.Pairs[0]) },
		"relaxation": func(c *spec.Certificate) { c.Relaxation[0] = 1 },
		"star":       func(c *spec.Certificate) { c.Star.Centres[0] = 0 },
	} {
		c := &spec.Certificate{
			Instance: in.Hash(), Labels: []int{spec.Outlier, 0}, Cost: 1, LowerBound: 1,
			Dual: &spec.Dual{Pairs: []spec.DualPair{{I: 0, J: 1, Halves: 2}}}, PrimalDual: true,
			Relaxation: []int{2, 0}, Star: &spec.Star{Centres: []int{1}, Cost: 1},
		}
		if spoil(c); (forge.Truth(in, c) == nil) != (name == "") {
			t.Errorf("%q: Truth returns %v", name, forge.Truth(in, c))
		}
	}
}
