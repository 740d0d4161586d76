package reductions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/minsum/minsum/spec"
)

// Reduction maps the inputs of a [Source] to clustering. The size is 0 if the
// source has no sizes. An error or a panic is a failure, but one that wraps
// [ErrTooLarge], [spec.ErrLimit] or [spec.ErrOverflow] leaves the input undecided.
type Reduction[P any] struct {
	Forward func(ctx context.Context, input P, size int64) (*spec.Instance, Contract, error)
	// Back, if set, turns a clustering into a witness.
	Back func(ctx context.Context, input P, size int64, labels []int) ([]int, error)
}

// Audit holds a reduction to its contracts.
type Audit[P any] struct {
	Source    Source[P]
	Reduction Reduction[P]
	// Backs limits the clusterings that are mapped back for one instance, which are
	// then a sample that includes an optimal one. If it is 0, it is 64.
	Backs int
	// Solve, if set, serves an instance that is too large to enumerate. It returns
	// a clustering that is proved optimal, or else [ErrTooLarge].
	Solve func(context.Context, *spec.Instance) ([]int, error)

	constants *LReduction // the first that were stated
}

// Promise names a way in which a reduction can fail.
type Promise string

// The promises.
const (
	ForwardRuns  Promise = "forward"  // the forward map gives an instance and a contract
	KeepsOptimum Promise = "contract" // the two optima keep the contract
	BackRuns     Promise = "back"     // the way back gives an answer
	KeepsWitness Promise = "witness"  // that is a witness, and as good as the contract says
)

// Failure is an input on which a reduction breaks a promise.
type Failure[P any] struct {
	Input  P
	Size   int64
	Broken Promise
	Cause  error
	// Flaky says that the failure did not repeat, and so was not shrunk.
	Flaky bool
}

func (f *Failure[P]) Error() string {
	text := fmt.Sprint(f.Input)
	if f.Size != 0 {
		text += fmt.Sprintf(", size %d", f.Size)
	}
	if f.Flaky {
		text += " (flaky)"
	}
	return fmt.Sprintf("%s: %s: %v", text, f.Broken, f.Cause)
}

// Unwrap returns the cause.
func (f *Failure[P]) Unwrap() error { return f.Cause }

// Campaign says how hard [Audit.Run] tries.
type Campaign[P any] struct {
	Seed uint64
	// Random counts the random inputs. If it is 0, they go on until TimeLimit,
	// or else there are 200.
	Random int
	// TimeLimit, if set, is when to start no more inputs. The listed ones get
	// at most half of it, and shrinking may take as long again.
	TimeLimit time.Duration
	// ListTime, if set, is the time for the listed inputs in place of that half.
	ListTime time.Duration
	// MinInputs lets the campaign run on for up to ten times TimeLimit, until so many have passed.
	MinInputs int
	// Tried, if set, is told of each input that broke no promise.
	Tried func(input P, decided bool)
}

// Coverage counts the inputs that broke no promise.
type Coverage struct {
	Passed, Undecided int
	// Listed counts those that came from [Source].Every.
	Listed int
}

// EnoughInputs is how many inputs a pass needs, unless fewer were asked for.
const EnoughInputs = 100

const defaultRandomInputs, overtimeFactor = 200, 10

// Run tries the source's listed inputs, and then random ones. It stops at the
// first broken promise, and returns it as a shrunk [*Failure]. Any other error
// leaves the audit undecided, as when too few inputs were decided.
func (a Audit[P]) Run(ctx context.Context, c Campaign[P]) (covered Coverage, err error) {
	if err := a.validate(); err != nil {
		return covered, err
	}
	a.constants = new(LReduction)
	undecided := errors.New("the time limit came first")
	try := func(input P) error {
		err := a.check(ctx, input, c.TimeLimit)
		if _, failed := errors.AsType[*Failure[P]](err); err == nil {
			covered.Passed++
		} else if !failed && pastLimit(err) {
			covered.Undecided, undecided = covered.Undecided+1, err
		} else {
			return err
		}
		if c.Tried != nil {
			c.Tried(input, err == nil)
		}
		return nil
	}
	listing, inTime, overtime := timer(cmp.Or(c.ListTime, c.TimeLimit/2)), timer(c.TimeLimit), timer(overtimeFactor*c.TimeLimit)
	if a.Source.Every != nil {
		for input := range a.Source.Every {
			if err := try(input); err != nil {
				return covered, err
			}
			if covered.Listed++; !listing() {
				break
			}
		}
	}
	if c.Random == 0 && c.TimeLimit == 0 {
		c.Random = defaultRandomInputs
	}
	rng, count := rand.New(rand.NewPCG(c.Seed, 0)), 0
	for ; count == 0 || count != c.Random && (inTime() || covered.Passed < c.MinInputs && overtime()); count++ {
		if err := try(a.Source.Generate(rng)); err != nil {
			return covered, err
		}
	}
	if covered.Passed < EnoughInputs && (count != c.Random || 2*covered.Passed < c.Random) {
		return covered, fmt.Errorf("only %d inputs were decided: %w", covered.Passed, undecided)
	}
	return covered, nil
}

// Check tries one input, as from a gopter generator. It returns nil, a shrunk
// [*Failure], or another error if the input could not be decided.
func (a Audit[P]) Check(ctx context.Context, input P) error {
	if err := a.validate(); err != nil {
		return err
	}
	return a.primed(ctx).check(ctx, input, 0)
}

// primed takes an L-reduction's constants from one fixed input, where no campaign
// has gone before. A fault on that input is left for a campaign to report.
func (a Audit[P]) primed(ctx context.Context) Audit[P] {
	a.constants = new(LReduction)
	input, size := a.Source.Generate(rand.New(rand.NewPCG(0, 0))), int64(0)
	if a.Source.Sizes != nil {
		size = append(a.Source.Sizes(input), 0)[0]
	}
	_, _, _ = a.forward(ctx, input, size)
	return a
}

// Bytes is [Audit.Check] for go test -fuzz: the source draws its input from the
// data. It passes over an input that is past a limit.
func (a Audit[P]) Bytes(ctx context.Context, data []byte) error {
	if err := a.validate(); err != nil {
		return err
	}
	err := a.primed(ctx).check(ctx, a.Source.Generate(rand.New(&byteSource{data: data, rest: rand.NewPCG(1, 0)})), 0)
	if pastLimit(err) {
		return nil
	}
	return err
}

// byteSource spells each choice with one byte, for as long as there are any.
type byteSource struct {
	data []byte
	rest rand.Source
}

func (s *byteSource) Uint64() uint64 {
	if len(s.data) == 0 {
		return s.rest.Uint64()
	}
	first := s.data[0]
	s.data = s.data[1:]
	return uint64(first) * 0x0101010101010101 // some draws use the high bits, and some the low
}

func (a Audit[P]) validate() error {
	if a.Source.Generate == nil || a.Source.Optimum == nil || a.Reduction.Forward == nil || a.Reduction.Back != nil && a.Source.Value == nil {
		return errors.New("an audit needs Generate, Optimum and Forward, and with Back it needs Value")
	}
	return nil
}

func pastLimit(err error) bool {
	return errors.Is(err, ErrTooLarge) || errors.Is(err, spec.ErrLimit) || errors.Is(err, spec.ErrOverflow)
}

// timer reports whether the limit is still ahead. A limit of 0 always is.
func timer(limit time.Duration) func() bool {
	start := time.Now()
	return func() bool { return limit == 0 || time.Since(start) < limit }
}

// check shrinks a failure for as long as it breaks the same promise.
func (a Audit[P]) check(ctx context.Context, input P, shrinkTime time.Duration) error {
	err := a.judge(ctx, input)
	failure, failed := errors.AsType[*Failure[P]](err)
	if !failed {
		return err
	}
	fails := func(input P) bool {
		again, failed := errors.AsType[*Failure[P]](a.judge(ctx, input))
		if failed = failed && again.Broken == failure.Broken; failed {
			failure = again
		}
		return failed
	}
	if !fails(input) {
		failure.Flaky = ctx.Err() == nil
		return failure
	}
	inTime := timer(shrinkTime)
	for shrinking := a.Source.Shrink != nil; shrinking; {
		shrinking = false
		for simpler := range a.Source.Shrink(failure.Input) {
			if ctx.Err() != nil || !inTime() {
				break
			}
			if shrinking = fails(simpler); shrinking {
				break
			}
		}
	}
	return failure
}
