package scheme

import (
	"cmp"
	"fmt"
	"math"
)

// DefaultMaxWork is about two minutes on one core.
const DefaultMaxWork = 1e11

// Work is the base-10 logarithm of a number of steps, as the number itself can
// be past the range of a float.
type Work float64

// Steps returns the work of that many steps.
func Steps(count float64) Work { return Work(math.Log10(max(1, count))) }

// Times returns the work of doing w once for each step of other.
func (w Work) Times(other Work) Work { return w + other }

// Plus returns the work of doing both.
func (w Work) Plus(other Work) Work {
	high, low := max(w, other), min(w, other)
	return high + Steps(1+math.Pow(10, float64(low-high)))
}

func (w Work) String() string { return fmt.Sprintf("10^%.1f steps", float64(w)) }

// Limit returns the work that a MaxWork option allows.
func Limit(maxWork float64) Work { return Steps(cmp.Or(maxWork, DefaultMaxWork)) }
