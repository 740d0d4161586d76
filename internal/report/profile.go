package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/spec"
)

// mostTraits limits the columns that are named for a cluster or an object.
const mostTraits = 3

// Trait is a column in which a cluster differs from the other clusters, or an
// object from its nearest cluster.
type Trait struct {
	Column string `json:"column"`
	// Category is set for a column of words. The two values are then its share.
	Category string `json:"category,omitempty"`
	// Value is the cluster's mean, or the object's value, in the user's units.
	// Others is the mean of those that it differs from.
	Value  float64 `json:"value"`
	Others float64 `json:"others"`

	ofOne bool // it is about one object
}

func (t Trait) String() string {
	if t.Category != "" && t.ofOne {
		return fmt.Sprintf("%s %.40s, like %.0f%% of the cluster", t.Column, t.Category, 100*t.Others)
	}
	if t.Category != "" {
		return fmt.Sprintf("%s %.40s: %.0f%% against %.0f%%", t.Column, t.Category, 100*t.Value, 100*t.Others)
	}
	// As many digits as it takes to tell the two apart.
	digits := 3
	for digits < 15 && math.Abs(t.Value-t.Others) < math.Abs(t.Value)*math.Pow10(2-digits) {
		digits++
	}
	return fmt.Sprintf("%s %s against %s", t.Column, Rounded(t.Value, digits), Rounded(t.Others, digits))
}

// Rounded writes so many digits of a number, without an exponent if it is of
// everyday size.
func Rounded(x float64, digits int) string {
	if math.IsInf(x, 1) {
		return "∞"
	}
	text := strconv.FormatFloat(x, 'g', digits, 64)
	if size := math.Abs(x); size >= 1 && size < 1e15 {
		short, _ := strconv.ParseFloat(text, 64)
		return strconv.FormatFloat(short, 'f', -1, 64)
	}
	return text
}

// Profile describes one cluster.
type Profile struct {
	Cluster int `json:"cluster"`
	Size    int `json:"size"`
	// Central names the member whose distances to the others sum least, and
	// CentralRow counts its row from 0.
	Central    string `json:"central"`
	CentralRow int    `json:"central_row"`
	// Columns are those that set the cluster apart, the strongest first.
	Columns []Trait `json:"columns"`

	central int // the object
}

// tally sums up one column over some objects.
type tally struct {
	count, mean, squares float64 // squares is about the mean
	words                map[int]float64
}

func tallyOf(f prepare.Feature, objects []int) tally {
	t := tally{words: map[int]float64{}}
	for _, i := range objects {
		if x := f.Values[i]; !math.IsNaN(x) && f.Categories != nil {
			t.count++
			t.words[int(x)]++
		} else if !math.IsNaN(x) {
			t.count++
			step := x - t.mean
			t.mean += step / t.count
			t.squares += step * (x - t.mean)
		}
	}
	return t
}

// ranked is a trait with how much it matters.
type ranked struct {
	Trait
	strength float64
}

func strongest(candidates []ranked, least float64) []Trait {
	candidates = slices.DeleteFunc(candidates, func(r ranked) bool { return !(r.strength >= least && r.strength > 0) })
	slices.SortStableFunc(candidates, func(a, b ranked) int { return cmp.Compare(b.strength, a.strength) })
	traits := []Trait{}
	for _, r := range candidates[:min(len(candidates), mostTraits)] {
		traits = append(traits, r.Trait)
	}
	return traits
}

// Profiles describes each cluster in use. A lone one is set against the outliers.
// It leaves the central member unnamed.
func (c Clustering) Profiles(margins []Margin) []Profile {
	// A trait differs from the others by at least this share of the column's deviation.
	const leastDifference = 0.3
	clusters := c.clusters()
	var everyone []int
	for i, label := range c.Labels {
		if label != spec.Outlier || len(clusters) == 1 {
			everyone = append(everyone, i)
		}
	}
	candidates := make([][]ranked, len(clusters))
	for _, f := range c.Features {
		all := tallyOf(f, everyone)
		for at, cl := range clusters {
			if own := tallyOf(f, cl.members); own.count > 0 && own.count < all.count {
				candidates[at] = append(candidates[at], contrast(f, own, all))
			}
		}
	}
	profiles := make([]Profile, len(clusters))
	for at, cl := range clusters {
		central := slices.MinFunc(cl.members, func(i, j int) int { return cmp.Compare(margins[i].Pays, margins[j].Pays) })
		profiles[at] = Profile{Cluster: cl.label, Size: len(cl.members), Columns: strongest(candidates[at], leastDifference), central: central}
	}
	return profiles
}

// contrast sets some objects against the rest of all.
func contrast(f prepare.Feature, own, all tally) ranked {
	rest, r := all.count-own.count, ranked{Trait: Trait{Column: f.Name}}
	if f.Categories == nil {
		r.Value, r.Others = own.mean, all.mean+(all.mean-own.mean)*own.count/rest
		r.strength = math.Abs(r.Value-r.Others) / math.Sqrt(all.squares/all.count)
		return r
	}
	best := -1
	for word, count := range own.words {
		share, others := count/own.count, (all.words[word]-count)/rest
		// Half is the largest deviation that a category can have.
		if strength := 2 * (share - others); strength > r.strength || strength == r.strength && word < best {
			best, r = word, ranked{Trait{f.Name, f.Categories[word], share, others, false}, strength}
		}
	}
	return r
}

// Far returns, for each of the objects, the columns that put it far from its
// nearest cluster.
func (c Clustering) Far(objects []int, margins []Margin) [][]Trait {
	// A trait supplies at least this share of what the strongest does.
	const leastShare = 0.2
	clusters := c.clusters()
	tallies, traits := make([][]tally, len(clusters)), make([][]Trait, len(objects))
	var candidates []ranked
	for t, i := range objects {
		at, found := placeOf(clusters, margins[i].Nearest)
		if traits[t] = []Trait{}; !found {
			continue
		}
		for _, f := range c.Features[len(tallies[at]):] {
			tallies[at] = append(tallies[at], tallyOf(f, clusters[at].members))
		}
		stretch, most := c.stretch(i, tallies[at]), 0.0
		candidates = candidates[:0]
		for d, f := range c.Features {
			if near := tallies[at][d]; near.count > 0 && !math.IsNaN(f.Values[i]) {
				candidates = append(candidates, c.excess(f, f.Values[i], stretch, near))
				most = max(most, candidates[len(candidates)-1].strength)
			}
		}
		traits[t] = strongest(candidates, leastShare*most)
	}
	return traits
}

// stretch gives an object the length of a cluster's mean, where only its
// direction counts.
func (c Clustering) stretch(i int, near []tally) float64 {
	if c.Distance != prepare.Cosine {
		return 1
	}
	var own, theirs float64
	for d, f := range c.Features {
		own, theirs = math.Hypot(own, f.Values[i]), math.Hypot(theirs, near[d].mean)
	}
	return theirs / own
}

// excess ranks a value by what it adds to the distance from a cluster.
func (c Clustering) excess(f prepare.Feature, x, stretch float64, near tally) ranked {
	if f.Categories != nil {
		share := near.words[int(x)] / near.count
		return ranked{Trait{f.Name, f.Categories[int(x)], 1, share, true}, 1 - share}
	}
	side := math.Abs(x*stretch-near.mean) * f.Scale
	if c.Distance != spec.Manhattan && c.Distance != prepare.Gower {
		side *= side
	}
	return ranked{Trait{Column: f.Name, Value: x, Others: near.mean}, side}
}
