// Package reductions holds the two hardness reductions of Hassin and Or, "Min
// Sum Clustering with Penalties", and a way to audit any reduction like them.
//
// [Clique] and [VertexCover] map a [Graph] to a clustering instance, and a
// clustering back to vertices. [ReadGraph] reads DIMACS and PACE files.
//
// To audit a reduction of your own, implement [CliqueReduction] or
// [CoverReduction], make a [Property] of it, and run that on every small graph,
// on random graphs, or under go test -fuzz. A failure is a shrunk
// [Counterexample].
//
// Vertices count from 0, except in files.
package reductions
