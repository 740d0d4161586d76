//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func hasSIMD() bool { return cpu.X86.HasAVX2 && cpu.X86.HasFMA }

func (t *tile) addProduct(left *tile, right []float32, stride int) {
	addProductSSE(t, left, right[:(Width-1)*stride+Width], stride)
}

//go:noescape
func addProductSSE(t, left *tile, right []float32, stride int)
