package solvers

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/minsum/minsum/solvers/internal/store"
	"github.com/minsum/minsum/spec"
)

// ErrDisk marks a failure to write a proof to its checkpoint or temporary file, or to read it back.
var ErrDisk = store.ErrDisk

// Checkpoint is a folder that keeps one search, so that a later run can go on with
// it. A search saves there at least every 15 seconds in which a branch has ended.
type Checkpoint struct{ store *store.Store }

// OpenCheckpoint makes the folder if need be. It fails if another run holds it open.
func OpenCheckpoint(folder string) (*Checkpoint, error) {
	s, err := store.Open(folder)
	if err != nil {
		return nil, err
	}
	return &Checkpoint{s}, nil
}

// Close lets another run have the folder. A nil checkpoint has nothing to close.
func (c *Checkpoint) Close() error {
	if c == nil {
		return nil
	}
	return c.store.Close()
}

// claim fails before any work if the folder is for another problem.
func (c *Checkpoint) claim(in *spec.Instance, algorithm Algorithm) error {
	if !slices.Contains([]Algorithm{"", Auto, Exact}, algorithm) {
		return fmt.Errorf("`checkpoint` is for the algorithms auto and exact, not %s", algorithm)
	}
	_, err := c.store.Claim(owner(in, nil))
	return err
}

// owner names the problem of a checkpoint.
func owner(in *spec.Instance, path []spec.Decision) string {
	return fmt.Sprintf("%s %x", in.Hash(), sha256.Sum256(fmt.Append(nil, path)))
}
