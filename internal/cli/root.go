// Package cli is the minsum command line. Each command has a file of its own
// and a line in [commands].
//
// A command reads cmd.InOrStdin, prints results to cmd.OutOrStdout and notes to
// cmd.ErrOrStderr, and stops when cmd.Context ends. The error that it returns
// sets the exit code: see [exitError].
package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

// version is set by the linker in "make dist".
var version string

func commands() []*cobra.Command {
	return []*cobra.Command{
		// Help lists them in alphabetical order.
		newSolveCommand(),
		newVerifyCommand(),
		newCertifyCommand(),
		newCheckLPCommand(),
		newDescribeCommand(),
		newSweepCommand(),
		newAssignCommand(),
		newReduceCommand(),
		newSplitCommand(),
		newJoinCommand(),
		newAuditCommand(),
		newAuditReductionCommand(),
		newExportCommand(),
		newFuzzCommand(),
		newWorstCaseCommand(),
	}
}

// Main runs the process's command line and returns its exit code. The first
// interrupt asks the command to wrap up; the second ends the process.
func Main() int {
	// Never touched, this keeps a small heap from being collected at every step of a search or a check.
	defer runtime.KeepAlive(make([]byte, 32<<20))
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	// A closed terminal must end a child in another process group, unless under nohup.
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
	}
	// Ctrl-C ends the reader of a pipe too. A write to it must then fail, and not end
	// the process before its files are written. Ignoring would pass on to children.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, restore := signal.NotifyContext(context.Background(), signals...)
	// Wrappers such as timeout(1) deliver one interrupt twice in quick succession.
	context.AfterFunc(ctx, func() { time.AfterFunc(200*time.Millisecond, restore) })
	return Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

// Run runs one command line, given without the program's name, and returns
// its exit code.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, cancel := context.WithCancel(ctx) // so that nothing goes on reading stdin
	defer cancel()
	results := &stickyWriter{Writer: stdout}
	root := newRootCommand()
	root.SetArgs(append([]string{}, args...)) // cobra reads os.Args in place of nil
	root.SetIn(stdin)
	root.SetOut(results)
	root.SetErr(stderr)
	err := keepDisagreement(root.ExecuteContext(ctx))
	if err == nil && results.err != nil {
		err = fmt.Errorf("printing the result: %w", results.err)
	}
	return exitCodeOf(err, stderr)
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "minsum",
		Short: "Cluster with outliers, and prove how good the answer is",
		Long: `minsum puts each object in one of at most k clusters, or leaves it out. It pays
the distance of every pair that shares a cluster and a penalty for every
outlier. Each answer comes with a checked lower bound on the best possible cost.

Exit codes: 0 done or verified; 1 rejected, or a counterexample found;
2 bad usage or input; 3 undecided.`,
		Example: `  minsum solve points.csv -k 3 --certificate proof.json --report report.html
  minsum verify points.csv proof.json -k 3
  minsum certify points.csv kmeans-labels.csv -k 3 --penalty 54`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("minsum {{.Version}}\n")
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(commands()...)
	return root
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nSee '%s --help'", err, cmd.CommandPath())
}

// arguments requires exactly the named arguments, and names a missing one.
func arguments(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usageError(cmd, fmt.Errorf("the argument %s is missing", names[len(args)]))
		case len(args) > len(names):
			return usageError(cmd, fmt.Errorf("unexpected argument %q", args[len(names)]))
		}
		return nil
	}
}

// stickyWriter remembers a failed write, so that a command that printed its
// result to a full disk does not exit with 0.
type stickyWriter struct {
	io.Writer
	err error
}

func (w *stickyWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if w.err == nil {
		w.err = err
	}
	return n, err
}
