package spec

import "iter"

// Certificate claims that Labels costs exactly Cost, and that no clustering
// costs less than LowerBound. Nothing in it is trusted until package verify has
// accepted it. docs/certificates.md defines each part and proves each rule.
type Certificate struct {
	// Instance is the [Instance.Hash] of the problem that the claims are about.
	Instance   string
	Labels     []int
	Cost       int64
	LowerBound int64

	// Infeasible claims instead that no clustering obeys the instance's rules. There
	// are then no labels, cost or bound, and Proof must rule out every clustering.
	Infeasible bool

	// Proof, if present, must establish LowerBound. Without one, LowerBound
	// may not exceed the value of Dual rounded up, or the instance's floor if there is no Dual.
	Proof []Step
	// LongProof, in place of Proof, yields steps that are too many to hold. It ends with an
	// error if one cannot be read. One that comes from a file can be used only once.
	LongProof iter.Seq2[Step, error] `json:"-"`

	// Dual is a feasible solution of the paper's LP dual, for k = 1.
	Dual *Dual
	// PrimalDual claims that Labels is the answer of algorithm PD to Dual: the
	// dual is maximal, and the outliers are exactly its tight objects.
	PrimalDual bool
	// Relaxation claims an optimal solution of the paper's LP, equal in value
	// to Dual, of which Labels is the rounding. It lists 2·y(i): 0, 1 or 2.
	Relaxation []int
	// Star claims a star cost for Labels, as in section 4.1 of the paper.
	Star *Star
}

// HasProof reports whether there is a Proof or a LongProof.
func (c *Certificate) HasProof() bool { return len(c.Proof) > 0 || c.LongProof != nil }

// Steps yields those of Proof, and then any of LongProof.
func (c *Certificate) Steps(yield func(Step, error) bool) {
	for _, step := range c.Proof {
		if !yield(step, nil) {
			return
		}
	}
	if c.LongProof != nil {
		c.LongProof(yield)
	}
}

// Dual gives a value z(i,j) to every pair i < j. It is the one listed in Pairs;
// or else the full weight, if i·n+j is below both FullUntil[i] and
// FullUntil[j]; or else 0. So a scan of all pairs in order takes O(n) space.
type Dual struct {
	// FullUntil is empty, or has one entry per object.
	FullUntil []int64 `json:"full_until,omitempty"`
	// Pairs is in strictly increasing order of (I, J).
	Pairs []DualPair `json:"pairs,omitempty"`
}

// DualPair sets z(I,J) to Halves/2 units, for I < J.
type DualPair struct {
	I      int   `json:"i"`
	J      int   `json:"j"`
	Halves int64 `json:"halves"`
}

// Star gives cluster c the centre Centres[c], which need not belong to it. Cost
// is the sum over clusters of size × the members' distances to the centre,
// plus the penalties of the outliers.
type Star struct {
	Centres []int `json:"centres"`
	Cost    int64 `json:"cost"`
}
