package main

import (
	"slices"
	"time"

	"github.com/minsum/minsum/tools/internal/cases"
)

// The targets that all but the large trials share.
const (
	maxExcess      = 1e-4 // of the cost over the best known
	maxCertificate = 50e6
	maxMemory      = 1e9
	// processNoise is by how much two starts of a process may differ.
	processNoise = 5 * time.Millisecond
)

// trial is one run of solve and verify, and its targets.
type trial struct {
	cases.Case
	suite string
	large bool
	flags []string

	gap           float64       // a fraction; 0 asks for a proof of optimality
	solve, verify time.Duration // 0 for no target
	timeLimit     time.Duration // may be passed by 10%, plus the time to check
}

func publicTrials(public, hard []cases.Case) []trial {
	var byDefault, tight, quick []trial
	for _, c := range public {
		byDefault = append(byDefault, trial{Case: c, suite: "default", gap: 0.02, timeLimit: 10 * time.Second})
		tight = append(tight, trial{
			Case: c, suite: "tight", flags: []string{"--time-limit", "60s", "--gap", "0"}, gap: c.TargetGapPercent / 100, timeLimit: time.Minute,
		})
		switch c.Name {
		case "iris-3":
			quick = append(quick, trial{Case: c, suite: "quick", flags: []string{"--gap", "8%"}, gap: 0.08, solve: 200 * time.Millisecond})
		case "s-set1-15":
			quick = append(quick, trial{Case: c, suite: "quick", flags: []string{"--gap", "3%"}, gap: 0.03, solve: 5 * time.Second, verify: 2 * time.Second})
		}
	}
	trials := slices.Concat(byDefault, tight, quick)
	for _, c := range hard {
		trials = append(trials, trial{
			Case: c, suite: "hard", flags: []string{"--time-limit", "30s", "--gap", "0"}, gap: c.TargetGapPercent / 100, timeLimit: 30 * time.Second,
		})
	}
	return trials
}

func ruledTrials(ruled []cases.Case) (trials []trial) {
	for _, c := range ruled {
		trials = append(trials, trial{Case: c, suite: "rules", flags: []string{"--time-limit", "60s", "--gap", "0"}, solve: c.TargetTime})
	}
	return trials
}

func memory(r cases.Result) int64 { return max(r.Solve.Memory, r.Verify.Memory) }

// missed names the targets that the result does not meet.
func (t trial) missed(r cases.Result) []string {
	var names []string
	excess, certificate, mostMemory := t.allowances()
	for _, target := range []struct {
		name   string
		missed bool
	}{
		{"cost", t.BestKnown > 0 && r.Cost > t.BestKnown*(1+excess)},
		{"gap", r.Gap > t.gap},
		{"solve time", t.solve > 0 && r.Solve.Time > t.solve},
		{"time limit", t.timeLimit > 0 && r.Solve.Time > t.timeLimit*11/10+r.Verify.Time},
		{"verify time", t.verify > 0 && r.Verify.Time > t.verify || r.Verify.Time > r.Solve.Time+processNoise},
		{"certificate", r.CertificateBytes > certificate},
		{"memory", memory(r) > mostMemory},
	} {
		if target.missed {
			names = append(names, target.name)
		}
	}
	return names
}
