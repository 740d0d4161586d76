//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		measure, lower, below, sumRoots = measureAVX2, lowerVector, belowAVX2, sumRootsAVX2
		bend, mean = bendAVX2, meanAVX2
	}
}

func lowerVector(l *Lowering, distances, reaches, spreads, drifts []float32) {
	lowerAVX2(l, distances, reaches, spreads, drifts, &[...]float32{1, excess, longest})
}

//go:noescape
func measureAVX2(r *Ruler, dst, point, packed []float32)

//go:noescape
func lowerAVX2(l *Lowering, distances, reaches, spreads, drifts []float32, constants *[3]float32)

//go:noescape
func belowAVX2(values []float32, limit float32) (count, total float32)

//go:noescape
func sumRootsAVX2(point, packed []float64) float64

//go:noescape
func bendAVX2(s *Sphere, chords []float32, constants *[7]float32)

//go:noescape
func meanAVX2(m *Mean, dst, point, packed []float32)
