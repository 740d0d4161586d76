package cli

import "testing"

func TestAssignLabelsNewRowsOnlyAgainstAVerifiedResult(t *testing.T) {
	file, fresh := tempFile(t, "data.csv", twoPairs), tempFile(t, "new.csv", "y;x\n0,5;0\n900;900\n")
	_, certificate := solveAndVerify(t, file, "-k", "2", "--penalty", "5", "--distance", "chebyshev")
	labels := tempFile(t, "labels.csv", "")
	run(t, "assign", file, certificate, fresh, "--json", "--labels", labels, "--delimiter", "semicolon").expect(t, exitDone, `{"labels":[0,-1],"scores":[0.`)
	run(t, "certify", fresh, labels, "--penalty", "1").expect(t, exitDone)
	run(t, "assign", file, certificate, fresh).expect(t, exitDone, "2, with 1 outlier", "name  cluster  score")
	run(t, "assign", file, tampered(t, certificate, "labels", "[1,0,0,1,-1]"), fresh).expect(t, exitRejected, "rejected")
	run(t, "assign", "-", certificate, "-").expect(t, exitBadInput, "only one input")
	run(t, "assign", file, certificate, fresh, "--labels", fresh).expect(t, exitBadInput, "overwrite the input")
}

func TestSolveAndSweepExplainThemselves(t *testing.T) {
	file := tempFile(t, "data.csv", twoPairs)
	run(t, "solve", file, "-k", "2", "--penalty", "5").expect(t, exitDone, "Cluster 1    2 objects around", "Farthest")
	run(t, "solve", file, "-k", "2", "--penalty", "5", "--json").expect(t, exitDone, `"warnings":[]`, `"scores":[`, `"profiles":[{"cluster":0,"size":2`)
	run(t, "sweep", file, "--ks", "1,2", "--penalties", "9,12").expect(t, exitDone, "Suggestion   -k 2 --penalty 9", "silhouette")
	run(t, "sweep", file, "--ks", "1,2", "--penalties", "9,12", "--json").expect(t, exitDone, `"suggested":true,"reason":"Its`)
}
