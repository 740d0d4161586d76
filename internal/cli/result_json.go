package cli

import (
	"encoding/json"

	"github.com/minsum/minsum"
)

// resultJSON holds the keys that solve, verify and certify share.
type resultJSON struct {
	N       int         `json:"n"`
	K       int         `json:"k"`
	Penalty json.Number `json:"penalty,omitempty"`
	Columns []string    `json:"columns,omitempty"`
	distanceJSON
	Roles             []minsum.Column  `json:"roles,omitempty"`
	Cost              json.Number      `json:"cost"`
	LowerBound        json.Number      `json:"lower_bound"`
	Floor             json.Number      `json:"floor,omitempty"`
	Radius            json.Number      `json:"radius,omitempty"`
	Gap               float64          `json:"gap"`
	Status            string           `json:"status"`
	TrustsZ3          bool             `json:"trusts_z3"`
	CheckedLowerBound json.Number      `json:"checked_lower_bound"`
	Labels            []int            `json:"labels"`
	Warnings          []minsum.Warning `json:"warnings"`

	// These appear once the optimum is known or asked for.
	Optimum json.Number `json:"optimum,omitempty"`
	Ratio   float64     `json:"ratio,omitempty"`
	Z3      string      `json:"z3,omitempty"`
}

// explanationJSON holds the keys that solve and certify add.
type explanationJSON struct {
	Scores    []minsum.Score   `json:"scores"`
	Profiles  []minsum.Profile `json:"profiles"`
	FarRows   []minsum.FarRow  `json:"far_rows"`
	Estimated bool             `json:"scores_estimated"`
}

func newExplanationJSON(r *minsum.Result) explanationJSON {
	return explanationJSON{r.Scores(), r.Profiles(), r.FarRows(), r.Estimated()}
}

var oracleStates = map[minsum.Verdict]string{minsum.Proved: "solved", minsum.Undecided: "undecided"}

func newResultJSON(r *minsum.Result) resultJSON {
	p := r.Problem()
	keys := resultJSON{
		N: p.N(), K: p.K(), Penalty: ifKnown(p.Penalty()), Columns: p.Columns(), distanceJSON: newDistanceJSON(p), Roles: describedColumns(p),
		Cost: number(r.Cost()), LowerBound: number(r.LowerBound()), Gap: r.Gap(), Status: statusOf(r),
		TrustsZ3: r.LowerBound() != r.CheckedBound(), CheckedLowerBound: number(r.CheckedBound()),
		Labels: r.Labels(), Warnings: r.Warnings(), Optimum: ifKnown(r.Optimum()), Z3: oracleStates[r.OracleVerdict()],
	}
	for i, warning := range keys.Warnings {
		keys.Warnings[i].Text = withFlags(warning.Text)
	}
	if floor := r.Floor(); floor.Units != 0 {
		keys.Floor = number(floor)
	}
	if radius := p.Radius(); radius.Units != 0 {
		keys.Radius = number(radius)
	}
	if ratio := r.TrueRatio(); ratio != nil {
		keys.Ratio, _ = ratio.Float64()
	}
	return keys
}

// number writes an amount exactly, in the user's units.
func number(amount minsum.Amount) json.Number { return json.Number(amount.String()) }

func ifKnown(amount minsum.Amount, known bool) json.Number {
	if !known {
		return ""
	}
	return number(amount)
}

func statusOf(r *minsum.Result) string {
	if r.Optimal() {
		return "optimal"
	}
	return "bounded"
}
