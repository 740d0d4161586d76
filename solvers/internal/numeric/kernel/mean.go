package kernel

// Mean measures between points whose gaps are NaN. Each side counts as at most 1, and
// their mean m becomes max(m·Scale − Slack, 0)·Factor. With no side, it is StandIn·Factor.
type Mean struct{ Scale, Slack, StandIn, Factor float32 }

// Measure is like [Ruler.Measure].
func (m *Mean) Measure(dst, point, packed []float32) {
	mean(m, dst, point, packed[:len(dst)*len(point)])
}

var mean = meanPortable

func meanPortable(m *Mean, dst, point, packed []float32) {
	for first := 0; first < len(dst); first += Width {
		var sums, counts [Width]float32
		for d, x := range point {
			for t, y := range (*[Width]float32)(packed[first*len(point)+d*Width:]) {
				if side := max(x-y, y-x); side >= 0 {
					sums[t], counts[t] = sums[t]+min(side, 1), counts[t]+1
				}
			}
		}
		for t, sum := range sums {
			if dst[first+t] = m.StandIn * m.Factor; counts[t] > 0 {
				dst[first+t] = max(sum/counts[t]*m.Scale-m.Slack, 0) * m.Factor
			}
		}
	}
}
