package prepare_test

import (
	"errors"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// These are faults that users have reported of other tools' readers.

func TestTinyAsymmetryIsEvenedOutAndLargeIsNamed(t *testing.T) {
	d := read(t, "0,1.0000000001,2\n1,0,3\n2,3,0\n", options{})
	testkit.Equal(t, "distances", distances(d), "1 2 3")
	testkit.Mentions(t, notes(d), "symmetric only to one part in a million")
	checkRefusals(t, map[string]refusal{
		"large": {content: "0,1.1,2\n1,0,3\n2,3,0\n", message: "row 1, column 2 is 1.1|row 2, column 1 is 1"},
		"whole": {content: "0,90000001,2\n90000000,0,3\n2,3,0\n", message: "not symmetric"},
	})
}

func TestDiagonalNoiseIsZeroedAndTheRestRefused(t *testing.T) {
	d := read(t, "2.1e-8,1,2\n1,-1e-16,3\n2,3,0\n", options{})
	testkit.Equal(t, "distances", distances(d), "1 2 3")
	testkit.Equal(t, "precision", d.Precision, 0)
	testkit.Mentions(t, notes(d), "read as 0")
	_, err := tryRead(t, "1,0.5,0.2\n0.5,1,0.3\n0.2,0.3,1\n", options{})
	testkit.FailsWith(t, err, "row 1, column 1", "diagonal must be 0")
}

func TestNaNIsNotReportedAsAsymmetry(t *testing.T) {
	_, err := tryRead(t, "0,1,2\n9,0,3\n2,nan,0\n", options{})
	testkit.FailsWith(t, err, "row 3, column 2", "missing")
}

func TestSquareMatrixIsReadAsPointsOnlyOnRequest(t *testing.T) {
	testkit.Equal(t, "format", read(t, cleanMatrix, options{}).Options.Format, "matrix")
	testkit.Equal(t, "columns", len(read(t, cleanMatrix, options{Format: "points"}).Columns), 4)
}

func TestDuplicatePointsAreAllKept(t *testing.T) {
	testkit.Equal(t, "some", distances(read(t, "1,1\n1,1\n4,5\n", options{})), "0 5 5")
	testkit.Equal(t, "all", distances(read(t, "1,1\n1,1\n1,1\n", options{Standardize: true})), "0 0 0")
}

func TestHeaderIsNoPointAndFirstColumnIsNoIdentifier(t *testing.T) {
	checkReadings(t, map[string]reading{
		"header":    {content: "a,b\n1,1\n4,5\n", options: asWritten, distances: "5", names: "1|2", note: `using columns "a", "b"`},
		"no header": {content: "1,1\n2,1\n3,1\n", distances: "1 2 1", note: "line 1 is read as data"},
	})
}

func TestTSPLIBRoundsHalvesUp(t *testing.T) {
	testkit.Equal(t, "distances", distances(read(t, tsplibNodes("EUC_2D", "0 0", "2.5 0", "3 0"), options{})), "3 3 1")
}

func TestTSPLIBTypesAreNotEuclidean(t *testing.T) {
	// A degree along the equator is 111.3 km, and ATT divides by √10.
	geo := read(t, tsplibNodes("GEO", "0 0", "0 1", "0 0.30"), options{})
	testkit.Equal(t, "GEO", distances(geo), "112 56 56")
	testkit.Equal(t, "GEO to itself", geo.Weights.At(1, 1), 0)
	testkit.Equal(t, "ATT", distances(read(t, tsplibNodes("ATT", "0 0", "30 40"), options{})), "16")
	_, err := tryRead(t, tsplibNodes("XRAY1", "0 0"), options{})
	testkit.FailsWith(t, err, `"XRAY1"`)
}

func TestRoundedDistancesMayBreakTheTriangleInequality(t *testing.T) {
	d := read(t, tsplibNodes("EUC_2D", "0 0", "1 1", "2 2"), options{})
	triangle, _ := errors.AsType[*spec.TriangleError](d.Weights.CheckMetric(t.Context()))
	testkit.Equal(t, "triangle", triangle, &spec.TriangleError{I: 0, J: 2, Via: 1, Direct: 3, Detour: 2})
}
