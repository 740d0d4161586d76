package forge_test

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"testing"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/fuzz/internal/forge"
	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
	"github.com/minsum/minsum/verify"
)

// verdicts are the words for the checkers' exit codes.
var verdicts = []string{"accepted", "rejected", "unreadable"}

// verifiedChecker runs the checker that is extracted from Coq.
type verifiedChecker struct {
	*testing.T
	program, folder string
}

func newVerifiedChecker(t *testing.T) verifiedChecker {
	program := os.Getenv("MINSUM_VERIFIED")
	if program == "" {
		t.Skip("make proofs runs this, with MINSUM_VERIFIED naming minsum-check-verified")
	}
	t.Parallel()
	return verifiedChecker{T: t, program: program, folder: t.TempDir()}
}

func (v verifiedChecker) judgeFiles(instance, certificate string) (verdict, output string) {
	command := exec.CommandContext(v.Context(), v.program, instance, certificate)
	printed, err := command.CombinedOutput()
	code := command.ProcessState.ExitCode()
	if code < 0 || code >= len(verdicts) || !bytes.HasPrefix(printed, []byte(verdicts[code]+": ")) {
		return "no verdict", string(printed) + cmp.Or(err, errors.New("exit status 0")).Error()
	}
	return verdicts[code], string(printed)
}

func (v verifiedChecker) judge(instance, certificate []byte) (verdict, output string) {
	first, second := filepath.Join(v.folder, "instance"), filepath.Join(v.folder, "certificate")
	if err := errors.Join(os.WriteFile(first, instance, 0o600), os.WriteFile(second, certificate, 0o600)); err != nil {
		v.Fatal(err)
	}
	return v.judgeFiles(first, second)
}

// agree requires the verdict of minsum-check, and returns it, or the rule of a
// rejection.
func (v verifiedChecker) agree(instance, certificate []byte) string {
	want, err := goVerdict(v.Context(), instance, certificate)
	if errors.Is(err, spec.ErrOverflow) {
		return "past Go's limit"
	}
	if got, output := v.judge(instance, certificate); got != want {
		v.Fatalf("Go: %s (%v)\nverified: %s\n%.3000s\n%.3000s", want, err, output, instance, certificate)
	}
	if rejection, ok := errors.AsType[*verify.Rejection](err); ok {
		return rejection.Rule
	}
	return want
}

func goVerdict(ctx context.Context, instance, certificate []byte) (verdict string, cause error) {
	in, instanceErr := exactfile.ReadInstance(bytes.NewReader(instance))
	file, fileErr := exactfile.ReadCertificate[exactfile.Ignored](bytes.NewReader(certificate))
	if err := errors.Join(instanceErr, fileErr); err != nil {
		return "unreadable", err
	}
	c, err := file.Claims(in.Precision())
	if err = cmp.Or(file.CheckVersion(in), err, verify.Check(ctx, in, c)); errors.Is(err, exactfile.ErrUnreadable) {
		return "unreadable", err
	} else if err != nil {
		return "rejected", err
	}
	return "accepted", nil
}

func filesOf(t *testing.T, in *spec.Instance, c *spec.Certificate) (instance, certificate []byte) {
	var first, second bytes.Buffer
	data := prepare.NewDataset(in)
	// The writer lines the labels up with the rows, however many a forger left.
	data.Rows, data.Kept = len(c.Labels), nil
	for row := range c.Labels {
		data.Kept = append(data.Kept, row)
	}
	if err := errors.Join(prepare.WriteIntegerInstance(&first, in), binding.NewDocument(data, c).Write(&second)); err != nil {
		t.Fatal(err)
	}
	return first.Bytes(), second.Bytes()
}

func TestVerifiedCheckerGivesTheCorpusItsVerdicts(t *testing.T) {
	v := newVerifiedChecker(t)
	corpus := testkit.Corpus(t)
	for _, c := range corpus {
		if got, output := v.judgeFiles(c.Instance, c.Certificate); got != c.Verdict {
			t.Errorf("%s (%s) should be %s: %s", c.Certificate, c.What, c.Verdict, output)
		}
	}
	t.Log(len(corpus), "cases")
}

// atThreshold moves the bound to the most that Go accepts, or one above. There
// the least difference in a formula changes the verdict.
func atThreshold(a attack) attack {
	return func(ctx context.Context, in *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
		in, c := a(ctx, in, choose)
		if c.Infeasible {
			return in, c
		}
		c.LowerBound = in.Floor() + int64(sort.Search(int(c.Cost-in.Floor())+1, func(above int) bool {
			c.LowerBound = in.Floor() + int64(above)
			return verify.Check(ctx, in, c) != nil
		})) - choose.UpTo(1)
		return in, c
	}
}

// larger mutates a proof for more objects than the forgers can enumerate.
func larger(ctx context.Context, _ *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
	in := fuzz.Domain{MinObjects: 7, MaxObjects: 12}.Decode(randomBytes(choose)).Instance
	c := testkit.Must(solvers.Solve(ctx, in, solvers.Options{Algorithm: solvers.Exact, Threads: 1}))
	for range choose.Index(3) {
		forge.Mutate(c, choose)
	}
	in = testkit.Must(forge.Cheapen(in, choose))
	forge.Readdress(in, c)
	return in, c
}

// roundedCells returns one leaf with a positive bound, so coarsely scaled that
// each floor in the cuts on cells moves it.
func roundedCells(_ context.Context, _ *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
	const n, cells, radius = 6, 4, 500
	weights := testkit.Must(spec.Tabulate(n, func(int, int) int64 { return 2*radius + choose.UpTo(20) }))
	in := testkit.Must(spec.New(weights, 2, spec.Uniform(n, 100*radius), 0))
	m := &spec.Multipliers{ClusterPrice: 9 * radius, Radii: spec.Uniform(n, radius)}
	for t := range n * choose.Between(1, 3) {
		cell := choice.Among(choose, t%cells, t%cells, choose.Index(cells))
		m.Cells, m.CellWeights = append(m.Cells, int32(cell)), append(m.CellWeights, int32(choose.Between(1, 4)))
	}
	for range choose.Between(1, 3) {
		first, minus := int32(choose.Index(2)), choose.Index(3)
		m.Cuts = append(m.Cuts, spec.Cuts{
			Plus: 3 - minus, Minus: minus, Offset: choose.Between(-2, 2),
			Groups: []int32{first + 2, first, first + 1}, Prices: []int64{choose.UpTo(100)},
		})
	}
	c := &spec.Certificate{Labels: make([]int, n), Proof: []spec.Step{{Bound: m}}}
	forge.Readdress(in, c)
	return in, c
}

// onPoints gives an attack points in place of its instance.
func onPoints(a attack) attack {
	return func(ctx context.Context, in *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
		points, dimension, reach := make([][]int64, in.N()), choose.Index(4), choice.Among[int64](choose, 3, 1000, 1<<26)
		distance := choice.Among(choose, spec.Euclidean, spec.Manhattan, spec.Chebyshev, spec.SquaredEuclidean)
		if distance == spec.Euclidean && choose.OneIn(3) {
			reach = 1 << 50
		}
		var constants []int64
		if choose.OneIn(4) {
			reach = choice.Among[int64](choose, 3, 1000, 1<<26, 1<<40)
			distance, dimension, constants = spec.Arc, 3, []int64{reach + choose.UpTo(reach/8)}
		} else if choose.OneIn(3) {
			distance, dimension, constants = spec.Gapped, choose.Index(7), []int64{1 + choose.UpTo(2*reach), choose.UpTo(reach)}
		}
		for i := range points {
			for range dimension {
				points[i] = append(points[i], choose.UpTo(2*reach)-reach)
			}
		}
		weights := testkit.Must(spec.Points(points, distance, constants...))
		penalties := spec.Uniform(in.N(), choose.UpTo(weights.Total()/8))
		return a(ctx, testkit.Must(spec.New(weights, in.K(), penalties, choose.Between(-3, 6))), choose)
	}
}

var (
	jsonToken = regexp.MustCompile(`"[^"]*"|[-\w.]+|\S`)
	oddTokens = strings.Fields(`null true false 0 -0 1 -1 -2 2 00 +1 1.0 1e0 10e-1 0.5 0E+40000 1. - 2147483648 9223372036854775807
		9223372036854775808 [] {} [null] [[]] , : [ ] { } " "" "\u006b" "\x" "in+0" "version" "bound" "triangular" "landmarks" "points" "manhattan" "arc" "constants"
		"rules" "max_size" "max_outliers" "infeasible" "upper" "labels"`)
)

// respell replaces, removes or repeats one token of a JSON file.
func respell(file []byte, choose *choice.Source) []byte {
	tokens := jsonToken.FindAllIndex(file, -1)
	at, other := choice.Among(choose, tokens...), choice.Among(choose, tokens...)
	old, odd := string(file[at[0]:at[1]]), choice.Among(choose, oddTokens...)
	spelling := choice.Among(choose, odd, odd, odd, "", old+","+old, old+"e0", " \t\r\n"+old, string(file[other[0]:other[1]]),
		strings.Replace(old, " ", choice.Among(choose, " +", " 0", " -", "  "), 1), strings.Replace(old, "e", `\u0065`, 1))
	return slices.Concat(file[:at[0]], []byte(spelling), file[at[1]:])
}

// MINSUM_FORGERIES says how many certificates to try in all.
func TestVerifiedCheckerAgreesOnForgeries(t *testing.T) {
	cases, err := strconv.Atoi(cmp.Or(os.Getenv("MINSUM_FORGERIES"), "2000"))
	if err != nil {
		t.Fatal(err)
	}
	tests := []struct {
		name    string
		attack  attack
		weight  int
		respelt bool
	}{
		{"proof", forgedProof, 20, false},
		{"proof at its threshold", atThreshold(forgedProof), 25, false},
		{"cells", atThreshold(roundedCells), 5, false},
		{"landmarks", atThreshold(forgedLandmarks), 8, false},
		{"respelt landmarks", atThreshold(forgedLandmarks), 2, true},
		{"paper", forgedPaperClaims, 15, false},
		{"mutated", mutated, 12, false},
		{"larger", atThreshold(larger), 3, false},
		{"points", onPoints(atThreshold(forgedProof)), 10, false},
		{"respelt proof", onPoints(atThreshold(forgedProof)), 5, true},
		{"proof with rules", withRules(forgedProof), 15, false},
		{"proof with rules at its threshold", withRules(atThreshold(forgedProof)), 25, false},
		{"dominance with rules", withRules(forgedDominance), 5, false},
		{"loosened rule", withRules(loosened), 10, false},
		{"mutated with rules", withRules(mutated), 10, false},
		{"paper with rules", paperClaimsWithRules, 2, false},
		{"respelt rules", withRules(atThreshold(forgedProof)), 10, true},
		{"respelt paper", forgedPaperClaims, 5, true},
	}
	whole := 0
	for _, test := range tests {
		whole += test.weight
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			v, choose, met := newVerifiedChecker(t), choice.Random(4), map[string]int{}
			share := (cases*test.weight + whole - 1) / whole
			for range share {
				in, c := test.attack(t.Context(), instanceOf(randomBytes(choose)), choose)
				instance, certificate := filesOf(t, in, c)
				if test.respelt && choose.OneIn(3) {
					instance = respell(instance, choose)
				} else if test.respelt {
					certificate = respell(certificate, choose)
				}
				met[v.agree(instance, certificate)]++
			}
			t.Log(share, "cases:", met)
			if share >= 100 && (met["accepted"] == 0 || met["accepted"] == share) {
				t.Error("every case had the same verdict, which shows nothing")
			}
		})
	}
}

func TestVerifiedCheckerSurvivesLongAndDeepFiles(t *testing.T) {
	const many = 500_000
	v := newVerifiedChecker(t)
	listOf := func(item string, count int) string { return "[" + strings.Repeat(item+",", count-1) + item + "]" }
	in := testkit.Must(spec.FromMatrix([][]int64{{0, 4}, {4, 0}}, 2, []int64{5, 5}))
	instance, _ := filesOf(t, in, &spec.Certificate{})
	start := `{"version":2,"instance":"` + in.Hash() + `","cost":0,"lower_bound":0,`
	proof := start + `"problem":{},"labels":[0,1],"proof":`
	for name, test := range map[string]struct{ certificate, want string }{
		"empty":           {"", "unreadable"},
		"deep arrays":     {strings.Repeat("[", many), "unreadable"},
		"deep objects":    {start + `"problem":` + strings.Repeat(`{"a":`, many), "unreadable"},
		"long number":     {start + `"problem":{},"labels":[0,` + strings.Repeat("1", many) + "]}", "unreadable"},
		"many keys":       {start + `"labels":[0,1],"problem":{` + strings.Repeat(`"a":0,`, many) + `"a":0}}`, "accepted"},
		"many labels":     {start + `"problem":{},"labels":` + listOf("0", many) + "}", "rejected"},
		"many steps":      {proof + listOf("{}", many) + "}", "rejected"},
		"many fixed":      {proof + `[{"fixed":` + listOf(`"in 0"`, many) + "},{}]}", "rejected"},
		"many dominated":  {proof + `[{"dominated":` + listOf(`"in 0"`, many) + "}]}", "rejected"},
		"many shapes":     {proof + `[{"bound":{"shift":0,"cuts":` + listOf(`{"plus":1,"minus":0,"offset":0,"groups":[0],"prices":[0]}`, many/4) + "}}]}", "accepted"},
		"many cuts":       {proof + `[{"bound":{"shift":0,"cuts":[{"plus":1,"minus":0,"offset":0,"groups":` + listOf("0", many) + `,"prices":` + listOf("0", many) + "}]}}]}", "accepted"},
		"very high rank":  {proof + `[{"bound":{"shift":0,"triangular":true,"vectors":[0,0,0],"origin":` + listOf("0", many) + "}}]}", "accepted"},
		"too deep a tree": {proof + listOf(`{"branch":"in 0"}`, spec.MaxProofDepth+1) + "}", "rejected"},
	} {
		if got, output := v.judge(instance, []byte(test.certificate)); got != test.want {
			t.Errorf("%s should be %s: %s", name, test.want, output)
		}
	}
	for _, path := range []string{v.folder, filepath.Join(v.folder, "missing")} {
		if got, output := v.judgeFiles(path, path); got != "unreadable" || !strings.Contains(output, path) {
			t.Errorf("%s should be unreadable, by name: %s", path, output)
		}
	}
}
