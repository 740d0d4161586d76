// Package prepare turns a table into an instance.
//
// [Prepare] makes a [Dataset] of what package table has read, and [ReadLabels]
// reads another tool's clustering of it.
//
// Numbers are read as exact decimals, so a file gives the same instance on every
// machine. Where a file is ambiguous, the error names the field of [Options]
// that settles it, by its JSON key in backticks: `drop_missing`, or `header=no`
// with a value. docs/input.md describes every format and limit.
package prepare
