package parts

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
	"github.com/minsum/minsum/verify"
)

// shortFiles is the most bytes of proofs that are joined as JSON, which takes about four times as many.
const shortFiles = 12 << 20

// Joint is the proofs of a folder, put together. Nothing in it is checked until [Joint.Write] succeeds.
type Joint struct {
	Instance *spec.Instance
	// Best has the cheapest labels of any part, and the bound that all of them give.
	Best spec.Certificate
	// Proved counts the parts that are closed. Missing and Unfinished name the rest.
	Proved              int
	Missing, Unfinished []string

	start *binding.Document
	top   *branch
	all   []*branch
	bytes int64
	// byStart says that the first certificate has the best bound.
	byStart bool
}

// branch is a proof, and those of the parts that it leaves open. A missing one has no Proof.
type branch struct {
	*Proof
	name, file string
	begun      bool // it is missing, but for the start of its file
	below      []*branch
	bound      int64 // with their help
}

// Join reads the claims in a folder. An error wraps a [*verify.Rejection] if one is plainly false.
func Join(folder string) (*Joint, error) {
	in, err := readFile(filepath.Join(folder, InstanceName), func(r io.Reader, _ string) (*spec.Instance, error) { return exactfile.ReadInstance(r) })
	if err != nil {
		return nil, fmt.Errorf("%s is not a folder that split wrote: %w", folder, err)
	}
	j := &Joint{Instance: in}
	if j.start, err = readFile(filepath.Join(folder, StartName), binding.ReadDocument); err != nil {
		return nil, err
	}
	if j.top, err = j.gather(folder, Whole, nil); err != nil {
		return nil, err
	} else if j.top.Proof == nil {
		return nil, fmt.Errorf("%s has no whole %s, so its split did not finish", folder, topName)
	}
	first, ok := j.start.About(in)
	if !ok {
		return nil, fmt.Errorf("%s and %s in %s are not of the same split", InstanceName, StartName, folder)
	}
	j.Best.LowerBound = max(min(j.top.bound, j.Best.Cost), in.Floor())
	if first.LowerBound > j.Best.LowerBound { // as the paper's linear program may be
		j.Best.LowerBound, j.Best.Proof, j.Best.Dual, j.byStart = first.LowerBound, first.Proof, first.Dual, true
	}
	if j.survey(j.top); j.Best.LowerBound == j.Best.Cost {
		j.Proved, j.Missing, j.Unfinished = j.Proved+len(j.Missing)+len(j.Unfinished), nil, nil
	}
	return j, nil
}

func readFile[T any](path string, parse func(io.Reader, string) (T, error)) (content T, err error) {
	file, err := os.Open(path)
	if err != nil {
		return content, err
	}
	defer file.Close()
	return parse(file, path)
}

func (j *Joint) gather(folder, name string, path []spec.Decision) (b *branch, err error) {
	b = &branch{name: name, file: filepath.Join(folder, proofName(name)), bound: j.Instance.Floor()}
	if b.Proof, err = readProof(b.file, j.Instance, path); errors.Is(err, fs.ErrNotExist) || errors.Is(err, errCutShort) {
		b.begun = errors.Is(err, errCutShort)
		return b, nil
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", b.file, err)
	}
	if info, err := os.Stat(b.file); err == nil {
		j.bytes += info.Size()
	}
	if j.all = append(j.all, b); len(j.all) == 1 || b.Cost < j.Best.Cost {
		j.Best = spec.Certificate{Instance: j.Instance.Hash(), Labels: b.Labels, Cost: b.Cost}
	}
	if b.bound = b.LowerBound; len(b.open) > 0 {
		b.bound = b.Cost
	}
	for index, o := range b.open {
		below, err := j.gather(folder, childName(name, index), o.Path)
		if err != nil {
			return nil, err
		}
		b.below, b.bound = append(b.below, below), min(b.bound, max(o.Bound, below.bound))
	}
	return b, nil
}

// Files lists those that it has read.
func (j *Joint) Files() []string {
	folder := filepath.Dir(j.top.file)
	files := []string{filepath.Join(folder, InstanceName), filepath.Join(folder, StartName)}
	for _, b := range j.all {
		files = append(files, b.file)
	}
	return files
}

// Labels returns the best clustering, with a label for each row of the file that was split.
func (j *Joint) Labels() []int { return j.start.Align(j.Best.Labels) }

// survey sorts the parts below b. One needs no proof if a better clustering has closed it.
func (j *Joint) survey(b *branch) {
	for index, below := range b.below {
		switch {
		case len(below.below) > 0 && b.open[index].Bound < j.Best.Cost:
			j.survey(below)
		case max(b.open[index].Bound, below.bound) >= j.Best.Cost:
			j.Proved++
		case below.Proof == nil && !below.begun:
			j.Missing = append(j.Missing, below.name)
		default:
			j.Unfinished = append(j.Unfinished, below.name)
		}
	}
}

// steps yields b's, with those of each smaller part that proves more than its opening, and reports whether to go on.
func (b *branch) steps(yield func(spec.Step, error) bool) bool {
	index, next := 0, 0
	for step, err := range b.Steps {
		var better *branch
		if err == nil && next < len(b.open) && b.open[next].Step == index {
			if below := b.below[next]; below.Proof != nil && below.bound > b.open[next].Bound {
				better = below
			}
			next++
		}
		if index++; better != nil && !better.steps(yield) || better == nil && (!yield(step, err) || err != nil) {
			return false
		}
	}
	return true
}

// Write writes the certificate, and checks the very bytes that it writes. An error wraps a
// [*verify.Rejection], and names the file, if any claim in the folder is false.
func (j *Joint) Write(ctx context.Context, w io.Writer) error {
	err := j.write(ctx, w)
	if !IsFalse(err) && !errors.Is(err, exactfile.ErrUnreadable) && (err != nil || j.Best.LowerBound == j.Best.Cost) {
		return err
	}
	// Either one is to blame, or the joint bound is too low to have tested them.
	for _, b := range j.all {
		if fault := b.check(ctx); errors.Is(fault, exactfile.ErrUnreadable) {
			return fmt.Errorf("%s: %w", b.file, &verify.Rejection{Rule: "part", Detail: fault.Error()})
		} else if fault != nil {
			return fmt.Errorf("%s: %w", b.file, fault)
		}
	}
	return err
}

func (j *Joint) write(ctx context.Context, w io.Writer) error {
	c, steps := j.Best, func(yield func(spec.Step, error) bool) { j.top.steps(yield) }
	switch {
	case j.byStart, c.LowerBound == j.Instance.Floor():
	case j.bytes > shortFiles:
		c.LongProof = steps
	default:
		for step, err := range steps {
			if c.Proof = append(c.Proof, step); err != nil {
				return err
			}
		}
	}
	document := j.start.With(j.Instance, &c)
	copied, copying := io.Pipe()
	written := make(chan error, 1)
	go func() {
		out := bufio.NewWriterSize(io.MultiWriter(w, copying), 1<<20)
		err := cmp.Or(document.Write(out), out.Flush())
		copying.CloseWithError(err)
		written <- err
	}()
	verdict := check(ctx, j.Instance, copied)
	copied.CloseWithError(verdict)
	return cmp.Or(<-written, verdict)
}

func check(ctx context.Context, in *spec.Instance, certificate io.Reader) error {
	file, err := exactfile.ReadCertificate[exactfile.Ignored](certificate)
	if err != nil {
		return err
	}
	c, err := file.Claims(in.Precision())
	if err != nil {
		return err
	}
	return verify.Check(ctx, in, c)
}
