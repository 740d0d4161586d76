package spec

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"
)

// Instance is one problem: weights, the most clusters allowed, and a penalty
// for each object. Its methods give what is paid once any [Rules] apply.
type Instance struct {
	weights   *Weights
	k         int
	penalties []int64
	precision int
	// lowPenalties sums the negative ones.
	lowPenalties int64

	rules  Rules
	stated *Instance // nil if there are no rules
}

// New makes an instance whose integers count units of 10^-precision. The
// number of clusters k may exceed the number of objects.
func New(weights *Weights, k int, penalties []int64, precision int) (*Instance, error) {
	if k < 1 {
		return nil, fmt.Errorf("k is %d, but must be at least 1", k)
	}
	if precision < -MaxPrecision || precision > MaxPrecision {
		return nil, fmt.Errorf("precision %d is past the limit of ±%d", precision, MaxPrecision)
	}
	if len(penalties) != weights.n {
		return nil, fmt.Errorf("there are %d penalties for %d objects", len(penalties), weights.n)
	}
	total, low := weights.total, int64(0)
	for _, p := range penalties {
		if p > MaxTotal-total || p < total-MaxTotal {
			return nil, ErrOverflow
		}
		total, low = total+max(p, -p), low+min(p, 0)
	}
	return &Instance{weights: weights, k: k, penalties: slices.Clone(penalties), precision: precision, lowPenalties: low}, nil
}

// FromMatrix is shorthand for [Matrix] and [New] at precision 0.
func FromMatrix(rows [][]int64, k int, penalties []int64) (*Instance, error) {
	weights, err := Matrix(rows)
	if err != nil {
		return nil, err
	}
	return New(weights, k, penalties, 0)
}

// Uniform returns n copies of one penalty.
func Uniform(n int, penalty int64) []int64 { return slices.Repeat([]int64{penalty}, n) }

// N returns the number of objects.
func (in *Instance) N() int { return in.weights.n }

// K returns the most clusters that a solution may use.
func (in *Instance) K() int { return in.k }

// Precision returns D, where one integer unit is 10^-D of the user's unit.
func (in *Instance) Precision() int { return in.precision }

// Weights returns the weights of all pairs.
func (in *Instance) Weights() *Weights { return in.weights }

// Weight returns what i and j pay for sharing a cluster.
func (in *Instance) Weight(i, j int) int64 { return in.weights.At(i, j) }

// Penalty returns what i pays for being left out.
func (in *Instance) Penalty(i int) int64 { return in.penalties[i] }

// Penalties returns a copy of all penalties.
func (in *Instance) Penalties() []int64 { return slices.Clone(in.penalties) }

// Hash identifies the instance, as "sha256:" and 64 hex digits. It covers k,
// the precision, the penalties, the coordinates or else the weights, and any rules.
func (in *Instance) Hash() string {
	digest := sha256.New()
	var buffer []byte
	write := func(values ...int64) {
		buffer = buffer[:0]
		for _, v := range values {
			buffer = binary.LittleEndian.AppendUint64(buffer, uint64(v))
		}
		digest.Write(buffer)
	}
	if r := in.rules; in.stated != nil {
		// The name, read as n, is past any instance's size.
		digest.Write([]byte("rules:v1"))
		write(r.Radius, r.MinSize, r.MaxSize, *cmp.Or(r.MaxOutliers, new(int64(-1))), int64(len(r.Masses)), int64(len(r.Links)))
		write(r.Masses...)
		for _, link := range r.Links {
			write(int64(link.Relation), int64(link.I), int64(link.J))
		}
		in = in.stated
	}
	n := in.N()
	write(int64(n), int64(in.k), int64(in.precision))
	write(in.penalties...)
	if points := in.weights.points; points != nil {
		digest.Write([]byte(points.distance))
		write(points.constants...)
		write(int64(points.dimension))
		write(points.coordinates...)
	} else {
		digest.Write([]byte("matrix"))
		row := make([]int64, n)
		for i := range n {
			in.weights.Span(i, i+1, row[i+1:])
			write(row[i+1:]...)
		}
	}
	return "sha256:" + hex.EncodeToString(digest.Sum(nil))
}
