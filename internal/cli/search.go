package cli

import (
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
)

// searchFlags say how long and how hard to search.
type searchFlags struct {
	limit   timeLimit
	gap     share
	seed    uint64
	threads uint16
}

func (f *searchFlags) register(cmd *cobra.Command, limit time.Duration) {
	f.gap = minsum.DefaultGap
	cmd.Flags().Var(&f.gap, "gap", "stop at this proved gap; 0 asks for a proof of optimality")
	f.registerEffort(cmd, limit, "end after about this long, with the best result so far; by default a large file gets longer")
}

// registerEffort leaves out --gap, which is then 0.
func (f *searchFlags) registerEffort(cmd *cobra.Command, limit time.Duration, limitUsage string) {
	f.limit = timeLimit(limit)
	cmd.Flags().Var(&f.limit, "time-limit", limitUsage)
	cmd.Flags().Uint64Var(&f.seed, "seed", 0, "pick other random choices with this `number`")
	cmd.Flags().Uint16Var(&f.threads, "threads", 0, "use at most this `number` of threads (default all)")
}

// begin returns the options, and shows progress until end is called.
func (f *searchFlags) begin(cmd *cobra.Command, outliers *float64) (o minsum.SearchOptions, end func()) {
	status := startProgress(cmd.ErrOrStderr(), "searching")
	status.logSoon(cmd)
	o = minsum.SearchOptions{Outliers: outliers, Gap: new(float64(f.gap)), Seed: f.seed, Threads: int(f.threads), Progress: status.follow}
	if cmd.Flags().Changed("time-limit") {
		o.TimeLimit = time.Duration(f.limit)
	}
	if f.threads == 0 || int(f.threads) >= runtime.GOMAXPROCS(0) {
		return o, status.stop
	}
	// The checker and the report have no option for threads.
	before := runtime.GOMAXPROCS(int(f.threads))
	return o, func() {
		status.stop()
		runtime.GOMAXPROCS(before)
	}
}
