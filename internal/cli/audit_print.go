package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/minsum/minsum/audit"
	"github.com/minsum/minsum/internal/report"
)

func verdictCounts(results []audit.Result) string {
	counts := map[audit.Verdict]int{}
	for _, r := range results {
		counts[r.Verdict]++
	}
	var parts []string
	for _, verdict := range []audit.Verdict{audit.Proved, audit.Checked, audit.Tested, audit.Conditional, audit.Refuted, audit.Unproved, audit.Undecided} {
		if counts[verdict] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[verdict], verdict))
		}
	}
	return report.Count(len(results), "claim") + ": " + strings.Join(parts, ", ") + "."
}

func printVerdicts(w io.Writer, results []audit.Result) error {
	const reasonLength = 80
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Claim\tVerdict\tSeverity\tEvidence")
	for _, r := range results {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", r.ID, r.Verdict, r.Severity, printable(report.Shorten(r.Reason, reasonLength)))
	}
	fmt.Fprintf(table, "\n%s\n\"minsum audit CLAIM\" shows a claim's statement, erratum and evidence.\n", verdictCounts(results))
	return table.Flush()
}

func printEvidence(w io.Writer, results []audit.Result) {
	var paragraphs [][]report.Fact
	add := func(facts ...report.Fact) {
		paragraphs = append(paragraphs, slices.DeleteFunc(facts, func(f report.Fact) bool { return f.Text == "" }))
	}
	for _, r := range results {
		add(fact("Claim", "%s", r.ID), fact("Statement", "%s", r.Statement), fact("Conditions", "%s", r.Conditions),
			fact("Verdict", "%s", r.Verdict), fact("Evidence", "%s", r.Reason), fact("Theorem", "%s", r.Theorem),
			fact("Severity", "%s", r.Severity), fact("Erratum", "%s", r.Erratum), fact("Missing", "%s", r.Missing), fact("Instead", "%s", r.Instead))
		for _, e := range r.Evidence {
			outcome := strings.TrimSuffix(string(e.Outcome)+": "+e.Scope, ": ")
			add(fact("Check", "%s: %s", e.Role, e.Check), fact("  Outcome", "%s", outcome), fact("  Detail", "%s", e.Detail))
		}
	}
	printFacts(w, paragraphs...)
}

func printVerdictsAsMarkdown(w io.Writer, results []audit.Result) {
	cell := strings.NewReplacer("|", `\|`, "*", `\*`, "_", `\_`, "<", "&lt;").Replace
	fmt.Fprintf(w, "## Verdicts\n\n%s\n\n| Claim | Statement | Conditions | Verdict | Evidence |\n|---|---|---|---|---|\n", verdictCounts(results))
	for _, r := range results {
		fmt.Fprintf(w, "| `%s` | %s | %s | **%s** | %s |\n", r.ID, cell(r.Statement), cell(r.Conditions), r.Verdict, cell(printable(fullReason(r))))
	}
	fmt.Fprint(w, "\n## What stays open\n\n| Claim | The step that is missing | The theorem that serves instead |\n|---|---|---|\n")
	for _, r := range results {
		if r.Missing != "" {
			fmt.Fprintf(w, "| `%s` | %s | `%s` |\n", r.ID, cell(r.Missing), r.Instead)
		}
	}
	fmt.Fprint(w, "\n## Errata\n\n| Claim | Severity | Erratum |\n|---|---|---|\n")
	for _, r := range results {
		if r.Erratum != "" {
			fmt.Fprintf(w, "| `%s` | %s | %s |\n", r.ID, r.Severity, cell(r.Erratum))
		}
	}
}

// fullReason says which check the numbers of a counterexample come from.
func fullReason(r audit.Result) string {
	at := slices.IndexFunc(r.Evidence, func(e audit.Evidence) bool { return e.Role == "statement" && e.Outcome == audit.Refuted })
	if at < 0 || r.Verdict == audit.Undecided {
		return r.Reason
	}
	return r.Evidence[at].Check + ": " + r.Reason
}
