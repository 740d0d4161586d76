package symbolic

// Weight is the unknown weight of the pair i, j.
func Weight(i, j int) *Term {
	if i == j {
		return Int(0)
	}
	return Real("w", min(i, j), max(i, j))
}

// Penalty is the unknown penalty of i.
func Penalty(i int) *Term { return Real("p", i) }

// Pairs yields each pair i < j of n objects.
func Pairs(n int) func(yield func(i, j int) bool) {
	return func(yield func(i, j int) bool) {
		for i := range n {
			for j := i + 1; j < n; j++ {
				if !yield(i, j) {
					return
				}
			}
		}
	}
}

// NonNegativeData says that no weight or penalty of n objects is negative.
func NonNegativeData(n int) *Term {
	var facts []*Term
	for i := range n {
		facts = append(facts, Penalty(i).NonNegative())
	}
	for i, j := range Pairs(n) {
		facts = append(facts, Weight(i, j).NonNegative())
	}
	return All(facts...)
}

// Metric says that the weights of n objects are a metric, zeros allowed.
func Metric(n int) *Term {
	var facts []*Term
	for i, j := range Pairs(n) {
		facts = append(facts, Weight(i, j).NonNegative())
		for via := range n {
			if via != i && via != j {
				facts = append(facts, Weight(i, j).AtMost(Weight(i, via).Plus(Weight(via, j))))
			}
		}
	}
	return All(facts...)
}

// Between is w(A,B), summed over ordered pairs.
func Between(a, b []int) *Term {
	var terms []*Term
	for _, i := range a {
		for _, j := range b {
			terms = append(terms, Weight(i, j))
		}
	}
	return Sum(terms...)
}

// From is w(v,S).
func From(v int, set []int) *Term { return Between([]int{v}, set) }

// Inside is w(S).
func Inside(set []int) *Term {
	var terms []*Term
	for i, j := range Pairs(len(set)) {
		terms = append(terms, Weight(set[i], set[j]))
	}
	return Sum(terms...)
}

// Cost is the cost of one cluster among n objects, with unknown members.
func Cost(n int, member, penalty func(i int) *Term, weight func(i, j int) *Term) *Term {
	var terms []*Term
	for i := range n {
		terms = append(terms, If(member(i), Int(0), penalty(i)))
	}
	for i, j := range Pairs(n) {
		terms = append(terms, If(All(member(i), member(j)), weight(i, j), Int(0)))
	}
	return Sum(terms...)
}
