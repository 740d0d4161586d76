// Package choice makes a sequence of bounded choices, either at random or from
// a fuzzer's bytes, so that one construction serves both.
package choice

import "math/rand/v2"

// Source is a sequence of choices. It never runs out.
type Source struct {
	random *rand.Rand
	data   []byte
}

// Random returns the pseudo-random choices of a seed.
func Random(seed uint64) *Source {
	return &Source{random: rand.New(rand.NewPCG(seed, 0))}
}

// Bytes returns the choices that data spells. Past its end, each is the least.
func Bytes(data []byte) *Source { return &Source{data: data} }

// UpTo chooses from 0..most. It reads only as many bytes as most has.
func (s *Source) UpTo(most int64) int64 {
	if most <= 0 {
		return 0
	}
	count := uint64(most) + 1
	if s.random != nil {
		return int64(s.random.Uint64N(count))
	}
	var value uint64
	for rest := most; rest > 0 && len(s.data) > 0; rest >>= 8 {
		value = value<<8 | uint64(s.data[0])
		s.data = s.data[1:]
	}
	return int64(value % count)
}

// Between chooses from least..most.
func (s *Source) Between(least, most int) int { return least + int(s.UpTo(int64(most-least))) }

// Index chooses from 0..n-1, or returns 0 if n is 0.
func (s *Source) Index(n int) int { return s.Between(0, n-1) }

// OneIn is true for one choice in n, and false past the end of the bytes.
func (s *Source) OneIn(n int) bool { return s.Index(n) == n-1 }

// Among chooses one of the options.
func Among[T any](s *Source, options ...T) T { return options[s.Index(len(options))] }
