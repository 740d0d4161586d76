package search

import (
	"maps"
	"math"
	"slices"

	"github.com/minsum/minsum/spec"
)

// Like is an earlier clustering, with a label for each object. One below
// [spec.Outlier] marks an object that is new.
type Like []int

// Start returns a clustering to search from, in which new objects are outliers.
func (earlier Like) Start(k int) []int {
	start := slices.Clone(earlier)
	for i, label := range start {
		if label < 0 || label >= k {
			start[i] = spec.Outlier
		}
	}
	return start
}

// Renumber returns the certificate with its clusters numbered so that the most
// objects keep their labels. A cluster with no forerunner gets an unused number
// if there is one below k.
func (earlier Like) Renumber(c *spec.Certificate, k int) *spec.Certificate {
	if earlier == nil {
		return c
	}
	shared, current, former := map[[2]int]int64{}, map[int]bool{}, map[int]bool{}
	for i, label := range earlier.Start(k) {
		shared[[2]int{c.Labels[i], label}]++
		current[c.Labels[i]], former[label] = true, true
	}
	delete(current, spec.Outlier)
	delete(former, spec.Outlier)
	clusters, numbers := slices.Sorted(maps.Keys(current)), slices.Sorted(maps.Keys(former))
	for number := 0; number < k && len(numbers) < len(former)+len(clusters); number++ {
		if !former[number] {
			numbers = append(numbers, number)
		}
	}
	places := cheapestMatching(len(clusters), len(numbers), func(cluster, number int) int64 {
		if number >= len(former) {
			return -1
		}
		return -shared[[2]int{clusters[cluster], numbers[number]}] * int64(len(clusters)+1)
	})
	renumbered, to := *c, map[int]int{spec.Outlier: spec.Outlier}
	for cluster, place := range places {
		to[clusters[cluster]] = numbers[place]
	}
	renumbered.Labels = make([]int, len(c.Labels))
	for i, label := range c.Labels {
		renumbered.Labels[i] = to[label]
	}
	if c.Star != nil {
		renumbered.Star = &spec.Star{Centres: make([]int, 1+slices.Max(slices.Collect(maps.Values(to)))), Cost: c.Star.Cost}
		for _, cluster := range clusters {
			renumbered.Star.Centres[to[cluster]] = c.Star.Centres[cluster]
		}
	}
	return &renumbered
}

// cheapestMatching gives each row a column of its own, by the Hungarian method.
func cheapestMatching(rows, columns int, cost func(row, column int) int64) []int {
	// One more column stands for the row that is being added.
	owner, before := slices.Repeat([]int{-1}, columns+1), make([]int, columns)
	rowPrice, columnPrice := make([]int64, rows), make([]int64, columns+1)
	for row := range rows {
		slack, seen, at := slices.Repeat([]int64{math.MaxInt64}, columns), make([]bool, columns+1), columns
		for owner[at] = row; owner[at] >= 0; {
			from, next := owner[at], -1
			seen[at] = true
			for column := range columns {
				if seen[column] {
					continue
				}
				if reduced := cost(from, column) - rowPrice[from] - columnPrice[column]; reduced < slack[column] {
					slack[column], before[column] = reduced, at
				}
				if next < 0 || slack[column] < slack[next] {
					next = column
				}
			}
			step := slack[next]
			for column, reached := range seen {
				if reached {
					rowPrice[owner[column]] += step
					columnPrice[column] -= step
				} else {
					slack[column] -= step
				}
			}
			at = next
		}
		for ; at != columns; at = before[at] {
			owner[at] = owner[before[at]]
		}
	}
	places := make([]int, rows)
	for column, row := range owner[:columns] {
		if row >= 0 {
			places[row] = column
		}
	}
	return places
}
