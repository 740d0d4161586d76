// Package memory keeps the stages of reading a large matrix from piling up.
package memory

import "runtime/debug"

// large is the number of cells or bytes from which a collection is worth its time.
const large = 1 << 25

// Release returns garbage to the system, if the work in hand is large. Left to
// itself, the collector would let the file, its cells, their decimals and the
// integers all stand at once.
func Release(size int) {
	if size >= large {
		debug.FreeOSMemory()
	}
}
