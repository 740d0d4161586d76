//go:build !purego

package kernel

import "testing"

// narrow puts back the forms for AVX2 until the test ends.
func narrow(tb testing.TB) {
	tb.Helper()
	if !hasWide() {
		tb.Skip("those forms are in use already")
	}
	useSIMD()
	multiplyDense, normalise, project, eliminate = multiplyDenseByRows, normaliseByRows, projectByRows, eliminateByRows
	pushRoughly, scan = pushExactly, scanByRows
	tb.Cleanup(widen)
}

func TestTheFormsForAVX2(t *testing.T) {
	narrow(t)
	t.Run("vector", TestVectorKernelsMatchTheirPortableTwins)
	t.Run("sparse", TestSparseKernelsMatchTheirPortableTwins)
	t.Run("dense", TestDenseProductsMatchTheirDefinition)
	t.Run("rows", TestRowKernelsMatchTheirDefinitions)
	t.Run("sums", TestSumsPushAsASparseMatrixDoes)
	t.Run("scan", TestScanFindsThePeakWithoutEachRow)
}

func BenchmarkThinInAVX2(b *testing.B) {
	narrow(b)
	BenchmarkThin(b)
}
