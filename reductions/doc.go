// Package reductions reduces graph problems to min-sum clustering with outliers,
// and audits any reduction to it.
//
// [Clique] and [VertexCover] are those of Hassin and Or, "Min Sum Clustering with
// Penalties". They, [Colouring], [MaxCut], [Bisection], [Partition] and [Modularity]
// map a [Graph] to an instance, and a clustering back. [QUBO] does so for a
// quadratic function. [ReadGraph] and [ReadQUBO] read their files.
//
// An [Audit] holds a [Reduction] from any [Source] problem to its [Contract], on
// every small input, on random ones, or under go test -fuzz. A failure is shrunk.
// A [Property] does the same for any claim about graphs.
//
// Vertices count from 0, except in files.
package reductions
