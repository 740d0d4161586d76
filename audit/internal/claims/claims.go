// Package claims states each claim of the paper, with the checks that bear on
// it. Files follow the sections of the paper, and keep its notation: C* is an
// optimal cluster, P* its outliers, and W = w(C*).
package claims

import (
	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// Claim is one statement, and the checks from which its verdict is derived.
type Claim struct {
	ID, Statement, Conditions, Erratum string
	// Documented is only compared with the verdict, once that has been derived.
	Documented evidence.Verdict
	// Severity weighs the erratum, and is empty without one.
	Severity Severity
	// Theorem names the Coq theorem that settles the statement, or its
	// correction, for every n.
	Theorem string
	// Missing is the step that an unproved claim lacks, and Instead names the Coq
	// theorem that does its work another way.
	Missing, Instead string
	Checks           []evidence.Check
}

// Severity says how much an erratum matters. Package audit documents the values.
type Severity string

// The severities.
const (
	Minor    Severity = "minor"
	Moderate Severity = "moderate"
	Major    Severity = "major"
)

// All returns the claims in the paper's order.
func All() []Claim {
	return []Claim{
		fewPenalties(), cliqueHardness(), coverHardness(),
		integerProgram(), weakDuality(), halfIntegrality(), primalDualRatio(),
		drawProbability(), distinctDraws(), sampleAsSet(),
		smallSides(), degreeSearch(), exampleOptima(), exampleSamples(), smallCluster(),
		threeSets(), starEstimates(), fiveEpsilon(), pairedErrors(), lastStepOfErrors(), threeErrors(), fewOutliers(),
		meanDeviation(), estimateAccuracy(), drawsInCluster(), roundedDegree(),
		drawsInOptimum(), productBound(), misjudgedPoints(), candidateDistances(),
		exchangeBound(), scoreError(), hybridStep(),
		partitionDeviation(), estimationError(), summedErrors(), exchangedPairs(), summedSteps(),
		balancedRatio(), scheme(), unequalPenalties(), unequalScheme(),
		reportedValue(), clusterSize(), definedEstimates(), polynomialTime(),
		starCandidates(), starRatio(), repairedScheme(), ownBound(),
	}
}

const (
	uniformMetric = "A metric, k = 1, and one penalty p for all."
	bothLarge     = uniformMetric + " |C*| and |P*| are at least εn and above 1/ε²."
	balanced      = bothLarge + " BC guesses right."
)

var one = exact.Int(1)

// upTo is the range of sizes for a proof: to by default, and deepTo when deep.
func upTo(from, to, deepTo int) evidence.Sizes {
	return evidence.Sizes{From: from, To: to, DeepTo: deepTo}
}

func only(n int) evidence.Sizes { return upTo(n, n, n) }

func theorem(given, goal *symbolic.Term) symbolic.Theorem {
	return symbolic.Theorem{Given: given, Goal: goal}
}

func just(given, goal *symbolic.Term) []symbolic.Theorem {
	return []symbolic.Theorem{theorem(given, goal)}
}

// member says whether i is in an arbitrary cluster.
func member(i int) *symbolic.Term { return symbolic.Bool("in", i) }

// randomSpace returns a metric of from to to points that is not all zero.
func randomSpace(t *evidence.Tally, from, to int) *model.Space {
	for {
		if s := model.Random(t.Rng, from+t.Rng.IntN(to-from+1)); s.Inside(s.All()) > 0 {
			return s
		}
	}
}

// unequalSpace is a random metric with a penalty of its own for each point.
func unequalSpace(t *evidence.Tally, from, to int) *model.Space {
	s := randomSpace(t, from, to)
	penalties := make([]int64, s.N())
	for v := range penalties {
		penalties[v] = t.Rng.Int64N(2*s.P() + 1)
	}
	return s.WithPenalties(penalties...)
}

// solve runs one of minsum's algorithms, and returns nil, leaving the check
// undecided, unless the checker accepts its certificate.
func solve(t *evidence.Tally, s *model.Space, k int, algorithm solvers.Algorithm) *spec.Certificate {
	return solveWith(t, s, k, solvers.Options{Algorithm: algorithm})
}

func solveWith(t *evidence.Tally, s *model.Space, k int, o solvers.Options) *spec.Certificate {
	t.OnClusters(s, k)
	o.Threads = 1
	in, err := s.Instance(k)
	if !t.OK(err) {
		return nil
	}
	certificate, err := solvers.Solve(t.Context, in, o)
	if !t.OK(err) || !t.OK(t.Context.Err()) || !t.OK(verify.Check(t.Context, in, certificate)) {
		return nil
	}
	return certificate
}

// withinRatio requires an algorithm's cost to be at most ratio × the optimum.
func withinRatio(t *evidence.Tally, s *model.Space, algorithm solvers.Algorithm, ratio exact.Number) {
	if answer := solve(t, s, 1, algorithm); answer != nil {
		_, optimum := s.Optimum()
		t.AtMost(exact.Int(answer.Cost), ratio.Times(exact.Int(optimum)))
	}
}
