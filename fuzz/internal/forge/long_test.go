package forge_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
)

// lengthened gives an attack's proof the long form, if it has one that fits.
func lengthened(a attack) attack {
	return func(ctx context.Context, in *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
		in, c := a(ctx, in, choose)
		long := *c
		long.Proof, long.LongProof = nil, c.Steps
		if len(c.Proof) == 0 || len(c.Labels) != in.N() && !c.Infeasible || binding.NewDocument(prepare.NewDataset(in), &long).Write(new(bytes.Buffer)) != nil {
			return in, c
		}
		return in, &long
	}
}

// holdSteps reads a long proof into memory, and reports whether it could.
func holdSteps(c *spec.Certificate) bool {
	var steps []spec.Step
	for step, err := range c.Steps {
		if steps = append(steps, step); err != nil {
			return false
		}
	}
	c.Proof, c.LongProof = steps, nil
	return true
}

// records cuts a file into its first line and its steps, the empty last one included.
func records(file []byte) (head []byte, steps [][]byte) {
	head, rest, _ := bytes.Cut(file, []byte("\n"))
	for len(head) > 1 && len(rest) > 0 {
		end := 4 + binary.LittleEndian.Uint32(rest)
		steps, rest = append(steps, rest[:end]), rest[end:]
	}
	return file[:len(head)+1], steps
}

// mangle cuts a long proof short, flips a bit, or drops, repeats or swaps steps, or takes some from another.
func mangle(file, other []byte, choose *choice.Source) []byte {
	head, steps := records(file)
	_, foreign := records(other)
	if len(steps) == 0 || len(foreign) == 0 {
		return file
	}
	a, b, c := choose.Index(len(steps)), choose.Index(len(steps)), choose.Index(len(foreign))
	switch choose.Index(8) {
	case 0:
		return file[:len(head)+choose.Index(len(file)-len(head))]
	case 1:
		flipped := slices.Clone(file)
		flipped[len(head)+choose.Index(len(file)-len(head))] ^= 1 << choose.Index(8)
		return flipped
	case 2:
		steps = slices.Delete(steps, min(a, b), max(a, b))
	case 3:
		steps = slices.Insert(steps, a, steps[b])
	case 4:
		steps[a], steps[b] = steps[b], steps[a]
	case 5:
		steps[a] = foreign[c]
	case 6:
		steps = append(steps[:a], foreign[c:]...)
	}
	return slices.Concat(head, slices.Concat(steps...))
}

// eachMangled yields long proofs, true and forged, most of them mangled.
func eachMangled(t *testing.T, count int, visit func(in *spec.Instance, instance, certificate []byte)) {
	choose := choice.Random(5)
	for range count {
		a := lengthened(choice.Among[attack](choose, forgedProof, atThreshold(forgedProof), atThreshold(forgedLandmarks), withRules(atThreshold(forgedProof))))
		given := instanceOf(randomBytes(choose))
		in, c := a(t.Context(), given, choose)
		instance, file := filesOf(t, in, c)
		in2, c2 := a(t.Context(), given, choose)
		_, other := filesOf(t, in2, c2)
		visit(in, instance, mangle(file, other, choose))
	}
}

func TestAMangledLongProofVerifiesNothingFalse(t *testing.T) {
	met := map[string]int{}
	eachMangled(t, 700, func(in *spec.Instance, instance, file []byte) {
		verdict, _ := goVerdict(t.Context(), instance, file)
		if met[verdict]++; verdict != "accepted" {
			return
		}
		c := testkit.Must(testkit.Must(exactfile.ReadCertificate[exactfile.Ignored](bytes.NewReader(file))).Claims(in.Precision()))
		if optimum, labels := testkit.Optimum(in); c.Infeasible && labels != nil || !c.Infeasible && c.LowerBound > optimum {
			t.Fatalf("the bound %d was accepted, but the optimum is %d\n%s\n%q", c.LowerBound, optimum, instance, file)
		}
	})
	if min(met["accepted"], met["rejected"], met["unreadable"]) < 50 {
		t.Errorf("the verdicts were %v, which shows little", met)
	}
}

// The checkers may meet two faults of one file in a different order, so only acceptance must agree.
func TestVerifiedCheckerAgreesOnLongProofs(t *testing.T) {
	v, accepted := newVerifiedChecker(t), 0
	eachMangled(t, 1000, func(_ *spec.Instance, instance, file []byte) {
		want, err := goVerdict(t.Context(), instance, file)
		got, output := v.judge(instance, file)
		if got == "no verdict" || (got == "accepted") != (want == "accepted") {
			t.Fatalf("Go: %s (%v)\nverified: %s\n%s\n%q", want, err, output, instance, file)
		} else if got == "accepted" {
			accepted++
		}
	})
	if accepted < 50 {
		t.Errorf("only %d were accepted", accepted)
	}
}
