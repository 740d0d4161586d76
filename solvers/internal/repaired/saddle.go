package repaired

import (
	"context"
	"math"
)

// iterations is enough for [Program.Solve] to reach half the gap that is
// accepted. From the middle of the box, k steps leave a gap of at most
// Σ stiffness/(2k), and no stiffness exceeds 4pn/m.
func iterations(n, size, draws int) int {
	return int(math.Ceil(8 * math.Sqrt(float64(draws)) * float64(n) / float64(size)))
}

// player is x or u: where it stands, and the sums of where it has stood.
type player struct{ at, pull, sum, pullSum []float64 }

// Solve proposes an answer, in floating point. The program is the saddle point
// of x·(e − 2p) + u·(Wx − e), which it approaches by Chambolle and Pock's
// primal-dual steps, with a step length for each object.
func (p *Program) Solve(ctx context.Context) (Answer, error) {
	count, draws, penalty := len(p.Near), float64(len(p.Sample)), float64(p.penalty)
	estimate, stiffness := make([]float64, count), make([]float64, count)
	x, u := p.newPlayer(), p.newPlayer()
	for i := range count {
		estimate[i] = float64(p.Size) * float64(p.toSample[i]) / draws
		stiffness[i] = max(2*x.pull[i], penalty, 1)
	}
	enough := float64(p.objects) * penalty / (4 * math.Sqrt(draws))
	before := make([]float64, count)
	for steps := 1; ; steps++ {
		if err := ctx.Err(); err != nil {
			return Answer{}, err
		}
		copy(before, x.pull)
		p.move(x, func(i int) float64 { return (2*penalty - estimate[i] - u.pull[i]) / stiffness[i] })
		p.move(u, func(i int) float64 { return (2*x.pull[i] - before[i] - estimate[i]) / stiffness[i] })

		gap, k := 0.0, float64(steps)
		for i, e := range estimate {
			gap += x.sum[i]*(e-2*penalty) + max(0, x.pullSum[i]-k*e) + u.sum[i]*e - min(0, k*(e-2*penalty)+u.pullSum[i])
		}
		if gap <= k*enough || steps == iterations(p.objects, p.Size, len(p.Sample)) {
			return Answer{Point: x.mean(k), Dual: u.mean(k)}, nil
		}
	}
}

func (p *Program) newPlayer() *player {
	count := len(p.Near)
	x := &player{make([]float64, count), make([]float64, count), make([]float64, count), make([]float64, count)}
	for i := range x.at {
		x.at[i] = 0.5
	}
	p.updatePull(x)
	return x
}

func (p *Program) move(x *player, step func(i int) float64) {
	for i := range x.at {
		x.at[i] = max(0, min(1, x.at[i]+step(i)))
	}
	p.updatePull(x)
	for i := range x.at {
		x.sum[i] += x.at[i]
		x.pullSum[i] += x.pull[i]
	}
}

func (p *Program) updatePull(x *player) {
	for i, row := range p.weights {
		var pull float64
		for j, weight := range row {
			pull += float64(weight) * x.at[j]
		}
		x.pull[i] = pull
	}
}

func (x *player) mean(steps float64) []int64 {
	numerators := make([]int64, len(x.sum))
	for i, sum := range x.sum {
		numerators[i] = int64(math.Round(sum / steps * Denominator))
	}
	return numerators
}
