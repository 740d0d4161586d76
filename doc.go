// Package minsum splits objects into at most k clusters and some outliers, and
// proves how near the best possible the answer is. A clustering pays the
// distance of each pair that shares a cluster, and a penalty for each outlier.
//
// The user states the problem, solvers search, and the checker confirms:
//
//	problem, err := minsum.Read(ctx, minsum.File("points.csv"), minsum.ReadOptions{K: 3})
//	result, err := minsum.Solve(ctx, problem, minsum.SolveOptions{})
//
// [Certify] bounds another tool's clustering, and [Verify] checks a saved
// certificate. Each gives a [Result], which exists only for claims that the
// checker has accepted. [Sweep] varies k and the penalty, and [Export] writes
// the problem for another solver. A result explains itself, with
// [Result.Profiles], [Result.Scores] and [Result.Warnings], and [Result.Assign]
// labels new rows.
//
// Errors and notes name an option in backticks, by its key in a certificate:
// `drop_missing` is the field DropMissing, and `header=no` sets Header to "no".
package minsum
