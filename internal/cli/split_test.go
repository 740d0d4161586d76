package cli

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/testkit"
)

// randomGraph writes a graph that has each edge with the chance 1/2.
func randomGraph(t *testing.T, vertices int) string {
	var edges strings.Builder
	rng := rand.New(rand.NewPCG(uint64(vertices), 0))
	for v := range vertices {
		for u := range v {
			if rng.IntN(2) == 0 {
				fmt.Fprintln(&edges, u+1, v+1, 1+rng.IntN(1000))
			}
		}
	}
	return tempFile(t, "edges.txt", edges.String())
}

// randomMatrix writes an instance whose proof needs a tree.
func randomMatrix(t *testing.T, n int) string {
	var rows strings.Builder
	for i := range n {
		for j := range n {
			fmt.Fprint(&rows, rand.New(rand.NewPCG(uint64(min(i, j)), uint64(max(i, j)))).IntN(1000)*min(max(i-j, j-i), 1), " ")
		}
		rows.WriteString("\n")
	}
	return tempFile(t, "matrix.txt", rows.String())
}

func proofOf(part string) string { return strings.TrimSuffix(part, ".json") + ".proof" }

func split(t *testing.T, folder string, count int, args ...string) []string {
	t.Helper()
	return decodeJSON[splitJSON](t, run(t, append([]string{"split", "--json", "--out", folder, "--parts", fmt.Sprint(count)}, args...)...).expect(t, exitDone)).Parts
}

func prove(t *testing.T, parts ...string) {
	t.Helper()
	for _, part := range parts {
		run(t, "solve", part).expect(t, exitDone, "is closed")
	}
}

func TestJoinedPartsProveWhatOneRunDoes(t *testing.T) {
	cut, matrix := filepath.Join(t.TempDir(), "cut.json"), randomMatrix(t, 32)
	run(t, "reduce", "max-cut", randomGraph(t, 90), "--out", cut).expect(t, exitDone)
	for _, problem := range [][]string{{cut}, {matrix, "-k", "4", "--penalty", "1500"}, {matrix, "-k", "4", "--penalty", "1500", "--max-size", "7"}} {
		folder, certificate := t.TempDir(), filepath.Join(t.TempDir(), "proof.json")
		want := decodeJSON[solveJSON](t, run(t, append([]string{"solve", "--gap", "0", "--time-limit", "5m", "--json"}, problem...)...).expect(t, exitDone))
		confirm := func(code int) joinJSON {
			joint := decodeJSON[joinJSON](t, run(t, "join", folder, "--certificate", certificate, "--json").expect(t, code))
			verified := decodeJSON[verifyJSON](t, run(t, append([]string{"verify", "--json", problem[0], certificate}, problem[1:]...)...).expect(t, exitDone))
			testkit.Equal(t, "the verified bound", verified.LowerBound, joint.LowerBound)
			return joint
		}
		parts := split(t, folder, 2, problem...)
		testkit.Equal(t, "what is missing", confirm(exitUndecided).Missing, []string{"part-1", "part-2"})
		prove(t, split(t, folder, 2, parts[0])...)
		if joint := confirm(exitUndecided); len(joint.Missing) != 1 || joint.Status != "bounded" {
			t.Errorf("%q: with a part missing, join gave %+v", problem, joint)
		}
		prove(t, parts[1])
		if joint := confirm(exitDone); joint.LowerBound != want.Cost || joint.Status != "optimal" {
			t.Errorf("%q: join gave %+v, but the optimum is %s", problem, joint, want.Cost)
		}
	}
}

func TestJoinTakesUpABetterClusteringThatAPartFinds(t *testing.T) {
	folder, matrix := t.TempDir(), randomMatrix(t, 32)
	parts := split(t, folder, 2, matrix, "-k", "4", "--penalty", "1500")
	for _, part := range parts {
		before, rest, _ := strings.Cut(fileContent(t, part), `"labels":[`)
		_, after, _ := strings.Cut(rest, "]")
		testkit.Must(0, os.WriteFile(part, []byte(before+`"labels":[`+strings.Repeat("0,", 31)+"0]"+after), 0o600))
	}
	prove(t, parts...)
	run(t, "join", folder).expect(t, exitDone, "optimal")
}

func TestJoinRefusesWhatIsFalseOrUnfinished(t *testing.T) {
	folder, certificate := t.TempDir(), filepath.Join(t.TempDir(), "proof.json")
	parts := split(t, folder, 3, randomMatrix(t, 32), "-k", "4", "--penalty", "1500")
	prove(t, parts...)
	first, good := proofOf(parts[0]), fileContent(t, proofOf(parts[0]))
	ended, cancel := context.WithCancel(t.Context())
	part := testkit.Must(readPart(newSolveCommand(), parts[0]))
	cancel()
	var unfinished strings.Builder
	weak := testkit.Must(part.Solve(ended, forPart(minsum.SearchOptions{Gap: new(0.0), Progress: func(minsum.Progress) {}}, part)))
	testkit.Must(0, weak.Write(&unfinished))
	testkit.Must(0, os.WriteFile(first, []byte(unfinished.String()), 0o600))
	run(t, "join", folder).expect(t, exitUndecided, "Unfinished   part-1")

	for _, begun := range []string{"", good[:5], good[:len(good)/2]} {
		testkit.Must(0, os.WriteFile(first, []byte(begun), 0o600))
		run(t, "join", folder).expect(t, exitUndecided, "Unfinished   part-1")
	}

	head, _, _ := strings.Cut(good, "\n")
	_, weakSteps, _ := strings.Cut(unfinished.String(), "\n")
	_, otherSteps, _ := strings.Cut(fileContent(t, proofOf(parts[1])), "\n")
	for _, missing := range []bool{false, true} {
		if missing {
			testkit.Must(0, os.Remove(proofOf(parts[2])))
		}
		for _, forged := range []string{
			fileContent(t, proofOf(parts[1])), head + "\n" + weakSteps, head + "\n" + otherSteps, "something else",
			strings.Replace(good, `"cost": `, `"cost": 1`, 1),
		} {
			testkit.Must(0, os.WriteFile(first, []byte(forged), 0o600))
			run(t, "join", folder, "--certificate", certificate).expect(t, exitRejected, first)
		}
	}
	if _, err := os.Stat(certificate); err == nil {
		t.Error("a false proof left a certificate")
	}
}

func TestASplitThatEndsTheSearchHasNoParts(t *testing.T) {
	folder, certificate := t.TempDir(), filepath.Join(t.TempDir(), "proof.json")
	problem := []string{tempFile(t, "t.csv", "x,y\n0,0\n0,1\nNA,3\n5,5\n5,6\n"), "-k", "2", "--penalty", "9", "--drop-missing"}
	testkit.Equal(t, "the parts", split(t, folder, 8, problem...), []string{})
	testkit.Equal(t, "the labels", decodeJSON[joinJSON](t, run(t, "join", folder, "--json", "--certificate", certificate).expect(t, exitDone)).Labels, []int{0, 0, -2, 1, 1})
	run(t, append([]string{"verify", problem[0], certificate}, problem[1:]...)...).expect(t, exitDone)
}

func TestAPartIsNeverTakenForTheWholeProblem(t *testing.T) {
	folder, matrix := t.TempDir(), randomMatrix(t, 32)
	part := split(t, folder, 2, matrix, "-k", "4", "--penalty", "1500")[0]
	prove(t, part)
	run(t, "verify", matrix, proofOf(part), "-k", "4", "--penalty", "1500").expect(t, exitBadInput, "minsum join")
	run(t, "certify", matrix, proofOf(part), "-k", "4", "--penalty", "1500").expect(t, exitBadInput, "long proof")
	run(t, "sweep", part).expect(t, exitBadInput, "one part of a split search")
	run(t, "solve", part, "-k", "4").expect(t, exitBadInput, "takes no --k")
	run(t, "split", part, "--parts", "2", "--out", folder).expect(t, exitBadInput, "already closes")
	run(t, "split", matrix, "--parts", "2", "--out", folder).expect(t, exitBadInput, "earlier split")
	run(t, "split", matrix, "--out", folder).expect(t, exitBadInput, "--parts from 1")
	run(t, "join", folder, "--certificate", proofOf(part)).expect(t, exitBadInput, "would overwrite")
	run(t, "join", t.TempDir()).expect(t, exitBadInput, "not a folder that split wrote")
}

func TestAnUnfinishedRunReplacesNoBetterProof(t *testing.T) {
	folder := t.TempDir()
	parts := split(t, folder, 2, randomMatrix(t, 32), "-k", "4", "--penalty", "1500")
	prove(t, append(split(t, folder, 2, parts[0]), parts[1])...)
	for _, part := range parts {
		run(t, "solve", part, "--certificate", proofOf(part), "--time-limit", "1ns").expect(t, exitUndecided, "is left as it is")
	}
	run(t, "join", folder).expect(t, exitDone, "k = 4", "1500")
}

func TestASplitUsesTheLinearProgramAndSaysWhatItPosed(t *testing.T) {
	var path strings.Builder
	for v := range 400 {
		fmt.Fprintln(&path, 1+v*7%401, 1+(v+1)*7%401)
	}
	folder, cover := t.TempDir(), filepath.Join(t.TempDir(), "cover.json")
	run(t, "reduce", "vertex-cover", tempFile(t, "path.txt", path.String()), "--format", "edges", "--out", cover).expect(t, exitDone)
	run(t, "split", cover, "--parts", "4", "--out", folder).expect(t, exitDone, "k = 1", "the search is complete")
	joint := decodeJSON[joinJSON](t, run(t, "join", folder, "--json").expect(t, exitDone))
	testkit.Equal(t, "the problem and its optimum", [2]string{fmt.Sprint(joint.posedJSON), string(joint.LowerBound)}, [2]string{"{401 1 1}", "200"})
}

func TestAPartThatSplitDidNotWriteIsRefused(t *testing.T) {
	cut := filepath.Join(t.TempDir(), "cut.json")
	run(t, "reduce", "max-cut", randomGraph(t, 90), "--out", cut).expect(t, exitDone)
	ofGraph := fileContent(t, split(t, t.TempDir(), 1, cut)[0])
	ofMatrix := fileContent(t, split(t, t.TempDir(), 1, randomMatrix(t, 32), "-k", "4", "--penalty", "1500")[0])
	_, listed, _ := strings.Cut(ofMatrix, `"labels":[`)
	before, _, _ := strings.Cut(listed, "-1")
	outlier := fmt.Sprint(strings.Count(before, ","))
	for _, c := range []struct{ part, old, edit, phrase string }{
		{ofMatrix, `"version":1`, `"version":2`, "only parts of version 1"},
		{ofMatrix, `"path":`, `"cost":1,"path":`, "unknown field"},
		{ofMatrix, `"labels":[`, `"labels":[0,`, "no clustering to beat"},
		{ofMatrix, `"path":null`, `"path":["in 32"]`, "in 32"},
		{ofGraph, `"path":null`, `"path":["out 0"]`, "no search of this graph"},
		{strings.Replace(ofMatrix, `"path":null`, `"path":["in `+outlier+`"]`, 1), `"version":1,"k"`, `"version":2,"rules":{"links":["out ` + outlier + `"]},"k"`, "no search of this instance"},
	} {
		testkit.Mentions(t, c.part, c.old)
		run(t, "solve", tempFile(t, "part-1.json", strings.Replace(c.part, c.old, c.edit, 1))).expect(t, exitBadInput, c.phrase)
	}
	runWith(t.Context(), ofMatrix, "solve", "-").expect(t, exitBadInput, "cannot come from stdin")
}

func TestJoinRefusesAFolderThatIsNotOfOneWholeSplit(t *testing.T) {
	folder, other, matrix := t.TempDir(), t.TempDir(), randomMatrix(t, 8)
	split(t, folder, 1, matrix, "-k", "2", "--penalty", "1500")
	split(t, other, 1, matrix, "-k", "3", "--penalty", "1500")
	testkit.Must(0, os.Remove(filepath.Join(other, "split.tree")))
	run(t, "join", other).expect(t, exitBadInput, "did not finish")
	testkit.Must(0, os.Rename(filepath.Join(other, "split.start"), filepath.Join(folder, "split.start")))
	run(t, "join", folder).expect(t, exitBadInput, "not of the same split")
}
