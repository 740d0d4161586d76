package budget

import (
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/solvers/internal/tuning"
	"github.com/minsum/minsum/spec"
)

// Large reports whether an exact pass over all pairs is too dear for the search.
func Large(w *spec.Weights) bool {
	n := int64(w.N())
	return n > tuning.MostExact || w.Distance() != "" && n*n*int64(len(w.Point(0))) > tuning.MostExactSides
}

// Pace is how fast all cores together work at this moment, in seconds.
type Pace struct {
	// Weight is for reading one exact weight, and Product for one step of an
	// integer dot product. Other work is reckoned in those.
	Weight, Product float64
}

// Measure takes a few hundredths of a second. There must be an object.
func Measure(w *spec.Weights) Pace {
	const length = 512
	var sink atomic.Int64 // keeps the products from being optimised away
	threads, count := runtime.GOMAXPROCS(0), min(w.N(), length)
	rows := parallel.Scratch[int64](threads, length)
	return Pace{
		Weight: secondsEach(func(worker, turn int) {
			w.Span(turn%w.N(), turn/length*length%(w.N()-count+1), rows[worker][:count])
		}) / float64(count),
		Product: secondsEach(func(worker, _ int) {
			var sum int64
			for range length / 16 {
				// The pace of a shorter loop would depend on where the linker puts it.
				for x := rows[worker]; len(x) >= 8; x = x[8:] {
					sum += x[0]*x[0] + x[1]*x[1] + x[2]*x[2] + x[3]*x[3] + x[4]*x[4] + x[5]*x[5] + x[6]*x[6] + x[7]*x[7]
				}
			}
			sink.Add(sum)
		}) / (length * length / 16),
	}
}

// secondsEach goes by the median batch, as a pause would make the mean of a short
// trial worthless. So it takes the cores to be free.
func secondsEach(work func(worker, turn int)) float64 {
	const trial, batch = 10 * time.Millisecond, 200 * time.Microsecond
	rates := make([][]float64, runtime.GOMAXPROCS(0))
	parallel.For(len(rates), len(rates), func(_, worker int) {
		for turn, began := 0, time.Now(); turn < 3 || time.Since(began) < trial; {
			first, started := turn, time.Now()
			for ; turn == first || time.Since(started) < batch; turn++ {
				work(worker, turn)
			}
			rates[worker] = append(rates[worker], float64(turn-first)/time.Since(started).Seconds())
		}
	})
	all := slices.Sorted(slices.Values(slices.Concat(rates...)))
	return 1 / (all[len(all)/2] * float64(len(rates)))
}

// Seconds converts, and caps what would overflow.
func Seconds(seconds float64) time.Duration {
	return time.Duration(min(seconds, 1e8) * float64(time.Second))
}
