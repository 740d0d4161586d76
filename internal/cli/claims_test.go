package cli

import (
	"fmt"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/process"
)

// Each is said of the labels [-1,-1,-1,-1] on completeFour, which cost 4 where the optimum is 3.
var claimsBesideLabels = []struct {
	claims, flags string
	code          int
}{
	{`"lowerBound": 15, "optimal": true`, "", exitRejected},
	{`"LowerBound": 4`, "", exitRejected},
	{`"lower-bound": 4`, "", exitRejected},
	{`"LB": 4`, "", exitRejected},
	{`"best_bound": "7/2"`, "", exitRejected},
	{`"optimal": true`, "", exitRejected},
	{`"is_optimal": "True"`, "", exitRejected},
	{`"Status": "OPTIMAL"`, "", exitRejected},
	{`"objective": 3`, "", exitRejected},
	{`"totalCost": 5`, "", exitRejected},
	{`"mipGap": 0`, "", exitRejected},
	{`"upperBound": 2`, "", exitRejected},
	{`"optimalValue": 4`, "", exitRejected},
	{`"stats": {"bounds": {"lb": 4}}`, "", exitRejected},
	{`"lb": 4, "seconds": 1`, "", exitRejected},
	{`"lb": 4, "seconds": 1`, "--ignore-keys=seconds", exitRejected},

	{`"objVal": 4, "lb": 3, "lowerBound": 3.0, "ub": 3, "optimal": false, "status": "feasible", "n": 4, "k": 1`, "", exitDone},
	{`"result": {"cost": 4}, "note": null`, "", exitDone},
	{`"runTime": 1, "stats": {"nodes": 5}`, "--ignore-keys=run_time,stats.nodes", exitDone},
	{`"stats": {"lb": 15}`, "--ignore-keys=stats", exitDone},
	{`"lowerBound": 15, "floor": 15`, "--ignore-claims", exitDone},
	{`"instance": "sha256:0", "cost": 1, "lower_bound": 15`, "--ignore-claims", exitDone},

	{`"floor": 15`, "", exitUndecided},
	{`"first": {"lower_bound": 15}`, "", exitUndecided},
	{`"stats": [{"lb": 15}]`, "", exitUndecided},
	{`"status": "solved"`, "", exitUndecided},
	{`"optimal": 1`, "", exitUndecided},
	{`"instance": "k4.json"`, "", exitUndecided},
	{`"instance": "sha256:0", "cost": 1, "lower_bound": 15`, "", exitUndecided},

	{`"lower_bound": 2, "lowerBound": 3`, "", exitBadInput},
	{`"cost": 4, "result": {"objective": 5}`, "", exitBadInput},
	{`"optimal": false, "status": "optimal"`, "", exitBadInput},
	{`"lb": "none"`, "", exitBadInput},
}

func TestCertifyPassesOverNoClaim(t *testing.T) {
	file := tempFile(t, "k4.json", completeFour)
	for _, c := range claimsBesideLabels {
		for _, form := range []string{`{"labels": [-1,-1,-1,-1], %s}`, `{"solution": {"Labels": [-1,-1,-1,-1], %s}}`} {
			if answer := fmt.Sprintf(form, c.claims); !strings.Contains(form, "solution") || !strings.Contains(c.flags, ".") {
				t.Run(answer, func(t *testing.T) {
					runWith(t.Context(), answer, append([]string{"certify", file, "-"}, strings.Fields(c.flags)...)...).expect(t, c.code)
				})
			}
		}
	}
}

func TestFuzzPassesOverNoClaim(t *testing.T) {
	file := tempFile(t, "k4.json", completeFour)
	for _, c := range claimsBesideLabels {
		// A solver that prints a malformed answer, or one about another instance, has a fault.
		if c.code == exitBadInput || c.code == exitUndecided && strings.Contains(c.claims, "sha256") {
			c.code = exitRejected
		}
		t.Run(c.claims, func(t *testing.T) {
			solver := process.Echo(`{"labels": [-1,-1,-1,-1], ` + c.claims + "}")
			run(t, append([]string{"fuzz", "--exec", solver, "--replay", file}, strings.Fields(c.flags)...)...).expect(t, c.code)
		})
	}
}

func TestCertifyReadsTheClaimsOfATable(t *testing.T) {
	file := tempFile(t, "k4.json", completeFour)
	const labels = "-1\n-1\n-1\n-1\n"
	beside := func(headings string, cells ...string) string {
		text := "cluster," + headings + "\n"
		for row := range 4 {
			text += "-1," + cells[row%len(cells)] + "\n"
		}
		return text
	}
	for answer, code := range map[string]int{
		"# made by hand\n" + labels:                          exitDone,
		"# cost: 4, lower bound = 3\n" + labels:              exitDone,
		"# cost: 4, lower bound = 15\n" + labels:             exitRejected,
		"# cost 3\n" + labels:                                exitRejected,
		"# optimal\n" + labels:                               exitRejected,
		"# status: optimal\n" + labels:                       exitRejected,
		"lowerBound: 15\nlabel\n" + labels:                   exitRejected,
		"objective,3\nrow,cluster\n1,-1\n2,-1\n3,-1\n4,-1\n": exitRejected,
		"# this is surely optimal\n" + labels:                exitUndecided,
		beside("margin", "7", "8"):                           exitDone,
		beside("cost,lb", "4,3"):                             exitDone,
		beside("cost,lb", "4,15"):                            exitRejected,
		beside("Lower Bound", "15", "", "", ""):              exitRejected,
		beside("optimal", "TRUE"):                            exitRejected,
		beside("cost", "1", "2"):                             exitUndecided,
		beside("my_bound", "15"):                             exitUndecided,
	} {
		t.Run(answer, func(t *testing.T) {
			runWith(t.Context(), answer, "certify", file, "-").expect(t, code)
			runWith(t.Context(), answer, "certify", file, "-", "--ignore-claims").expect(t, exitDone)
		})
	}
}

func TestTheDatasOwnWordsClaimNothing(t *testing.T) {
	file := tempFile(t, "shops.csv", "name,cost,ratio\nGap,1,2.5\nCostco,2,3.5\noptimal,9,9.5\n")
	for _, answer := range []string{"name,cost,ratio,cluster\nGap,1,2.5,0\nCostco,2,3.5,0\noptimal,9,9.5,0\n", "name,cluster\nGap,0\nCostco,0\noptimal,0\n"} {
		runWith(t.Context(), answer, "certify", file, "-", "--penalty=1", "--json").expect(t, exitDone, `"warnings":[]`)
	}
}

func TestOnlyAShareThatWasAskedForMustBeReached(t *testing.T) {
	twins := tempFile(t, "twins.csv", "x,y\n"+strings.Repeat("1,1\n", 60)) // they leave together or not at all
	run(t, "solve", twins, "--outliers", "50%").expect(t, exitUndecided, "no penalty was found", "Cost")
	run(t, "solve", twins, "--outliers", "5%").expect(t, exitUndecided)
	run(t, "solve", twins, "--outliers", "0%").expect(t, exitDone)
	run(t, "solve", twins).expect(t, exitDone, "outliers-missed")
}
