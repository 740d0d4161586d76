package tuning

// When a node is bounded with cuts on cells.
const (
	// LeastLarge is the number of groups from which cells are the quicker start.
	LeastLarge = 900
	// LeastPerCluster leaves each cluster enough objects to blend into cells.
	LeastPerCluster = 64
	// FirstCells is few enough to learn on in about a second. More cells give a
	// better bound and dearer steps, so their number then doubles.
	FirstCells = 400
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
	// Overtaking is how many times as long as the meshes the cuts on groups then need.
	Overtaking = 3
)

// Learning on samples.
const (
	// LargeRank is below that of a dense node, as the products now take the time.
	LargeRank = 32
	// Refinement is by how much a sample outnumbers the one before. Its steps
	// cost the square of that, so the last sample takes most of the time.
	Refinement = 4
	// LargestSample is one whose weights can still be stored.
	LargestSample = 6400
	// SampleAim is the share of the allowed gap that a sample aims for, as
	// spreading to the node loses a little.
	SampleAim = 0.6
)

// The rounds with cuts on cells.
const (
	// WidthPerGap narrows the smoothing with the gap, as its error need only be less.
	WidthPerGap = 4
	// FinestWidth is where the steps grow too short to gain from less.
	FinestWidth = 0.002
	// WatchMargin is how far a reduced weight may move in a round unseen.
	WatchMargin = 0.1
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
	// SampleGain, or it leaves a sample for a finer one.
	SampleGain = 0.04
	// HastyGain, or it ends where something better is left to try.
	HastyGain = 0.02
	// RivalGain, or it ends where the cuts on groups may need the time.
	RivalGain = 0.15
	// PatientGain, or it ends where nothing is.
	PatientGain = 0.002
)
