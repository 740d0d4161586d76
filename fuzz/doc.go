// Package fuzz breaks wrong solvers of min-sum clustering with outliers.
//
// Wrap a solver as a [Solver], state its promises as [Options], and hand both
// to [Fuzz] or [Test]. Each answer must be a valid partition with an honest
// cost, within the promised ratio of the exact [Optimum]. A failure comes back
// as a shrunk [Counterexample]. Outside a test, use [Run], [Climb] and [Replay].
//
// [WithClaims] adds bounds and duals that have no certificate, [RunSeed] serves
// a randomised solver, and a [Domain] may go up to [MaxLargeObjects] objects.
// It has negative weights and rules only on request.
//
// For properties of your own, a [Domain] gives a gopter generator with its
// shrinker, and a decoder for native fuzzing. [Graphs] and [DecodeGraph] do the
// same for graphs.
//
// Finding no counterexample is a test, not a proof.
package fuzz
