package external

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/spec"
)

// Solver returns the command as a solver. If scoreKey is set, each answer must
// have that key, whose value becomes [fuzz.Claims].Score.
func (c *Command) Solver(scoreKey string) fuzz.Solver {
	return fuzz.WithClaims(func(ctx context.Context, in *spec.Instance) (*spec.Certificate, fuzz.Claims, error) {
		request := []byte(fuzz.Case{Instance: in}.String())
		if seed, given := fuzz.RunSeed(ctx); given {
			request = fmt.Appendf(request[:len(request)-1], `,"seed":%d}`, seed)
		}
		var s solution
		err := c.ask(ctx, request, func(o claims.Object) error {
			if err := s.readScore(o, strings.ToLower(scoreKey)); err != nil {
				return err
			}
			return s.read(ctx, o, in)
		})
		c.warnOnce(slices.DeleteFunc(s.unknown, func(key string) bool { return strings.EqualFold(key, scoreKey) }))
		return s.certificate, s.claims, err
	})
}

// solution is a solver's answer, as the kit takes it.
type solution struct {
	certificate *spec.Certificate
	claims      fuzz.Claims
	unknown     []string
}

// readScore leaves the key in place, since it may be a claim too.
func (s *solution) readScore(o claims.Object, key string) error {
	if key == "" {
		return nil
	}
	var score claims.Number
	if err := score.UnmarshalJSON(o[key]); err != nil {
		return fmt.Errorf("the answer needs a number for the objective %q", key)
	}
	s.claims.Score, _ = score.Units(0).Float64()
	return nil
}

func (s *solution) read(ctx context.Context, o claims.Object, in *spec.Instance) error {
	labels, err := claims.TakeIntegers(o, "labels")
	if err != nil {
		return err
	} else if labels == nil {
		return errors.New(`the output has no list "labels"`)
	}
	stated, err := claims.Read(o)
	if err != nil {
		return err
	}
	s.unknown = stated.Unknown
	if err := checkSubject(stated, in); err != nil {
		return err
	}
	cost, _ := in.Cost(labels) // the kit reports labels that have no cost
	if s.certificate, err = stated.Certificate(in, labels, cost); err != nil {
		return err
	}
	if stated.Cost != nil {
		claimed := stated.Cost.Snapped(0, claims.DefaultTolerance)
		if !claimed.IsInt() || !claimed.Num().IsInt64() {
			return fmt.Errorf("the cost is %v, which is not a 64-bit integer", stated.Cost)
		}
		s.certificate.Cost = claimed.Num().Int64()
	}
	if s.claims.LowerBound = stated.Bound(in, cost).Units; stated.Optimum != nil {
		s.claims.Optimum = new(stated.Optimum.Floor(0))
	}
	s.claims.LP, _ = stated.LP(ctx, in, claims.DefaultTolerance)
	return nil
}

// checkSubject refuses claims that say they are about another instance.
func checkSubject(stated *claims.Stated, in *spec.Instance) error {
	if stated.Hash != "" {
		// The command was sent a matrix, whose hash is not that of points.
		weights, err := spec.Tabulate(in.N(), in.Weight)
		if err == nil {
			in, err = spec.New(weights, in.K(), in.Penalties(), 0)
		}
		if err != nil {
			return err
		}
	}
	if err := stated.Mismatch(in); err != nil {
		return fmt.Errorf("the answer is about another problem: %w", err)
	}
	return nil
}
