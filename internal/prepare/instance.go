package prepare

import (
	"bufio"
	"io"
	"strconv"

	"github.com/minsum/minsum/spec"
)

// WriteInstance writes instance JSON, always with "weights" and "penalties", as
// exact decimals in the user's units. Reading it back gives the same costs.
func WriteInstance(w io.Writer, in *spec.Instance) error {
	out := bufio.NewWriter(w)
	text := []byte(`{"k": ` + strconv.Itoa(in.K()) + ",\n" + ` "weights": [`)
	row := make([]int64, in.N())
	for i := range row {
		if i > 0 {
			text = append(text, ',')
		}
		in.Weights().Span(i, 0, row)
		if _, err := out.Write(appendDecimals(append(text, "\n  "...), row, in.Precision())); err != nil {
			return err
		}
		text = text[:0]
	}
	text = appendDecimals(append(text, "],\n"+` "penalties": `...), in.Penalties(), in.Precision())
	if _, err := out.Write(append(text, "}\n"...)); err != nil {
		return err
	}
	return out.Flush()
}

func appendDecimals(text []byte, units []int64, precision int) []byte {
	text = append(text, '[')
	for i, value := range units {
		if i > 0 {
			text = append(text, ',')
		}
		text = append(text, spec.Decimal(value, precision)...)
	}
	return append(text, ']')
}
