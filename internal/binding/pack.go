package binding

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
)

// writeSteps writes the records of a long proof, as docs/certificates.md defines them.
func writeSteps(w io.Writer, steps iter.Seq2[spec.Step, error]) error {
	var record []byte
	for step, err := range steps {
		if err != nil {
			return err
		}
		p := packer{record: append(record[:0], 0, 0, 0, 0)}
		p.step(step)
		if record = p.record; len(record)-4 > exactfile.MaxStepBytes || p.numbers > exactfile.MaxStepNumbers {
			p.err = errors.New("it is too large")
		}
		if p.err != nil {
			return fmt.Errorf("a step does not fit in a long proof: %w", p.err)
		}
		binary.LittleEndian.PutUint32(record, uint32(len(record)-4))
		if _, err := w.Write(record); err != nil {
			return err
		}
	}
	_, err := w.Write(make([]byte, 4))
	return err
}

// packer appends bits to a record, lowest first.
type packer struct {
	record  []byte
	pending uint64 // the bits that fill no word yet
	count   int    // of those
	numbers int
	err     error
}

func (p *packer) put(value uint64, count int) {
	if count > 32 {
		p.put(value, 32)
		value, count = value>>32, count-32
	}
	p.pending |= value & (1<<count - 1) << p.count
	if p.count += count; p.count >= 32 {
		p.record = binary.LittleEndian.AppendUint32(p.record, uint32(p.pending))
		p.pending, p.count = p.pending>>32, p.count-32
	}
}

func (p *packer) flag(set bool) bool {
	var bit uint64
	if set {
		bit = 1
	}
	p.put(bit, 1)
	return set
}

func pack[T int | int32 | int64](p *packer, list ...T) {
	p.put(uint64(len(list)), 32)
	p.numbers += len(list)
	var room [exactfile.BlockLength]uint64
	for block := range slices.Chunk(list, exactfile.BlockLength) {
		sizes, all := room[:0], uint64(0)
		for _, number := range block {
			size := uint64(max(int64(number), -int64(number)))
			sizes, all = append(sizes, size), all|size
		}
		if all >= 1<<62 {
			p.err = errors.New("a number has over 62 bits")
			return
		}
		zeros := bits.TrailingZeros64(all) % 64
		for t := range sizes {
			sizes[t] >>= zeros
		}
		low := lowBits(sizes)
		p.put(uint64(low), 6)
		p.put(uint64(zeros), 6)
		width := low
		if p.flag(slices.Min(block) < 0) {
			width++
		}
		for t, size := range sizes {
			p.put(1<<(size>>low), int(size>>low)+1)
			p.put(size&(1<<low-1)|uint64(block[t])>>63<<low, width)
		}
	}
}

// lowBits returns how many of each size's bits to write plainly, for the shortest block.
func lowBits(sizes []uint64) (best int) {
	largest, shortest := slices.Max(sizes), uint64(math.MaxUint64)
	for low := bits.Len64(largest); low >= 0 && largest>>low <= exactfile.MaxQuotient; low-- {
		length := uint64(low * len(sizes))
		for _, size := range sizes {
			length += size >> low
		}
		if length >= shortest {
			break
		}
		best, shortest = low, length
	}
	return best
}

func (p *packer) decisions(all ...spec.Decision) {
	var list []int32
	for _, d := range all {
		list = append(list, int32(d.Relation), d.I, d.J)
	}
	pack(p, list...)
}

func (p *packer) step(s spec.Step) {
	p.decisions(s.Dominated...)
	if p.decisions(s.Fixed...); s.Branch != nil {
		p.decisions(*s.Branch)
	} else {
		p.decisions()
	}
	if l := s.Landmarks; p.flag(l != nil) {
		pack(p, l.Points...)
		pack(p, l.Blends...)
		pack(p, l.Shares...)
	}
	if p.flag(s.Bound != nil) {
		p.multipliers(s.Bound)
	}
	p.record = append(p.record, binary.LittleEndian.AppendUint32(nil, uint32(p.pending))[:(p.count+7)/8]...)
}

func (p *packer) multipliers(m *spec.Multipliers) {
	pack(p, m.Shift)
	pack(p, m.ClusterPrice, m.OutlierPrice)
	p.flag(m.Triangular)
	for _, list := range [][]int64{m.Radii, m.Upper, m.Lower} {
		pack(p, list...)
	}
	for _, list := range [][]int32{m.Origin, m.Vectors, m.Cells, m.CellWeights} {
		pack(p, list...)
	}
	for _, cuts := range m.Cuts {
		size := cuts.Plus + cuts.Minus
		if min(cuts.Plus, cuts.Minus) < 0 || size < 1 || len(cuts.Groups) != size*len(cuts.Prices) {
			p.err = errors.New("its cuts are malformed")
			return
		}
		cuts = sortedCuts(cuts)
		gaps := make([]int64, len(cuts.Groups))
		for at, group := range cuts.Groups {
			gaps[at%size*len(cuts.Prices)+at/size] = int64(group) - int64(exactfile.Reference(&cuts, at))
		}
		p.flag(true)
		pack(p, cuts.Plus, cuts.Minus, cuts.Offset)
		pack(p, cuts.Prices...)
		pack(p, gaps...)
	}
	p.flag(false)
}

// sortedCuts returns the same inequalities, in the order that leaves the least gaps.
func sortedCuts(cuts spec.Cuts) spec.Cuts {
	size, groups, order := cuts.Plus+cuts.Minus, slices.Clone(cuts.Groups), make([]int, len(cuts.Prices))
	members := func(c int) []int32 { return groups[c*size:][:size] }
	for c := range order {
		order[c] = c
		slices.Sort(members(c)[:cuts.Plus])
		slices.Sort(members(c)[cuts.Plus:])
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(slices.Compare(members(a), members(b)), a-b) })
	sorted := spec.Cuts{Plus: cuts.Plus, Minus: cuts.Minus, Offset: cuts.Offset}
	for _, c := range order {
		sorted.Groups, sorted.Prices = append(sorted.Groups, members(c)...), append(sorted.Prices, cuts.Prices[c])
	}
	return sorted
}
