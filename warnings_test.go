package minsum_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/testkit"
)

// labelled is a table of measurements, and the class of each row.
type labelled struct {
	table   string
	classes []string
	scaled  bool
}

func (l labelled) groups() int { return len(slices.Compact(slices.Sorted(slices.Values(l.classes)))) }

// separateBells draws normal groups of those sizes, whose centres are at least 7 deviations apart.
func separateBells(rng *rand.Rand, dimension int, sizes ...int) (l labelled) {
	var centres [][]float64
	var table strings.Builder
	for len(centres) < len(sizes) {
		centre := make([]float64, dimension)
		for d := range centre {
			centre[d] = rng.Float64() * 14 * math.Sqrt(float64(len(sizes))/float64(dimension)*2)
		}
		if slices.ContainsFunc(centres, func(other []float64) bool {
			var squares float64
			for d := range other {
				squares += (other[d] - centre[d]) * (other[d] - centre[d])
			}
			return squares < 49
		}) {
			continue
		}
		for range sizes[len(centres)] {
			var cells []string
			for _, x := range centre {
				cells = append(cells, strconv.FormatFloat(x+rng.NormFloat64(), 'f', 3, 64))
			}
			table.WriteString(strings.Join(cells, ",") + "\n")
			l.classes = append(l.classes, fmt.Sprint(len(centres)))
		}
		centres = append(centres, centre)
	}
	l.table = table.String()
	return l
}

// readLabelled takes the class from the last column of an ARFF file.
func readLabelled(tb testing.TB, path string) labelled {
	l := labelled{scaled: true}
	var table strings.Builder
	for line := range strings.Lines(string(testkit.Must(os.ReadFile(testkit.Shared(tb, path))))) {
		if at := strings.LastIndex(line, ","); at > 0 && !strings.ContainsAny(line[:1], "%@") {
			table.WriteString(line[:at] + "\n")
			l.classes = append(l.classes, strings.TrimSpace(line[at+1:]))
		}
	}
	l.table = table.String()
	return l
}

// tally sets the warning beside the truth. A class is cut if a fifth of it, and
// at least ten rows, are in each of two clusters.
type tally struct{ cut, hits, whole, falseAlarms int }

func (t *tally) add(tb testing.TB, l labelled, k int) {
	p := testkit.Must(minsum.Read(tb.Context(), text(l.table), options{K: k, Penalty: "inf", Distance: "euclidean", Standardize: l.scaled}))
	r := testkit.Must(minsum.Solve(tb.Context(), p, minsum.SolveOptions{Algorithm: minsum.Local}))
	parts, cut, warned := map[string][]int{}, false, 0
	for row, label := range r.Labels() {
		if parts[l.classes[row]] == nil {
			parts[l.classes[row]] = make([]int, k)
		}
		parts[l.classes[row]][label]++
	}
	for _, counts := range parts {
		size := 0
		for _, count := range counts {
			size += count
		}
		slices.Sort(counts)
		cut = cut || counts[k-2] >= max(10, size/5)
	}
	if slices.ContainsFunc(r.Warnings(), func(w minsum.Warning) bool { return w.Code == "split-cluster" }) {
		warned = 1
	}
	if cut {
		t.cut, t.hits = t.cut+1, t.hits+warned
	} else {
		t.whole, t.falseAlarms = t.whole+1, t.falseAlarms+warned
	}
}

var splitTrials = map[string]func(tb testing.TB, t *tally, rng *rand.Rand){
	"like sizes": func(tb testing.TB, t *tally, rng *rand.Rand) {
		k := 2 + rng.IntN(5)
		t.add(tb, separateBells(rng, 2+rng.IntN(7), slices.Repeat([]int{15 + rng.IntN(130)}, k)...), k)
	},
	"k too large": func(tb testing.TB, t *tally, rng *rand.Rand) {
		k := 2 + rng.IntN(4)
		t.add(tb, separateBells(rng, 2+rng.IntN(7), slices.Repeat([]int{60 + rng.IntN(130)}, k)...), k+1)
	},
	"one large group": func(tb testing.TB, t *tally, rng *rand.Rand) {
		k := 2 + rng.IntN(3)
		t.add(tb, separateBells(rng, 2+rng.IntN(7), append(slices.Repeat([]int{20 + rng.IntN(30)}, k-1), 400)...), k)
	},
	"no groups": func(tb testing.TB, t *tally, rng *rand.Rand) {
		l := separateBells(rng, 2+rng.IntN(7), 50+rng.IntN(400))
		for row := range l.classes {
			l.classes[row] = fmt.Sprint(row) // there is no group to cut
		}
		t.add(tb, l, 2+rng.IntN(3))
	},
}

func runTrials(tb testing.TB, name string, count int) (t tally) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range count {
		splitTrials[name](tb, &t, rng)
	}
	return t
}

func TestTheSplitWarningIsRareAndRight(t *testing.T) {
	for name := range splitTrials {
		if got := runTrials(t, name, 15); got.falseAlarms > 1 || 3*got.hits < 2*got.cut {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

// BenchmarkSplitWarning gives the figures in docs/analysis.md.
func BenchmarkSplitWarning(b *testing.B) {
	for name := range splitTrials {
		b.Run(name, func(b *testing.B) { b.Logf("%+v", runTrials(b, name, 100)) })
	}
	for _, path := range []string{"labelled/aggregation", "labelled/sizes3", "labelled/thy", "labelled/zoo", "points/s-set1"} {
		b.Run(filepath.Base(path), func(b *testing.B) {
			var t tally
			l := readLabelled(b, "data/"+path+".arff")
			t.add(b, l, l.groups())
			b.Logf("%+v", t)
		})
	}
}
