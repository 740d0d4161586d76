package verify

import "slices"

// shortSquare limits the squared length of vectors whose entries go two to a word.
const shortSquare = 1<<31 - 1

// products multiplies the groups' vectors. With X = 2³², the product of a₀ + a₁X
// and b₁ + b₀X is a₀b₁ + (a₀b₀ + a₁b₁)X in 64 bits. So where the vectors are
// short, each multiplication takes two entries.
type products struct {
	vectors     [][]int32
	left, right [][]int64 // nil unless every vector is short
}

func newProducts(vectors [][]int32) products {
	p := products{vectors: vectors}
	if slices.ContainsFunc(vectors, func(vector []int32) bool { return dot(vector, vector) > shortSquare }) {
		return p
	}
	for _, vector := range vectors {
		words := (len(vector) + 7) / 8 * 4
		left, right := make([]int64, words), make([]int64, words)
		for d, entry := range vector {
			left[d/2] += int64(entry) << (d % 2 * 32)
			right[d/2] += int64(entry) << (32 - d%2*32)
		}
		p.left, p.right = append(p.left, left), append(p.right, right)
	}
	return p
}

func (p *products) of(g, h int) (sum int64) {
	if p.left == nil {
		return dot(p.vectors[g], p.vectors[h])
	}
	for a, b := p.left[g], p.right[h]; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		sum += a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3]
	}
	// By Cauchy–Schwarz both sums are within ±shortSquare, so rounding drops the low one.
	return (sum + 1<<31) >> 32
}

// dot takes the shorter vector to go on with zeros.
func dot(a, b []int32) (sum int64) {
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		sum += int64(a[0])*int64(b[0]) + int64(a[1])*int64(b[1]) + int64(a[2])*int64(b[2]) + int64(a[3])*int64(b[3])
	}
	for t := range min(len(a), len(b)) {
		sum += int64(a[t]) * int64(b[t])
	}
	return sum
}
