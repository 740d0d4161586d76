package bc

import (
	"cmp"
	"math"

	"github.com/minsum/minsum/solvers/internal/condition"
	"github.com/minsum/minsum/solvers/internal/scheme"
	"github.com/minsum/minsum/spec"
)

// Mode says how BC makes the guesses that the paper leaves to exhaustive search.
type Mode string

const (
	// Budgeted takes a small sample and tries only some of the counts l_j. It
	// is a heuristic, with no guarantee. The empty Mode stands for it.
	Budgeted Mode = "budgeted"
	// Printed takes the paper's sample and tries every guess. It refuses to
	// start if that may need more than MaxWork.
	Printed Mode = "printed"
	// Guided takes the paper's sample and reads every guess from a known
	// optimum, as the analysis does. It tests the algorithm, and solves nothing.
	Guided Mode = "guided"
	// Repaired is a mode of package ptas alone. It runs another scheme, for any
	// penalties and any k, whose ratio is proved.
	Repaired Mode = "repaired"
)

// Options adjusts [Solve]. The zero value is a budgeted run with ε = 1/5.
type Options struct {
	// Epsilon is at least 0.001 and below 1, and is rounded down to 1/r for an
	// integer r. 0 stands for 1/5.
	Epsilon float64
	Mode    Mode
	// Sample is the number of draws: at most 30 if Budgeted, and not to be set
	// if Printed. 0 stands for 3 to 10 if Budgeted, and else for 8·ln(4n)/ε⁴.
	Sample int
	// Guide holds the labels of the optimum that Guided reads from.
	Guide []int
	// Runs is the number of independent runs. 0 stands for 1.
	Runs int
	Seed uint64
	// MaxWork is the most steps, of about a nanosecond each, that Printed may
	// need. 0 stands for 10¹¹.
	MaxWork float64
}

// maxBudgetedSample is already a billion subsets.
const maxBudgetedSample = 30

// newSearch checks every condition but the metric, and fills in the defaults.
func newSearch(in *spec.Instance, o Options) (*search, error) {
	base, err := scheme.New("bc", in)
	if err != nil {
		return nil, err
	}
	parts, err := scheme.Parts("bc", o.Epsilon, 2)
	o.Mode = cmp.Or(o.Mode, Budgeted)
	if err := cmp.Or(err, scheme.BoundedRatio("bc", in), o.Validate(in)); err != nil {
		return nil, err
	}
	s := &search{Search: base, mode: o.Mode, guide: o.Guide, runs: max(1, o.Runs), parts: parts, epsilon: 1 / float64(parts)}
	switch {
	case o.Sample > 0:
		s.draws = float64(o.Sample)
	case o.Mode == Budgeted:
		s.draws = float64(scheme.BudgetedSample(in.N()))
	default:
		s.draws = math.Ceil(8 * math.Log(4*float64(max(1, in.N()))) * math.Pow(float64(parts), 4))
	}
	return s, nil
}

// Validate reports a mode, sample, guide or number of runs that [Solve] would
// refuse for the instance. The error wraps [spec.ErrCondition].
func (o Options) Validate(in *spec.Instance) error {
	o.Mode = cmp.Or(o.Mode, Budgeted)
	switch {
	case o.Mode == Repaired:
		return condition.Failed("bc", "has no repaired mode: that mode of ptas replaces it")
	case o.Mode != Budgeted && o.Mode != Printed && o.Mode != Guided:
		return condition.Failed("bc", "has no mode %q: use budgeted, printed or guided, or repaired with ptas", o.Mode)
	case o.Sample < 0 || o.Runs < 0:
		return condition.Failed("bc", "cannot take a negative number of draws or runs")
	case o.Mode == Printed && o.Sample != 0:
		return condition.Failed("bc", "as printed fixes its own sample size: use the budgeted mode for another")
	case o.Mode == Budgeted && o.Sample > maxBudgetedSample:
		return condition.Failed("bc", "tries every subset of its sample, which must have at most %d draws, not %d", maxBudgetedSample, o.Sample)
	case o.Mode != Guided && o.Guide != nil:
		return condition.Failed("bc", "reads a guide only in the guided mode")
	case o.Mode == Guided:
		if _, err := in.Cost(o.Guide); err != nil {
			return condition.Failed("bc", "needs a known optimum as the guide of its guided mode, but %w", err)
		}
	}
	return nil
}

// PrintedWork estimates the steps that the Printed mode takes at worst, and
// returns their base-10 logarithm. It fails as [Solve] does, but does not test
// the metric.
func PrintedWork(in *spec.Instance, o Options) (float64, error) {
	o.Mode = Printed
	s, err := newSearch(in, o)
	if err != nil {
		return 0, err
	}
	return float64(s.printedWork()), nil
}

func (s *search) printedWork() scheme.Work {
	// An object is in C±ε for at most three values of D̂, and the counts are
	// most numerous when all objects are there together, evenly spread.
	const bands, overhead = 3, 200
	n, lists := float64(s.In.N()), float64(s.parts*max(1, len(s.ClassSizes)))
	subsets := scheme.Work(min(n, s.draws) * math.Log10(2))
	counts := scheme.Work(min(lists*math.Log10(n/lists+1), n*math.Log10(2)))
	scales := scheme.Steps(math.Log1p(2*float64(s.In.Weights().Total())) / math.Log1p(s.epsilon))
	each := counts.Times(scheme.Steps(bands * (3*n + overhead))).Plus(s.PrefixWork()).Plus(scales)
	return each.Times(subsets).Times(scheme.Steps(float64(s.runs)))
}
