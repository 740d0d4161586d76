package relax

import (
	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/parallel"
)

// applyCuts subtracts each priced cut from the half-weights and from the costs
// of its groups, and returns the constant part.
func (b *board) applyCuts(cuts []cutSet, half, variables, scales []float32) (constant float64) {
	clear(b.cutCosts)
	for _, set := range cuts {
		if set.shape == triangle {
			b.chargeTriangles(set, variables, scales)
		} else {
			constant -= float64(b.k*set.offset*(set.offset-1)) * b.charge(set, variables, scales)
		}
		variables, scales = variables[len(set.prices):], scales[len(set.prices):]
	}
	b.spreadCharges(half)
	return constant
}

func (b *board) chargeTriangles(set cutSet, variables, scales []float32) {
	charges, stride := b.charges, int32(b.stride)
	for c, variable := range variables[:len(set.prices)] {
		price, groups := variable*scales[c], set.groups[3*c:3*c+3]
		g, h, apex := groups[0], groups[1], groups[2]
		charges[g*stride+h] -= price
		charges[g*stride+apex] += price
		charges[h*stride+apex] += price
		b.cutCosts[apex] -= 2 * price
	}
}

// charge notes each pair's term at one of its two entries, and returns the sum of
// the prices.
func (b *board) charge(set cutSet, variables, scales []float32) (prices float64) {
	for c, variable := range variables[:len(set.prices)] {
		if variable == 0 {
			continue
		}
		price, groups := variable*scales[c], set.at(c)
		prices += float64(price)
		for position, g := range groups {
			b.cutCosts[g] -= price * set.alone(position)
			row, split, signed := b.charges[int(g)*b.stride:], min(position, set.plus), price*set.sign(position)
			for _, h := range groups[:split] {
				row[h] -= signed
			}
			for _, h := range groups[split:position] {
				row[h] += signed
			}
		}
	}
	return prices
}

// spreadCharges sets the priced half-weights: the charges of both entries of each
// pair, per pair of objects, added to half. It goes block by block, so that the
// columns stay in the cache, and clears the charges.
func (b *board) spreadCharges(half []float32) {
	const block = kernel.Width
	charges, priced, stride := b.charges, b.priced, b.stride
	parallel.For(b.threads, stride/block, func(_, index int) {
		top := stride - (index+1)*block // the longest first
		var mirrored [block][block]float32
		for left := 0; left <= top; left += block {
			for t := range block {
				mirrored[t] = [block]float32(charges[(left+t)*stride+top:])
			}
			inverses := (*[block]float32)(b.inverseSizes[left:])
			for u := range block {
				at, inverse := (top+u)*stride+left, b.inverseSizes[top+u]
				own, from, to := (*[block]float32)(charges[at:]), (*[block]float32)(half[at:]), (*[block]float32)(priced[at:])
				for t := range block {
					mirrored[t][u] = from[t] + (own[t]+mirrored[t][u])*inverse*inverses[t]
					to[t] = mirrored[t][u]
				}
				clear(own[:])
			}
			for t := range block {
				at := (left+t)*stride + top
				*(*[block]float32)(priced[at:]), *(*[block]float32)(charges[at:]) = mirrored[t], [block]float32{}
			}
		}
	})
}

// violation returns −Σ t·(t−1) over the clusters of the fractional clustering.
func (b *board) violation(s shape, groups []int32) float32 {
	sum := float32(b.k * s.offset * (s.offset - 1))
	for position, g := range groups {
		var with float32
		row, split := b.slopes[int(g)*b.stride:], min(position, s.plus)
		for _, h := range groups[:split] {
			with += row[h]
		}
		for _, h := range groups[split:position] {
			with -= row[h]
		}
		sum += s.alone(position)*b.shares[g] + 2*s.sign(position)*with
	}
	return -sum
}

func (b *board) cutGradient(cuts []cutSet, scales, gradient []float32) {
	const batch = 2048
	for _, set := range cuts {
		count := len(set.prices)
		parallel.For(b.threads, (count+batch-1)/batch, func(_, index int) {
			first, end := index*batch, min(count, (index+1)*batch)
			b.fillViolations(set.shape, set.groups[first*set.size():], scales[first:end], gradient[first:end])
		})
		gradient, scales = gradient[count:], scales[count:]
	}
	clear(gradient)
}

// fillViolations sets dst to the scaled violations of the cuts.
func (b *board) fillViolations(s shape, groups []int32, scales, dst []float32) {
	if s != triangle {
		for c, scale := range scales {
			dst[c] = scale * b.violation(s, groups[c*s.size():][:s.size()])
		}
		return
	}
	together, stride := b.slopes, int32(b.stride)
	for c, scale := range scales {
		g, h, apex := groups[3*c], groups[3*c+1], groups[3*c+2]
		dst[c] = 2 * scale * (together[g*stride+apex] + together[h*stride+apex] - together[g*stride+h] - b.shares[apex])
	}
}
