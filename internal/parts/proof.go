package parts

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/search"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
	"github.com/minsum/minsum/verify"
)

// Proof bounds the clusterings that obey a path. Its labels may be any of the whole instance.
type Proof struct {
	search.Found
	in   *spec.Instance
	path []spec.Decision
	// open lists the steps for which the proofs of smaller parts may stand.
	open []opening
}

type opening struct {
	Step  int             `json:"step"`
	Bound int64           `json:"bound"` // what that step proves
	Path  []spec.Decision `json:"path"`
}

// proofFile has the form of a long certificate, but its hash is that of no instance.
type proofFile = exactfile.Certificate[proofProblem]

type proofProblem struct {
	Format string    `json:"format"`
	Open   []opening `json:"open,omitempty"`
}

func hashOf(in *spec.Instance, path []spec.Decision) string {
	return fmt.Sprintf("part:%x", sha256.Sum256(fmt.Append(nil, in.Hash(), path)))
}

// Parts returns how many smaller parts it leaves open.
func (p *Proof) Parts() int { return len(p.open) }

// Outdone reports whether the proof is unfinished, and the file holds more: a higher
// bound on the same part, or the top of its smaller parts.
func (p *Proof) Outdone(name string) bool {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() || p.LowerBound == p.Cost {
		return false
	}
	held, err := readProof(name, p.in, p.path)
	return err == nil && (len(held.open) > 0 || held.LowerBound > p.LowerBound)
}

// Write writes the proof's file.
func (p *Proof) Write(w io.Writer) error {
	steps := p.Steps
	if !p.HasProof() {
		steps = (&spec.Certificate{Proof: []spec.Step{{}}}).Steps
	}
	return binding.Write(w, proofFile{
		Version: exactfile.LongVersion, Problem: proofProblem{binding.PartProof, p.open}, Instance: hashOf(p.in, p.path), Labels: p.Labels,
		Cost: json.Number(spec.Decimal(p.Cost, p.in.Precision())), LowerBound: json.Number(spec.Decimal(p.LowerBound, p.in.Precision())), LongProof: steps,
	})
}

func (p *Proof) check(ctx context.Context) error {
	if err := p.checkLabels(); err != nil {
		return err
	}
	part := p.in
	if len(p.path) > 0 {
		var err error
		if part, err = under(p.in, p.path); err != nil {
			return &verify.Rejection{Rule: "decision", Detail: err.Error()}
		}
	}
	return verify.CheckBound(ctx, part, p.Steps, p.LowerBound)
}

func (p *Proof) checkLabels() error {
	if cost, err := p.in.Cost(p.Labels); err != nil || cost != p.Cost || p.LowerBound > cost {
		return &verify.Rejection{Rule: "cost", Detail: "its labels are no clustering of that cost, or its bound is above it"}
	}
	return nil
}

// errCutShort marks a file whose writing or copying did not finish.
var errCutShort = errors.New("the proof is cut short")

// isCutShort reports whether a file begins as a proof does, as far as it goes, but lacks the end.
func isCutShort(file *os.File) bool {
	opening, end := fmt.Sprintf(`{"version": %d,`, exactfile.LongVersion), make([]byte, 4)
	head, _ := io.ReadAll(io.NewSectionReader(file, 0, int64(len(opening))))
	info, err := file.Stat()
	if err == nil {
		_, err = file.ReadAt(end, info.Size()-4)
	}
	return strings.HasPrefix(opening, string(head)) && (err != nil || string(end) != "\x00\x00\x00\x00")
}

// readProof reads the claims of a file. Each use of their steps opens it again.
func readProof(name string, in *spec.Instance, path []spec.Decision) (*Proof, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if isCutShort(file) {
		return nil, errCutShort
	}
	content, err := exactfile.ReadCertificate[proofProblem](file)
	if err != nil {
		return nil, &verify.Rejection{Rule: "part", Detail: "it is not the proof of a part: " + err.Error()}
	}
	c, err := content.Claims(in.Precision())
	if err != nil || c.Instance != hashOf(in, path) || c.LongProof == nil || c.Infeasible {
		return nil, &verify.Rejection{Rule: "part", Detail: "it is not the proof of this part"}
	}
	c.LongProof = func(yield func(spec.Step, error) bool) {
		file, err := os.Open(name)
		if err != nil {
			yield(spec.Step{}, err)
			return
		}
		defer file.Close()
		again, err := exactfile.ReadCertificate[proofProblem](file)
		if err != nil || again.LongProof == nil || again.LowerBound != content.LowerBound {
			yield(spec.Step{}, errors.New(name+" changed while it was being read"))
			return
		}
		again.LongProof(yield)
	}
	p := &Proof{Found: search.Found{Certificate: c}, in: in, path: path, open: content.Problem.Open}
	return p, p.checkLabels()
}

// IsFalse reports whether the error says that a claim does not hold.
func IsFalse(err error) bool {
	_, rejected := errors.AsType[*verify.Rejection](err)
	return rejected
}
