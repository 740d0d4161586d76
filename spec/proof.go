package spec

import (
	"fmt"
	"strconv"
	"strings"
)

// Step is one node of a proof tree, which is listed depth first. A node stands
// for the clusterings that obey the decisions above it, and shows that none
// costs less than the lower bound. Its fields apply in order.
//
// A step with a Branch has two children: first where the decision holds, then
// where its opposite does. A step with Fixed decisions and no Branch has one
// child. Any other step is a leaf, where Bound must reach the lower bound,
// unless the decisions contradict each other or the limits on sizes. The
// instance's links lie above the first step.
type Step struct {
	// Landmarks, in the first step only, puts a smaller instance in the place of
	// the points. The whole proof is then about that one.
	Landmarks *Landmarks `json:"landmarks,omitempty"`
	// Dominated lists In and Out decisions that some cheapest clustering of
	// the node obeys, each given those before it.
	Dominated []Decision `json:"dominated,omitempty"`
	// Bound may be nil, which stands for all multipliers being 0.
	Bound *Multipliers `json:"bound,omitempty"`
	// Fixed lists decisions whose opposites Bound prices out.
	Fixed  []Decision `json:"fixed,omitempty"`
	Branch *Decision  `json:"branch,omitempty"`
}

// Landmarks writes each [Euclidean] or [Arc] point as a blend of a few other
// points near it. Every choice within the limits gives a true bound, which is
// close if the blends are narrow and have the points as their means. A
// certificate that uses them is of version 2.
type Landmarks struct {
	// Points holds the coordinates of the landmarks, end to end.
	Points []int64 `json:"points"`
	// Blends lists equally many landmarks for each object, end to end.
	Blends []int32 `json:"blends"`
	// Shares has one for each entry of Blends. An object's sum to [WholeBlend].
	Shares []int32 `json:"shares"`
}

// Limits on [Landmarks].
const (
	// WholeBlend is the sum of an object's Shares.
	WholeBlend = 1 << 10
	// MaxLandmarks limits their number.
	MaxLandmarks = 1 << 15
	// MaxBlend limits the Blends listed for each object.
	MaxBlend = 16
	// MaxReach limits the distance from an object to a landmark of its blend.
	MaxReach = 1 << 26
)

// Multipliers are the free choices in the lower-bound formula. Every choice
// within the limits gives a true bound.
//
// They are indexed by group. Objects decided Out belong to no group, nor do
// those known to be in, if k is 1 and there are no signs and no limits on sizes.
// Of the rest, objects decided Together form one group, and any other object is a
// group by itself. Groups are ordered by their first object.
type Multipliers struct {
	// Shift scales weights and penalties by 2^Shift before the rest applies.
	Shift int `json:"shift"`
	// ClusterPrice is λ, shared among the groups of each cluster. It may be
	// negative if the instance has a least size.
	ClusterPrice int64 `json:"cluster_price,omitempty"`
	// Radii is empty, or has one θ per group: the half-weight within which
	// the group expects to find its cluster.
	Radii []int64 `json:"radii,omitempty"`
	// Upper and Lower are each empty, or have one α or β per group. They price
	// the instance's greatest and least size, for that group's cluster.
	Upper []int64 `json:"upper,omitempty"`
	Lower []int64 `json:"lower,omitempty"`
	// OutlierPrice is μ, which prices each unit of the limit on outliers.
	OutlierPrice int64 `json:"outlier_price,omitempty"`
	// Origin is the vector b₀. Its length is the rank.
	Origin []int32 `json:"origin,omitempty"`
	// Vectors holds one vector b of that rank per group, end to end.
	Vectors []int32 `json:"vectors,omitempty"`
	// Triangular says that Vectors lists only the first g+1 entries of group g's
	// vector, or all if the rank is less; the rest are 0. The rank may then be any.
	// A certificate that uses this is of version 2.
	Triangular bool `json:"triangular,omitempty"`
	// Cells is empty, or lists equally many cells for each group, end to end.
	// Cuts then name cells, and each stands for the mean of the cut on one
	// group drawn from each of its cells. Cells count from 0, and none is empty.
	Cells []int32 `json:"cells,omitempty"`
	// CellWeights has, for each entry of Cells, that group's weight in the draw.
	CellWeights []int32 `json:"cell_weights,omitempty"`
	Cuts        []Cuts  `json:"cuts,omitempty"`
}

// Cuts lists priced inequalities of one shape. Each names Plus + Minus distinct
// groups, or cells. For a cluster, let t be Offset, plus its members among the
// first Plus, less its members among the rest; the inequality is t·(t−1) ≥ 0.
//
// A triangle has Plus 2 and Minus 1. A clique has Offset −1 and Minus 0.
type Cuts struct {
	Plus   int `json:"plus"`
	Minus  int `json:"minus"`
	Offset int `json:"offset"`
	// Groups holds the groups or cells of each inequality, end to end.
	Groups []int32 `json:"groups"`
	Prices []int64 `json:"prices"`
}

// Limits on [Multipliers], which keep the formula within 64 bits.
const (
	// MaxShift limits Shift, either way.
	MaxShift = 62
	// MaxRank limits the length of Origin, unless the vectors are triangular.
	MaxRank = 128
	// MaxOriginTotal limits the sum of the absolute values of Origin.
	MaxOriginTotal = 1 << 38
	// MaxVectorEntry limits each entry of Vectors, either way.
	MaxVectorEntry = 1 << 21
	// MaxRowTotal limits ClusterPrice; divided by the number of groups, it
	// limits each radius and the squared length of each vector. Divided by the
	// total mass, or by a limit on a size if that is more, it limits Upper, Lower
	// and OutlierPrice. It also limits the instance's floor, once scaled.
	MaxRowTotal = 1 << 59
	// MaxCutSize limits Plus + Minus, and Offset either way.
	MaxCutSize = 64
	// MaxCutTotal limits the sum of all prices of Cuts, times the cells listed
	// for each group if there are any.
	MaxCutTotal = 1 << 51
	// MaxCellsPerGroup limits the Cells listed for each group.
	MaxCellsPerGroup = 16
	// MaxCellWeight limits each of CellWeights.
	MaxCellWeight = 255
)

// Limits on a proof, which keep the checker's memory small.
const (
	// MaxProofDepth limits the branches whose second child is still to come.
	// With n objects, a path may hold n² more decisions than this.
	MaxProofDepth = 10_000
	// MaxFixingGroups limits the groups at a step with Fixed decisions.
	MaxFixingGroups = 4096
)

// Relation is what a [Decision] says of its objects.
type Relation uint8

// The relations, in pairs of opposites.
const (
	In       Relation = iota // I is in some cluster
	Out                      // I is an outlier
	Together                 // I and J are in the same cluster
	Apart                    // I and J are not, which includes either being an outlier
)

var relationNames = [...]string{In: "in", Out: "out", Together: "together", Apart: "apart"}

// Decision restricts the clusterings under discussion. I and J are objects,
// counted from 0. J is 0 for In and Out.
type Decision struct {
	Relation Relation
	I, J     int32
}

// Opposite returns the decision that holds exactly when d does not.
func (d Decision) Opposite() Decision {
	d.Relation ^= 1
	return d
}

// Valid reports whether the decision names one of n objects, or two different ones.
func (d Decision) Valid(n int) bool {
	single := (d.Relation == In || d.Relation == Out) && d.J == 0
	pair := (d.Relation == Together || d.Relation == Apart) && d.J != d.I
	return (single || pair) && min(d.I, d.J) >= 0 && int(max(d.I, d.J)) < n
}

// Holds reports whether labels obey a valid decision.
func (d Decision) Holds(labels []int) bool {
	in := labels[d.I] != Outlier
	if d.Relation >= Together {
		in = in && labels[d.I] == labels[d.J]
	}
	return in == (d.Relation == In || d.Relation == Together)
}

// String returns the decision as in a certificate: "in 3" or "apart 3 7".
func (d Decision) String() string {
	switch d.Relation {
	case In, Out:
		return fmt.Sprintf("%s %d", relationNames[d.Relation], d.I)
	case Together, Apart:
		return fmt.Sprintf("%s %d %d", relationNames[d.Relation], d.I, d.J)
	}
	return fmt.Sprintf("relation(%d) %d %d", d.Relation, d.I, d.J)
}

// MarshalText returns [Decision.String].
func (d Decision) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads what [Decision.MarshalText] writes.
func (d *Decision) UnmarshalText(text []byte) error {
	words := strings.SplitN(string(text), " ", 4)
	for relation, name := range relationNames {
		if words[0] != name || len(words) != 2+relation/2 {
			continue
		}
		var objects [2]int32
		for t, word := range words[1:] {
			object, err := strconv.ParseInt(word, 10, 32)
			if err != nil {
				return fmt.Errorf("decision %.40q: %.20q is not an object number", text, word)
			}
			objects[t] = int32(object)
		}
		*d = Decision{Relation: Relation(relation), I: objects[0], J: objects[1]}
		return nil
	}
	return fmt.Errorf(`decision %.40q is not "in I", "out I", "together I J" or "apart I J"`, text)
}
