package cases

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// Minsum is the path of the program under test.
type Minsum string

// Claim is what "minsum solve" and "minsum verify" print, in the user's units.
type Claim struct {
	N          int     `json:"n"`
	K          int     `json:"k"`
	Cost       float64 `json:"cost"`
	LowerBound float64 `json:"lower_bound"`
	Gap        float64 `json:"gap"` // a fraction
	Status     string  `json:"status"`
}

// Optimal reports whether the cost is proved to be the least.
func (c Claim) Optimal() bool { return c.Status == "optimal" }

// Result is a verified claim, and what it took.
type Result struct {
	Claim
	Solve, Verify    Usage
	CertificateBytes int64
}

// SolveAndVerify runs "minsum solve" with the case's options and any further
// flags, then "minsum verify" on its certificate. The two must agree.
func (m Minsum) SolveAndVerify(ctx context.Context, c Case, flags ...string) (result Result, err error) {
	folder, err := os.MkdirTemp("", "minsum-case-")
	if err != nil {
		return Result{}, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	certificate := filepath.Join(folder, "certificate.json")

	var solved Claim
	solve := slices.Concat([]string{"solve", c.Path, "--certificate", certificate}, c.Options, flags)
	if solved, result.Solve, err = m.claim(ctx, solve...); err != nil {
		return Result{}, err
	}
	if result.Claim, result.Verify, err = m.claim(ctx, append([]string{"verify", c.Path, certificate}, c.Options...)...); err != nil {
		return Result{}, err
	}
	if solved != result.Claim {
		return Result{}, fmt.Errorf("solve printed %+v, but verify printed %+v", solved, result.Claim)
	}
	file, err := os.Stat(certificate)
	if err != nil {
		return Result{}, err
	}
	result.CertificateBytes = file.Size()
	return result, nil
}

func (m Minsum) claim(ctx context.Context, arguments ...string) (claim Claim, usage Usage, err error) {
	stdout, usage, err := Execute(ctx, "", string(m), append(arguments, "--json")...)
	if err != nil {
		return Claim{}, usage, err
	}
	if err := json.Unmarshal(stdout, &claim); err != nil {
		return Claim{}, usage, fmt.Errorf("the output of minsum %s: %w", arguments[0], err)
	}
	return claim, usage, nil
}

// Export returns what "minsum export" prints for the case.
func (m Minsum) Export(ctx context.Context, c Case, format string) ([]byte, error) {
	model, _, err := Execute(ctx, "", string(m), append([]string{"export", c.Path, "--to", format}, c.Options...)...)
	return model, err
}
