package parquet

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

func typeOf(logical format.LogicalTypeValue, kind parquet.Kind) tabular.Type {
	switch logical.(type) {
	case *format.DecimalType, *format.Float16Type:
		return tabular.Number
	case *format.DateType, *format.TimestampType, *format.TimeType:
		return tabular.Date
	case *format.EnumType:
		return tabular.Category
	}
	switch kind {
	case parquet.Boolean:
		return tabular.Boolean
	case parquet.Int96:
		return tabular.Date
	case parquet.ByteArray, parquet.FixedLenByteArray:
		return tabular.String
	default:
		return tabular.Number
	}
}

// speller writes the values of a column as cells.
type speller struct {
	logical format.LogicalTypeValue // nil for a plain type
	// places is where the point goes to make seconds of a duration.
	places  int
	untyped bool
}

func (s speller) spell(v parquet.Value) string {
	if v.IsNull() {
		return ""
	}
	cell := strings.TrimSpace(strings.ToValidUTF8(s.text(v), "\ufffd"))
	switch {
	case s.untyped:
		return cell
	case cell == "NaN" && v.Kind() != parquet.ByteArray:
		return ""
	case s.places > 0:
		return cell + "e-" + strconv.Itoa(s.places)
	}
	return cmp.Or(cell, tabular.EmptyString)
}

func (s speller) text(v parquet.Value) string {
	switch logical := s.logical.(type) {
	case *format.DecimalType:
		return fmt.Sprintf("%ve%d", s.unscaled(v), -logical.Scale)
	case *format.DateType:
		return field.Date(time.Unix(int64(v.Int32())*24*60*60, 0))
	case *format.TimestampType:
		return s.date(moment(v.Int64(), logical.Unit))
	case *format.TimeType:
		return moment(v.Int64(), logical.Unit).UTC().Format(time.TimeOnly)
	case *format.Float16Type:
		return strconv.FormatFloat(half(v.ByteArray()), 'g', -1, 32)
	case *format.IntType:
		if !logical.IsSigned && v.Kind() == parquet.Int32 {
			return strconv.FormatUint(uint64(v.Uint32()), 10)
		} else if !logical.IsSigned {
			return strconv.FormatUint(v.Uint64(), 10)
		}
	}
	switch v.Kind() {
	case parquet.Float:
		return strconv.FormatFloat(float64(v.Float()), 'g', -1, 32)
	case parquet.Double:
		return strconv.FormatFloat(v.Double(), 'g', -1, 64)
	case parquet.Int96: // an old kind of timestamp: nanoseconds, and a Julian day
		const firstOf1970 = 2440588
		words := v.Int96()
		return s.date(time.Unix((int64(words[2])-firstOf1970)*24*60*60, int64(words[1])<<32|int64(words[0])))
	case parquet.FixedLenByteArray:
		return fmt.Sprintf("0x%x", v.ByteArray())
	default:
		return v.String()
	}
}

func (s speller) date(when time.Time) string {
	if s.untyped {
		when = when.Truncate(time.Second)
	}
	return field.Date(when)
}

// unscaled returns a decimal's digits, which bytes hold in two's complement.
func (s speller) unscaled(v parquet.Value) *big.Int {
	switch {
	case v.Kind() == parquet.Int32 && !s.untyped:
		return big.NewInt(int64(v.Int32())) // a dictionary's values have no sign beyond 32 bits
	case v.Kind() == parquet.Int32, v.Kind() == parquet.Int64:
		return big.NewInt(v.Int64())
	}
	const longest = 1 << 10 // past any number that can be read, yet quick to write out
	raw := v.ByteArray()
	raw = raw[:min(len(raw), longest)]
	digits := new(big.Int).SetBytes(raw)
	if len(raw) > 0 && raw[0] >= 0x80 {
		digits.Sub(digits, new(big.Int).Lsh(big.NewInt(1), uint(8*len(raw))))
	}
	return digits
}

// half reads a float of 16 bits.
func half(raw []byte) float64 {
	sign, exponent, fraction := 1-2*float64(raw[1]>>7), int(raw[1]>>2&31), float64(int(raw[1]&3)<<8|int(raw[0]))
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -24)
	case 31:
		if fraction != 0 {
			return math.NaN()
		}
		return math.Inf(int(sign))
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}

func moment(count int64, unit format.TimeUnit) time.Time {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.UnixMilli(count)
	case *format.MicroSeconds:
		return time.UnixMicro(count)
	}
	return time.Unix(0, count)
}
