package cases

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// Reduced is what "minsum reduce --solve" has checked, and what it took.
type Reduced struct {
	Vertices int     `json:"vertices"`
	Edges    int     `json:"edges"`
	Value    float64 `json:"value"`
	Bound    float64 `json:"bound"`
	Status   string  `json:"status"`

	Usage            Usage `json:"-"`
	CertificateBytes int64 `json:"-"`
}

// Reduce solves the case's Problem with any further flags, and writes a certificate.
func (m Minsum) Reduce(ctx context.Context, c Case, flags ...string) (result Reduced, err error) {
	folder, err := os.MkdirTemp("", "minsum-case-")
	if err != nil {
		return Reduced{}, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	certificate := filepath.Join(folder, "certificate.json")
	stdout, usage, err := Execute(ctx, "", string(m), slices.Concat([]string{"reduce", c.Problem, c.Path, "--solve", "--json", "--certificate", certificate}, flags)...)
	const undecided = 3
	if exit, exited := errors.AsType[*exec.ExitError](err); err != nil && (!exited || exit.ExitCode() != undecided) {
		return Reduced{}, err
	}
	if err := json.Unmarshal(stdout, &result); err != nil {
		return Reduced{}, fmt.Errorf("the output of minsum reduce: %w", err)
	}
	file, err := os.Stat(certificate)
	if err != nil {
		return Reduced{}, err
	}
	result.Usage, result.CertificateBytes = usage, file.Size()
	return result, nil
}
