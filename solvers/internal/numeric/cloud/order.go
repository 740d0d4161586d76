package cloud

import (
	"context"
	"math/rand/v2"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// Sort orders the objects so that neighbours in the list tend to be near each
// other, by repeated halving. So every tenth is a far more even sample than a
// random tenth. If the context ends, the order is only rougher.
func (c *Cloud) Sort(ctx context.Context, objects []int) {
	c.halve(ctx, objects, make([]float32, kernel.Pad(len(objects))), make([]float32, kernel.Pad(len(objects))))
}

func (c *Cloud) halve(ctx context.Context, objects []int, keys, spare []float32) {
	if len(objects) <= 4 || ctx.Err() != nil {
		return
	}
	// The farthest of a few is far enough, and seldom a stray.
	const tried = 16
	farthest := func(from int) (best int) {
		most := int64(-1)
		for t := 0; t < len(objects); t += 1 + len(objects)/tried {
			if w := c.weights.At(from, objects[t]); w > most {
				best, most = objects[t], w
			}
		}
		return best
	}
	end := farthest(objects[0])
	columns := c.Columns(objects)
	keys, spare = keys[:columns.Stride()], spare[:columns.Stride()]
	columns.Fill(keys, farthest(end), 0, 1)
	columns.Fill(spare, end, 0, 1)
	kernel.Combine(keys, 1, keys, -1, spare)
	half := len(objects) / 2
	splitAt(half, objects, keys)
	c.halve(ctx, objects[:half], keys, spare)
	c.halve(ctx, objects[half:], keys, spare)
}

// splitAt moves the objects with the count least keys to the front.
func splitAt(count int, objects []int, keys []float32) {
	var pivots rand.PCG
	for low, high := 0, len(objects)-1; low < high; {
		pivot, i, j := keys[low+int(pivots.Uint64()%uint64(high-low+1))], low, high
		for i <= j {
			for keys[i] < pivot {
				i++
			}
			for keys[j] > pivot {
				j--
			}
			if i <= j {
				keys[i], keys[j], objects[i], objects[j] = keys[j], keys[i], objects[j], objects[i]
				i, j = i+1, j-1
			}
		}
		if j < count {
			low = i
		}
		if count < i {
			high = j
		}
	}
}
