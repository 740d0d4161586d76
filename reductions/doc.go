// Package reductions reduces graph problems to min-sum clustering with outliers,
// and audits any reduction to it.
//
// [Clique] and [VertexCover] are those of Hassin and Or, "Min Sum Clustering with
// Penalties". They, [MaxCut] and [Colouring] map a [Graph] to an instance, and a
// clustering back. [ReadGraph] reads DIMACS and PACE files.
//
// An [Audit] holds a [Reduction] from any [Source] problem to its [Contract], on
// every small input, on random ones, or under go test -fuzz. A failure is shrunk.
// A [Property] does the same for any claim about graphs.
//
// Vertices count from 0, except in files.
package reductions
