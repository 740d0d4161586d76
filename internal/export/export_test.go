package export

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/smt"
)

// eachModel writes small instances, in various units, and hands them to check.
func eachModel(t *testing.T, f Format, mostClusters int, check func(in *spec.Instance, model string)) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 50 {
		draw := testkit.Ruled
		if trial < 15 {
			draw = testkit.Random
		}
		in := draw(rng, 1+rng.IntN(6), 1+rng.IntN(mostClusters))
		stated := testkit.Must(spec.New(in.Stated().Weights(), in.K(), in.Stated().Penalties(), []int{0, 3, -2, 25, -25}[trial%5]))
		in = testkit.Must(stated.With(in.Rules()))
		var model strings.Builder
		if _, err := f.Write(&model, in); f == QUBO && in.Rules().Forbids() {
			if !strings.Contains(fmt.Sprint(err), "cannot hold the rules") || model.Len() > 0 {
				t.Fatalf("under %+v, got %v and\n%s", in.Rules(), err, &model)
			}
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		check(in, model.String())
	}
}

func number(t *testing.T, text string) *big.Rat {
	t.Helper()
	value, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("%q is not a number", text)
	}
	return value
}

func wantCost(t *testing.T, in *spec.Instance, got *big.Rat, units int64, model string) {
	t.Helper()
	if want := spec.Decimal(units, in.Precision()); got.Cmp(number(t, want)) != 0 {
		t.Fatalf("got %v, want %s, from\n%s", got, want, model)
	}
}

func submatch(t *testing.T, pattern, text string) []string {
	t.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if match == nil {
		t.Fatalf("found no %s in\n%s", pattern, text)
	}
	return match[1:]
}

func z3(t *testing.T, script string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "z3", "-in")
	command.Stdin = strings.NewReader(script)
	output, err := command.Output()
	if errors.Is(err, exec.ErrNotFound) {
		t.Fatal(smt.ErrNotInstalled)
	}
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return string(output)
}

// labelsOf reads a clustering from the x_i_c that a pattern finds in text.
func labelsOf(in *spec.Instance, pattern, text string) []int {
	labels := slices.Repeat([]int{spec.Outlier}, in.N())
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		labels[testkit.Must(strconv.Atoi(match[1]))] = testkit.Must(strconv.Atoi(match[2]))
	}
	return labels
}

const trueChoice = `x_(\d+)_(\d+) \(\) Bool\s+true`

// impossible reports whether nothing obeys the rules, and then requires the model to have no solution.
func impossible(t *testing.T, in *spec.Instance, script string) bool {
	t.Helper()
	if _, labels := testkit.Optimum(in); labels != nil {
		return false
	}
	script, _, _ = strings.Cut(script, "(check-sat)")
	if output := z3(t, script+"(check-sat)"); output != "unsat\n" {
		t.Fatalf("nothing obeys %+v, but got %s from\n%s", in.Rules(), output, script)
	}
	return true
}

func TestZ3SolvesSMT2(t *testing.T) {
	eachModel(t, SMT2, 3, func(in *spec.Instance, model string) {
		optimum, _ := testkit.Optimum(in)
		if impossible(t, in, model) {
			return
		}
		output := z3(t, model)
		objective := submatch(t, `^sat\s+\(objectives\s+\(cost (.*)`, output)[0]
		parts := regexp.MustCompile(`[0-9.]+`).FindAllString(objective, -1)
		value := number(t, parts[0])
		if len(parts) > 1 {
			value.Quo(value, number(t, parts[1]))
		}
		if strings.Contains(objective, "-") {
			value.Neg(value)
		}
		wantCost(t, in, value, optimum, model)
		if cost := testkit.Must(in.Cost(labelsOf(in, trueChoice, output))); cost != optimum {
			t.Fatalf("Z3's clustering costs %d, want %d", cost, optimum)
		}
	})
}

// Z3's own WCNF reader has 32-bit weights, so this translates line by line.
func TestZ3SolvesWCNF(t *testing.T) {
	eachModel(t, WCNF, 3, func(in *spec.Instance, model string) {
		header := submatch(t, `(?s)\np wcnf (\d+) (\d+) (\d+)\n(.*)`, model)
		script := "(assert-soft true)"
		for v := range testkit.Must(strconv.Atoi(header[0])) {
			script += "(declare-const v" + strconv.Itoa(v+1) + " Bool)"
		}
		softSum, clauses := new(big.Rat), slices.Collect(strings.Lines(header[3]))
		for _, line := range clauses {
			fields := submatch(t, `^([1-9]\d*)((?: -?[1-9]\d*)+) 0\n$`, line)
			literals := regexp.MustCompile(`\d+`).ReplaceAllString(fields[1], "v$0")
			clause := "(or" + regexp.MustCompile(`-(v\d+)`).ReplaceAllString(literals, "(not $1)") + ")"
			if fields[0] == header[2] {
				script += "(assert " + clause + ")"
			} else {
				script += "(assert-soft " + clause + " :weight " + fields[0] + ")"
				softSum.Add(softSum, number(t, fields[0]))
			}
		}
		if strconv.Itoa(len(clauses)) != header[1] || softSum.Cmp(number(t, header[2])) >= 0 {
			t.Fatalf("the header is wrong in\n%s", model)
		}
		for _, name := range regexp.MustCompile(`c variable (\d+) (\w+)`).FindAllStringSubmatch(model, -1) {
			script += "(declare-const " + name[2] + " Bool)(assert (= v" + name[1] + " " + name[2] + "))"
		}
		if impossible(t, in, script) {
			return
		}
		output := z3(t, script+"(check-sat)(get-objectives)(get-model)")
		value := number(t, submatch(t, `^sat\s+\(objectives\s+\( (\d+)\)`, output)[0])
		optimum, _ := testkit.Optimum(in)
		value.Mul(value, number(t, submatch(t, `c unit (\S+)`, model)[0]))
		wantCost(t, in, value.Add(value, number(t, submatch(t, `c offset (\S+)`, model+"c offset 0")[0])), optimum, model)
		if cost := testkit.Must(in.Cost(labelsOf(in, trueChoice, output))); cost != optimum {
			t.Fatalf("Z3's clustering costs %d, want %d", cost, optimum)
		}
	})
}

// Z3 solves the program in exact arithmetic. Package peers gives it to SCIP and
// HiGHS, which also shows that they can read it.
func TestZ3SolvesLP(t *testing.T) {
	eachModel(t, LP, 3, func(in *spec.Instance, model string) {
		sections := submatch(t, `(?s)\nMinimize\n cost:(.*)Subject To\n(.*)Binaries\n(.*)End\n$`, model)
		sum := func(text string) string {
			terms := "(+ 0"
			for _, term := range regexp.MustCompile(`([+-]?) (?:(\d\S*) )?([a-z]\w+)`).FindAllStringSubmatch(text, -1) {
				factor := number(t, cmp.Or(term[2], "1"))
				terms += fmt.Sprintf(" (%s 0 (* (/ %v %v) %s))", cmp.Or(term[1], "+"), factor.Num(), factor.Denom(), term[3])
			}
			return terms + ")"
		}
		script := ""
		for name := range strings.FieldsSeq(sections[2]) {
			script += fmt.Sprintf("(declare-const %s Real)(assert (or (= %[1]s 0) (= %[1]s 1)))", name)
		}
		for _, name := range regexp.MustCompile(`y_\w+`).FindAllString(sections[0], -1) {
			script += fmt.Sprintf("(declare-const %s Real)(assert (>= %[1]s 0))", name)
		}
		for _, row := range regexp.MustCompile(`:([^<>=]*)([<>]?=) (\d+)`).FindAllStringSubmatch(sections[1], -1) {
			script += fmt.Sprintf("(assert (%s %s %s))", row[2], sum(row[1]), row[3])
		}
		if impossible(t, in, script) {
			return
		}
		optimum, _ := testkit.Optimum(in)
		unit := big.NewRat(1, 1)
		if stated := regexp.MustCompile(`\\ unit (\S+)`).FindStringSubmatch(model); stated != nil {
			unit = number(t, stated[1])
		}
		for relation, want := range map[string]bool{"=": true, "<": false} {
			goal := fmt.Sprintf("(assert (%s (* (/ %v %v) %s) %s))", relation, unit.Num(), unit.Denom(), sum(sections[0]), regexp.MustCompile(`-(.*)`).ReplaceAllString(spec.Decimal(optimum, in.Precision()), "(- $1)"))
			if answer, err := (smt.Solver{}).Run(t.Context(), script+goal); err != nil || answer.Sat != want {
				t.Fatalf("cost %s optimum: got %v, %v, from\n%s", relation, answer.Sat, err, model)
			}
		}
		if in.K() > 2 && in.N() > 2 {
			answer, err := smt.Solver{}.Run(t.Context(), script+"(assert (= x_1_1 out_0 1))")
			if err != nil || answer.Sat {
				t.Fatalf("cluster 1 may open before cluster 0 (%v) in\n%s", err, model)
			}
		}
	})
}

func TestQUBOGivesEveryCost(t *testing.T) {
	eachModel(t, QUBO, 1, func(in *spec.Instance, model string) {
		header := submatch(t, `(?s)c offset (\S+)\np qubo 0 (\d+) (\d+) (\d+)\n(.*)`, model)
		entries := slices.Collect(strings.Lines(header[4]))
		if want := []string{strconv.Itoa(in.N()), strconv.Itoa(in.N()), strconv.Itoa(len(entries) - in.N())}; !slices.Equal(header[1:4], want) {
			t.Fatalf("the header is wrong in\n%s", model)
		}
		testkit.EachClustering(in, func(labels []int, cost int64) {
			energy := number(t, header[0])
			for _, entry := range entries {
				fields := strings.Fields(entry)
				if labels[testkit.Must(strconv.Atoi(fields[0]))] == 0 && labels[testkit.Must(strconv.Atoi(fields[1]))] == 0 {
					energy.Add(energy, number(t, fields[2]))
				}
			}
			wantCost(t, in, energy, cost, model)
		})
	})
}

func TestJSONReadsBackWithEveryCost(t *testing.T) {
	eachModel(t, JSON, 3, func(in *spec.Instance, model string) {
		dataset, err := prepare.Read(t.Context(), strings.NewReader(model), "model.json", prepare.Options{})
		if err != nil {
			t.Fatalf("%v, from\n%s", err, model)
		}
		back, difference := testkit.Must(dataset.Instance()), 0
		testkit.EachClustering(back, func([]int, int64) { difference++ })
		testkit.EachClustering(in, func([]int, int64) { difference-- })
		if difference != 0 {
			t.Fatalf("%d more clusterings obey the rules of\n%s", difference, model)
		}
		testkit.EachClustering(in, func(labels []int, cost int64) {
			wantCost(t, in, number(t, spec.Decimal(testkit.Must(back.Cost(labels)), back.Precision())), cost, model)
		})
	})
}

func TestLimits(t *testing.T) {
	for _, c := range []struct {
		format  Format
		n, k    int
		refusal string
	}{
		{"mps", 2, 1, "unknown format"},
		{QUBO, 5, 2, "k=1"},
		{QUBO, 1414, 1, ""},
		{QUBO, 1415, 1, "past the limit"},
		{LP, 816, 3, ""},
		{LP, 817, 3, "past the limit"},
		{WCNF, 10, math.MaxInt, ""},
		{SMT2, spec.MaxObjects, math.MaxInt, "past the limit"},
		{JSON, 10_000, 50, ""},
		{JSON, 10_001, 1, "past its limit"},
	} {
		if err := c.format.Check(c.n, c.k); (err == nil) != (c.refusal == "") || !strings.Contains(fmt.Sprint(err), c.refusal) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
	large := testkit.Plane(rand.New(rand.NewPCG(1, 1)), 20_000, 1, 0.1)
	for _, write := range []writer{JSON.Write, LP.Write, QUBO.Write, withoutNotes(smt.WriteSMTLIB), wcnfWriter(false)} {
		var model strings.Builder
		if _, err := write(&model, large); err == nil || model.Len() > 0 {
			t.Errorf("a large instance gave %d bytes and the error %v", model.Len(), err)
		}
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	reader, closed := io.Pipe()
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	for f := range writers {
		if _, err := f.Write(closed, testkit.Plane(rand.New(rand.NewPCG(1, 1)), 3, 1, 0.1)); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: got %v", f, err)
		}
	}
}
