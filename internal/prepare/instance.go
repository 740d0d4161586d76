package prepare

import (
	"bufio"
	"io"
	"strconv"
	"strings"

	"github.com/minsum/minsum/spec"
)

// WriteInstance writes instance JSON, always with "weights" and "penalties", as
// exact decimals in the user's units. Reading it back gives the same costs and rules.
func WriteInstance(w io.Writer, in *spec.Instance) error {
	out, stated := bufio.NewWriter(w), in.Stated()
	text := []byte(`{"k": ` + strconv.Itoa(in.K()) + ",\n" + ` "weights": [`)
	row := make([]int64, in.N())
	for i := range row {
		if i > 0 {
			text = append(text, ',')
		}
		stated.Weights().Span(i, 0, row)
		if _, err := out.Write(appendDecimals(append(text, "\n  "...), row, in.Precision())); err != nil {
			return err
		}
		text = text[:0]
	}
	text = appendDecimals(append(text, "],\n"+` "penalties": `...), stated.Penalties(), in.Precision())
	text = AppendRules(text, ",\n ", in.Rules(), in.Precision())
	if _, err := out.Write(append(text, "}\n"...)); err != nil {
		return err
	}
	return out.Flush()
}

// AppendRules appends the keys of instance JSON for the rules that are set, each after the separator.
func AppendRules(text []byte, separator string, r spec.Rules, precision int) []byte {
	key := func(name string) []byte { return append(text, separator+`"`+name+`":`...) }
	if r.Radius != 0 {
		text = append(key("radius"), spec.Decimal(r.Radius, precision)...)
	}
	if len(r.Masses) != 0 {
		text = appendDecimals(key("masses"), r.Masses, 0)
	}
	if r.MinSize != 0 {
		text = strconv.AppendInt(key("min_size"), r.MinSize, 10)
	}
	if r.MaxSize != 0 {
		text = strconv.AppendInt(key("max_size"), r.MaxSize, 10)
	}
	if r.MaxOutliers != nil {
		text = strconv.AppendInt(key("max_outliers"), *r.MaxOutliers, 10)
	}
	lists := map[string][]string{}
	for _, link := range r.Links {
		words := strings.Fields(link.String())
		item := strings.Join(words[1:], ",")
		if link.Relation >= spec.Together {
			item = "[" + item + "]"
		}
		lists[words[0]] = append(lists[words[0]], item)
	}
	for _, name := range []string{"together", "apart", "in", "out"} {
		if lists[name] != nil {
			text = append(key(name), "["+strings.Join(lists[name], ",")+"]"...)
		}
	}
	return text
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
