// Package spec defines min-sum clustering with outliers: put each of n objects
// in one of at most k clusters, or leave it out; pay a weight for each pair
// that shares a cluster and a penalty for each object left out. Either
// may be negative, and [Rules] may narrow the clusterings.
//
// Weights, penalties, costs and bounds are integers, in units of 10^-precision
// of the user's own unit. An [Instance] is immutable and safe for concurrent
// use, and no cost of it can overflow: see [MaxTotal].
package spec

import "errors"

const (
	// MaxPoints limits an instance of points, and so the size of any instance.
	MaxPoints = 1 << 20
	// MaxObjects limits an instance whose weights come from a [Formula].
	MaxObjects = 1 << 17
	// MaxMatrixObjects limits an instance whose weights are listed one by one.
	MaxMatrixObjects = 10_000
	// MaxTotal limits the sum of all absolute weights and penalties, so that three
	// times any cost still fits in an int64.
	MaxTotal = 1 << 61
	// MaxPrecision limits the number of decimal places, either way: a negative
	// precision counts in tens, hundreds and so on.
	MaxPrecision = 300
)

var (
	// ErrLimit marks more objects than an instance may have.
	ErrLimit = errors.New("limit")
	// ErrOverflow marks numbers that are too large to be summed exactly.
	ErrOverflow = errors.New("weights and penalties may sum to more than 2^61 units")
	// ErrCondition marks an instance or option that an algorithm does not cover.
	ErrCondition = errors.New("the algorithm does not apply")
)
