package claims

import (
	"testing"

	"github.com/minsum/minsum/internal/testkit"
)

func TestSnapping(t *testing.T) {
	for _, c := range []struct {
		text      string
		precision int
		want      string
	}{
		{"0.3333333333333333", 0, "1/3"}, {"0.33333334", 0, "1/3"}, {"0.34", 0, "17/50"}, {`"0.33333334"`, 0, "16666667/50000000"},
		{"-1e-12", 0, "0"}, {"2.9999999999", 0, "3"}, {"666666666666.6666", 0, "2000000000000/3"}, {"500000000000.5", 0, "1000000000001/2"},
		{"0.3333333333333333", 2, "100/3"}, {"0.000000001", 9, "1"}, {`"-2/4"`, 0, "-1/2"}, {"1500", -3, "3/2"},
	} {
		if n, err := parseNumber(c.text); err != nil || n.Snapped(c.precision, DefaultTolerance).RatString() != c.want {
			t.Errorf("%s: got %v, %v, want %s", c.text, n.Snapped(c.precision, DefaultTolerance), err, c.want)
		}
	}
	for _, text := range []string{`"1/0"`, `"010/3"`, `"0x10"`, "1e9999", "null", "true", `"NaN"`, `""`} {
		if _, err := parseNumber(text); err == nil {
			t.Errorf("%s was read as a number", text)
		}
	}
}

func TestEachKeyThatImpliesABound(t *testing.T) {
	for text, want := range map[string]int64{
		`{}`: 0, `{"lower_bound": -5}`: 0, `{"lower_bound": -Infinity, "time": NaN}`: 0, `{"lower_bound": null}`: 0,
		`{"Lower_Bound": 7.2}`: 8, `{"lower_bound": 7.00000000001}`: 7, `{"lower_bound": "22/3"}`: 8, `{"lower_bound": 1e300}`: 1 << 62,
		`{"status": "OPTIMAL"}`: 100, `{"status": "bounded"}`: 0, `{"gap": 0.1}`: 90, `{"ratio": 3}`: 34, `{"optimum": 9, "lower_bound": 2}`: 9,
	} {
		if got := testkit.Must(Read(testkit.Must(ReadObject(text, nil)))).lowest(0, 0, 100); got.units != want {
			t.Errorf("%s: got %+v, want %d", text, got, want)
		}
	}
}
