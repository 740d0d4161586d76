package verify

import "github.com/minsum/minsum/spec"

// pricedCuts is the cuts of one step, indexed by the groups or cells they name.
type pricedCuts struct {
	*spec.Multipliers
	members  [][]cutMember
	masses   []int64 // per cell; nil if the cuts name groups
	perGroup int     // the cells listed for each group
}

// part is a group's weight in something that the cuts name.
type part struct{ named, weight int32 }

// cutMember is one place in one cut: Cuts[shape].Groups[index].
type cutMember struct{ shape, index int }

func newPricedCuts(m *spec.Multipliers, groups int) (p *pricedCuts, err error) {
	p = &pricedCuts{Multipliers: m}
	named, room := groups, int64(spec.MaxCutTotal)
	if len(m.Cells) > 0 || len(m.CellWeights) > 0 {
		if p.masses, err = cellMasses(m, groups); err != nil {
			return nil, err
		}
		p.perGroup = len(m.Cells) / groups
		named, room = len(p.masses), room/int64(p.perGroup)
	}
	if err := checkCuts(m.Cuts, named, room); err != nil {
		return nil, err
	}
	p.members = make([][]cutMember, named)
	for s, cuts := range m.Cuts {
		for t, member := range cuts.Groups {
			p.members[member] = append(p.members[member], cutMember{shape: s, index: t})
		}
	}
	return p, nil
}

// termsOf subtracts group g's part of price·t·(t−1) of each cut. It returns the
// term for g alone, and the row from which pairTerm reads those for g's pairs.
func (p *pricedCuts) termsOf(g int) (alone int64, row []int64) {
	if len(p.Cuts) == 0 {
		return 0, nil
	}
	row = make([]int64, len(p.members))
	if p.masses == nil {
		return p.subtractWhole(g, row), row
	}
	whole := make([]int64, len(row))
	for _, part := range p.partsOf(g) {
		cell, weight := part.named, int64(part.weight)
		clear(whole)
		alone += weight * floorDivide(p.subtractWhole(int(cell), whole), p.masses[cell])
		whole[cell] = 0
		for other, term := range whole {
			if term != 0 { // most pairs of cells share no cut
				row[other] += floorDivide(floorDivide(weight*term, p.masses[cell]), p.masses[other])
			}
		}
	}
	// Two cells may both draw g, so its pair with itself counts.
	return alone + pairTerm(row, p.partsOf(g)), row
}

// partsOf returns what the cuts know group g by: its cells, or itself, or nothing
// if there are no cuts.
func (p *pricedCuts) partsOf(g int) []part {
	if len(p.Cuts) == 0 {
		return nil
	} else if p.masses == nil {
		return []part{{int32(g), 1}}
	}
	parts := make([]part, p.perGroup)
	for t := range parts {
		parts[t] = part{p.Cells[g*p.perGroup+t], p.CellWeights[g*p.perGroup+t]}
	}
	return parts
}

// pairTerm returns the term between a row's group and another, of those parts.
func pairTerm(row []int64, parts []part) (term int64) {
	for _, part := range parts {
		term += int64(part.weight) * row[part.named]
	}
	return term
}

// subtractWhole does that for something that the cuts name, on a row with one
// term for each such thing. It spoils the row's term for the thing itself.
func (p *pricedCuts) subtractWhole(named int, row []int64) (alone int64) {
	for _, member := range p.members[named] {
		cuts := &p.Cuts[member.shape]
		size := cuts.Plus + cuts.Minus
		cut := member.index / size
		price, sign := cuts.Prices[cut], int64(1)
		if member.index%size >= cuts.Plus {
			sign = -1
		}
		alone -= price * (2*int64(cuts.Offset)*sign + 1 - sign)
		for position, h := range cuts.Groups[cut*size:][:size] {
			if position < cuts.Plus {
				row[h] -= price * sign
			} else {
				row[h] += price * sign
			}
		}
	}
	return alone
}

// floorDivide returns ⌊a/b⌋ for b > 0. Go's division rounds toward 0.
func floorDivide(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}
