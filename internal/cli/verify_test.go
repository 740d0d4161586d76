package cli

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
)

// tampered copies a certificate with one top-level value replaced.
func tampered(t *testing.T, certificate, key, value string) string {
	t.Helper()
	var keys map[string]json.RawMessage
	if err := json.Unmarshal([]byte(fileContent(t, certificate)), &keys); err != nil {
		t.Fatal(err)
	}
	keys[key] = json.RawMessage(value)
	return tempFile(t, "tampered.json", string(testkit.Must(json.Marshal(keys))))
}

func TestVerifyStatesTheProblem(t *testing.T) {
	file := tempFile(t, "data.csv", twoPairs)
	_, certificate := solveAndVerify(t, file, "-k", "2", "--penalty", "5", "--distance", "chebyshev")
	run(t, "verify", file, certificate, "--as-certified").expect(t, exitDone, "5 objects", "x, y", "chebyshev", "k = 2, penalty 5", "Cost         8\n", "verified")
	run(t, "verify", file, certificate, "-k", "2", "--penalty", "5.0", "--columns", "x,y", "--outliers", "20%").expect(t, exitBadInput, "only one of")
	run(t, "verify", file, certificate, "-k", "2", "--penalty", "5.0", "--columns", "x,y", "--distance", "chebyshev").expect(t, exitDone)
	runWith(t.Context(), twoPairs, "verify", "-", certificate).expect(t, exitUndecided, "stdin")
	run(t, "verify", "-", "-").expect(t, exitBadInput, "only one input")
	run(t, "verify", file, certificate, "--report", certificate).expect(t, exitBadInput, "overwrite the input")
}

func TestVerifyRejectsTampering(t *testing.T) {
	file := tempFile(t, "data.csv", twoPairs)
	_, certificate := solveAndVerify(t, file, "-k", "2", "--penalty", "5")
	run(t, "verify", file, tampered(t, certificate, "cost", "8.0"), "-k", "2").expect(t, exitDone)
	for _, change := range [][2]string{
		{"labels", "[0,1,1,1,-1]"}, {"labels", "[0,0,2,2,-1]"}, {"labels", "[0,0,1,1]"}, {"labels", "[0,0,1,1,-2]"},
		{"cost", "7"}, {"cost", "9"}, {"cost", "7.9999999999999999999"}, {"lower_bound", "9"}, {"instance", `"sha256:00"`},
	} {
		got := answerOf(t, exitRejected, "verify", file, tampered(t, certificate, change[0], change[1]))
		if got.Verdict != "rejected" || got.Cost != "" {
			t.Errorf("%v gave %+v", change, got)
		}
	}
	// A poor clustering with its true cost, passed off as optimal.
	poor := tampered(t, tampered(t, certificate, "labels", "[0,0,-1,-1,-1]"), "cost", "16")
	run(t, "verify", file, poor, "-k", "2", "--penalty", "5").expect(t, exitDone)
	run(t, "verify", file, tampered(t, poor, "lower_bound", "16")).expect(t, exitRejected, "rejected", "Rule")

	run(t, "verify", file, tempFile(t, "cut.json", fileContent(t, certificate)[:60])).expect(t, exitBadInput, "cut.json")
}

func TestVerifyRejectsAContradictingFlag(t *testing.T) {
	content := "x,y,z\n0,0,1\n1,2,5\n10,3,2\n12,7,8\n100,1,3\n"
	file := tempFile(t, "data.csv", content)
	_, certificate := solveAndVerify(t, file, "-k", "2", "--penalty", "15")
	for _, flags := range []string{
		"-k 3", "-k 1", "--penalty 16", "--penalty 15.00000000001", "--penalty-column z", "--distance manhattan",
		"--standardize", "--columns x,y", "--ignore z", "--precision 1", "--outliers 80%",
	} {
		run(t, append([]string{"verify", file, certificate}, strings.Fields(flags)...)...).expect(t, exitRejected, "rejected")
	}
	run(t, "verify", file, certificate, "--outliers", "20%", "-k", "2").expect(t, exitDone)

	_, standardized := solveAndVerify(t, file, "--standardize")
	run(t, "verify", file, standardized, "--standardize=false").expect(t, exitRejected)
}

func TestVerifyRejectsOtherData(t *testing.T) {
	_, certificate := solveAndVerify(t, tempFile(t, "data.csv", twoPairs), "-k", "2", "--penalty", "5", "--columns", "x,y")
	for _, other := range []string{
		strings.Replace(twoPairs, "100", "101", 1), // the cost is the same
		twoPairs + "e,3,3\n",
		strings.Replace(twoPairs, "x,y", "u,v", 1),
		`{"weights": [[0]], "penalty": 5}`,
	} {
		run(t, "verify", tempFile(t, "other", other), certificate).expect(t, exitRejected, "rejected")
	}
	run(t, "verify", "absent.csv", certificate).expect(t, exitBadInput, "absent.csv")
}

func TestVerifyHoldsAFileToItsOwnValues(t *testing.T) {
	const content = `{"k": 2, "weights": [[0,3,4],[3,0,5],[4,5,0]], "penalties": [6,6,6]}`
	file := tempFile(t, "instance.json", content)
	for _, flags := range [][]string{nil, {"-k", "2", "--penalty", "6"}} {
		_, certificate := solveAndVerify(t, file, flags...)
		for old, changed := range map[string]string{`"k": 2`: `"k": 3`, `"k": 2,`: "", "[6,6,6]": "[6,6,7]", `, "penalties": [6,6,6]`: ""} {
			run(t, "verify", tempFile(t, "changed.json", strings.Replace(content, old, changed, 1)), certificate).expect(t, exitRejected)
		}
	}
}

func TestOnlyAFlagMayOverruleTheFile(t *testing.T) {
	file := tempFile(t, "instance.json", `{"k": 2, "points": [[0,0],[3,4],[9,1]], "distance": "manhattan", "penalties": [6,6,6]}`)
	for _, flag := range []string{"-k 3", "--penalty 0", "--distance chebyshev"} {
		certificate := tempFile(t, "proof.json", "")
		run(t, append([]string{"solve", file, "--certificate", certificate}, strings.Fields(flag)...)...).expect(t, exitDone)
		run(t, "verify", file, certificate).expect(t, exitRejected, "overrules", flag)
		run(t, append([]string{"verify", file, certificate}, strings.Fields(flag)...)...).expect(t, exitDone, "in place of the file's")
	}
}

func TestACertificateMayNotRoundAwayThePenaltyAskedFor(t *testing.T) {
	file := tempFile(t, "data.csv", twoPairs)
	_, certificate := solveAndVerify(t, file, "--penalty", "54", "--precision", "-3")
	run(t, "verify", file, certificate, "--penalty", "54").expect(t, exitRejected, "--precision -3")
	run(t, "verify", file, certificate, "--penalty", "54", "--precision", "-3").expect(t, exitDone)
}

func TestVerifyListsDeparturesFirst(t *testing.T) {
	file := tempFile(t, "data.csv", twoPairs)
	_, certificate := solveAndVerify(t, file, "-k", "2", "--penalty", "5", "--standardize")
	if got := run(t, "verify", file, certificate).expect(t, exitUndecided).stdout; !strings.HasPrefix(got, "Departures   the certificate chose -k 2, --standardize\n") {
		t.Errorf("got\n%s", got)
	}
	stated := []string{"verify", file, certificate, "-k", "2", "--penalty", "5", "--json"}
	run(t, stated...).expect(t, exitUndecided, `"verdict":"undecided"`, `"departures":[{"option":"standardize","value":"true"}]`)
	run(t, append(stated, "--strict")...).expect(t, exitRejected, "add --standardize")
	run(t, append(stated, "--strict", "--standardize")...).expect(t, exitDone, `"departures":[]`)
	run(t, append(stated, "--time-limit", "1ns")...).expect(t, exitUndecided, `"verdict":"undecided"`)
}

func TestEveryCommandWritesTheSameInstance(t *testing.T) {
	file, solved, checked := tempFile(t, "data.csv", twoPairs), tempFile(t, "solved.json", ""), tempFile(t, "checked.json", "")
	certificate := tempFile(t, "proof.json", "")
	run(t, "solve", file, "-k", "2", "--penalty", "5", "--instance", solved, "--certificate", certificate).expect(t, exitDone)
	run(t, "verify", file, certificate, "-k", "2", "--instance", checked).expect(t, exitDone)
	exported := run(t, "export", file, "-k", "2", "--penalty", "5", "--to", "instance").expect(t, exitDone).stdout
	if fileContent(t, solved) != exported || fileContent(t, checked) != exported {
		t.Errorf("solve wrote\n%s\nverify\n%s\nand export\n%s", fileContent(t, solved), fileContent(t, checked), exported)
	}
	run(t, "verify", solved, certificate, "--strict").expect(t, exitDone)
	solveAndVerify(t, solved)
}

func TestOptionsBecomeFlagsOutsideTheUsersText(t *testing.T) {
	const text = "column \"a `k` \\\" `k`\": try `k=3`, `drop_missing`, `header=no` or `no_such`"
	if got, want := withFlags(text), "column \"a `k` \\\" `k`\": try -k 3, --drop-missing, --header no or `no_such`"; got != want {
		t.Errorf("got %s", got)
	}
}
