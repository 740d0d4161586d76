package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
)

// checkpointFlag names the folder that keeps a search, if there is one.
type checkpointFlag string

func (f *checkpointFlag) register(cmd *cobra.Command) {
	cmd.Flags().StringVar((*string)(f), "checkpoint", "", "keep the search in this `folder`, so that the same command goes on from there")
}

// open returns nil without the flag.
func (f checkpointFlag) open(cmd *cobra.Command) (*minsum.Checkpoint, error) {
	if f != "" {
		return minsum.OpenCheckpoint(string(f))
	} else if cmd.Flags().Changed("checkpoint") { // an unset variable in a script, most likely
		return nil, errors.New("--checkpoint needs the name of a folder")
	}
	return nil, nil
}

// writeProof is [writeFile] for the work of a search. If the file's disk is full
// and no checkpoint has that work, it tries the temporary folder.
func writeProof(path string, write func(io.Writer) error, checkpoint *minsum.Checkpoint) error {
	err := writeFile(path, write)
	if err == nil {
		return nil
	} else if _, existing := resolveOutput(path); isStream(existing) {
		return err
	} else if checkpoint != nil {
		return fmt.Errorf("%w\nthe checkpoint keeps the search, so make room and run the same command again", err)
	}
	spare, unmade := os.CreateTemp("", "minsum-*.proof")
	if unmade != nil {
		return err
	}
	if errors.Join(writeBuffered(spare, write), spare.Close()) != nil {
		_ = os.Remove(spare.Name()) // the first error is the one to report
		return err
	}
	return fmt.Errorf("%w\nit is kept as %s instead", err, spare.Name())
}
