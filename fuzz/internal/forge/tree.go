package forge

import (
	"slices"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/spec"
)

// Honest returns a true certificate of optimality, or else of infeasibility, whose
// proof is a plain case analysis.
func Honest(in *spec.Instance) *spec.Certificate {
	top := root(in)
	if len(top.members) == 0 {
		p := prover{target: ceiling(in) + 1}
		p.enumerate(top, 0, nil)
		return &spec.Certificate{Instance: in.Hash(), Infeasible: true, Proof: p.steps}
	}
	best := top.members[0]
	p := prover{target: best.cost}
	p.enumerate(top, 0, nil)
	return &spec.Certificate{Instance: in.Hash(), Labels: best.labels, Cost: best.cost, LowerBound: best.cost, Proof: p.steps}
}

// Proof returns a certificate whose bound is one above the optimum, or now and
// then equal to it. Its tree is sound wherever it can be, and cheats only at the
// few nodes that hold a cheaper clustering, so that one slip of the checker is
// enough to let it through. With rules, it may claim that nothing obeys them.
func Proof(in *spec.Instance, choose *choice.Source) *spec.Certificate {
	top := root(in)
	p := prover{choose: choose, target: ceiling(in) + 1}
	if len(top.members) > 0 && (!in.Rules().Forbids() || !choose.OneIn(6)) {
		if p.target = top.members[0].cost + 1; choose.OneIn(5) {
			p.target--
		}
	}
	p.cheat(top, choose.Index(2*in.N()+1)*choose.Index(2))
	return p.certificate(top)
}

// certificate claims the target, with the dearest labels so that it can.
func (p *prover) certificate(top node) *spec.Certificate {
	if top.in.Rules().Forbids() && p.target > ceiling(top.in) {
		return &spec.Certificate{Instance: top.in.Hash(), Infeasible: true, Proof: p.steps}
	}
	dearest := top.members[len(top.members)-1]
	return &spec.Certificate{Instance: top.in.Hash(), Labels: dearest.labels, Cost: dearest.cost, LowerBound: p.target, Proof: p.steps}
}

type prover struct {
	choose *choice.Source
	target int64
	steps  []spec.Step
}

// enumerate closes a node by branching until the settled cost is enough. It
// places the objects from i on, given the first object of each cluster so far.
func (p *prover) enumerate(nd node, i int, leaders []int) {
	if p.closes(nd) {
		p.steps = append(p.steps, spec.Step{})
		return
	} else if i == nd.in.N() {
		p.steps = append(p.steps, spec.Step{Bound: tooSmall(nd)})
		return
	}
	out := spec.Decision{Relation: spec.Out, I: int32(i)}
	p.steps = append(p.steps, spec.Step{Branch: &out})
	p.enumerate(nd.child(out), i+1, leaders)
	nd = nd.child(out.Opposite())
	if nd.settles() {
		p.enumerate(nd, i+1, nil)
		return
	}
	for _, leader := range leaders {
		together := spec.Decision{Relation: spec.Together, I: int32(leader), J: int32(i)}
		p.steps = append(p.steps, spec.Step{Branch: &together})
		p.enumerate(nd.child(together), i+1, leaders)
		nd = nd.child(together.Opposite())
	}
	if len(leaders) < nd.in.K() || p.closes(nd) {
		p.enumerate(nd, i+1, append(slices.Clip(leaders), i))
	} else {
		p.steps = append(p.steps, spec.Step{Bound: tooManyClusters(nd, append(slices.Clip(leaders), i))})
	}
}

// closes reports whether a leaf without multipliers is valid.
func (p *prover) closes(nd node) bool {
	groups, paid := nd.groups()
	for _, group := range append(groups, nd.settled()) {
		if nd.keptApart(group, group) {
			return true
		}
	}
	for i := range nd.in.N() {
		if nd.decided(spec.In, i) && nd.decided(spec.Out, i) {
			return true
		}
	}
	return paid >= p.target && !nd.in.Signed()
}

// tooManyClusters prices k+1 objects that are in and pairwise apart. The cut
// (t−1)(t−2) ≥ 0 on their groups earns 2 from each and refunds 2 per cluster. Its
// price outweighs the negative amounts, each of which scales to −1.
func tooManyClusters(nd node, objects []int) *spec.Multipliers {
	cut := spec.Cuts{Plus: len(objects), Offset: -1, Prices: []int64{1 << 20}}
	groups, _ := nd.groups()
	for _, i := range objects {
		cut.Groups = append(cut.Groups, int32(slices.IndexFunc(groups, func(group []int) bool { return slices.Contains(group, i) })))
	}
	return &spec.Multipliers{Shift: -spec.MaxShift, Cuts: []spec.Cuts{cut}}
}

// cheat branches towards the cheap clusterings for some levels, then lies.
func (p *prover) cheat(nd node, levels int) {
	if nd.in.N() == 0 {
		p.steps = append(p.steps, spec.Step{Bound: p.multipliers(nd)})
		return
	}
	if levels > 0 {
		d := p.decision(nd)
		p.steps = append(p.steps, spec.Step{Branch: &d})
		p.prove(nd.child(d), levels-1)
		p.prove(nd.child(d.Opposite()), levels-1)
		return
	}
	switch p.choose.Index(16) {
	case 0, 1, 2, 3, 4:
		p.steps = append(p.steps, spec.Step{Bound: p.multipliers(nd)})
	case 5, 6, 7, 8, 9, 10:
		p.forgeFixed(nd)
	case 11, 12, 13:
		p.forgeDominated(nd)
	case 14: // a missing branch
	default:
		p.forgeShape(nd)
	}
}

// prove goes on to cheat if it must.
func (p *prover) prove(nd node, levels int) {
	if len(nd.members) > 0 && nd.members[0].cost < p.target && len(nd.path) < 4*nd.in.N() {
		p.cheat(nd, levels)
	} else {
		p.enumerate(nd, 0, nil)
	}
}

func (p *prover) decision(nd node) spec.Decision {
	n := nd.in.N()
	d := spec.Decision{Relation: spec.Relation(p.choose.Index(min(4, 2*n))), I: int32(p.choose.Index(n))}
	if d.Relation >= spec.Together {
		d.J = (d.I + 1 + int32(p.choose.Index(n-1))) % int32(n)
	}
	return d
}

// against turns a decision so that it shuts out the node's best clustering.
func against(nd node, d spec.Decision) spec.Decision {
	if len(nd.members) > 0 && nd.members[0].obeys(d) {
		return d.Opposite()
	}
	return d
}

func (p *prover) forgeFixed(nd node) {
	d := against(nd, p.decision(nd))
	p.finish(nd.child(d), spec.Step{Bound: p.multipliers(nd), Fixed: []spec.Decision{d}})
}

func (p *prover) forgeDominated(nd node) {
	var step spec.Step
	for left := choice.Among(p.choose, 1, 1, 2, 3); left > 0; left-- {
		d := against(nd, spec.Decision{I: int32(p.choose.Index(nd.in.N()))})
		if p.choose.OneIn(8) {
			d = against(nd, p.decision(nd))
		}
		if left > 1 { // a step that may be true, for the lie to lean on
			d = d.Opposite()
		}
		step.Dominated, nd = append(step.Dominated, d), nd.child(d)
	}
	p.finish(nd, step)
}

// finish gives a step the children that prove what is left of its node.
func (p *prover) finish(nd node, step spec.Step) {
	if len(step.Fixed) > 0 && !p.choose.OneIn(4) {
		p.steps = append(p.steps, step)
		p.prove(nd, 0)
		return
	}
	d := p.decision(nd)
	step.Branch = &d
	p.steps = append(p.steps, step)
	p.prove(nd.child(d), 0)
	p.prove(nd.child(d.Opposite()), 0)
}

// forgeShape branches on a decision that is not one, in the hope that both of
// its sides look contradictory, or hides a lie at the foot of a very deep tree.
func (p *prover) forgeShape(nd node) {
	d, depth := p.decision(nd), 1
	switch p.choose.Index(16) {
	case 0:
		d = against(nd, d).Opposite()
		depth = choice.Among(p.choose, 300, spec.MaxProofDepth+1)
	case 1, 2, 3:
		d.Relation += 4
	case 4, 5, 6, 7, 8:
		d.J = d.I
	case 9, 10, 11:
		d.I = choice.Among(p.choose, -1, int32(nd.in.N()))
	default:
		d.J = choice.Among(p.choose, -1, 1, int32(nd.in.N()))
	}
	p.steps = append(p.steps, slices.Repeat([]spec.Step{{Branch: &d}}, depth)...)
	p.steps = append(p.steps, make([]spec.Step, depth+1)...)
}
