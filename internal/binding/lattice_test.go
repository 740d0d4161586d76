package binding

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// The first release read every TSPLIB file as a formula, and hashed its weights.
func TestLargeCeilingFileIsPointsAndKeepsItsOldCertificates(t *testing.T) {
	const n = spec.MaxMatrixObjects + 1
	at := func(i int) (x, y float64) { return float64(i * 7919 % 1009), float64(i % 997) }
	var file strings.Builder
	fmt.Fprintf(&file, "TYPE : TSP\nDIMENSION : %d\nEDGE_WEIGHT_TYPE : CEIL_2D\nNODE_COORD_SECTION\n", n)
	for i := range n {
		x, y := at(i)
		fmt.Fprintln(&file, i+1, x, y)
	}
	d := read(t, file.String()+"EOF\n", prepare.Options{Penalty: "5"})
	testkit.Equal(t, "the distance", d.Weights.Distance(), spec.Euclidean)

	old := testkit.Must(spec.New(testkit.Must(spec.Formula(n, func(i, j int) int64 {
		x, y := at(i)
		u, v := at(j)
		return int64(math.Ceil(math.Sqrt((x-u)*(x-u) + (y-v)*(y-v))))
	})), 1, d.Penalties, 0))
	c := &spec.Certificate{Instance: old.Hash(), Labels: make([]int, n)}
	doc := NewDocument(d, c)
	doc.file.Version = 1
	bound := testkit.Must(doc.Claims(d))
	testkit.Equal(t, "the hash", bound.Instance, testkit.Must(d.Instance()).Hash())

	doc.file.Instance += "0"
	if _, err := doc.Claims(d); !errors.Is(err, ErrMismatch) {
		t.Errorf("another hash gives %v", err)
	}
}
