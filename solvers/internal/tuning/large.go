package tuning

import "time"

// When a node is bounded with cuts on cells.
const (
	// LeastLarge is the number of groups from which cells are the quicker start.
	LeastLarge = 900
	// LeastPerCluster leaves each cluster enough objects to blend into cells.
	LeastPerCluster = 64
	// FirstCells is few enough to learn on in about a second. More cells give a
	// better bound and dearer steps, so their number then doubles.
	FirstCells = 400
	// CellsPerCluster is the fewest centres on which a cluster takes shape.
	CellsPerCluster = 14
	// CoarseGap, left on the first centres, shows that only many more will do.
	CoarseGap = 0.02
	// FinerMesh is how many times as long as those centres a finer mesh needs.
	FinerMesh = 3
	// MostCells keeps a step on the cells cheaper than one on a large node.
	MostCells = 1600
	// MostHandedOver is the most groups on which cuts overtake good cells within a minute.
	MostHandedOver = 1600
	// HandOverGap is where cells stop on such a node.
	HandOverGap = 0.002
	// MisfitGap is the first gap at which the largest such node gives up on
	// cells, as it does in many dimensions.
	MisfitGap = 0.08
	// StalledGap, left by a mesh on a larger node that is still dense, is more than
	// finer meshes would close.
	StalledGap = 0.007
	// OvertakingParts divides the time to learn on that many cells, to give what the
	// cuts on groups then need.
	OvertakingParts = 4
)

// Learning on samples.
const (
	// LargeRank is below that of a dense node, as the products now take the time.
	LargeRank = 32
	// Refinement is the most by which a sample outnumbers the one before. Its steps
	// cost the square of that, so the last sample takes most of the time.
	Refinement = 4
	// LeastRefinement is the least, as a sample that is hardly finer teaches little.
	LeastRefinement = 2
	// NodePerSample keeps a step on a sample far cheaper than one on the node.
	NodePerSample = 3
	// LargestSample is one whose weights can still be stored.
	LargestSample = 6400
	// EarlySampleParts gives a sample that a finer one follows little of the time,
	// as little of its gain carries over.
	EarlySampleParts = 6
	// NeededRounds on the centres give a first bound that is of use.
	NeededRounds = 4
	// SampleAim is the share of the allowed gap that a sample aims for, as
	// spreading to the node loses a little.
	SampleAim = 0.6
)

// The rounds with cuts on cells.
const (
	// WidthPerGap narrows the smoothing with the gap, as its error need only be less.
	WidthPerGap = 0.5
	// NarrowestStart still lets the first steps from a spread point be long.
	NarrowestStart = 0.012
	// WidestStart is less than the gap at a spread point suggests, as that soon falls.
	WidestStart = 0.035
	// FinestWidth is where the steps grow too short to gain from less.
	FinestWidth = 0.002
	// WatchMargin is how far a reduced weight may move in a round unseen.
	WatchMargin = 0.1
	// MostKept is about the most slopes that are kept between two passes, in 600 MB.
	MostKept = 150_000_000
	// ShortestRound comes first, as a step is dear and the goal may be near.
	ShortestRound = 8
	// LongestRound is what rounds grow to, as each forgets the last one's curvature.
	LongestRound = 200
)

// The share of the gap that a round on cells must close.
const (
	// SlowGain, or the smoothing narrows.
	SlowGain = 0.2
	// CentresGain, or the ascent leaves the centres, whose gains carry over in part.
	CentresGain = 0.07
	// LastCentresGain takes its place on the last mesh, over a window of rounds.
	LastCentresGain = 0.06
	// SampleGain, or it leaves a sample for a finer one.
	SampleGain = 0.04
	// HastyGain, or it ends where something better is left to try.
	HastyGain = 0.02
	// RivalGain, or it ends at any width, where the cuts on groups may need the time.
	RivalGain = 0.15
	// PatientGain, or it ends where nothing is.
	PatientGain = 0.002
)

// When the search leaves exact passes over all pairs to the checker.
const (
	// MostExact is the most objects for which such a pass takes a fraction of a second.
	MostExact = 8192
	// MostDominated is the most for which it is worth its time, if k is 1 and only
	// the optimum will do.
	MostDominated = 1 << 15
	// MostExactSides is the same for wide points, as pairs times coordinates.
	MostExactSides = 1_200_000_000
)

// The landmarks. In the plane they lose about twice the clusters over their number.
const (
	// LandmarksPerCluster leaves most of a gap of 1% to the bound itself.
	LandmarksPerCluster = 1200
	// LeastLandmarks are cheap enough for any k.
	LeastLandmarks = 6000
	// MostLandmarks leaves room under the checker's limit, as their count is a guess.
	MostLandmarks = 16_000
	// FewestLandmarks is what a short time limit may cut them down to.
	FewestLandmarks = 1500
)

// The rank on a rough node.
const (
	// MostRank serves a hundred clusters in the plane.
	MostRank = 256
	// MostEntries keeps the vectors in a certificate to about 50 MB.
	MostEntries = 7_000_000
)

// RoughRank returns the entries that so many clusters need. On very many groups
// the checker's products take most of the run, so a few clusters get fewer.
func RoughRank(k, groups int) int {
	if groups > 1<<15 {
		return max(LargeRank/2, 5*k/2)
	}
	return max(LargeRank, 5*k/2)
}

// AmpleRank returns the entries that still gain, if there is time for them.
func AmpleRank(k int) int { return max(2*LargeRank, 9*k/2) }

// Watched returns about the share of the tiles that a step reads. In many
// dimensions no order keeps distant pairs together.
func Watched(k float64, dimension int) float64 {
	if dimension == 0 || dimension > 3 {
		return 1
	}
	return min(0.2+8/k, 1)
}

// Plain reports whether cuts would gain less than the steps that they cost, as the
// cells are too few for each cluster. A dimension of 0 stands for any weights.
func Plain(k, dimension int) bool { return k > 40 || k > 16 && dimension > 3 }

// The plan of a run.
const (
	// Imbalance is by how much unequal clusters raise the pairs within them.
	Imbalance = 1.2
	// Awaited keeps a run with no limit under a minute, if a first bound allows.
	Awaited = 52 * time.Second
	// FirstPasses is the evaluations that one claim and a few steps amount to.
	FirstPasses = 3
	// ClimbingPasses is the time, in passes, below which the node's own steps are
	// too few to gain as much as a sample's.
	ClimbingPasses = 16
	// SamplePasses is the time, in its own passes, that a sample needs to be of use.
	SamplePasses = 60
	// AmpleParts is how many first bounds must fit in a limit for the rank to rise.
	AmpleParts = 3
	// NearGoal is the share of the allowed gap that such steps soon close.
	NearGoal = 0.15
	// DoubledGoal is the share that twice the cells close. Past it, only the finest will do.
	DoubledGoal = 0.5
	// ClaimMargin is about how far below its estimate a claim lies, as a share.
	ClaimMargin = 1e-4
)
