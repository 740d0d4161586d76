package exactfile

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/bits"

	"github.com/minsum/minsum/spec"
)

// The constants of a long proof, whose steps follow the certificate in binary.
const (
	LongVersion    = 4
	BlockLength    = 32      // numbers that share one code
	MaxQuotient    = 31      // of a number in that code
	MaxStepBytes   = 1 << 27 // of one record
	MaxStepNumbers = 1 << 26
)

// ErrUnreadable marks a step that cannot be read. It leaves the certificate without a verdict.
var ErrUnreadable = errors.New("the proof cannot be read")

// readSteps yields each record as it is read, so it can be used only once.
func readSteps(r io.Reader, mostNumbers int) iter.Seq2[spec.Step, error] {
	var spent error
	return func(yield func(spec.Step, error) bool) {
		err := spent
		spent = errors.New("it has been read once, and not kept")
		for index := 0; ; index++ {
			record, readErr := readRecord(r)
			u := unpacker{record: append(record, make([]byte, 8)...), end: 8 * len(record), room: mostNumbers, err: cmp.Or(err, readErr)}
			if u.err == nil && u.end == 0 && index > 0 {
				return
			} else if step := u.step(); u.err != nil {
				yield(spec.Step{}, fmt.Errorf("%w: step %d: %w", ErrUnreadable, index, u.err))
				return
			} else if !yield(step, nil) {
				return
			}
		}
	}
}

// readRecord returns an empty record only at the end of the file.
func readRecord(r io.Reader) ([]byte, error) {
	var length uint32
	err := binary.Read(r, binary.LittleEndian, &length)
	if length > MaxStepBytes {
		return nil, fmt.Errorf("its %d bytes are past the limit of %d", length, MaxStepBytes)
	}
	record, readErr := io.ReadAll(io.LimitReader(r, max(int64(length), 1)))
	switch err = cmp.Or(err, readErr); {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF), err == nil && len(record) < int(length):
		return nil, errors.New("the file is cut short")
	case len(record) > int(length):
		return nil, errors.New("more follows the end of the proof")
	}
	return record, err
}

// unpacker reads the bits of one record, lowest first. After a fault it gives only zeros.
type unpacker struct {
	record        []byte // with eight more bytes
	at, end, room int
	err           error
}

func (u *unpacker) require(holds bool) bool {
	if !holds && u.err == nil {
		u.err = errors.New("its record is malformed, or lists too many numbers")
	}
	return u.err == nil
}

func (u *unpacker) peek() uint64 { return binary.LittleEndian.Uint64(u.record[u.at/8:]) >> (u.at % 8) }

func (u *unpacker) take(count int) (value uint64) {
	if count > 32 {
		return u.take(32) | u.take(count-32)<<32
	} else if u.require(u.at+count <= u.end) {
		value, u.at = u.peek()&(1<<count-1), u.at+count
	}
	return value
}

// unpack reads a list: its length, and then blocks of numbers in a Rice code.
func unpack[T int32 | int64](u *unpacker) (list []T) {
	count := u.take(32)
	if !u.require(count <= uint64(min(u.room, u.end-u.at))) || count == 0 {
		return nil
	}
	list, u.room = make([]T, count), u.room-int(count)
	var low, zeros, signs int
	for t := range list {
		if t%BlockLength == 0 {
			low, zeros, signs = int(u.take(6)), int(u.take(6)), int(u.take(1))
		}
		quotient := bits.TrailingZeros64(u.peek())
		u.require(quotient <= MaxQuotient && bits.Len(uint(quotient))+low+zeros <= 62)
		u.take(quotient + 1)
		number := int64(uint64(quotient)<<low|u.take(low)) << zeros * (1 - 2*int64(u.take(signs)))
		list[t] = T(number)
		u.require(int64(list[t]) == number)
	}
	return list
}

func (u *unpacker) decisions() (all []spec.Decision) {
	for list := unpack[int32](u); len(list) > 0 && u.require(len(list) >= 3 && uint32(list[0]) <= uint32(spec.Apart)); list = list[3:] {
		all = append(all, spec.Decision{Relation: spec.Relation(list[0]), I: list[1], J: list[2]})
		u.require(list[0] >= int32(spec.Together) || list[2] == 0)
	}
	return all
}

func (u *unpacker) step() (s spec.Step) {
	s.Dominated, s.Fixed = u.decisions(), u.decisions()
	if branch := u.decisions(); len(branch) > 0 && u.require(len(branch) == 1) {
		s.Branch = &branch[0]
	}
	if u.take(1) == 1 {
		s.Landmarks = &spec.Landmarks{Points: unpack[int64](u), Blends: unpack[int32](u), Shares: unpack[int32](u)}
	}
	if u.take(1) == 1 {
		s.Bound = u.multipliers()
	}
	u.require(u.end-u.at < 8 && u.peek() == 0)
	return s
}

func (u *unpacker) multipliers() *spec.Multipliers {
	shift, prices := unpack[int32](u), unpack[int64](u)
	if !u.require(len(shift) == 1 && len(prices) == 2) {
		return nil
	}
	m := &spec.Multipliers{
		Shift: int(shift[0]), ClusterPrice: prices[0], OutlierPrice: prices[1], Triangular: u.take(1) == 1,
		Radii: unpack[int64](u), Upper: unpack[int64](u), Lower: unpack[int64](u), Origin: unpack[int32](u),
		Vectors: unpack[int32](u), Cells: unpack[int32](u), CellWeights: unpack[int32](u),
	}
	for u.take(1) == 1 {
		shape, prices, gaps := unpack[int32](u), unpack[int64](u), unpack[int32](u)
		if !u.require(len(shape) == 3 && (int64(shape[0])+int64(shape[1]))*int64(len(prices)) == int64(len(gaps))) {
			return nil
		}
		cuts := spec.Cuts{Plus: int(shape[0]), Minus: int(shape[1]), Offset: int(shape[2]), Prices: prices, Groups: make([]int32, len(gaps))}
		for at, size := 0, cuts.Plus+cuts.Minus; at < len(gaps); at++ {
			group := int64(gaps[at%size*len(prices)+at/size]) + int64(Reference(&cuts, at))
			cuts.Groups[at] = int32(group)
			u.require(int64(cuts.Groups[at]) == group)
		}
		m.Cuts = append(m.Cuts, cuts)
	}
	return m
}

// Reference returns the earlier entry of Groups from which a long proof counts that one, or 0.
func Reference(cuts *spec.Cuts, at int) int32 {
	if size := cuts.Plus + cuts.Minus; at%size == 0 && at > 0 {
		return cuts.Groups[at-size]
	} else if at == 0 || at%size == cuts.Plus {
		return 0
	}
	return cuts.Groups[at-1]
}
