//go:build !purego

package kernel

// hasSIMD is true, as Go requires NEON of every ARM64 processor.
func hasSIMD() bool { return true }

// widen does nothing, as NEON has one width.
func widen() {}
