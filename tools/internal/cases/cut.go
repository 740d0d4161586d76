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

// Cut is what "minsum reduce max-cut --solve" has checked, and what it took.
type Cut struct {
	Vertices   int   `json:"vertices"`
	Edges      int   `json:"edges"`
	Cut        int64 `json:"cut"`
	UpperBound int64 `json:"upper_bound"`

	Usage            Usage `json:"-"`
	CertificateBytes int64 `json:"-"`
}

// MaxCut solves the case's graph with any further flags, and writes a certificate.
func (m Minsum) MaxCut(ctx context.Context, c Case, flags ...string) (result Cut, err error) {
	folder, err := os.MkdirTemp("", "minsum-case-")
	if err != nil {
		return Cut{}, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	certificate := filepath.Join(folder, "certificate.json")
	stdout, usage, err := Execute(ctx, "", string(m), slices.Concat([]string{"reduce", "max-cut", c.Path, "--solve", "--json", "--certificate", certificate}, flags)...)
	const notProvedMaximum = 3
	if exit, exited := errors.AsType[*exec.ExitError](err); err != nil && (!exited || exit.ExitCode() != notProvedMaximum) {
		return Cut{}, err
	}
	if err := json.Unmarshal(stdout, &result); err != nil {
		return Cut{}, fmt.Errorf("the output of minsum reduce: %w", err)
	}
	file, err := os.Stat(certificate)
	if err != nil {
		return Cut{}, err
	}
	result.Usage, result.CertificateBytes = usage, file.Size()
	return result, nil
}
