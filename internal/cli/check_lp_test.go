package cli

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

const (
	completeFour = `{"k":1,"weights":[[0,1,1,1],[1,0,1,1],[1,1,0,1],[1,1,1,0]],"penalty":1}`
	halves       = `"y":[0.5,"1/2",0.5,0.5]`
)

func everyPairAt(value string) string {
	return strings.ReplaceAll(`"z":[[0,1,V],[0,2,V],[0,3,V],[2,1,V],[1,3,V],[2,3,V]]`, "V", value)
}

func TestCheckLP(t *testing.T) {
	file := tempFile(t, "k4.json", completeFour)
	for _, c := range []struct {
		claims, flags string
		code          int
		want          string
	}{
		{everyPairAt(`"1/3"`) + "," + halves, "--require=maximal,half-integral,optimal", exitDone,
			`"dual_feasible":true,"dual_maximal":true,"dual_value":2,"primal_feasible":true,"half_integral":true,"primal_value":2,"optimal":true,"snapped":0`},
		{everyPairAt("0.3333333333333333"), "--require=optimal", exitDone, `"optimal":true,"snapped":6`},
		{everyPairAt("0.33333334"), "--require=maximal", exitDone, `"snapped":6`},
		{everyPairAt("0.33333334"), "--tolerance=0", exitRejected, `"dual_feasible":false`},
		{everyPairAt(`"0.33333334"`), "", exitRejected, "above its penalty of 1"},
		{everyPairAt("0.334"), "", exitRejected, `"dual_feasible":false`},
		{everyPairAt(`"1/7"`), "", exitDone, `"dual_maximal":false,"dual_value":"6/7","optimal":false`},
		{everyPairAt(`"1/7"`), "--require=maximal", exitRejected, "can grow"},
		{`"z":[[0,1,0.123456789],[0,2,0.234567891],[0,3,0.64197532]]`, "", exitDone, `"dual_value":1,`},
		{`"z":[[0,1,0.5],[0,2,0.5],[1,2,0.5]]`, "--require=maximal,optimal", exitRejected, "its value is 1.5, but the program's optimum is 2"},
		{halves, "--require=optimal", exitDone, `"optimal":true`},
		{halves, "--require=maximal", exitRejected, "there is no z"},
		{halves, "--require=optimal --time-limit=1ns", exitUndecided, `"verdict":"undecided"`},
		{`"y":["1/3","2/3","2/3","2/3"]`, "--require=half-integral", exitRejected, `"primal_value":"7/3"`},
		{`"y":[-1,1,1,1]`, "", exitRejected, `"primal_feasible":false`},
		{halves + `,"x":1`, "", exitUndecided, `cannot check \"x\"`},
		{halves + `,"x":1`, "--ignore-keys=x", exitDone, `"verified"`},
		{halves + `,"cost":9,"x":1`, "--ignore-claims", exitDone, `"verified"`},
		{halves + `,"objective":2,"isOptimal":true,"lowerBound":3,"primal_value":2`, "", exitDone, `"verified"`},
		{halves + `,"objective":1`, "", exitRejected, "the value is 2"},
		{halves + `,"lowerBound":15`, "", exitRejected, "a clustering costs 3"},
		{halves + `,"gap":0`, "", exitUndecided, `cannot check \"gap\"`},
		{halves + `,"labels":[0,0,0,0],"optimal":true`, "", exitRejected, "a clustering costs 3"},
		{halves + `,"instance":"sha256:0"`, "", exitUndecided, "another problem"},
		{everyPairAt(`"1/7"`) + `,"status":"optimal"`, "", exitRejected, "not optimal"},
		{everyPairAt(`"1/7"`) + `,"dualValue":1`, "", exitRejected, "the value is 6/7"},
		{halves, "-k=2", exitBadInput, "only for k = 1"},
		{halves, "--require=round", exitBadInput, "cannot require"},
		{`"y":[1]`, "", exitBadInput, "claims.json: y has 1 values"},
		{`"z":[[1,4,0]]`, "", exitBadInput, "count from 0"},
		{`"z":[[1,2]]`, "", exitBadInput, "[i, j, value]"},
		{`"dual":[]`, "", exitBadInput, `no key "z"`},
	} {
		args := append([]string{"check-lp", file, tempFile(t, "claims.json", "{"+c.claims+"}")}, strings.Fields(c.flags)...)
		run(t, args...).expect(t, c.code)
		run(t, append(args, "--json")...).expect(t, c.code, c.want)
	}
	decimals := tempFile(t, "decimals.json", `{"weights":[[0,0.25],[0.25,0]],"penalty":0.1}`)
	runWith(t.Context(), `{"z":[[0,1,0.1]]}`, "check-lp", decimals, "-", "--require=optimal").expect(t, exitDone, "worth 0.1")
}

func TestCertifyChecksEveryClaim(t *testing.T) {
	file := tempFile(t, "k4.json", completeFour) // the optimum is 3
	for _, c := range []struct {
		claims, flags string
		code          int
		want          string
	}{
		{`"cost":4,"lower_bound":3`, "", exitDone, `"claims_verdict":"proved"`},
		{`"cost":5`, "", exitRejected, "cost 4, not 5"},
		{`"cost":5`, "--ignore-claims", exitDone, `"cost":4`},
		{`"lower_bound":3.5`, "", exitRejected, `"lower_bound": 3.5 is false, as a clustering costs 3`},
		{`"status":"optimal"`, "", exitRejected, "is false"},
		{`"optimum":2`, "", exitRejected, "no clustering costs less than 3"},
		{`"optimum":3`, "", exitDone, `"claims_verdict":"proved"`},
		{`"lower_bound":3`, "--time-limit=1ns", exitUndecided, `"claims_verdict":"undecided"`},
		{`"lower_bound":2,` + everyPairAt(`"1/3"`), "--time-limit=1ns", exitDone, `"claims_verdict":"proved"`},
		{everyPairAt(`"1/2"`), "", exitRejected, "above its penalty"},
		{`"dual":{"pairs":[{"i":0,"j":1,"halves":3}]}`, "", exitRejected, "3 halves"},
		{`"relaxation":[1,1,1,1]`, "", exitRejected, "needs a dual"},
		{`"proof":[{}],"lower_bound":3`, "", exitRejected, "claims.json"},
		{`"dual":[[0,1,1]]`, "", exitBadInput, `"z" and "y" take`},
		{`"seconds":NaN,"k":7`, "", exitUndecided, `cannot check \"seconds\" \"k\"`},
	} {
		labels := tempFile(t, "claims.json", `{"labels":[-1,-1,-1,-1],`+c.claims+"}")
		run(t, append([]string{"certify", file, labels, "--json"}, strings.Fields(c.flags)...)...).expect(t, c.code, c.want)
	}
}

func TestCertifyAllowsForRounding(t *testing.T) {
	points := tempFile(t, "points.csv", "x,y\n0,0\n1,1\n")
	for cost, code := range map[float64]int{1.4142135623730951: exitDone, 1.42: exitRejected} {
		runWith(t.Context(), fmt.Sprintf(`{"labels":[0,0],"cost":%v}`, cost), "certify", points, "-", "--penalty=9").expect(t, code, "the labels cost 1.414")
	}
}

func TestCertifyTakesMinsumsOwnFilesQuietly(t *testing.T) {
	file, proof := tempFile(t, "k4.json", completeFour), filepath.Join(t.TempDir(), "proof.json")
	for _, algorithm := range []string{"auto", "pd", "lp", "star", "exact"} {
		solved := run(t, "solve", file, "--algorithm", algorithm, "--json", "--certificate", proof).expect(t, exitDone).stdout
		certified := run(t, "certify", file, proof, "--json", "--ratio=2").expect(t, exitDone).stdout
		verified := run(t, "verify", file, proof, "--json").expect(t, exitDone).stdout
		for _, answer := range []string{solved, certified, verified, fileContent(t, proof)} {
			runWith(t.Context(), answer, "certify", file, "-", "--json").expect(t, exitDone, `"warnings":[]`, `"claims_verdict":"proved"`)
			runWith(t.Context(), answer, "certify", file, "-", "--penalty=2").expect(t, exitUndecided, "another problem")
			runWith(t.Context(), answer, "certify", file, "-", "--penalty=2", "--ignore-claims").expect(t, exitDone)
			forged := strings.NewReplacer(`"lower_bound":`, `"lower_bound":4,"was":`).Replace(answer)
			runWith(t.Context(), forged, "certify", file, "-").expect(t, exitRejected)
		}
	}
}
