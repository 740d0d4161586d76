package verify_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/spec"
)

func identical(n, k int) *spec.Instance { return papertest.Line(k, make([]int64, n), make([]int64, n)) }

// checkLimits puts the multipliers at a branch, where their value does not matter.
func checkLimits(ctx context.Context, groups int, m spec.Multipliers) error {
	step := branch("in 0")
	step.Bound = &m
	return prove(ctx, identical(groups, 2), 0, step, leaf, leaf)
}

func cutting(shapes ...spec.Cuts) spec.Multipliers { return spec.Multipliers{Cuts: shapes} }

func triangles(groups []int32, prices ...int64) spec.Cuts {
	return spec.Cuts{Plus: 2, Minus: 1, Groups: groups, Prices: prices}
}

func celled(cells, weights []int32, shapes ...spec.Cuts) spec.Multipliers {
	return spec.Multipliers{Cells: cells, CellWeights: weights, Cuts: shapes}
}

func TestLimitsOnCells(t *testing.T) {
	ones := func(count int) []int32 { return slices.Repeat([]int32{1}, count) }
	const most = 4 * spec.MaxCellsPerGroup
	each, pairs, triangle := []int32{0, 1, 2, 3}, []int32{0, 1, 1, 2, 2, 0, 0, 0}, []int32{0, 1, 2}
	for _, test := range []struct {
		name           string
		m              spec.Multipliers
		rule, offender string
	}{
		{"extreme weights", celled(pairs, []int32{0, 1, 0, spec.MaxCellWeight, 0, 1, 0, 0}), "", ""},
		{"the most cells each", celled(make([]int32, most), ones(most)), "", ""},
		{"too many cells each", celled(make([]int32, most+4), ones(most+4)), "shape", "68 cells"},
		{"a group without a cell", celled(each[:3], ones(3)), "shape", "3 cells"},
		{"a missing weight", celled(each, ones(3)), "shape", "3 cell weights"},
		{"a cell alone", celled(each[:1], nil), "shape", "1 cells"},
		{"a weight alone", celled(nil, ones(1)), "shape", "0 cells"},
		{"a negative cell", celled([]int32{0, 0, -1, 0}, ones(4)), "cell", "group 2"},
		{"more cells than groups", celled([]int32{0, 1, 2, 3, 0, 0, 0, 4}, ones(8)), "cell", "cell 4 of group 3"},
		{"a negative weight", celled(pairs, []int32{2, 2, -1, 1, 1, 1, 1, 1}), "cell", "group 1, or its weight -1"},
		{"too high a weight", celled(each, []int32{1, 1, 1, spec.MaxCellWeight + 1}), "cell", "weight 256"},
		{"a cell of no weight", celled(each, []int32{0, 1, 1, 1}), "cell", "cell 0 is empty"},
		{"a cell left out", celled([]int32{0, 1, 3, 3}, ones(4)), "cell", "cell 2 is empty"},
		{"a cut past the last cell", celled(pairs, ones(8), triangles([]int32{0, 1, 3}, 1)), "cut", "below 3"},
		{"the highest price", celled(pairs, ones(8), triangles(triangle, spec.MaxCutTotal/2)), "", ""},
		{"too high a price", celled(pairs, ones(8), triangles(triangle, spec.MaxCutTotal/2+1)), "price", "[0 1 2]"},
	} {
		expect(t, test.name, checkLimits(t.Context(), 4, test.m), test.rule, test.offender)
	}
	noGroups := spec.Step{Bound: &spec.Multipliers{Cells: ones(1), CellWeights: ones(1)}}
	expect(t, "cells of no groups", prove(t.Context(), identical(0, 2), 0, noGroups), "shape", "for 0 groups")
	noGroups.Bound.Cells = nil
	expect(t, "weights of no groups", prove(t.Context(), identical(0, 2), 0, noGroups), "shape", "for 0 groups")
}

func TestLimitsOnMultipliers(t *testing.T) {
	const room, entry = spec.MaxRowTotal / 4, spec.MaxVectorEntry
	triangle, twice := []int32{0, 1, 3}, []int32{0, 1, 3, 3, 2, 1}
	longest := slices.Clip(slices.Repeat([]int32{math.MinInt32}, spec.MaxRank))
	triangular := func(origin []int32, entries int) spec.Multipliers {
		return spec.Multipliers{Triangular: true, Origin: origin, Vectors: make([]int32, entries)}
	}
	ofRank := func(rank int) spec.Multipliers {
		return spec.Multipliers{Origin: make([]int32, rank), Vectors: make([]int32, 4*rank)}
	}
	for _, test := range []struct {
		name           string
		m              spec.Multipliers
		rule, offender string
	}{
		{"the highest shift", spec.Multipliers{Shift: spec.MaxShift}, "", ""},
		{"the lowest shift", spec.Multipliers{Shift: -spec.MaxShift}, "", ""},
		{"too high a shift", spec.Multipliers{Shift: spec.MaxShift + 1}, "limit", "shift 63"},
		{"too low a shift", spec.Multipliers{Shift: -spec.MaxShift - 1}, "limit", "shift -63"},
		{"the highest cluster price", spec.Multipliers{ClusterPrice: spec.MaxRowTotal}, "", ""},
		{"too high a cluster price", spec.Multipliers{ClusterPrice: spec.MaxRowTotal + 1}, "price", "cluster price"},
		{"a negative cluster price", spec.Multipliers{ClusterPrice: -1}, "price", "cluster price -1"},

		{"extreme radii", spec.Multipliers{Radii: []int64{0, room, 0, room}}, "", ""},
		{"too large a radius", spec.Multipliers{Radii: []int64{0, 0, room + 1, 0}}, "limit", "group 2"},
		{"a negative radius", spec.Multipliers{Radii: []int64{0, -1, 0, 0}}, "limit", "group 1"},
		{"too few radii", spec.Multipliers{Radii: []int64{0}}, "shape", "1 radii"},
		{"too many radii", spec.Multipliers{Radii: make([]int64, 5)}, "shape", "5 radii"},

		{"the highest rank", ofRank(spec.MaxRank), "", ""},
		{"too high a rank", ofRank(spec.MaxRank + 1), "limit", "rank 129"},
		{"triangular, of low rank", triangular(make([]int32, 2), 7), "", ""},
		{"triangular, of any rank", triangular(make([]int32, 1000), 10), "", ""},
		{"triangular, an entry short", triangular(make([]int32, 4), 9), "shape", "9 vector entries"},
		{"triangular, but listed whole", triangular(make([]int32, 2), 8), "shape", "8 vector entries"},
		{"the longest origin", triangular(append(longest, 0), 10), "", ""},
		{"too long an origin", triangular(append(longest, 1), 10), "limit", "origin"},
		{"too long the other way", triangular(append(longest, -1), 10), "limit", "origin"},
		{"a missing vector", spec.Multipliers{Origin: []int32{0}, Vectors: []int32{0, 0, 0}}, "shape", "3 vector entries"},
		{"vectors with no origin", spec.Multipliers{Vectors: []int32{0, 0, 0, 0}}, "shape", "rank 0"},
		{"extreme entries", spec.Multipliers{Origin: []int32{math.MinInt32}, Vectors: []int32{entry, -entry, 0, 0}}, "", ""},
		{"too high an entry", spec.Multipliers{Origin: []int32{0, 0}, Vectors: []int32{0, 0, 0, 0, 0, entry + 1, 0, 0}}, "limit", "group 2"},
		{"too low an entry", spec.Multipliers{Origin: []int32{0}, Vectors: []int32{0, -entry - 1, 0, 0}}, "limit", "group 1"},
		{"an overflowing factor", spec.Multipliers{Origin: []int32{0, 0}, Vectors: slices.Repeat([]int32{math.MinInt32}, 8)}, "limit", "group 0"},

		{"the highest prices", cutting(triangles(twice, 0, spec.MaxCutTotal)), "", ""},
		{"a negative price", cutting(triangles(twice, 1, -1)), "price", "[3 2 1]"},
		{"too high a total", cutting(triangles(twice, 1, 1), triangles(triangle, spec.MaxCutTotal-1)), "price", "[0 1 3]"},
		{"a total that would wrap", cutting(triangles(twice, 1, math.MaxInt64)), "price", "[3 2 1]"},
		{"a repeated vertex", cutting(triangles([]int32{0, 1, 2, 3, 2, 3}, 1, 1)), "cut", "[3 2 3]"},
		{"a negative vertex", cutting(triangles([]int32{0, -1, 2}, 1)), "cut", "[0 -1 2]"},
		{"a vertex past the last", cutting(triangles([]int32{0, 1, 4}, 1)), "cut", "[0 1 4]"},
		{"a missing price", cutting(triangles(twice, 1)), "shape", "6 groups for 1 cuts"},
		{"a stray vertex", cutting(triangles(twice[:4], 1)), "shape", "4 groups for 1 cuts"},
		{"a missing triangle", cutting(triangles(triangle, 1, 1)), "shape", "3 groups for 2 cuts"},
		{"extreme shapes", cutting(spec.Cuts{Plus: 1, Offset: spec.MaxCutSize}, spec.Cuts{Minus: spec.MaxCutSize, Offset: -spec.MaxCutSize}), "", ""},
		{"an empty shape", cutting(spec.Cuts{Plus: 1}, spec.Cuts{}), "limit", "shape 1"},
		{"too large a shape", cutting(spec.Cuts{Plus: 1, Minus: spec.MaxCutSize}), "limit", "minus 64"},
		{"a negative plus", cutting(spec.Cuts{Plus: -1, Minus: 3}), "limit", "plus -1"},
		{"a negative minus", cutting(spec.Cuts{Plus: 3, Minus: -1}), "limit", "minus -1"},
		{"a size that wraps", cutting(spec.Cuts{Plus: math.MaxInt, Minus: math.MaxInt}), "limit", "shape 0"},
		{"too high an offset", cutting(spec.Cuts{Plus: 1, Offset: spec.MaxCutSize + 1}), "limit", "offset 65"},
		{"too low an offset", cutting(spec.Cuts{Plus: 1, Offset: -spec.MaxCutSize - 1}), "limit", "offset -65"},
	} {
		expect(t, test.name, checkLimits(t.Context(), 4, test.m), test.rule, test.offender)
	}
	expect(t, "all the room for one group", checkLimits(t.Context(), 1, spec.Multipliers{Radii: []int64{spec.MaxRowTotal}}), "", "")
}

// The next two limits bind only on large nodes. This context stops the check
// just after the limits, which spares the evaluation.
func afterLimits(groups int) context.Context { return papertest.EndsAfter(2 * groups) }

func TestLimitOnAVectorsLength(t *testing.T) {
	const groups, rank = 2048, 65 // each may have a squared length of 64·2^42
	m := spec.Multipliers{Origin: make([]int32, rank), Vectors: make([]int32, groups*rank)}
	vector := m.Vectors[7*rank:][:rank]
	copy(vector, slices.Repeat([]int32{spec.MaxVectorEntry}, rank-1))
	if err := checkLimits(afterLimits(groups), groups, m); !errors.Is(err, context.Canceled) {
		t.Errorf("at the limit: %v", err)
	}
	vector[rank-1] = 1
	expect(t, "past it", checkLimits(afterLimits(groups), groups, m), "limit", "group 7 is too long")
}

func TestLimitOnFixing(t *testing.T) {
	fixing, tooMany := spec.Step{Fixed: decisions("in 0")}, identical(spec.MaxFixingGroups+1, 1)
	expect(t, "past the limit", prove(afterLimits(tooMany.N()), tooMany, 0, fixing, leaf), "limit", "4097 groups")
	for _, err := range []error{prove(afterLimits(tooMany.N()), identical(spec.MaxFixingGroups, 1), 0, fixing, leaf), prove(afterLimits(tooMany.N()), tooMany, 0, leaf)} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("within the limit: %v", err)
		}
	}
}
