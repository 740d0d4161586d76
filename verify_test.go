package minsum_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

type options = minsum.ReadOptions

func text(content string) minsum.Source { return minsum.Stream("input", strings.NewReader(content)) }

func written(write func(io.Writer) error) string {
	var file strings.Builder
	testkit.Must(0, write(&file))
	return file.String()
}

// certificateFor returns a true certificate of whatever problem the options pose.
func certificateFor(ctx context.Context, content string, o options) (string, error) {
	p, err := minsum.Read(ctx, text(content), o)
	if err != nil {
		return "", err
	}
	r, err := minsum.Solve(ctx, p, minsum.SolveOptions{})
	if err != nil {
		return "", err
	}
	return written(r.WriteCertificate), nil
}

func requireRejection(t *testing.T, err error, phrase string) {
	t.Helper()
	if rejection, ok := errors.AsType[*minsum.Rejection](err); !ok || rejection.Rule != "problem" || !strings.Contains(rejection.Detail, phrase) {
		t.Errorf("got %v, want a rejection that mentions %s", err, phrase)
	}
}

const (
	wholePoints = `{"k":1,"points":[[0,0,0],[100,0,0],[0,300,0]],"penalty":500}`
	wholeMatrix = `{"k":1,"weights":[[0,1,90],[1,0,1],[90,1,0]],"penalty":500}`
	table       = "x,y,z\n0,0,1\n100,0,2\n0,300,4\n7,5,3\n"
)

func TestOnlyTheUserMayChangeAWholeProblem(t *testing.T) {
	for option, c := range map[string]struct {
		content string
		options options
	}{
		"`penalty_column=3`":   {wholePoints, options{PenaltyColumn: "3"}},
		"`precision=-3`":       {wholePoints, options{Precision: new(-3)}},
		"`precision=1`":        {wholePoints, options{Precision: new(1)}},
		"`standardize`":        {wholePoints, options{Standardize: true}},
		"`columns=1`":          {wholePoints, options{Columns: []string{"1"}}},
		"`ignore=2`":           {wholePoints, options{Ignore: []string{"2"}}},
		"`distance=chebyshev`": {wholePoints, options{Distance: spec.Chebyshev}},
		"`k=3`":                {wholePoints, options{K: 3}},
		"`penalty=0`":          {wholePoints, options{Penalty: "0"}},
		"`penalty=inf`":        {wholePoints, options{Penalty: "inf"}},
		"`metric_closure`":     {wholeMatrix, options{MetricClosure: true}},
		"`precision=-1`":       {wholeMatrix, options{Precision: new(-1)}},
		"`drop_missing`":       {strings.Replace(wholePoints, "300", "null", 1), options{DropMissing: true}},
	} {
		t.Run(option, func(t *testing.T) {
			certificate := testkit.Must(certificateFor(t.Context(), c.content, c.options))
			_, err := minsum.Verify(t.Context(), text(c.content), text(certificate), minsum.VerifyOptions{})
			requireRejection(t, err, option)
			r, err := minsum.Verify(t.Context(), text(c.content), text(certificate), minsum.VerifyOptions{ReadOptions: c.options, Strict: true})
			if err != nil || len(r.Problem().Departures()) > 0 {
				t.Errorf("with the same option: %v", err)
			}
		})
	}
}

func TestChoicesThatChangeNoNumberAreNoDepartures(t *testing.T) {
	for _, c := range []struct {
		content string
		options options
	}{
		{wholeMatrix, options{Precision: new(3)}},
		{wholeMatrix, options{K: 1, Penalty: "500.0", Format: "json"}},
		{wholePoints, options{MetricClosure: true, DropMissing: true, Distance: spec.Euclidean}},
	} {
		certificate := testkit.Must(certificateFor(t.Context(), c.content, c.options))
		if _, err := minsum.Verify(t.Context(), text(c.content), text(certificate), minsum.VerifyOptions{Strict: true}); err != nil {
			t.Errorf("%+v: %v", c.options, err)
		}
	}
}

func TestATablesDeparturesAreListed(t *testing.T) {
	for want, o := range map[string]options{
		"[]":                                {Header: "yes", Delimiter: "comma"},
		"[`standardize`]":                   {Standardize: true},
		"[`columns=x,y`]":                   {Columns: []string{"x", "y"}},
		"[`precision=-1`]":                  {Precision: new(-1)},
		"[`distance=manhattan` `ignore=z`]": {Distance: spec.Manhattan, Ignore: []string{"z"}},
	} {
		o.K, o.Penalty = 2, "50"
		certificate := testkit.Must(certificateFor(t.Context(), table, o))
		stated := minsum.VerifyOptions{ReadOptions: options{K: 2, Penalty: "50"}}
		if _, err := minsum.Verify(t.Context(), text(table), text(certificate), stated); errors.Is(err, minsum.ErrUndecided) != (want != "[]") {
			t.Errorf("with %s: %v", want, err)
		}
		stated.AsCertified = true
		r := testkit.Must(minsum.Verify(t.Context(), text(table), text(certificate), stated))
		if got := fmt.Sprint(r.Problem().Departures()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		stated.Strict = true
		if _, err := minsum.Verify(t.Context(), text(table), text(certificate), stated); want != "[]" {
			requireRejection(t, err, strings.Trim(want, "[]"))
		} else if err != nil {
			t.Error(err)
		}
		_, err := minsum.Verify(t.Context(), text(table), text(certificate), minsum.VerifyOptions{Strict: true})
		requireRejection(t, err, "`k=2`")
	}
}

func TestACertificateFitsTheFileAndItsIntegerInstance(t *testing.T) {
	content, o := table+"NA,1,1\n", options{K: 2, Penalty: "5", Standardize: true, DropMissing: true}
	solved := testkit.Must(minsum.Solve(t.Context(), testkit.Must(minsum.Read(t.Context(), text(content), o)), minsum.SolveOptions{}))
	instance := written(solved.WriteInstance)
	r, err := minsum.Verify(t.Context(), text(instance), text(written(solved.WriteCertificate)), minsum.VerifyOptions{Strict: true})
	if err != nil || r.Cost() != solved.Cost() || written(r.WriteInstance) != instance {
		t.Errorf("against the instance: %v", err)
	}
	certificate := testkit.Must(certificateFor(t.Context(), instance, options{}))
	r, err = minsum.Verify(t.Context(), text(content), text(certificate), minsum.VerifyOptions{ReadOptions: o, Strict: true})
	if err != nil || !slices.Equal(r.Labels(), solved.Labels()) {
		t.Errorf("against the file: %v", err)
	}
	_, err = minsum.Verify(t.Context(), text(instance), text(testkit.Must(certificateFor(t.Context(), instance, options{K: 4}))), minsum.VerifyOptions{})
	if _, rejected := errors.AsType[*minsum.Rejection](err); !rejected {
		t.Errorf("for another k: %v", err)
	}
}

func TestACertificateCannotForceCubicWork(t *testing.T) {
	const n = 1600
	var content strings.Builder
	fmt.Fprintf(&content, "NAME: line\nTYPE: TSP\nDIMENSION: %d\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n", n)
	for i := range n {
		fmt.Fprintln(&content, i+1, i, 0)
	}
	const certificate = `{"version":1,"problem":{"precision":0,"penalty":"1","metric_closure":true},"instance":"","cost":0,"lower_bound":0,"labels":[%s0]}`
	_, err := minsum.Verify(t.Context(), text(content.String()), text(fmt.Sprintf(certificate, "")), minsum.VerifyOptions{})
	requireRejection(t, err, "1 labels for 1600 rows")
	long := fmt.Sprintf(certificate, strings.Repeat("0,", n-1))
	if _, err = minsum.Verify(t.Context(), text(content.String()), text(long), minsum.VerifyOptions{}); !errors.Is(err, minsum.ErrUndecided) {
		t.Errorf("got %v, want it undecided", err)
	}
}

func TestTheTimeLimitEndsAReadThatBlocks(t *testing.T) {
	stalled, w := io.Pipe()
	defer w.Close()
	_, err := minsum.Verify(t.Context(), text(table), minsum.Stream("stalled", stalled), minsum.VerifyOptions{TimeLimit: time.Millisecond})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

// posed is a user's file and options, with the problem that they mean.
type posed struct {
	content string
	options options
	// instance counts in the user's units, and is built without any reader.
	instance *spec.Instance
}

func pose(rng *rand.Rand) posed {
	n, k, penalty := 3+rng.IntN(3), 1+rng.IntN(2), 1+rng.Int64N(400)
	points := make([][]int64, n)
	for i := range points {
		points[i] = []int64{rng.Int64N(200), rng.Int64N(30), 10 * rng.Int64N(3)}
	}
	weights, kind := testkit.Must(spec.Points(points, spec.Manhattan)), rng.IntN(4)
	rows, key := points, `"distance":"manhattan","points"`
	if kind%2 == 1 {
		weights = testkit.Must(spec.Formula(n, func(int, int) int64 { return 1 + rng.Int64N(200) }))
		rows, key = nil, `"weights"`
		for i := range n {
			rows = append(rows, make([]int64, n))
			weights.Span(i, 0, rows[i])
		}
	}
	list := strings.ReplaceAll(fmt.Sprint(rows), " ", ",")
	p := posed{instance: testkit.Must(spec.New(weights, k, spec.Uniform(n, penalty), 0))}
	p.content = fmt.Sprintf(`{"k":%d,%s:%s,"penalty":%d}`, k, key, list, penalty)
	if kind >= 2 {
		p.content = strings.Trim(strings.ReplaceAll(list, "],[", "\n"), "[]") + "\n"
		p.options = options{K: k, Penalty: fmt.Sprint(penalty), Format: "matrix"}
	}
	if kind == 2 {
		p.content, p.options.Format, p.options.Distance = "a,b,c\n"+p.content, "", spec.Manhattan
	}
	return p
}

// choices are what a certificate's author might do to get an easier problem.
var choices = []func(o *options, by int){
	func(o *options, by int) { o.K = by % 4 },
	func(o *options, by int) {
		o.Penalty, o.PenaltyColumn = []string{"0", "1", "0.5", "inf", "1e15"}[by%5], ""
	},
	func(o *options, by int) { o.Penalty, o.PenaltyColumn = "", fmt.Sprint(1+by%3) },
	func(o *options, by int) { o.Format = []string{"points", "matrix", "json", ""}[by%4] },
	func(o *options, by int) {
		o.Distance = []spec.Distance{spec.Euclidean, spec.Chebyshev, "", "sqeuclidean", "cosine", "gower"}[by%6]
	},
	func(o *options, by int) { o.Similarity, o.IgnoreDiagonal = by%2 == 0, by%2 == 1 },
	func(o *options, by int) { o.MissingPairs = fmt.Sprint(by) },
	func(o *options, by int) { o.Columns = []string{"1", "2", "3"}[:1+by%3] },
	func(o *options, by int) { o.Ignore = []string{fmt.Sprint(1 + by%3)} },
	func(o *options, by int) { o.Precision = new(by%7 - 3) },
	func(o *options, by int) { o.Header = []string{"yes", "no"}[by%2] },
	func(o *options, by int) { o.Delimiter = []string{"comma", "space", "["}[by%3] },
	func(o *options, by int) { o.Decimal = []string{"comma", "point"}[by%2] },
	func(o *options, _ int) { o.Standardize = true },
	func(o *options, _ int) { o.DropMissing = true },
	func(o *options, _ int) { o.MetricClosure = true },
}

// verdictOnChanged makes a true certificate for a changed problem, and requires
// whatever Verify accepts to be true of the user's own.
func verdictOnChanged(t *testing.T, seed uint64, changes []byte) string {
	user := pose(rand.New(rand.NewPCG(seed, 1)))
	chosen := user.options
	for pair := range slices.Chunk(changes[:min(len(changes), 12)], 2) {
		choices[int(pair[0])%len(choices)](&chosen, int(pair[len(pair)-1]))
	}
	certificate, err := certificateFor(t.Context(), user.content, chosen)
	if err != nil {
		return "unreadable"
	}
	r, err := minsum.Verify(t.Context(), text(user.content), text(certificate), minsum.VerifyOptions{ReadOptions: user.options})
	if err != nil {
		return "rejected"
	}
	exactly := func(a minsum.Amount) *big.Rat {
		value, _ := new(big.Rat).SetString(a.String())
		return value
	}
	cost, err := user.instance.Cost(r.Labels())
	optimum, _ := testkit.Optimum(user.instance)
	if err != nil || exactly(r.Cost()).Cmp(big.NewRat(cost, 1)) != 0 || exactly(r.LowerBound()).Cmp(big.NewRat(optimum, 1)) > 0 {
		t.Fatalf("the labels cost %d (%v) and the optimum is %d, yet this was accepted for\n%s\n%+v\n%s", cost, err, optimum, user.content, user.options, certificate)
	}
	return "accepted"
}

func FuzzProblemBlock(f *testing.F) {
	f.Add(uint64(0), []byte{2, 2})
	f.Add(uint64(1), []byte{9, 0, 15, 0})
	f.Fuzz(func(t *testing.T, seed uint64, changes []byte) { verdictOnChanged(t, seed, changes) })
}

func TestWhatVerifyAcceptsIsTrueOfTheUsersProblem(t *testing.T) {
	rng, met := rand.New(rand.NewPCG(2, 3)), map[string]int{}
	for seed := range uint64(600) {
		changes := make([]byte, 2*(1+rng.IntN(2)))
		for i := range changes {
			changes[i] = byte(rng.IntN(256))
		}
		met[verdictOnChanged(t, seed, changes)]++
	}
	if met["accepted"] < 50 || met["rejected"] < 50 {
		t.Errorf("too few cases on one side: %v", met)
	}
}

func TestACertificateCannotPickAReadingWhereThePlainOneFails(t *testing.T) {
	for option, c := range map[string]struct {
		content        string
		chosen, stated options
	}{
		"`k=1` `distance=euclidean`": {`{"k":3,"distance":"cosine","points":[[0,0],[100,0],[0,300]],"penalty":500}`, options{K: 1, Distance: spec.Euclidean}, options{}},
		"add `format=points`":        {"0,1,2\n5,0,3\n7,9,0\n", options{Format: "points", Penalty: "5"}, options{Penalty: "5"}},
		"add `drop_missing`":         {table + "NA,1,1\n", options{DropMissing: true, Penalty: "5"}, options{Penalty: "5"}},
	} {
		certificate := testkit.Must(certificateFor(t.Context(), c.content, c.chosen))
		_, err := minsum.Verify(t.Context(), text(c.content), text(certificate), minsum.VerifyOptions{ReadOptions: c.stated, Strict: true})
		requireRejection(t, err, option)
	}
}

func TestACertificateCannotRoundAwayAFilesPenalty(t *testing.T) {
	const content = `{"points":[[0],[100],[300]],"penalty":400}`
	_, err := minsum.Verify(t.Context(), text(content), text(testkit.Must(certificateFor(t.Context(), content, options{Precision: new(-3)}))), minsum.VerifyOptions{})
	requireRejection(t, err, "`precision=-3`")
}

func TestADroppedRowCannotBeMoved(t *testing.T) {
	content, o := "x\n0\nNA\n1\n100\n101\n", options{K: 2, Penalty: "500", DropMissing: true}
	forged := strings.NewReplacer("[0,-2,0,1,1]", "[0,0,1,1,-2]", `"format":"points"`, `"format":"instance"`).Replace(testkit.Must(certificateFor(t.Context(), content, o)))
	_, err := minsum.Verify(t.Context(), text(content), text(forged), minsum.VerifyOptions{ReadOptions: o, Strict: true})
	requireRejection(t, err, "drops no row")
}

func TestAChoiceThatChangesOnlyThePenaltiesIsListed(t *testing.T) {
	content, stated := "x;p\n0;1,500\n9;2,500\n", options{Columns: []string{"x"}}
	certificate := testkit.Must(certificateFor(t.Context(), content, options{Columns: stated.Columns, PenaltyColumn: "p", Decimal: "point"}))
	r := testkit.Must(minsum.Verify(t.Context(), text(content), text(certificate), minsum.VerifyOptions{ReadOptions: stated, AsCertified: true}))
	if got := fmt.Sprint(r.Problem().Departures()); got != "[`penalty_column=p` `decimal=point`]" {
		t.Errorf("got %s", got)
	}
}

func TestHonestCertificatesOfFilesWithValuesOfTheirOwn(t *testing.T) {
	const codes = `{"distance":"gower","points":[[1],[2],[9]],"penalty":1}`
	certificate := testkit.Must(certificateFor(t.Context(), codes, options{Distance: "gower", Categories: []string{"1"}}))
	if _, err := minsum.Verify(t.Context(), text(codes), text(certificate), minsum.VerifyOptions{AsCertified: true}); err != nil {
		t.Error(err)
	}
	const instance = `{"format":"minsum-instance","version":1,"k":1,"precision":0,"penalties":[1,1,1],"weights":[[4,90],[90],[]]}`
	p, share := testkit.Must(minsum.Read(t.Context(), text(instance), options{})), new(0.33)
	r := testkit.Must(minsum.Solve(t.Context(), p, minsum.SolveOptions{SearchOptions: minsum.SearchOptions{Outliers: share}}))
	if _, err := minsum.Verify(t.Context(), text(instance), text(written(r.WriteCertificate)), minsum.VerifyOptions{Outliers: share, Strict: true}); err != nil {
		t.Error(err)
	}
}
