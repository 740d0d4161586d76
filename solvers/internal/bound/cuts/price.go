package cuts

// Use makes the sets the board's cuts. Their prices are not read.
func (b *Board) Use(sets []Set) {
	if b.sets = sets; b.byRow != nil {
		b.listByRow()
	}
}

// Apply subtracts each priced cut from the half-weights and from the costs of its
// groups, and returns the constant part. The prices are the variables times the
// scales, in the order of the sets.
func (b *Board) Apply(half, variables, scales []float32) (constant float64) {
	if b.byRow != nil {
		return b.applyByRow(half, variables, scales)
	}
	clear(b.Costs)
	for _, set := range b.sets {
		if set.Shape == triangle {
			b.chargeTriangles(set, variables, scales)
		} else {
			constant -= float64(b.k*set.Offset*(set.Offset-1)) * b.charge(set, variables, scales)
		}
		variables, scales = variables[len(set.Prices):], scales[len(set.Prices):]
	}
	b.spreadCharges(half)
	return constant
}

func (b *Board) chargeTriangles(set Set, variables, scales []float32) {
	charges, stride := b.charges, int32(b.Stride)
	for c, variable := range variables[:len(set.Prices)] {
		price, groups := variable*scales[c], set.Groups[3*c:3*c+3]
		g, h, apex := groups[0], groups[1], groups[2]
		charges[g*stride+h] -= price
		charges[g*stride+apex] += price
		charges[h*stride+apex] += price
		b.Costs[apex] -= 2 * price
	}
}

// charge notes each pair's term at one of its two entries, and returns the sum of
// the prices.
func (b *Board) charge(set Set, variables, scales []float32) (prices float64) {
	for c, variable := range variables[:len(set.Prices)] {
		if variable == 0 {
			continue
		}
		price, groups := variable*scales[c], set.At(c)
		prices += float64(price)
		for position, g := range groups {
			b.Costs[g] -= price * set.alone(position)
			row, split, signed := b.charges[int(g)*b.Stride:], min(position, set.Plus), price*set.sign(position)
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
// pair, per pair of objects, added to half. It clears the charges.
func (b *Board) spreadCharges(half []float32) {
	copy(b.Priced, half)
	for g, inverse := range b.InverseSizes[:b.Count] {
		priced := b.Priced[g*b.Stride:][:g]
		for h, charge := range b.charges[g*b.Stride:][:g] {
			priced[h] += (charge + b.charges[h*b.Stride+g]) * inverse * b.InverseSizes[h]
			b.Priced[h*b.Stride+g] = priced[h]
		}
	}
	clear(b.charges)
}

// violation returns −Σ t·(t−1) over the clusters of the fractional clustering.
func (b *Board) violation(s Shape, groups []int32) float32 {
	sum := float32(b.k * s.Offset * (s.Offset - 1))
	for position, g := range groups {
		var with float32
		row, split := b.Slopes[int(g)*b.Stride:], min(position, s.Plus)
		for _, h := range groups[:split] {
			with += row[h]
		}
		for _, h := range groups[split:position] {
			with -= row[h]
		}
		sum += s.alone(position)*b.Shares[g] + 2*s.sign(position)*with
	}
	return -sum
}

// Gradient sets the slope of the formula along each scaled price, which is the
// violation of its cut.
func (b *Board) Gradient(scales, gradient []float32) {
	if b.byRow != nil {
		b.gradientByRow(scales, gradient)
		return
	}
	for _, set := range b.sets {
		count := len(set.Prices)
		b.fillViolations(set.Shape, set.Groups, scales[:count], gradient)
		gradient, scales = gradient[count:], scales[count:]
	}
	clear(gradient)
}

// fillViolations sets dst to the scaled violations of the cuts.
func (b *Board) fillViolations(s Shape, groups []int32, scales, dst []float32) {
	if s != triangle {
		for c, scale := range scales {
			dst[c] = scale * b.violation(s, groups[c*s.Size():][:s.Size()])
		}
		return
	}
	together, stride := b.Slopes, int32(b.Stride)
	for c, scale := range scales {
		g, h, apex := groups[3*c], groups[3*c+1], groups[3*c+2]
		dst[c] = 2 * scale * (together[g*stride+apex] + together[h*stride+apex] - together[g*stride+h] - b.Shares[apex])
	}
}
