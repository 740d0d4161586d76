//go:build !purego

package kernel

// hasSIMD is true, as Go requires NEON of every ARM64 processor.
func hasSIMD() bool { return true }
