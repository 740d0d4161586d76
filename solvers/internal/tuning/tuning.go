// Package tuning holds the engine's constants that were found by measurement,
// each with its reason. None of them can make a bound false. docs/engine.md
// describes the steps that they steer, and `make bench` measures a change.
//
// Widths and margins are in units of a typical weight inside a cluster.
package tuning

// The first point.
const (
	// StartFade is how fast the first guess of two objects' similarity falls with
	// their weight. At this rate each favours about a cluster's worth of others.
	StartFade = 0.5
	// StartResidual ends the first factorisation: a smaller pivot is mostly error.
	StartResidual = 1e-3
	// StartNoise is added to each entry, as a column of zeros would never move.
	StartNoise = 0.003
)

// Small reports whether a node has so few groups that it gains more from
// branching than from a long ascent. The settings for long ascents made such
// trees up to three times slower.
func Small(groups int) bool { return groups <= 300 }

// Rank returns the length of the vectors for that many groups. A small node has
// no use for more entries. On a larger one the cuts take most of the time, so
// more entries cost little; but 128 gained nothing over 64.
func Rank(groups int) int {
	switch {
	case groups <= 30:
		return 16
	case groups <= 100:
		return 32
	case Small(groups):
		return 48
	}
	return 64
}

// The smoothing. A wide one is easy to climb, and a narrow one errs less.
const (
	// StartWidth lets a first guess move far.
	StartWidth = 0.3
	// ChildWidth keeps what a parent's multipliers have already gained.
	ChildWidth = 0.06
	// LeastWidth is enough under a pull, which removes the rest of the error.
	LeastWidth = 0.05
	// Narrowing is slow enough that each round starts near its own peak.
	Narrowing = 0.8
	// Pull cuts the error to a tenth, and still lets early rounds move far.
	Pull = 0.9
	// LatePull follows at the least width, whose error is then most of the gap,
	// unless the node is small. At 1 the rounds would oscillate.
	LatePull = 0.985
	// FinishingRounds before a deadline, the smoothing narrows on. That takes a
	// quarter off the gap at once, but leaves later rounds too little room to move.
	FinishingRounds = 5
	// FinishingNarrowing brings the width to a twentieth within those.
	FinishingNarrowing = 0.55
	// GroupWidth, times a cluster's objects, smooths the choice of in or out,
	// since a group's cost sums that many pairs.
	GroupWidth = 0.5
)

// The optimiser's variables are scaled to curve about equally.
const (
	// OriginScale is low because the origin meets every group.
	OriginScale = 0.5
	// Damping is what is left of a step along the origin, on a node that is not
	// small. Values from 0.01 to 0.03 do alike. It gains most where there are no cuts.
	Damping = 0.02
	// FirstStep, over a cluster's objects, guesses the inverse curvature.
	FirstStep = 0.1
	// Corrections is the memory of L-BFGS. Each costs four passes over the variables.
	Corrections = 8
	// LongCorrections is less, for a node that is not small, whose variables are many.
	LongCorrections = 4
)

// PriceScale is high because a price meets only a few pairs. Damping lengthens the
// steps, so with it the scale is less.
func PriceScale(groups int) float64 {
	if Small(groups) {
		return 2
	}
	return 0.6
}

// The rounds with cuts on groups.
const (
	// RoundSteps balances the steps against the search for cuts between rounds.
	RoundSteps = 50
	// MaxRounds ends an ascent that creeps on without ever stalling.
	MaxRounds = 1000
	// Window is the rounds over which progress is judged, as one alone is noisy.
	Window = 3
	// FloatError is about how far, as a share, a float32 estimate can be off.
	FloatError = 1e-6
)

// Patience returns the share of the remaining gap that a window of rounds must
// close, or else branching is the better use of time. One decision moves a large
// node's bound less, so large nodes are given longer.
func Patience(groups int) float64 { return min(0.3, 20/float64(groups)) }

// LongPatience takes its place at a root that is not small. Its ascent goes on
// gaining for hundreds of rounds, and far more than a tree would in that time.
const LongPatience = 0.03

// LongWindow returns the window there. Late gains are small beside the noise.
func LongWindow(rounds int) int { return max(Window, rounds/3) }

// The search for cuts. A violation is in units of one pair being together.
const (
	// LeastViolation keeps out cuts that would gain less than they cost in time.
	LeastViolation = 0.02
	// TriplesPerGroup limits a round's new triples, which slow every step.
	TriplesPerGroup = 5
	// GroupsPerTriple raises that limit on large nodes, where rounds are dear.
	GroupsPerTriple = 15
	// TripleNoise keeps the pairs from all choosing the same third group.
	TripleNoise = 0.2
	// LongTripleNoise spreads them further on a node that is not small.
	LongTripleNoise = 0.6
	// CliqueNoise lets each round find other cliques.
	CliqueNoise = 0.05
	// GrownSize limits a grown cut, whose work is the square of its size. One
	// that grew from a clique may have k more groups.
	GrownSize = 7
	// GrownViolation is higher than for other cuts, as long ones cost more.
	GrownViolation = 0.2
	// GrownShare keeps out the groups that are so little in as only to pad a cut.
	GrownShare = 0.2
	// SmallGrowths is how many cuts a small node grows per group, which is about as
	// dear as its search for triples.
	SmallGrowths = 4
	// Multiplying is the rise in priced triangles, in one round, above which they
	// still gain more than longer cuts.
	Multiplying = 1.08
	// EarlyGrowths is how many a larger node grows until then.
	EarlyGrowths = 2
	// LateGrowths follow, when long cuts are all that is left to gain from.
	LateGrowths = 24
)

// The tree.
const (
	// Batch is the most vertices expanded between two meetings of the threads.
	// It must not depend on their number, or the result would.
	Batch = 8
	// Shrunk is the share of its groups below which a node that fixing has
	// reduced is bounded again, rather than split: that often closes it.
	Shrunk = 0.7
	// FixesPerGroup is how many parted pairs pay for keeping a step's multipliers
	// in the proof, if no group is removed.
	FixesPerGroup = 2
	// LeastDoubt spares the work of scoring a pair that is all but settled.
	LeastDoubt = 0.01
	// NewCluster is how little a group must be with every cluster so far for
	// rounding to start another. It is under a half, as the first ones are small.
	NewCluster = 0.4
	// MemoryPerProofByte limits the open vertices along with the proof, so that
	// one option bounds both.
	MemoryPerProofByte = 8
)

// The threads and the memory.
const (
	// LeastParallel is the fewest groups for which a step outlasts waking a thread.
	LeastParallel = 256
	// Bands is about how many pieces the rows are shared out in: enough to keep
	// the threads level, and few enough that their sums by cell stay small.
	Bands = 64
	// BandPanels is the fewest panels in a band, for the same reason.
	BandPanels = 8
	// GradientParts is how many threads can sum the cuts' violations. Each part
	// costs a pass over the cuts.
	GradientParts = 4
	// MostStored is the most groups whose half-weights are stored, in 1 GB, if they
	// are slow to work out.
	MostStored = 16384
)
