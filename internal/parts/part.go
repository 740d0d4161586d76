// Package parts cuts a search into files that any machine can prove, and joins their
// proofs into one certificate. It trusts none of those files. docs/long-proofs.md defines them.
package parts

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/search"
	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
)

// Part is an instance, and which of its clusterings to search.
type Part struct {
	// Name is that of its file, less the extension. The whole instance has [Whole].
	Name     string
	Instance *spec.Instance
	solvers.Part
}

// Whole names the part that is all of the instance.
const Whole = "part"

type partFile struct {
	Format   string          `json:"format"`
	Version  int             `json:"version"`
	Path     []spec.Decision `json:"path"`
	Labels   []int           `json:"labels"`
	Instance json.RawMessage `json:"instance"`
}

// Read reads a part's file.
func Read(path string) (*Part, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	p, err := parse(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	p.Name = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return p, nil
}

func parse(content []byte) (*Part, error) {
	var file partFile
	decoder := json.NewDecoder(bytes.NewReader(content))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&file); err != nil {
		return nil, err
	} else if file.Format != table.PartFormat || file.Version != 1 || decoder.More() {
		return nil, errors.New("this program reads only parts of version 1")
	}
	in, err := exactfile.ReadInstance(bytes.NewReader(file.Instance))
	if err != nil {
		return nil, err
	}
	if _, err := in.Cost(file.Labels); err != nil {
		return nil, fmt.Errorf("its labels are no clustering to beat: %w", err)
	}
	if _, err := under(in, file.Path); err != nil {
		return nil, err
	}
	return &Part{Instance: in, Part: solvers.Part{Path: file.Path, Labels: file.Labels}}, nil
}

func (p *Part) write(w io.Writer) error {
	var instance bytes.Buffer
	if err := prepare.WriteIntegerInstance(&instance, p.Instance); err != nil {
		return err
	}
	return json.NewEncoder(w).Encode(partFile{Format: table.PartFormat, Version: 1, Path: p.Path, Labels: p.Labels, Instance: instance.Bytes()})
}

// under returns the instance whose clusterings are those that obey the path.
func under(in *spec.Instance, path []spec.Decision) (*spec.Instance, error) {
	rules := in.Rules()
	rules.Links = slices.Concat(rules.Links, path)
	return in.Stated().With(rules)
}

// Solve searches the part, and returns a proof that the checker has accepted.
func (p *Part) Solve(ctx context.Context, o solvers.Options) (*Proof, error) {
	found, err := search.By(func(ctx context.Context, o solvers.Options) (*spec.Certificate, error) {
		return solvers.SolvePart(ctx, p.Instance, p.Part, o)
	})(ctx, o)
	if err != nil {
		return nil, err
	}
	o.Progress(solvers.Progress{Stage: "checking"})
	proof := &Proof{Found: found, in: p.Instance, path: p.Path}
	return proof, proof.check(context.WithoutCancel(ctx))
}

// File is one to write, in the folder of a split.
type File struct {
	Name  string
	Write func(io.Writer) error
}

// ProofPath returns where [Join] looks for the proof of the part with that file.
func ProofPath(part string) string { return strings.TrimSuffix(part, filepath.Ext(part)) + ".proof" }

// Split cuts the part into at most so many. It returns the checked top of the proof, and
// the files: one for each new part, and last that proof, which names them.
func (p *Part) Split(ctx context.Context, count int, o solvers.Options) (*Proof, []File, error) {
	var pieces []solvers.Piece
	found, err := search.By(func(ctx context.Context, o solvers.Options) (c *spec.Certificate, err error) {
		c, pieces, err = solvers.Split(ctx, p.Instance, p.Part, count, o)
		return c, err
	})(ctx, o)
	if err != nil {
		return nil, nil, err
	}
	top, files := &Proof{Found: found, in: p.Instance, path: p.Path}, []File(nil)
	top.LowerBound = top.Cost
	for index, piece := range pieces {
		if top.Proof = append(top.Proof, piece.Step); piece.Open {
			top.open, top.LowerBound = append(top.open, opening{index, piece.Bound, piece.Path}), min(top.LowerBound, piece.Bound)
			smaller := Part{Instance: p.Instance, Part: solvers.Part{Path: piece.Path, Labels: top.Labels}}
			files = append(files, File{childName(p.Name, len(files)) + ".json", smaller.write})
		}
	}
	return top, append(files, File{proofName(p.Name), top.Write}), top.check(context.WithoutCancel(ctx))
}

// childName counts from 1, as job arrays do.
func childName(parent string, index int) string { return fmt.Sprintf("%s-%d", parent, index+1) }

// The files of a folder, besides the parts and their proofs.
const (
	InstanceName = "split.instance" // the integer instance
	StartName    = "split.start"    // a certificate for the first clustering
	topName      = "split.tree"
)

func proofName(part string) string {
	if part == Whole {
		return topName
	}
	return part + ".proof"
}

// Settled is [Part.Split] for a whole instance whose first certificate proves its labels, of that cost, optimal.
func (p *Part) Settled(cost int64) (*Proof, []File) {
	top := &Proof{Found: search.Found{Certificate: &spec.Certificate{Labels: p.Labels, Cost: cost, LowerBound: p.Instance.Floor()}}, in: p.Instance}
	return top, []File{{topName, top.Write}}
}

// Enter fails if a split would replace finished work in the folder, or meet the files of an
// earlier one. It takes up any better clustering from the part's unfinished proof.
func (p *Part) Enter(folder string) error {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, p.Name+"-") || p.Name == Whole && strings.HasPrefix(name, "split.") {
			return fmt.Errorf("%s already holds %s, as from an earlier split: name another folder", folder, name)
		}
	}
	if p.Name != Whole {
		name := filepath.Join(folder, proofName(p.Name))
		proof, unread := readProof(name, p.Instance, p.Path)
		if cost, _ := p.Instance.Cost(p.Labels); unread == nil && proof.LowerBound == proof.Cost {
			return fmt.Errorf("%s already closes this part", name)
		} else if unread == nil && proof.Cost < cost {
			p.Labels = proof.Labels
		}
	}
	return err
}

type (
	// Options steer the search of a part.
	Options = solvers.Options
	// Progress is what it reports.
	Progress = solvers.Progress
)
