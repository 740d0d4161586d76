// Package parallel spreads independent pieces of work over several threads.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Threads returns how many threads to use when a caller asks for requested,
// where 0 means all.
func Threads(requested int) int {
	if available := runtime.GOMAXPROCS(0); requested <= 0 || requested > available {
		return available
	}
	return requested
}

// For calls work once for each index below count, and waits for all the calls.
// Calls with the same worker number, which is below threads, never overlap.
func For(threads, count int, work func(worker, index int)) {
	if threads <= 1 || count <= 1 {
		for index := range count {
			work(0, index)
		}
		return
	}
	var (
		next    atomic.Int64
		running sync.WaitGroup
	)
	drain := func(worker int) {
		for index := int(next.Add(1)) - 1; index < count; index = int(next.Add(1)) - 1 {
			work(worker, index)
		}
	}
	for worker := 1; worker < min(threads, count); worker++ {
		running.Go(func() { drain(worker) })
	}
	drain(0)
	running.Wait()
}

// Scratch returns one slice of the given length for each worker.
func Scratch[T any](threads, length int) [][]T {
	slices := make([][]T, max(threads, 1))
	for worker := range slices {
		slices[worker] = make([]T, length)
	}
	return slices
}
