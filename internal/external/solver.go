package external

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/spec"
)

// Solver returns the command as a solver. If scoreKey is set, each answer must
// have that key, whose value becomes [fuzz.Claims].Score.
func (c *Command) Solver(scoreKey string, ignoreClaims bool) fuzz.Solver {
	return fuzz.WithClaims(func(ctx context.Context, in *spec.Instance) (*spec.Certificate, fuzz.Claims, error) {
		request := []byte(fuzz.Case{Instance: in}.String())
		if seed, given := fuzz.RunSeed(ctx); given {
			request = fmt.Appendf(request[:len(request)-1], `,"seed":%d}`, seed)
		}
		answer, stated := new(spec.Certificate), new(fuzz.Claims)
		err := c.ask(ctx, request, func(o claims.Object) (err error) {
			if answer.Infeasible = saysInfeasible(o); answer.Infeasible {
				if !ignoreClaims {
					c.noteUnknown(o.Keys())
				}
				return nil
			}
			score, _ := maps.Clone(o).Number(scoreKey) // the key may be a claim too
			if scoreKey != "" && score == nil {
				return fmt.Errorf("the answer needs a number for the objective %q", scoreKey)
			}
			if answer.Labels, err = o.Integers("labels"); err == nil && !ignoreClaims {
				stated, err = claims.Read(o)
			}
			unknown := stated.Unknown(in)
			if scoreKey != "" {
				stated.Score, _ = score.Units(0).Float64()
				unknown = slices.DeleteFunc(unknown, func(key string) bool { return key == score.Key })
			}
			c.noteUnknown(unknown)
			return err
		})
		answer.Cost, _ = in.Cost(answer.Labels) // the kit reports labels that have no cost
		return answer, *stated, err
	})
}

// saysInfeasible takes the status of an answer that has no labels, as none obey the rules.
func saysInfeasible(o claims.Object) bool {
	rest := maps.Clone(o)
	status, _ := rest.Take("status")
	if labels, err := rest.Take("labels"); err != nil || labels != "" || !strings.EqualFold(status, `"infeasible"`) {
		return false
	}
	_, _ = o.Take("status") // it was read without fault above
	return true
}
