package reductions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/spec"
)

const (
	defaultBacks = 64
	// enumeratedObjects is the size up to which enumeration goes before [Audit].Solve.
	enumeratedObjects = 14
	// maxSampled limits the clusterings among which those to map back are drawn.
	maxSampled = 1 << 14
)

// judge tries an input with each of its sizes.
func (a Audit[P]) judge(ctx context.Context, input P) error {
	sourceOptimum, err := a.Source.Optimum(input)
	if err != nil {
		return err
	}
	sizes := []int64{0}
	if a.Source.Sizes != nil {
		sizes = a.Source.Sizes(input)
	}
	var undecided error
	for _, size := range sizes {
		broken, err := a.judgeSize(ctx, input, facts{size: size, sourceOptimum: sourceOptimum, better: a.Source.better})
		switch {
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case pastLimit(err):
			undecided = err
		case err != nil && (broken == "" || errors.Is(err, ErrNeedsSize)):
			return err
		case err != nil:
			return &Failure[P]{Input: input, Size: size, Broken: broken, Cause: err}
		}
	}
	return undecided
}

func (a Audit[P]) forward(ctx context.Context, input P, size int64) (in *spec.Instance, contract Contract, err error) {
	err = guard(func() (err error) {
		if in, contract, err = a.Reduction.Forward(ctx, input, size); err != nil {
			return err
		} else if in == nil || contract == nil {
			return errors.New("there is no instance, or no contract")
		}
		return contract.validate(a.Source.Sizes != nil)
	})
	if err == nil && a.constants.Alpha == nil {
		if stated := contract.constants(); stated.Alpha != nil {
			*a.constants = LReduction{new(big.Rat).Set(stated.Alpha), new(big.Rat).Set(stated.Beta)}
		}
	}
	return in, contract, err
}

// judgeSize returns an error with the promise that is to blame for it, if any is.
func (a Audit[P]) judgeSize(ctx context.Context, input P, f facts) (Promise, error) {
	in, contract, err := a.forward(ctx, input, f.size)
	if err != nil {
		return ForwardRuns, err
	}
	if stated, first := contract.constants(), a.constants; stated.Alpha != nil && (stated.Alpha.Cmp(first.Alpha) != 0 || stated.Beta.Cmp(first.Beta) != 0) {
		return KeepsOptimum, fmt.Errorf("alpha and beta must be constants, but they are %s and %s here, and were %s and %s on the first input",
			text(stated.Alpha), text(stated.Beta), text(first.Alpha), text(first.Beta))
	}
	best, err := a.optimal(ctx, in)
	if errors.Is(err, errNoClustering) {
		return KeepsOptimum, err
	} else if err != nil {
		return "", err
	}
	if f.optimum, err = costOf(in, best); err != nil {
		return "", err
	}
	if err := contract.relate(f); err != nil {
		return KeepsOptimum, fmt.Errorf("%w; an optimal clustering is %v", err, best)
	}
	limit := contract.backUpTo(f)
	if a.Reduction.Back == nil || limit != nil && limit.Cmp(f.optimum) < 0 {
		return "", nil
	}
	for _, labels := range sampleClusterings(in, best, unitsWithin(in, limit), cmp.Or(a.Backs, defaultBacks)) {
		if broken, err := a.judgeBack(ctx, input, f, in, contract, labels); err != nil {
			return broken, err
		}
	}
	return "", nil
}

func (a Audit[P]) judgeBack(ctx context.Context, input P, f facts, in *spec.Instance, contract Contract, labels []int) (Promise, error) {
	cost, err := costOf(in, labels)
	if err != nil {
		return "", err
	}
	var witness []int
	if err := guard(func() (err error) {
		witness, err = a.Reduction.Back(ctx, input, f.size, slices.Clone(labels))
		return err
	}); err != nil {
		return BackRuns, fmt.Errorf("on labels %v: %w", labels, err)
	}
	if err := guard(func() error {
		value, err := a.Source.Value(input, witness)
		if err != nil {
			return err
		}
		return contract.accept(f, cost, value)
	}); err != nil {
		return KeepsWitness, fmt.Errorf("labels %v cost %s, and map back to %v: %w", labels, text(cost), witness, err)
	}
	return "", nil
}

func guard(work func() error) (err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = fmt.Errorf("panic: %v", reason)
		}
	}()
	return work()
}

func (a Audit[P]) optimal(ctx context.Context, in *spec.Instance) ([]int, error) {
	if a.Solve != nil && in.N() > enumeratedObjects {
		return a.Solve(ctx, in)
	}
	best, err := cheapest(in)
	if a.Solve != nil && errors.Is(err, ErrTooLarge) {
		return a.Solve(ctx, in)
	}
	return best, err
}

func costOf(in *spec.Instance, labels []int) (*big.Rat, error) {
	units, err := in.Cost(labels)
	cost, _ := new(big.Rat).SetString(spec.Decimal(units, in.Precision()))
	return cost, err
}

// unitsWithin rounds down a limit that some cost is within. Nil stands for none.
func unitsWithin(in *spec.Instance, limit *big.Rat) int64 {
	if limit == nil {
		return anyCost
	}
	units, _ := new(big.Rat).SetString(spec.Decimal(1, in.Precision()))
	units.Quo(limit, units)
	if whole := new(big.Int).Div(units.Num(), units.Denom()); whole.IsInt64() {
		return whole.Int64()
	}
	return anyCost
}

// sampleClusterings returns best, and up to count−1 other clusterings within the
// limit. Each is also a candidate with its clusters numbered in reverse, since a
// way back may not rely on their order.
func sampleClusterings(in *spec.Instance, best []int, limit int64, count int) [][]int {
	sample, seen, rng := [][]int{best}, 0, rand.New(rand.NewPCG(1, 0))
	offer := func(labels []int) {
		if slices.Equal(labels, best) {
			return
		}
		if seen++; len(sample) < count {
			sample = append(sample, slices.Clone(labels))
		} else if place := 1 + rng.IntN(seen); place < count {
			copy(sample[place], labels)
		}
	}
	offerBoth := func(labels []int, _ int64) error {
		offer(labels)
		if in.K() > 1 {
			for i, label := range labels {
				if label != spec.Outlier {
					labels[i] = in.K() - 1 - label
				}
			}
			offer(labels)
		}
		if seen >= maxSampled {
			return ErrTooLarge
		}
		return nil
	}
	if in.N() <= enumeratedObjects && eachClustering(in, limit, offerBoth) == nil {
		return sample
	}
	// There are too many to list, so walk at random from the best, within the limit.
	sample, seen = sample[:1], 0
	labels := slices.Clone(best)
	_ = offerBoth(slices.Clone(best), 0) // seen stays below its limit
	for range min(maxSampled/2-1, 16*count) {
		i := rng.IntN(in.N())
		before := labels[i]
		labels[i] = rng.IntN(min(in.K(), in.N())+1) - 1
		if cost, err := in.Cost(labels); err != nil || cost > limit {
			labels[i] = before
		} else if labels[i] != before {
			_ = offerBoth(slices.Clone(labels), cost)
		}
	}
	return sample
}
