// Package parquet reads Parquet files.
package parquet

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
)

// maxParquetValues is a little more than the largest matrix has.
const maxParquetValues = 1 << 27

// column is one leaf of a Parquet schema.
type column struct {
	name    string
	logical format.LogicalTypeValue // nil for a plain type
	// list says that a row holds several values, such as an embedding. Each gets a
	// column of its own, as many as the first row that has any.
	list  bool
	width int
}

// Detect spots the format's mark, and the start of a first page.
func Detect(raw []byte) bool { return bytes.HasPrefix(raw, []byte("PAR1\x15")) }

// Read gives the headings as the first row.
func Read(packed []byte) (*tabular.Table, error) {
	t := &tabular.Table{Format: tabular.Parquet}
	return t, read(t, packed)
}

func read(t *tabular.Table, packed []byte) error {
	file, err := parquet.OpenFile(bytes.NewReader(packed), int64(len(packed)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return tabular.Damaged(tabular.Parquet, err)
	}
	if err := checkParquet(file.Metadata()); err != nil {
		return err
	}
	columns, err := columnsOf(file)
	if err != nil {
		return err
	}
	order := make([]int, len(columns))
	for i := range order {
		order[i] = i
	}
	// pandas saves its index last, and a table has it first.
	if at := slices.IndexFunc(columns, func(c column) bool { return c.name == "__index_level_0__" }); at >= 0 {
		columns[at].name, order = "", slices.Concat([]int{at}, order[:at], order[at+1:])
	}
	var cells []string
	for _, i := range order {
		for place := range columns[i].width {
			if cells = append(cells, columns[i].name); columns[i].list {
				cells[len(cells)-1] += "_" + strconv.Itoa(place+1)
			}
		}
	}
	if err := t.Add(1, tabular.Pack(cells)); err != nil {
		return err
	}
	return eachRow(file, func(number int, values [][]parquet.Value) error {
		cells = cells[:0]
		for _, i := range order {
			c, own := columns[i], values[i]
			if len(own) == 1 && own[0].IsNull() {
				own = slices.Repeat(own, c.width)
			}
			if len(own) != c.width {
				return fmt.Errorf("row %d, column %.40q: the list has %d values, but an earlier one has %d", number, c.name, len(own), c.width)
			}
			for _, value := range own {
				cells = append(cells, strings.TrimSpace(strings.ToValidUTF8(c.text(value), "\ufffd")))
			}
		}
		return t.Add(number+1, tabular.Pack(cells))
	})
}

func checkParquet(meta *format.FileMetaData) error {
	var size, values float64
	for _, group := range meta.RowGroups {
		for _, chunk := range group.Columns {
			size += math.Abs(float64(chunk.MetaData.TotalUncompressedSize))
			values += math.Abs(float64(max(chunk.MetaData.NumValues, group.NumRows)))
		}
	}
	if size > text.MaxBytes {
		return text.CheckSize(int64(min(size, 1<<62)), text.MaxBytes)
	}
	if values > maxParquetValues {
		return fmt.Errorf("the file is past the limit of %d values", maxParquetValues)
	}
	return nil
}

func columnsOf(file *parquet.File) (columns []column, err error) {
	leaves := slices.DeleteFunc(slices.Clone(file.Metadata().Schema), func(e format.SchemaElement) bool { return !e.Type.Valid })
	for i, path := range file.Schema().Columns() {
		leaf, _ := file.Schema().Lookup(path...)
		// The library knows the older annotations, but drops some newer ones.
		logical := cmp.Or(leaves[i].LogicalType.Value, cmp.Or(leaf.Node.Type().LogicalType(), &format.LogicalType{}).Value)
		c := column{name: strings.Join(path, "."), logical: logical, width: 1}
		if leaf.MaxRepetitionLevel > 0 {
			c.name, c.list, c.width = path[0], true, 0
		}
		columns = append(columns, c)
	}
	unknown := func(c column) bool { return c.width == 0 }
	err = eachRow(file, func(_ int, values [][]parquet.Value) error {
		for i, own := range values {
			if unknown(columns[i]) && (len(own) > 1 || len(own) == 1 && !own[0].IsNull()) {
				columns[i].width = len(own)
			}
		}
		if slices.ContainsFunc(columns, unknown) {
			return nil
		}
		return io.EOF
	})
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return columns, err
}

// eachRow visits the rows, numbered from 1, with the values of each column.
func eachRow(file *parquet.File, visit func(number int, values [][]parquet.Value) error) error {
	number, batch, values := 0, make([]parquet.Row, 16), make([][]parquet.Value, len(file.Schema().Columns()))
	readGroup := func(rows parquet.Rows) error {
		defer rows.Close()
		for {
			count, readErr := rows.ReadRows(batch)
			if readErr != nil && !errors.Is(readErr, io.EOF) {
				return tabular.Damaged(tabular.Parquet, readErr)
			}
			for _, row := range batch[:count] {
				clear(values)
				row.Range(func(column int, own []parquet.Value) bool {
					values[column] = own
					return true
				})
				number++
				if err := visit(number, values); err != nil {
					return err
				}
			}
			if readErr != nil || count == 0 {
				return nil
			}
		}
	}
	for _, group := range file.RowGroups() {
		if err := readGroup(group.Rows()); err != nil {
			return err
		}
	}
	if int64(number) != file.NumRows() {
		return tabular.Damaged(tabular.Parquet, fmt.Errorf("it has %d of its %d rows", number, file.NumRows()))
	}
	return nil
}

func (c column) text(v parquet.Value) string {
	if v.IsNull() {
		return ""
	}
	switch logical := c.logical.(type) {
	case *format.DecimalType:
		return fmt.Sprintf("%ve%d", unscaled(v), -logical.Scale)
	case *format.DateType:
		return field.Date(time.Unix(v.Int64()*24*60*60, 0))
	case *format.TimestampType:
		return field.Date(moment(v.Int64(), logical.Unit))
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
		return field.Date(time.Unix((int64(words[2])-firstOf1970)*24*60*60, int64(words[1])<<32|int64(words[0])))
	case parquet.FixedLenByteArray:
		return fmt.Sprintf("0x%x", v.ByteArray())
	default:
		return v.String()
	}
}

// unscaled returns a decimal's digits, which bytes hold in two's complement.
func unscaled(v parquet.Value) *big.Int {
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		return big.NewInt(v.Int64())
	}
	raw := v.ByteArray()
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
