package local

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/spec"
)

// units is an instance under rules, or a sample of one. A unit is the objects that
// must be together. Those that must be out are in none.
type units struct {
	k         int
	members   [][]int
	masses    []float64
	penalties []float64
	in        []bool  // it may not be out
	apart     [][]int // the units that it may not join
	// least and most limit the mass of the outliers, and then that of each cluster.
	least, most []float64
	meanMass    float64

	// row returns a unit's weights to all, read-only. It is nil if they are too many to read.
	row func(u int) []float32
}

// newUnits returns nil if the links contradict each other.
func newUnits(in *spec.Instance, k int) *units {
	n, rules := in.N(), in.Rules()
	first, isIn, isOut := firstIntegers(n), make([]bool, n), make([]bool, n)
	find := func(i int) int {
		for ; first[i] != i; i = first[i] {
			first[i] = first[first[i]]
		}
		return i
	}
	for _, link := range rules.Links {
		isIn[link.I] = isIn[link.I] || link.Relation == spec.In
		isOut[link.I] = isOut[link.I] || link.Relation == spec.Out
		if i, j := find(int(link.I)), find(int(link.J)); link.Relation == spec.Together {
			first[max(i, j)], isIn[link.I], isIn[link.J] = min(i, j), true, true
		}
	}
	u, unitOf, room := &units{k: k}, make([]int, n), math.Inf(1)
	if rules.MaxOutliers != nil {
		room = float64(*rules.MaxOutliers)
	}
	for i := range n {
		switch {
		case isOut[i] && isIn[i]:
			return nil
		case isOut[i]:
			room -= float64(in.Mass(i))
		case find(i) == i:
			unitOf[i] = len(u.members)
			u.add(i, float64(in.Mass(i)), float64(in.Penalty(i)), isIn[i])
		default:
			unitOf[i] = unitOf[find(i)]
			u.members[unitOf[i]] = append(u.members[unitOf[i]], i)
			u.masses[unitOf[i]] += float64(in.Mass(i))
		}
	}
	for _, link := range rules.Links {
		if a, b := unitOf[link.I], unitOf[link.J]; link.Relation == spec.Apart && !isOut[link.I] && !isOut[link.J] {
			if a == b {
				return nil
			}
			u.apart[a], u.apart[b] = append(u.apart[a], b), append(u.apart[b], a)
		}
	}
	for t, mass := range u.masses {
		u.in[t] = u.in[t] || mass > room
	}
	most := math.Inf(1)
	if rules.MaxSize != 0 {
		most = float64(rules.MaxSize)
	}
	u.limit(float64(rules.MinSize), most, room)
	return u
}

func (u *units) add(object int, mass, penalty float64, in bool) {
	u.members, u.masses, u.penalties = append(u.members, []int{object}), append(u.masses, mass), append(u.penalties, penalty)
	u.in, u.apart = append(u.in, in), append(u.apart, nil)
}

func (u *units) limit(least, most, room float64) {
	u.least, u.most = slices.Repeat([]float64{least}, u.k+1), slices.Repeat([]float64{most}, u.k+1)
	u.least[0], u.most[0] = 0, room
	for _, mass := range u.masses {
		u.meanMass += mass / float64(len(u.masses))
	}
	if u.meanMass == 0 {
		u.meanMass = 1
	}
}

// sample returns some objects as units, with stored weights, and limits in proportion.
func (u *units) sample(in *spec.Instance, objects []int) *units {
	isIn, s := make([]bool, in.N()), &units{k: min(u.k, len(objects))}
	for t, members := range u.members {
		for _, i := range members {
			isIn[i] = u.in[t]
		}
	}
	var mass float64
	for _, i := range objects {
		s.add(i, float64(in.Mass(i)), float64(in.Penalty(i)), isIn[i])
		mass += float64(in.Mass(i))
	}
	share := max(mass, 1) / (u.meanMass * float64(len(u.members)))
	s.limit(math.Floor(share*u.least[1]), math.Ceil(share*u.most[1]), math.Ceil(share*u.most[0]))
	s.tabulate(in.Weights(), float32(in.N())/float32(len(objects)))
	return s
}

// tabulate stores the weights between units, times the factor.
func (u *units) tabulate(weights *spec.Weights, factor float32) {
	n := len(u.members)
	table := make([]float32, n*n)
	for a, members := range u.members {
		for b, others := range u.members[:a] {
			var sum int64
			for _, i := range members {
				for _, j := range others {
					sum += weights.At(i, j)
				}
			}
			table[a*n+b], table[b*n+a] = float32(sum)*factor, float32(sum)*factor
		}
	}
	u.row = func(a int) []float32 { return table[a*n:][:n] }
}

// readOnDemand works out each row when it is asked for, by one thread at a time.
func (u *units) readOnDemand(c *cloud.Cloud) {
	columns := c.Columns(slices.Concat(u.members...))
	byObject, row := make([]float32, columns.Stride()), make([]float32, len(u.members))
	u.row = func(a int) []float32 {
		clear(row)
		for _, i := range u.members[a] {
			columns.Fill(byObject, i, 0, 1)
			at := 0
			for b, members := range u.members {
				for range members {
					row[b] += byObject[at]
					at++
				}
			}
		}
		row[a] = 0
		return row
	}
}

// byUnit gives each unit the label of its first object, if there are any labels.
func (u *units) byUnit(labels []int) []int {
	if labels == nil || len(labels) > 0 && slices.Max(labels) >= u.k {
		return nil
	}
	byUnit := make([]int, len(u.members))
	for t, members := range u.members {
		byUnit[t] = labels[members[0]]
	}
	return byUnit
}

func (u *units) byObject(labels []int, n int) []int {
	byObject := slices.Repeat([]int{spec.Outlier}, n)
	for t, members := range u.members {
		for _, i := range members {
			byObject[i] = labels[t]
		}
	}
	return byObject
}
