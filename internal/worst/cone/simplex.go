package cone

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// vertex is a basis of the dual simplex method. Each vector has one more entry
// than there are unknowns, which is the point's denominator and 0 for a ray.
type vertex struct {
	objective []int64
	point     []int64
	// Ray j leaves the row tight[j], and keeps the other tight rows tight.
	rays  [][]int64
	tight []int
}

// origin takes the first rows to be those of x ≥ 0.
func origin(objective []int64) vertex {
	n := len(objective)
	v := vertex{objective: objective, point: make([]int64, n+1)}
	v.point[n] = 1
	for j := range n {
		v.rays, v.tight = append(v.rays, make([]int64, n+1)), append(v.tight, j)
		v.rays[j][j] = 1
	}
	return v
}

// solve moves to the least point that meets every row, given that the rows before
// the first are met now. Bland's rule keeps it from cycling.
func (c *Cone) solve(first int) (found bool, err error) {
	var a Arithmetic
	for !a.Overflow {
		at := first + slices.IndexFunc(c.rows[first:], func(row Inequality) bool { return a.slack(row, c.at.point) < 0 })
		if at < first {
			break
		}
		slopes := make([]int64, len(c.at.rays))
		for j, ray := range c.at.rays {
			slopes[j] = a.Dot(c.rows[at].Form, ray)
		}
		ray := c.at.cheapestRay(&a, slopes)
		if ray < 0 {
			rows, multipliers := c.farkas(&a, at, slopes)
			if a.Overflow {
				break
			}
			return false, checkEmpty(rows, multipliers)
		}
		c.at, first = c.at.pivot(&a, at, ray, slopes, a.slack(c.rows[at], c.at.point)), 0
	}
	if a.Overflow {
		return false, ErrOverflow
	}
	return true, nil
}

// cheapestRay returns the ray that mends a row at the least price, or −1 if none does.
func (v vertex) cheapestRay(a *Arithmetic, slopes []int64) int {
	best, bestPrice := -1, int64(0)
	for j, slope := range slopes {
		if slope <= 0 {
			continue
		}
		price := a.Dot(v.objective, v.rays[j])
		if best >= 0 {
			if ours, theirs := a.Mul(price, slopes[best]), a.Mul(bestPrice, slope); ours > theirs || ours == theirs && v.tight[j] > v.tight[best] {
				continue
			}
		}
		best, bestPrice = j, price
	}
	return best
}

func (v vertex) pivot(a *Arithmetic, row, ray int, slopes []int64, slack int64) vertex {
	along := v.rays[ray]
	next := vertex{v.objective, a.cancel(slopes[ray], v.point, slack, along), slices.Clone(v.rays), slices.Clone(v.tight)}
	for j, slope := range slopes {
		if j != ray && slope != 0 {
			next.rays[j] = a.cancel(slopes[ray], v.rays[j], slope, along)
		}
	}
	next.tight[ray] = row
	return next
}

// farkas weighs the tight rows so that they cancel a row that no ray mends.
func (c *Cone) farkas(a *Arithmetic, at int, slopes []int64) (rows []Inequality, multipliers []*big.Int) {
	rows, multipliers = []Inequality{c.rows[at]}, []*big.Int{big.NewInt(1)}
	for j, slope := range slopes {
		if slope == 0 {
			continue
		}
		row := c.rows[c.at.tight[j]]
		multiplier := new(big.Int).Mul(multipliers[0], big.NewInt(-slope))
		if own := a.Dot(row.Form, c.at.rays[j]); own != 1 {
			for _, earlier := range multipliers {
				earlier.Mul(earlier, big.NewInt(own))
			}
		}
		rows, multipliers = append(rows, row), append(multipliers, multiplier)
	}
	return rows, multipliers
}

// Arithmetic is that of int64, and remembers whether any result was wrong.
type Arithmetic struct{ Overflow bool }

// Mul returns x·y.
func (a *Arithmetic) Mul(x, y int64) int64 {
	if high, low := bits.Mul64(uint64(max(x, -x)), uint64(max(y, -y))); high != 0 || low > math.MaxInt64 {
		a.Overflow = true
	}
	return x * y
}

// Add returns x + y. The least int64 counts as an overflow, as it has no negative.
func (a *Arithmetic) Add(x, y int64) int64 {
	sum := x + y
	if (sum^x)&(sum^y) < 0 || sum == math.MinInt64 {
		a.Overflow = true
	}
	return sum
}

// Dot returns the value of a form at a point.
func (a *Arithmetic) Dot(form, point []int64) (sum int64) {
	for i, coefficient := range form {
		if coefficient != 0 {
			sum = a.Add(sum, a.Mul(coefficient, point[i]))
		}
	}
	return sum
}

// Combine returns x·u + y·v.
func (a *Arithmetic) Combine(x int64, u []int64, y int64, v []int64) []int64 {
	sum := make([]int64, max(len(u), len(v)))
	for i, entry := range u {
		sum[i] = a.Mul(x, entry)
	}
	for i, entry := range v {
		sum[i] = a.Add(sum[i], a.Mul(y, entry))
	}
	return sum
}

func (a *Arithmetic) slack(row Inequality, point []int64) int64 {
	if row.Strict {
		return a.Add(a.Dot(row.Form, point), -point[len(row.Form)])
	}
	return a.Dot(row.Form, point)
}

// cancel returns x·u − y·v in its lowest terms, for a positive x.
func (a *Arithmetic) cancel(x int64, u []int64, y int64, v []int64) []int64 {
	factors := Reduce([]int64{x, -y})
	return Reduce(a.Combine(factors[0], u, factors[1], v))
}

// Reduce divides the entries by their greatest common divisor, in place.
func Reduce(entries []int64) []int64 {
	var divisor int64
	for _, entry := range entries {
		for entry != 0 {
			divisor, entry = entry, divisor%entry
		}
		if divisor = max(divisor, -divisor); divisor == 1 {
			return entries
		}
	}
	for i := range entries {
		entries[i] /= max(1, divisor)
	}
	return entries
}
