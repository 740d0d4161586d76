package worst

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

func TestThePapersRatios(t *testing.T) {
	for _, c := range []struct {
		name  string
		n, k  int
		ratio string
	}{{"pd", 1, 1, "1"}, {"pd", 4, 1, "2"}, {"uc", 4, 1, "1"}, {"uc", 5, 1, "8/7"}, {"star", 4, 1, "2"}, {"star", 2, 2, "1"}, {"star", 3, 2, "2"}} {
		r, err := FindInPaper(t.Context(), Class{N: c.n, K: c.k}.SuitedTo(c.name), c.name)
		if err != nil || r.RatioText() != c.ratio || !r.Attained {
			t.Fatalf("%v: got %+v and %v", c, r, err)
		}
		optimum, _ := testkit.Optimum(r.Instance)
		if big.NewRat(r.Cost, 1).Cmp(new(big.Rat).Mul(r.Ratio, big.NewRat(optimum, 1))) != 0 {
			t.Errorf("%v: the instance costs %d against %d", c, r.Cost, optimum)
		}
	}
}

// Small values make many ties, which is where a model would part from the code.
func TestTheModelsAreTheOrdinarySolvers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 3000 {
		algorithm := []solvers.Algorithm{solvers.PD, solvers.UC, solvers.Star}[trial%3]
		s := &search{Class: Class{N: 1 + rng.IntN(6), K: 1}.SuitedTo(string(algorithm))}
		if algorithm == solvers.Star {
			s.N, s.K = min(s.N, 5), 1+rng.IntN(2)
		}
		point, places := s.form(), make([][3]int64, s.N)
		for i := range places {
			places[i], point[s.penalty(i)] = [3]int64{rng.Int64N(3), rng.Int64N(3), rng.Int64N(2)}, rng.Int64N(9)
			for j := range i {
				for axis, place := range places[i] {
					point[pair(i, j)] += max(place-places[j][axis], places[j][axis]-place)
				}
			}
		}
		solved := testkit.Must(solvers.Solve(t.Context(), testkit.Must(s.instance(point)), solvers.Options{Algorithm: algorithm, Threads: 1}))
		var costs []int64
		want, procedures := solved.Cost, s.balls()
		switch algorithm {
		case solvers.PD:
			procedures = []Procedure{s.Procedure(primalDual)}
		case solvers.Star:
			want, procedures = solved.Star.Cost, nil
			for _, labels := range s.clusterings() {
				s.eachStarCost(labels, nil, func(cost []int64) { costs = append(costs, s.Dot(cost, point)) })
			}
		}
		for _, p := range procedures {
			costs = append(costs, s.Dot(s.cost(testkit.Must(p(&Run{Point: point}))), point))
		}
		if slices.Min(costs) != want {
			t.Fatalf("%s at %v: the model has %d, and the solver %d", algorithm, point, slices.Min(costs), want)
		}
	}
}

// A random decision tree has a ratio that no instance of a grid exceeds, and
// that its own instance comes near.
func TestNoInstanceOnAGridIsWorse(t *testing.T) {
	class, ratios := Class{N: 2, K: 1}, map[string]bool{}
	for seed := range uint64(60) {
		p := class.Procedure(func(w [][]Number, p []Number, _ int) []int {
			rng := rand.New(rand.NewPCG(seed, 0))
			costs := []Number{w[0][1], p[0], p[1]}
			chosen := 0
			for i := 1; i < len(costs); i++ {
				a, b := costs[i].Scale(1+rng.Int64N(4), 1+rng.Int64N(3)), costs[chosen].Add(costs[rng.IntN(3)].Scale(rng.Int64N(6)/5, 2))
				if tied := rng.IntN(2); a.Compare(b) < tied {
					chosen = i
				}
			}
			return [][]int{{0, 0}, {spec.Outlier, 0}, {0, spec.Outlier}}[chosen]
		})
		r := testkit.Must(Find(t.Context(), class, p))
		ratios[r.RatioText()] = true
		limit := fraction{1, 0}
		if r.Ratio != nil {
			limit = fraction{r.Ratio.Num().Int64(), r.Ratio.Denom().Int64()}
		}
		if shown := (fraction{r.Cost, r.Optimum}).reduced(); !shown.near(limit) || r.Attained != (shown.compare(limit) == 0) {
			t.Errorf("seed %d: %v does not show %v", seed, shown, limit)
		}
		for index := range int64(13 * 13 * 13) {
			point := []int64{index % 13, index / 13 % 13, index / 169}
			in := testkit.Must(class.instance(point))
			cost := testkit.Must(in.Cost(testkit.Must(p(&Run{Point: point}))))
			if order := (fraction{cost, slices.Min(point)}).reduced().compare(limit); order > 0 || order == 0 && !r.Attained {
				t.Fatalf("seed %d: %v costs %d, but the result is %+v", seed, point, cost, r)
			}
		}
	}
	if len(ratios) < 8 || !ratios["inf"] {
		t.Errorf("met only the ratios %v", ratios)
	}
}

func TestAnAlgorithmThatBreaksTheRulesGetsNoRatio(t *testing.T) {
	var kept []Number
	calls := 0
	for want, algorithm := range map[string]Algorithm{
		"not 2 numbers":  func([][]Number, []Number, int) []int { return []int{0} },
		"panic":          func(_ [][]Number, p []Number, _ int) []int { return make([]int, len(p)-3) },
		"minus infinity": func([][]Number, []Number, int) []int { Infinity().Sub(Infinity()); return nil },
		"keeps state":    func([][]Number, []Number, int) []int { calls++; return []int{0, -(calls % 2)} },
		"earlier run": func(_ [][]Number, p []Number, _ int) []int {
			kept = append(kept, p[0])
			kept[0].Less(p[1])
			return []int{0, 0}
		},
	} {
		class := Class{N: 2, K: 1}
		if r, err := Find(t.Context(), class, class.Procedure(algorithm)); r != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v and %v, want %q", r, err, want)
		}
	}
}

func TestAnEarlyEndGivesALowerBound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	class, runs := Class{N: 4, K: 1}, 0
	r, err := Find(ctx, class, class.Procedure(func(w [][]Number, p []Number, k int) []int {
		if runs++; runs == 50 {
			cancel()
		}
		return primalDual(w, p, k)
	}))
	if !errors.Is(err, ErrUndecided) || r == nil || r.Ratio.Cmp(big.NewRat(2, 1)) > 0 {
		t.Errorf("got %+v and %v", r, err)
	}
}
