package cli

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

// objective is a value that a problem seeks, and how it follows from a cost, in the file's units.
type objective struct {
	// phrase begins a sentence that ends with the optimum.
	phrase string
	reductions.Affine
}

// unit returns what a weight of 1 is in the file.
func (g *reducedGraph) unit() *big.Rat {
	unit, _ := new(big.Rat).SetString(spec.Decimal(1, g.precision))
	return unit
}

func (g *reducedGraph) inFile(units int64) *big.Rat {
	return new(big.Rat).Mul(big.NewRat(units, 1), g.unit())
}

// pose takes the results of a forward map whose values are weights.
func (g *reducedGraph) pose(phrase string, in *spec.Instance, value reductions.Affine, err error) error {
	if err != nil {
		return err
	}
	scale, offset := new(big.Rat).Mul(value.Scale, g.unit()), new(big.Rat).Mul(value.Offset, g.unit())
	g.instance, g.objective = in, objective{phrase, reductions.Affine{Scale: scale, Offset: offset}}
	sign := "+"
	if scale.Sign() < 0 {
		sign = "-"
	}
	g.note("Reduction", "%s %s %s %s × the optimum of the instance", phrase, exactly(offset), sign, exactly(new(big.Rat).Abs(scale)))
	return nil
}

func (g *reducedGraph) fromCut() error {
	total := g.graph.TotalWeight()
	g.result.TotalWeight = decimalOf(g.inFile(total), 0)
	in, err := reductions.MaxCut{}.Forward(g.graph)
	return g.pose("a maximum cut weighs", in, reductions.Affine{Scale: big.NewRat(-1, 1), Offset: big.NewRat(total, 1)}, err)
}

func (g *reducedGraph) toCut(c *spec.Certificate) error {
	side := reductions.MaxCut{}.Back(g.graph, c.Labels)
	cut, err := g.graph.Cut(side)
	if err == nil {
		err = g.settle(c, g.inFile(cut), side, g.first)
	}
	g.result.Cut, g.result.UpperBound = g.result.Value, g.result.Bound
	return err
}

func (g *reducedGraph) fromQUBO() error {
	in, value, err := reductions.QUBO{}.Forward(g.function)
	return g.pose("the minimum is", in, value, err)
}

func (g *reducedGraph) toQUBO(c *spec.Certificate) error {
	x := reductions.QUBO{}.Back(g.function, c.Labels)
	value, err := reductions.QUBO{}.Value(g.function, x)
	if err != nil {
		return err
	}
	return g.settle(c, g.inFile(value), x, 0)
}

func (g *reducedGraph) fromPartition() error {
	in, value, err := reductions.Partition{}.Forward(g.graph)
	return g.pose("the most weight inside parts is", in, value, err)
}

func (g *reducedGraph) toPartition(c *spec.Certificate) error {
	parts := reductions.Partition{}.Back(g.graph, c.Labels)
	inside, err := reductions.Partition{}.Value(g.graph, parts)
	if err != nil {
		return err
	}
	return g.settle(c, g.inFile(inside), parts, 1)
}

func (g *reducedGraph) fromModularity() error {
	g.precision = 0 // modularity has no unit
	in, value, err := reductions.Modularity{}.Forward(g.graph)
	return g.pose("the maximum modularity is", in, value, err)
}

func (g *reducedGraph) toModularity(c *spec.Certificate) error {
	parts := reductions.Modularity{}.Back(g.graph, c.Labels)
	modularity, err := reductions.Modularity{}.Value(g.graph, parts)
	if err != nil {
		return err
	}
	return g.settle(c, modularity, parts, 1)
}

func (g *reducedGraph) fromBisection() error {
	in, value, err := reductions.Bisection{}.Forward(g.graph)
	return g.pose("a minimum bisection cuts", in, value, err)
}

func (g *reducedGraph) toBisection(c *spec.Certificate) error {
	side := reductions.Bisection{}.Back(g.graph, c.Labels)
	cut, err := reductions.Bisection{}.Value(g.graph, side)
	if err != nil {
		return err
	}
	return g.settle(c, g.inFile(cut), side, g.first)
}

// settle compares the witness's value, which comes from the file alone, with the checked bound.
func (g *reducedGraph) settle(c *spec.Certificate, value *big.Rat, witness []int, first int) error {
	bound, r := g.objective.At(big.NewRat(c.LowerBound, 1)), &g.result
	side := bound.Cmp(value)
	if side == g.objective.Scale.Sign() {
		return fmt.Errorf("the witness has the value %s, past the bound %s", value.RatString(), bound.RatString())
	}
	r.Value, r.Bound, r.ExactValue, r.ExactBound = decimalOf(value, -side), decimalOf(bound, side), value.RatString(), bound.RatString()
	switch low, high := r.Value, r.Bound; {
	case side != 0:
		if r.Status = "undecided"; side < 0 {
			low, high = high, low
		}
		g.note("Answer", "undecided: %s from %s to %s", g.objective.phrase, low, high)
	case exactly(value) == string(r.Value):
		g.note("Answer", "%s %s", g.objective.phrase, r.Value)
	default:
		g.note("Answer", "%s %s, about %s", g.objective.phrase, r.ExactValue, r.Value)
	}
	g.witness(witness, first)
	return nil
}

// restate gives the progress of a search that has branched in the source's own terms, if it has an objective.
func (g *reducedGraph) restate(now minsum.Progress) minsum.Progress {
	if now.Open == 0 || g.objective.Scale == nil {
		return now
	}
	for _, amount := range []*minsum.Amount{&now.Cost, &now.LowerBound} {
		value := g.objective.At(big.NewRat(amount.Units, 1))
		places, exact := value.FloatPrec()
		if !exact || places > 9 {
			places = 6
		}
		amount.Units, _ = strconv.ParseInt(strings.Replace(value.FloatString(places), ".", "", 1), 10, 64) // it is only shown
		amount.Precision = places
	}
	return now
}

// exactly writes a decimal if there is one, and otherwise a fraction.
func exactly(number *big.Rat) string {
	if places, exact := number.FloatPrec(); exact {
		return number.FloatString(places)
	}
	return number.RatString()
}

// decimalOf is exact if a decimal can be. Otherwise it rounds to 15 places: down
// for a direction of −1, up for 1, and to the nearest for 0.
func decimalOf(number *big.Rat, direction int) json.Number {
	if places, exact := number.FloatPrec(); exact {
		return json.Number(number.FloatString(places))
	}
	halfPlace := big.NewRat(int64(direction), 2e15)
	return json.Number(halfPlace.Add(halfPlace, number).FloatString(15))
}
