package relax

// applyCuts subtracts each priced cut from the half-weights and from the costs
// of its groups, and returns the constant part.
func (r *Relaxation) applyCuts(variables []float32) (constant float64) {
	clear(r.cutCosts)
	scales := r.priceScales
	for _, set := range r.cuts {
		if set.shape == triangle {
			r.chargeTriangles(set, variables, scales)
		} else {
			constant -= float64(r.node.K*set.offset*(set.offset-1)) * r.charge(set, variables, scales)
		}
		variables, scales = variables[len(set.prices):], scales[len(set.prices):]
	}
	if len(r.cuts) > 0 {
		r.spreadCharges()
	}
	return constant
}

func (r *Relaxation) chargeTriangles(set cutSet, variables, scales []float32) {
	charges, stride := r.charges, int32(r.stride)
	for c, variable := range variables[:len(set.prices)] {
		price, groups := variable*scales[c], set.groups[3*c:3*c+3]
		g, h, apex := groups[0], groups[1], groups[2]
		charges[g*stride+h] -= price
		charges[g*stride+apex] += price
		charges[h*stride+apex] += price
		r.cutCosts[apex] -= 2 * price
	}
}

// charge notes each pair's term at one of its two cells, and returns the sum of
// the prices.
func (r *Relaxation) charge(set cutSet, variables, scales []float32) (prices float64) {
	for c, variable := range variables[:len(set.prices)] {
		if variable == 0 {
			continue
		}
		price, groups := variable*scales[c], set.at(c)
		prices += float64(price)
		for position, g := range groups {
			r.cutCosts[g] -= price * set.alone(position)
			row, split, signed := r.charges[int(g)*r.stride:], min(position, set.plus), price*set.sign(position)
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

// spreadCharges moves the charges to both cells of each pair, per pair of
// objects. It goes block by block, so that the columns stay in the cache.
func (r *Relaxation) spreadCharges() {
	const block = 16
	charges, priced, stride := r.charges, r.priced, r.stride
	for top := 0; top < r.count; top += block {
		for left := 0; left <= top; left += block {
			inverses := r.inverseSizes[left:][:block]
			for g := top; g < top+block; g++ {
				rowCharges, row := charges[g*stride+left:][:block], priced[g*stride+left:][:block]
				inverse, mirror := r.inverseSizes[g], left*stride+g
				for t := range min(block, g-left) {
					amount := (rowCharges[t] + charges[mirror]) * inverse * inverses[t]
					row[t] += amount
					priced[mirror] = row[t]
					mirror += stride
				}
			}
		}
	}
	clear(charges)
}

// violation returns −Σ t·(t−1) over the clusters of the fractional clustering.
func (r *Relaxation) violation(s shape, groups []int32) float32 {
	sum := float32(r.node.K * s.offset * (s.offset - 1))
	for position, g := range groups {
		var with float32
		row, split := r.slopes[int(g)*r.stride:], min(position, s.plus)
		for _, h := range groups[:split] {
			with += row[h]
		}
		for _, h := range groups[split:position] {
			with -= row[h]
		}
		sum += s.alone(position)*r.shares[g] + 2*s.sign(position)*with
	}
	return -sum
}

func (r *Relaxation) cutGradient(gradient []float32) {
	together, stride, scales := r.slopes, int32(r.stride), r.priceScales
	for _, set := range r.cuts {
		if set.shape == triangle {
			for c := range set.prices {
				groups := set.groups[3*c : 3*c+3]
				g, h, apex := groups[0], groups[1], groups[2]
				gradient[c] = 2 * scales[c] * (together[g*stride+apex] + together[h*stride+apex] - together[g*stride+h] - r.shares[apex])
			}
		} else {
			for c := range set.prices {
				gradient[c] = scales[c] * r.violation(set.shape, set.at(c))
			}
		}
		gradient, scales = gradient[len(set.prices):], scales[len(set.prices):]
	}
	clear(gradient)
}
