package fuzz

import (
	"errors"
	"math"
	"slices"

	"github.com/minsum/minsum/spec"
)

// ErrInfeasible says that no clustering obeys an instance's rules.
var ErrInfeasible = errors.New("no clustering obeys the rules")

// noCost is the least cost of no clustering at all.
const noCost = math.MaxInt64

// ruledOptimum splits every set of objects into clusters that the rules allow,
// and then chooses the outliers.
func (s *subsets) ruledOptimum() (cost int64, labels []int, err error) {
	n, rules := s.in.N(), s.in.Rules()
	everyone, leftOut := 1<<n-1, s.least[0]
	sizes := make([]int64, 1<<n)
	for set := 1; set <= everyone; set++ {
		sizes[set] = sizes[set^1<<last(set)] + s.in.Mass(last(set))
		if sizes[set] < rules.MinSize || rules.MaxSize != 0 && sizes[set] > rules.MaxSize || !linksAllow(rules.Links, set, false) {
			s.together[set] = noCost
		}
	}
	// split[c][set] is the least cost of the set in c clusters, all of them used if there is a least size.
	split := [][]int64{slices.Repeat([]int64{noCost}, 1<<n)}
	split[0][0] = 0
	for clusters := 1; clusters <= min(s.in.K(), n+1); clusters++ {
		costs := make([]int64, 1<<n)
		if rules.MinSize != 0 {
			costs[0] = noCost
		}
		for set := 1; set <= everyone; set++ {
			if costs[set] = s.together[set]; clusters > 1 {
				costs[set], _ = s.splitLast(split[clusters-1], set)
			}
		}
		split = append(split, costs)
	}
	cost, kept, clusters := noCost, 0, len(split)-1
	for set, inside := range split[clusters] {
		out := everyone ^ set
		if inside != noCost && inside+leftOut[out] < cost && (rules.MaxOutliers == nil || sizes[out] <= *rules.MaxOutliers) && linksAllow(rules.Links, out, true) {
			cost, kept = inside+leftOut[out], set
		}
	}
	if cost == noCost {
		return cost, nil, ErrInfeasible
	}
	labels = slices.Repeat([]int{spec.Outlier}, n)
	for kept != 0 {
		clusters--
		_, cluster := s.splitLast(split[clusters], kept)
		for kept ^= cluster; cluster != 0; cluster ^= 1 << last(cluster) {
			labels[last(cluster)] = clusters
		}
	}
	return cost, spec.Renumber(labels), nil
}

// splitLast returns the least cost of a set, given those with one cluster fewer,
// and the cluster that its last object then has.
func (s *subsets) splitLast(fewer []int64, set int) (cost int64, cluster int) {
	object := 1 << last(set)
	cost, others := noCost, set^object
	for company := others; ; company = (company - 1) & others {
		if own, rest := s.together[company|object], fewer[others^company]; own != noCost && rest != noCost && own+rest < cost {
			cost, cluster = own+rest, company|object
		}
		if company == 0 {
			return cost, cluster
		}
	}
}

// linksAllow reports whether a set may be one cluster, or else all the outliers.
func linksAllow(links []spec.Decision, set int, outliers bool) bool {
	for _, link := range links {
		first, second, allowed := set>>link.I&1 != 0, set>>link.J&1 != 0, true
		switch link.Relation {
		case spec.In:
			allowed = !outliers || !first
		case spec.Out:
			allowed = outliers || !first
		case spec.Together:
			allowed = !first && !second || first && second && !outliers
		case spec.Apart:
			allowed = outliers || !first || !second
		}
		if !allowed {
			return false
		}
	}
	return true
}
