package verify

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func rootOf(square *big.Int) *big.Int {
	root := new(big.Int).Sqrt(square)
	if new(big.Int).Mul(root, root).Cmp(square) < 0 {
		return sum(root, big.NewInt(1))
	}
	return root
}

func floorOf(x *big.Int, by int64) int64 { return new(big.Int).Div(x, big.NewInt(by)).Int64() }

func squareOf(a, b []int64) *big.Int {
	total := new(big.Int)
	for d := range a {
		total.Add(total, times(a[d]-b[d], big.NewInt(a[d]-b[d])))
	}
	return total
}

// plainLandmarks is the rule of docs/certificates.md, one landmark at a time. It
// returns the lowered distances, the weights with their signs, and the penalties.
func plainLandmarks(in *spec.Instance, l *spec.Landmarks) (lowered, weights [][]int64, penalties []int64) {
	const whole = spec.WholeBlend
	points, each := slices.Collect(slices.Chunk(l.Points, len(in.Weights().Point(0)))), len(l.Blends)/in.N()
	marks := make([]landmark, len(points))
	for a := range marks {
		mark := landmark{penalty: math.MaxInt64}
		for t, blended := range l.Blends {
			if int(blended) != a {
				continue
			}
			i, spread, drift := t/each, new(big.Int), new(big.Int)
			point := in.Weights().Point(i)
			for u := i * each; u < (i+1)*each; u++ {
				spread.Add(spread, times(int64(l.Shares[u]), squareOf(point, points[l.Blends[u]])))
			}
			for d, x := range point {
				offset := big.NewInt(-x * whole)
				for u := i * each; u < (i+1)*each; u++ {
					offset.Add(offset, big.NewInt(int64(l.Shares[u])*points[l.Blends[u]][d]))
				}
				drift.Add(drift, offset.Abs(offset))
			}
			mark = landmark{
				mass: mark.mass + int64(l.Shares[t]), penalty: min(mark.penalty, in.Penalty(i)),
				reach:  max(mark.reach, rootOf(squareOf(point, points[a])).Int64()),
				spread: max(mark.spread, -floorOf(times(-1, spread), whole)), drift: max(mark.drift, -floorOf(times(-1, drift), whole)),
			}
		}
		marks[a], penalties = mark, append(penalties, floorOf(times(mark.mass, big.NewInt(mark.penalty)), whole))
	}
	for a, first := range marks {
		lowered, weights = append(lowered, nil), append(weights, nil)
		for b, second := range marks {
			far := max(rootOf(squareOf(points[a], points[b])).Int64()-1, 0)
			near := min(max(far-first.reach-second.reach, 0), 1<<30)
			low := far - first.drift - second.drift + near - rootOf(big.NewInt(near*near+first.spread+second.spread)).Int64()
			lowered[a] = append(lowered[a], low)
			weights[a] = append(weights[a], floorOf(times(first.mass*second.mass, big.NewInt(low)), whole*whole))
		}
	}
	return lowered, weights, penalties
}

func onPoints(k int, penalties []int64, points ...[]int64) *spec.Instance {
	return testkit.Must(spec.New(testkit.Must(spec.Points(points, spec.Euclidean)), k, penalties, 0))
}

// randomBlends puts points and landmarks round two sites, near or very far apart.
func randomBlends(rng *rand.Rand) (*spec.Instance, *spec.Landmarks) {
	dimension, side := 1+rng.IntN(3), int64(2)<<rng.IntN(24)
	apart := side << rng.IntN(12) * rng.Int64N(2)
	near := func(site int) (point []int64) {
		for range dimension {
			point = append(point, int64(site)*apart+rng.Int64N(side))
		}
		return point
	}
	l, each := &spec.Landmarks{}, 1+rng.IntN(3)
	var points [][]int64
	var penalties []int64
	for site := range 2 {
		for range each {
			l.Points = append(l.Points, near(site)...)
		}
		for range 1 + rng.IntN(3) {
			points, penalties = append(points, near(site)), append(penalties, rng.Int64N(apart+2*side))
			left := int32(spec.WholeBlend)
			for t, a := range rng.Perm(each) {
				share := left
				if t < each-1 {
					share = 1 + rng.Int32N(left/2)
				}
				l.Blends, l.Shares, left = append(l.Blends, int32(site*each+a)), append(l.Shares, share), left-share
			}
		}
	}
	return onPoints(1+rng.IntN(2), penalties, points...), l
}

func optimumOf(in *spec.Instance) int64 {
	best := int64(math.MaxInt64)
	testkit.EachClustering(in, func(_ []int, cost int64) { best = min(best, cost) })
	return best
}

func TestLandmarksMatchTheirTwinAndLowerEveryWeight(t *testing.T) {
	for seed := range uint64(600) {
		in, l := randomBlends(rand.New(rand.NewPCG(seed, 3)))
		smaller, deficit, err := onLandmarks(t.Context(), in, l)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		lowered, weights, penalties := plainLandmarks(in, l)
		var negative int64
		for a, row := range weights {
			for b, w := range row[:a+1] {
				if negative -= min(w, 0); a != b && smaller.Weight(a, b) != max(w, 0) {
					t.Fatalf("seed %d: landmarks %d and %d weigh %d, want %d", seed, a, b, smaller.Weight(a, b), w)
				}
			}
		}
		if deficit != negative || !slices.Equal(smaller.Penalties(), penalties) || smaller.K() != in.K() {
			t.Fatalf("seed %d: deficit %d and penalties %v, want %d and %v", seed, deficit, smaller.Penalties(), negative, penalties)
		}
		each := len(l.Blends) / in.N()
		for pair := range in.N() * in.N() {
			i, j, blended := pair/in.N(), pair%in.N(), int64(0)
			for parts := range each * each {
				s, u := i*each+parts/each, j*each+parts%each
				blended += int64(l.Shares[s]*l.Shares[u]) * lowered[l.Blends[s]][l.Blends[u]]
			}
			if blended > in.Weight(i, j)*spec.WholeBlend*spec.WholeBlend {
				t.Fatalf("seed %d: objects %d and %d blend to more than their weight", seed, i, j)
			}
		}
		if optimumOf(smaller)-deficit > optimumOf(in) {
			t.Fatalf("seed %d: the landmarks raise the optimum", seed)
		}
	}
}

func TestSpreadAndDriftRoundUp(t *testing.T) {
	marks := make([]landmark, 2)
	if addBlend(marks, [][]int64{{1}, {0}}, []int64{0}, 0, []int32{0, 1}, []int32{1, spec.WholeBlend - 1}); marks[1].spread != 1 || marks[1].drift != 1 {
		t.Errorf("a thousandth of a unit gives %+v", marks[1])
	}
	_, _, err := onLandmarks(t.Context(), onPoints(1, []int64{0}, []int64{5}), &spec.Landmarks{Points: []int64{5}, Blends: []int32{0}, Shares: []int32{spec.WholeBlend}})
	requireRule(t, "one point", err, "")
}

func TestWeighIsExactUntilItPassesTheLimit(t *testing.T) {
	for _, test := range [][3]int64{
		{1, -1, -1}, {1 << 20, -3, -3}, {3 << 19, 3, 4}, {1 << 60, 1<<22 - 1, 1<<62 - 1<<40},
		{1 << 60, 3 << 21, 1 << 62}, {1 << 60, -3 << 21, -1 << 62}, {1 << 60, 1 << 61, 1 << 62},
	} {
		if got := weigh(test[0], test[1]); got != test[2] {
			t.Errorf("%d masses of %d weigh %d, want %d", test[0], test[1], got, test[2])
		}
	}
}

// midway has two points, each halfway between two landmarks.
func midway() (*spec.Instance, *spec.Landmarks) {
	return onPoints(1, []int64{2000, 2000}, []int64{0, 0}, []int64{1000, 0}),
		&spec.Landmarks{Points: []int64{0, -30, 0, 30, 1000, -30, 1000, 30}, Blends: []int32{0, 1, 2, 3}, Shares: []int32{512, 512, 512, 512}}
}

func requireRule(t *testing.T, name string, err error, rule string) {
	t.Helper()
	if (err == nil) != (rule == "") || err != nil && !strings.HasPrefix(err.Error(), rule) {
		t.Errorf("%s: got %v, want %q", name, err, rule)
	}
}

func TestLimitsOnLandmarks(t *testing.T) {
	padded := func(each int) func(*spec.Landmarks) {
		return func(l *spec.Landmarks) {
			zeros := make([]int32, each-2)
			l.Blends, l.Shares = slices.Concat(l.Blends[:2], zeros, l.Blends[2:], zeros), slices.Concat(l.Shares[:2], zeros, l.Shares[2:], zeros)
		}
	}
	listing := func(count int) func(*spec.Landmarks) {
		return func(l *spec.Landmarks) { l.Points = append(l.Points, make([]int64, 2*(count-4))...) }
	}
	const blend = "landmark: the shares of object"
	for name, test := range map[string]struct {
		spoil func(*spec.Landmarks)
		rule  string
	}{
		"as it is":             {func(*spec.Landmarks) {}, ""},
		"half a landmark":      {func(l *spec.Landmarks) { l.Points = append(l.Points, 0) }, "shape"},
		"uneven blends":        {func(l *spec.Landmarks) { l.Blends, l.Shares = append(l.Blends, 0), append(l.Shares, 0) }, "shape"},
		"a share too many":     {func(l *spec.Landmarks) { l.Shares = append(l.Shares, 0) }, "shape"},
		"the longest blend":    {padded(spec.MaxBlend), ""},
		"too long a blend":     {padded(spec.MaxBlend + 1), "shape"},
		"the most landmarks":   {listing(spec.MaxLandmarks), "landmark: no object has a share of landmark 4"},
		"too many landmarks":   {listing(spec.MaxLandmarks + 1), "shape"},
		"no blends":            {func(l *spec.Landmarks) { l.Blends, l.Shares = nil, nil }, blend},
		"below the first":      {func(l *spec.Landmarks) { l.Blends[0] = -1 }, blend},
		"past the last":        {func(l *spec.Landmarks) { l.Blends[3] = 4 }, blend + " 1"},
		"too little":           {func(l *spec.Landmarks) { l.Shares[0]-- }, blend},
		"too much":             {func(l *spec.Landmarks) { l.Shares[0]++ }, blend},
		"a negative share":     {func(l *spec.Landmarks) { l.Shares[0], l.Shares[1] = -1, 1025 }, blend},
		"the longest reach":    {func(l *spec.Landmarks) { l.Points[1] = spec.MaxReach }, ""},
		"too long a reach":     {func(l *spec.Landmarks) { l.Points[0], l.Points[1] = 1, spec.MaxReach }, blend},
		"too long a side":      {func(l *spec.Landmarks) { l.Points[1] = spec.MaxReach + 1 }, blend},
		"a square that wraps":  {func(l *spec.Landmarks) { l.Points[1] = 1 << 32 }, blend},
		"a side that wraps":    {func(l *spec.Landmarks) { l.Points[4] = math.MinInt64 }, blend},
		"a landmark not taken": {func(l *spec.Landmarks) { l.Shares[0], l.Shares[1] = 0, 1024 }, "landmark: no object"},
	} {
		in, l := midway()
		test.spoil(l)
		_, _, err := onLandmarks(t.Context(), in, l)
		requireRule(t, name, err, test.rule)
	}
}

func TestLandmarksNeedEuclideanPoints(t *testing.T) {
	in, l := midway()
	for rule, weights := range map[string]*spec.Weights{
		"landmark":  testkit.Must(spec.Points([][]int64{{0, 0}, {1000, 0}}, spec.Chebyshev)),
		"landmark:": testkit.Must(spec.Tabulate(2, in.Weight)),
		"shape":     testkit.Must(spec.Points([][]int64{{}, {}}, spec.Euclidean)),
	} {
		_, _, err := onLandmarks(t.Context(), testkit.Must(spec.New(weights, 1, in.Penalties(), 0)), l)
		requireRule(t, string(weights.Distance()), err, rule)
	}
}

func TestLandmarksPastTheLimitOnSums(t *testing.T) {
	spread := &spec.Landmarks{Points: []int64{-1, 1, 1<<60 - 1, 1<<60 + 1}, Blends: []int32{0, 1, 2, 3}, Shares: []int32{512, 512, 512, 512}}
	_, _, err := onLandmarks(t.Context(), onPoints(1, []int64{0, 0}, []int64{0}, []int64{1 << 60}), spread)
	requireRule(t, "distances", err, "limit")

	// A landmark at this place loses 2^27 for each of 2^34 pairs, which is the limit.
	const n, x, y = 1 << 17, 39311461, 2
	same := onPoints(1, make([]int64, n), slices.Repeat([][]int64{{0, 0}}, n)...)
	for at, rule := range map[int64]string{x: "", x + 1: "limit"} {
		far := &spec.Landmarks{Points: []int64{at, y}, Blends: make([]int32, n), Shares: slices.Repeat([]int32{spec.WholeBlend}, n)}
		_, _, err = onLandmarks(t.Context(), same, far)
		requireRule(t, "the deficit", err, rule)
	}

	const side = 1<<55 - 1
	points := slices.Concat(slices.Repeat([][]int64{{0}}, 4), slices.Repeat([][]int64{{side}}, 4))
	in := onPoints(1, make([]int64, 8), points...)
	far := &spec.Landmarks{Points: []int64{0, side}, Blends: []int32{0, 0, 0, 0, 1, 1, 1, 1}, Shares: slices.Repeat([]int32{spec.WholeBlend}, 8)}
	if smaller, _, err := onLandmarks(t.Context(), in, far); err != nil || smaller.Weight(0, 1) != 16*(side-1) {
		t.Errorf("large weights: %v", err)
	}
}

func TestAProofOnLandmarksPaysTheirDeficit(t *testing.T) {
	in, l := midway()
	smaller, deficit, _ := onLandmarks(t.Context(), in, l)
	var all []spec.Decision
	for a := range int32(4) {
		all = append(all, spec.Decision{Relation: spec.In, I: a})
	}
	proof, most := []spec.Step{{Landmarks: l, Dominated: all}}, optimumOf(smaller)-deficit
	if deficit == 0 || most < 950 {
		t.Fatalf("the deficit is %d, and the bound %d", deficit, most)
	}
	requireRule(t, "the bound", checkProof(t.Context(), in, stepsOf(proof...), most), "")
	requireRule(t, "one more", checkProof(t.Context(), in, stepsOf(proof...), most+1), "bound: step 0 on landmarks, whose deficit adds")
	requireRule(t, "no landmarks", checkProof(t.Context(), in, stepsOf(spec.Step{Landmarks: &spec.Landmarks{}}), 0), "landmark")
	requireRule(t, "in a later step", checkProof(t.Context(), in, stepsOf([]spec.Step{{Branch: &all[0]}, {Landmarks: l}, {}}...), 0), "landmark: step 1")

}

// patient is a context that ends once it has been asked so often.
type patient struct {
	context.Context
	left int
}

func (p *patient) Err() error {
	if p.left--; p.left < 0 {
		return context.Canceled
	}
	return nil
}

// onThemselves makes each of that many points, at squares along a line, a landmark.
func onThemselves(n int) (*spec.Instance, *spec.Landmarks) {
	l, points := &spec.Landmarks{}, make([][]int64, n)
	for i := range points {
		points[i] = []int64{int64(i * i)}
		l.Points, l.Blends, l.Shares = append(l.Points, points[i]...), append(l.Blends, int32(i)), append(l.Shares, spec.WholeBlend)
	}
	return onPoints(2, spec.Uniform(n, 1), points...), l
}

// A few weights are stored as they are summed, and many are worked out again.
func TestLandmarksWeighTheSameInEveryBand(t *testing.T) {
	for _, n := range []int{bandRows + 2, 2*bandRows + 1, 2050} {
		in, l := onThemselves(n)
		smaller, deficit, err := onLandmarks(t.Context(), in, l)
		if err != nil || deficit != 0 {
			t.Fatalf("n = %d: the deficit is %d, and the error %v", n, deficit, err)
		}
		var total int64
		for a := range n {
			for b := range a {
				want := int64(a*a - b*b - 1)
				if total += want; smaller.Weight(a, b) != want {
					t.Fatalf("n = %d: landmarks %d and %d weigh %d, want %d", n, a, b, smaller.Weight(a, b), want)
				}
			}
		}
		if got := smaller.Weights().Total(); got != total {
			t.Errorf("n = %d: the weights sum to %d, want %d", n, got, total)
		}
	}
}

// There is a poll for each of three bands, and one at the end.
func TestStoppedLandmarksAreUndecided(t *testing.T) {
	in, l := onThemselves(2*bandRows + 2)
	for polls := range 6 {
		ctx := &patient{t.Context(), polls}
		if _, _, err := onLandmarks(ctx, in, l); errors.Is(err, context.Canceled) != (polls <= 3) || ctx.left < -2 {
			t.Errorf("stopped at poll %d: %v", polls, err)
		}
	}
}

func stepsOf(steps ...spec.Step) func(yield func(spec.Step, error) bool) {
	return (&spec.Certificate{Proof: steps}).Steps
}
