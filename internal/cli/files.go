package cli

import (
	"bufio"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
)

// stdinPath stands for standard input in place of a file name.
const stdinPath = "-"

// source returns a file, or stdin for "-".
func source(cmd *cobra.Command, path string) minsum.Source {
	if path == stdinPath {
		return minsum.Stream("stdin", interruptibleStdin(cmd))
	}
	return minsum.File(path)
}

// interruptibleStdin yields to Ctrl-C, although a read from a terminal or a
// pipe may block.
func interruptibleStdin(cmd *cobra.Command) io.Reader {
	r, w := io.Pipe()
	context.AfterFunc(cmd.Context(), func() { w.CloseWithError(context.Canceled) })
	go func() {
		_, err := io.Copy(w, cmd.InOrStdin())
		w.CloseWithError(err)
	}()
	return r
}

// readInput opens a file, or stdin for "-", and hands it to parse with the
// name that messages should use.
func readInput[T any](cmd *cobra.Command, path string, parse func(r io.Reader, name string) (T, error)) (T, error) {
	if path == stdinPath {
		return parse(interruptibleStdin(cmd), "stdin")
	}
	file, err := os.Open(path)
	if err != nil {
		var none T
		return none, fmt.Errorf("cannot read %s: %w", path, withoutPath(err))
	}
	defer file.Close()
	return parse(file, path)
}

func checkInputs(paths ...string) error {
	if first := slices.Index(paths, stdinPath); first >= 0 && slices.Contains(paths[first+1:], stdinPath) {
		return errors.New("only one input can come from stdin")
	}
	return nil
}

// checkOutputs finds, before any long work, an output that cannot be written,
// that is also an input, or that is named twice. It ignores empty paths.
func checkOutputs(inputs []string, outputs ...string) error {
	for i, output := range outputs {
		if output == "" {
			continue
		}
		if output == stdinPath {
			return errors.New("an output needs a file name, not -; use /dev/stdout to print it")
		}
		target, existing := resolveOutput(output)
		for _, input := range inputs {
			if isInput(input, existing) {
				return fmt.Errorf("cannot write %s: that would overwrite the input %s", output, input)
			}
		}
		if isStream(existing) {
			continue
		}
		for _, earlier := range outputs[:i] {
			if earlier != "" && sameFile(earlier, output) {
				return fmt.Errorf("cannot write %s: it is named for two outputs", output)
			}
		}
		probe, err := createBeside(target, existing)
		if err == nil {
			err = errors.Join(probe.Close(), os.Remove(probe.Name()))
		}
		if err != nil {
			return fmt.Errorf("cannot write %s: %w", output, withoutPath(err))
		}
	}
	return nil
}

// isInput reports whether an output is the regular file behind an input, which
// the shell may have put on stdin.
func isInput(input string, output fs.FileInfo) bool {
	read, err := os.Stat(input)
	if input == stdinPath {
		read, err = os.Stdin.Stat()
	}
	return err == nil && output != nil && output.Mode().IsRegular() && os.SameFile(read, output)
}

func sameFile(a, b string) bool {
	targetA, infoA := resolveOutput(a)
	targetB, infoB := resolveOutput(b)
	return targetA == targetB || infoA != nil && infoB != nil && os.SameFile(infoA, infoB)
}

// resolveOutput follows links, so that a write replaces a link's target and not
// the link. The information is nil if nothing is there yet.
func resolveOutput(path string) (string, fs.FileInfo) {
	existing, _ := os.Stat(path)
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target, existing
	}
	if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		return filepath.Join(folder, filepath.Base(path)), existing
	}
	return path, existing
}

// isStream reports a device, a pipe or the process's own output, which must be
// written in place.
func isStream(existing fs.FileInfo) bool {
	if existing == nil || existing.IsDir() {
		return false
	}
	stdout, err := os.Stdout.Stat()
	return !existing.Mode().IsRegular() || err == nil && os.SameFile(existing, stdout)
}

func createBeside(target string, existing fs.FileInfo) (*os.File, error) {
	mode := fs.FileMode(0o666)
	if existing != nil {
		if existing.IsDir() {
			return nil, errors.New("it is a folder")
		}
		if mode = existing.Mode().Perm(); mode&0o200 == 0 {
			return nil, errors.New("it is read-only")
		}
	}
	name := filepath.Join(filepath.Dir(target), ".minsum-"+rand.Text())
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

// writeFile writes a file atomically: it has its old content or all of the new.
// An empty path writes nothing.
func writeFile(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	var err error
	if target, existing := resolveOutput(path); isStream(existing) {
		err = writeStream(path, write)
	} else {
		err = replaceFile(target, existing, write)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, withoutPath(err))
	}
	return nil
}

func writeStream(path string, write func(io.Writer) error) error {
	stream, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return errors.Join(writeBuffered(stream, write), stream.Close())
}

func replaceFile(target string, existing fs.FileInfo, write func(io.Writer) error) error {
	draft, err := createBeside(target, existing)
	if err != nil {
		return err
	}
	// Waiting for the disk takes longer than a small solve, so it is kept for
	// when a power cut could destroy the old content.
	if err = writeBuffered(draft, write); err == nil && existing != nil {
		keepAccess(draft, existing)
		err = draft.Sync()
	}
	if err = errors.Join(err, draft.Close()); err == nil {
		err = os.Rename(draft.Name(), target)
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // the first error is the one to report
	}
	return err
}

func writeBuffered(w io.Writer, write func(io.Writer) error) error {
	buffered := bufio.NewWriter(w)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// withoutPath drops the name of a temporary file, or one already given.
func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// printJSON prints a command's result as one line of JSON.
func printJSON[T any](cmd *cobra.Command, result T) error {
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}
