// Package prepare reads and writes the files of min-sum clustering.
//
// [Read] turns a table of points, a distance matrix, or an ARFF, TSPLIB, PHYLIP
// or JSON file into a [Dataset], and [ReadLabels] reads another tool's
// clustering of it. [WriteInstance] saves an instance as JSON. A [Document] is a
// certificate as a file holds it.
//
// Numbers are read as exact decimals, so a file gives the same instance on every
// machine. Where a file is ambiguous, the error names the field of [Options]
// that settles it, by its JSON key in backticks: `drop_missing`, or `header=no`
// with a value. docs/input.md describes every format and limit.
package prepare
