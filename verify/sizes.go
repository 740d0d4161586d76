package verify

import "github.com/minsum/minsum/spec"

// masses holds the sizes that a node's decisions settle.
type masses struct {
	mass             []int64 // per group
	massOut, massAll int64   // of the objects decided out, and of all
}

// fits sets the masses. It reports false if they leave no clustering within the
// limits on sizes and on the outliers.
func (nd *node) fits() bool {
	rules, k := nd.instance.Rules(), int64(nd.instance.K())
	var massIn, heaviest int64 // of what must be in clusters
	nd.mass = make([]int64, len(nd.members))
	for i, g := range nd.groupOf {
		mass := nd.instance.Mass(i)
		if nd.massAll += mass; nd.out[i] {
			nd.massOut += mass
		} else if g != noGroup {
			if nd.mass[g] += mass; nd.in[i] {
				massIn, heaviest = massIn+mass, max(heaviest, nd.mass[g])
			}
		}
	}
	if most := rules.MaxOutliers; most != nil {
		if massIn = max(massIn, nd.massAll-*most); nd.massOut > *most {
			return false
		}
	}
	// The products k·MaxSize and k·MinSize could overflow.
	if most := rules.MaxSize; most != 0 && (heaviest > most || k <= (massIn-1)/most) {
		return false
	}
	return rules.MinSize == 0 || k <= min((nd.massAll-nd.massOut)/rules.MinSize, int64(len(nd.members)))
}

// checkRulePrices confirms that each price on a rule has its rule and its sign,
// and that it and the negative amounts keep the formula within 64 bits.
func checkRulePrices(m *spec.Multipliers, nd *node) error {
	rules := nd.instance.Rules()
	room := spec.MaxRowTotal / max(nd.massAll, rules.MinSize, rules.MaxSize, 1)
	switch {
	case scale(-nd.instance.Floor(), m.Shift) > spec.MaxRowTotal:
		return reject("limit", "the shift %d is too large for the negative weights and penalties", m.Shift)
	case m.OutlierPrice != 0 && rules.MaxOutliers == nil, len(m.Upper) != 0 && rules.MaxSize == 0, len(m.Lower) != 0 && rules.MinSize == 0:
		return reject("price", "there is a price on a limit that the instance does not have")
	case len(m.Upper) != 0 && len(m.Upper) != len(nd.members), len(m.Lower) != 0 && len(m.Lower) != len(nd.members):
		return reject("shape", "there are %d upper and %d lower prices for %d groups", len(m.Upper), len(m.Lower), len(nd.members))
	}
	for _, prices := range [][]int64{m.Upper, m.Lower, {m.OutlierPrice}} {
		for _, price := range prices {
			if price < 0 || price > room {
				return reject("price", "the price %d on a size or on the outliers is negative or too large", price)
			}
		}
	}
	return nil
}

// sizeTerms returns what the prices on sizes add to group g's own cost, and to
// its reduced weight for each unit of the other group's mass.
func (b *bound) sizeTerms(g int) (own, perMass int64) {
	rules := b.instance.Rules()
	if len(b.Upper) != 0 {
		own, perMass = b.Upper[g]*(b.mass[g]-rules.MaxSize), b.Upper[g]
	}
	if len(b.Lower) != 0 {
		own, perMass = own+b.Lower[g]*(rules.MinSize-b.mass[g]), perMass-b.Lower[g]
	}
	return own, perMass
}
