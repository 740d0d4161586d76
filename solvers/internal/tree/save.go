package tree

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/solvers/internal/store"
)

// State is all that a search needs to go on.
type State struct {
	Clustering
	Top *vertex
	// Made counts the vertices so far, and Trend is what they say of those to come.
	Made  uint64
	Trend trend
}

// Saved returns the state that a store was left in, or nil if there is none. The
// owner names the problem.
func Saved(s *store.Store, owner string) (*State, error) {
	state, err := s.Claim(owner)
	if err != nil || state == nil {
		return nil, err
	}
	return decode[State](state)
}

func encode[T any](value T) ([]byte, error) {
	var record bytes.Buffer
	err := gob.NewEncoder(&record).Encode(value)
	return record.Bytes(), err
}

func decode[T any](record []byte) (*T, error) {
	value := new(T)
	return value, gob.NewDecoder(bytes.NewReader(record)).Decode(value)
}

func keep[T any](s *store.Store, value T) (store.Extent, error) {
	record, err := encode(value)
	if err != nil {
		return store.Extent{}, err
	}
	return s.Put(record)
}

func load[T any](s *store.Store, e store.Extent) (*T, error) {
	record, err := s.Get(e)
	if err != nil {
		return nil, err
	}
	return decode[T](record)
}

// save moves all evidence, every rest and each closed subtree to the store, and commits
// what is left. If it fails, nothing has left memory that is not stored.
func (f *frontier) save() error {
	var held []*vertex
	f.Top.each(func(v *vertex) {
		if v.Inherited >= f.Cost && !v.busy {
			v.shed(f.Store)
		}
		if v.evidence != nil || v.rest != nil && !v.busy {
			held = append(held, v)
		}
	})
	errs := make([]error, len(held))
	parallel.For(f.Threads, len(held), func(_, t int) { errs[t] = held[t].moveTo(f.Store) })
	if err := cmp.Or(errs...); err != nil {
		return err
	}
	if _, err := f.seal(f.Top); err != nil {
		return err
	}
	var state []byte
	if f.held = 0; f.Store.Lasting() {
		var err error
		if state, err = encode(f.State); err != nil {
			return err
		}
	}
	return f.Store.Commit(state)
}

func (v *vertex) moveTo(s *store.Store) (err error) {
	if v.evidence != nil {
		if v.StoredEvidence, err = keep(s, v.evidence); err != nil {
			return err
		}
		v.evidence = nil
	}
	if v.rest == nil || v.busy {
		return nil
	}
	record, err := v.rest.save()
	if err != nil || record == nil {
		return err
	}
	if v.StoredRest, err = s.Put(record); err == nil {
		v.rest = nil
	}
	return err
}

// seal replaces each largest closed subtree below v by one vertex, and reports whether v's own is closed.
func (f *frontier) seal(v *vertex) (closed bool, err error) {
	closes := make([]bool, len(v.Children))
	for index, child := range v.Children {
		if closes[index], err = f.seal(child); err != nil {
			return false, err
		}
	}
	if closed = !v.busy && !slices.Contains(closes, false) && (len(closes) > 0 || v.Inherited >= f.goal()); closed && v != f.Top {
		return true, nil
	}
	for index, child := range v.Children {
		if !closes[index] || len(child.Children) == 0 {
			continue
		}
		stub := &vertex{Bound: child.proves(), Inherited: max(child.proves(), child.Inherited)}
		stub.Bytes, _ = child.size(f.Cost)
		if stub.Sealed, err = keep(f.Store, child); err != nil {
			return false, err
		}
		v.Children[index] = stub
	}
	return closed, nil
}

// reopen finds the open vertices of a subtree, below those ancestors. One that has
// no point to go on from is tried afresh.
func (f *frontier) reopen(v *vertex, ancestors []*vertex) error {
	if v.Sealed.Length > 0 && v.Inherited < f.goal() { // it was closed for a wider gap
		whole, err := load[vertex](f.Store, v.Sealed)
		if err != nil {
			return err
		}
		f.Store.Free(v.Sealed)
		*v = *whole
	}
	line := append(ancestors, v) //nolint:gocritic // siblings take turns in the same room
	for _, child := range v.Children {
		if err := f.reopen(child, line); err != nil {
			return err
		}
	}
	if len(v.Children) > 0 || v.Inherited >= f.goal() {
		return nil
	}
	if f.push(v); !v.stuck() || f.method == nil {
		return nil
	}
	path := f.Path
	for depth, ancestor := range ancestors {
		if ancestor.decides() {
			step, err := reader{f.Store}.step(ancestor, false)
			if err != nil {
				return err
			}
			path = below(path, step, slices.Index(ancestor.Children, line[depth+1]))
		}
	}
	v.Branch, v.Fixes, v.rest = nil, false, afresh(f.method.under(path))
	return nil
}

// afresh is a rest that has no point. It is not saved, as its path is enough to make it again.
type afresh subproblem

func (a afresh) children() []subproblem { return []subproblem{subproblem(a)} }
func (afresh) save() ([]byte, error)    { return nil, nil }
func (afresh) bytes() int               { return 0 }
