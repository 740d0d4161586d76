package tuning

import "math"

// ShapeSample is enough objects to tell a graph from distances, in a millisecond.
const ShapeSample = 128

// GraphRank returns the stable rank from which that many objects are a graph.
// Random weights have about a quarter of their number, and distances 1 to 4.
func GraphRank(objects int) float64 { return min(5, 2+float64(objects)/16) }

// Annealing. A temperature is in units of the spread of an object's prices.
const (
	// AnnealingChains is fixed, so that the threads do not change the result.
	AnnealingChains = 8
	// Hottest is about where a random graph begins to freeze.
	Hottest = 0.9
	// Coldest is where nothing moves but ties.
	Coldest = 0.08
)

// Sweeps returns the length of the longest chain. It grows fast, as small graphs
// are easy and the tree mends a miss, up to about a second of work.
func Sweeps(objects, k, edges int) int {
	return min(objects*objects/16, 400_000_000/(objects*(k+1)+edges/8))
}

// Which graphs package maxcut takes.
const (
	// LeastCutVertices leaves tiny graphs to the general method, whose proofs more
	// readers can open, as they are of version 1.
	LeastCutVertices = 24
	// MostCutVertices keeps the root's proof to about 35 MB, and its check to seconds.
	MostCutVertices = 4096
)

// The descent on a max-cut node. The unit is the length of a typical vertex's row
// of weights, so that these suit any density and scale.
const (
	// Stiffness weighs a cut's squared violation. More moves the prices faster,
	// and leaves the vectors further behind.
	Stiffness = 0.04
	// CutSteps is a round's length: new cuts gain more than further steps would.
	CutSteps = 15
	// FirstSteps solves the root without cuts, where steps are cheap.
	FirstSteps = 100
	// FirstCutStep guesses the inverse curvature, which the scaling brings near 1.
	FirstCutStep = 0.2
	// CutCorrections is the memory of L-BFGS. Rounds are too short to use more.
	CutCorrections = 4
	// LeastCurvature gives a vertex without edges a scale.
	LeastCurvature = 0.01
	// Overshoot is about what settling takes off the estimate.
	Overshoot = 0.08
	// RootPatience multiplies the patience at the root, whose cuts every node inherits.
	RootPatience = 2
	// TiedShortfall is about the error of an estimate whose node is in truth closed.
	TiedShortfall = 0.02
	// HopelessShortfall would take over twenty levels of branches to close.
	HopelessShortfall = 10
)

// CutPatience returns in how many more rounds a node must be set to close, or
// else it branches. One decision does far less for a large graph.
func CutPatience(vertices int) float64 { return 6 * math.Pow(max(float64(vertices)/100, 1), 3) }

// CutWindow returns over how many of its rounds a descent's pace is judged. Late
// gains are small beside the noise, so they need more.
func CutWindow(rounds int) int { return max(2, rounds/4) }

// Settling, before a max-cut node is certified.
const (
	// Softening multiplies the stiffness. Any faster, and the prices freeze wrong.
	Softening = 0.6
	// SettlingRounds leaves the prices all but frozen.
	SettlingRounds = 12
	// HastyRounds suffice for a child that stays open: its own children replace it.
	HastyRounds = 3
	// HastySoftening freezes the prices within those.
	HastySoftening = 0.3
	// Centring weighs the barrier. More settles faster, and lowers the bound.
	Centring = 0.006
	// CentringShare is the most that the barrier may take of what a node can spare.
	CentringShare = 0.4
	// LeastCentring is where the barrier is lost in float32.
	LeastCentring = 1e-5
	// Ridge keeps the barrier finite where there are fewer vertices than dimensions.
	Ridge = 0.01
	// RoundingShare is the part of a loss that goes to rounding. Halving it adds
	// a bit to every entry of the proof.
	RoundingShare = 0.3
	// FirstLift is the share of an open node's shortfall that is not worth saving.
	FirstLift = 0.01
	// LeastLift, per vertex, is about the error of a factorisation in float32.
	LeastLift = 1e-5
)

// The search for a max-cut node's cuts.
const (
	// LongestCut is 7, as cuts of 9 and 11 saved no time.
	LongestCut = 7
	// SearchesPerVertex keeps the search to a fifth of the time.
	SearchesPerVertex = 8
	// SearchFromCut is the share that start from a priced cut, near which violated
	// ones lie. The rest start from an edge, and find triangles.
	SearchFromCut = 0.7
	// SearchLonger is the share of those that first add two vertices.
	SearchLonger = 0.6
	// SearchPasses over the members is enough for nearly all to come to rest.
	SearchPasses = 2
	// CutsPerVertex limits a round's new cuts, which slow every step.
	CutsPerVertex = 3
	// LeastCutViolation keeps out cuts that only the vectors' lag violates.
	LeastCutViolation = 0.08
)
