package reductions

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// Contract is what a reduction promises of one instance: a [Threshold], an
// [Affine] optimum, a [Gap] or an [LReduction]. Costs are in the instance's own
// units: integers times 10^-precision.
type Contract interface {
	// validate reports a contract that promises nothing, or lacks a part.
	validate(sized bool) error
	// relate holds the two optima to the contract.
	relate(f facts) error
	// backUpTo returns the cost up to which a clustering must map back, or nil for any.
	backUpTo(f facts) *big.Rat
	// accept holds the value of a witness to the contract, given the cost that it came from.
	accept(f facts, cost *big.Rat, value int64) error
	// constants returns the numbers that may not depend on the input, if there are any.
	constants() LReduction
}

// facts are what brute force found.
type facts struct {
	size, sourceOptimum int64
	optimum             *big.Rat
	better              func(value, other int64) int64
}

func (f facts) yes() bool { return f.better(f.sourceOptimum, f.size) >= 0 }

func (f facts) asGoodAsSize(value int64) error {
	if f.better(value, f.size) < 0 {
		return fmt.Errorf("its value is %d, but the size is %d", value, f.size)
	}
	return nil
}

// ErrNeedsSize marks a [Threshold] or a [Gap] for a source that has no sizes.
var ErrNeedsSize = errors.New("the contract is about a decision, but no size was asked about")

func needsSize(sized bool) error {
	if !sized {
		return ErrNeedsSize
	}
	return nil
}

func given(numbers ...*big.Rat) error {
	if slices.Contains(numbers, nil) {
		return errors.New("the contract lacks one of its numbers")
	}
	return nil
}

func text(number *big.Rat) string {
	if places, exact := number.FloatPrec(); exact {
		return number.FloatString(places)
	}
	return number.RatString()
}

// Threshold promises that the answer is yes exactly if the optimum is at most
// Cost. Each clustering within it maps back to a witness as good as the size.
type Threshold struct{ Cost *big.Rat }

func (c Threshold) validate(sized bool) error { return cmp.Or(needsSize(sized), given(c.Cost)) }

func (Threshold) constants() LReduction { return LReduction{} }

func (c Threshold) relate(f facts) error {
	if within := f.optimum.Cmp(c.Cost) <= 0; within && !f.yes() {
		return fmt.Errorf("the answer is no, but the optimum %s is within the threshold %s", text(f.optimum), text(c.Cost))
	} else if !within && f.yes() {
		return fmt.Errorf("the answer is yes, but the optimum %s is above the threshold %s", text(f.optimum), text(c.Cost))
	}
	return nil
}

func (c Threshold) backUpTo(facts) *big.Rat { return c.Cost }

func (Threshold) accept(f facts, _ *big.Rat, value int64) error { return f.asGoodAsSize(value) }

// Gap promises an optimum of at most Yes if the answer is yes, and of at least
// No if it is no. Each clustering within Yes maps back to a witness as good as
// the size.
type Gap struct{ Yes, No *big.Rat }

func (c Gap) validate(sized bool) error {
	if err := cmp.Or(needsSize(sized), given(c.Yes, c.No)); err != nil {
		return err
	}
	if c.Yes.Cmp(c.No) >= 0 {
		return fmt.Errorf("there is no gap from %s to %s", text(c.Yes), text(c.No))
	}
	return nil
}

func (Gap) constants() LReduction { return LReduction{} }

func (c Gap) relate(f facts) error {
	if f.yes() && f.optimum.Cmp(c.Yes) > 0 {
		return fmt.Errorf("the answer is yes, but the optimum %s is above %s", text(f.optimum), text(c.Yes))
	} else if !f.yes() && f.optimum.Cmp(c.No) < 0 {
		return fmt.Errorf("the answer is no, but the optimum %s is below %s", text(f.optimum), text(c.No))
	}
	return nil
}

func (c Gap) backUpTo(facts) *big.Rat { return c.Yes }

func (Gap) accept(f facts, _ *big.Rat, value int64) error { return f.asGoodAsSize(value) }

// Affine promises that the source's optimum is Scale × the instance's + Offset.
// Each optimal clustering maps back to an optimal witness.
type Affine struct{ Scale, Offset *big.Rat }

// At returns Scale × cost + Offset.
func (c Affine) At(cost *big.Rat) *big.Rat {
	image := new(big.Rat).Mul(c.Scale, cost)
	return image.Add(image, c.Offset)
}

func (c Affine) validate(bool) error { return given(c.Scale, c.Offset) }

func (Affine) constants() LReduction { return LReduction{} }

func (c Affine) relate(f facts) error {
	if image := c.At(f.optimum); image.Cmp(big.NewRat(f.sourceOptimum, 1)) != 0 {
		return fmt.Errorf("the source's optimum is %d, but scale × the instance's optimum + offset is %s × %s + %s = %s",
			f.sourceOptimum, text(c.Scale), text(f.optimum), text(c.Offset), text(image))
	}
	return nil
}

func (Affine) backUpTo(f facts) *big.Rat { return f.optimum }

func (Affine) accept(f facts, _ *big.Rat, value int64) error {
	if value != f.sourceOptimum {
		return fmt.Errorf("its value is %d, but the source's optimum is %d", value, f.sourceOptimum)
	}
	return nil
}

// LReduction promises that the instance's optimum is at most Alpha × the
// source's. Every clustering maps back to a witness that is within
// Beta × (its cost − the instance's optimum) of the source's optimum. Both
// are constants: every input must state those of the first.
type LReduction struct{ Alpha, Beta *big.Rat }

func (c LReduction) validate(bool) error { return given(c.Alpha, c.Beta) }

func (c LReduction) constants() LReduction { return c }

func (c LReduction) relate(f facts) error {
	if f.optimum.Cmp(new(big.Rat).Mul(c.Alpha, big.NewRat(f.sourceOptimum, 1))) > 0 {
		return fmt.Errorf("the instance's optimum %s is above alpha = %s times the source's, %d", text(f.optimum), text(c.Alpha), f.sourceOptimum)
	}
	return nil
}

func (LReduction) backUpTo(facts) *big.Rat { return nil }

func (c LReduction) accept(f facts, cost *big.Rat, value int64) error {
	excess, loss := new(big.Rat).Sub(cost, f.optimum), f.better(f.sourceOptimum, value)
	if big.NewRat(loss, 1).Cmp(new(big.Rat).Mul(c.Beta, excess)) > 0 {
		return fmt.Errorf("it is %d from the source's optimum, which is above beta = %s times the clustering's excess of %s", loss, text(c.Beta), text(excess))
	}
	return nil
}
