package binding

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
)

// randomList has numbers of mixed sizes and signs, at times with a common power of two.
func randomList[T int32 | int64](rng *rand.Rand, length, mostBits int) (list []T) {
	bits := 1 + rng.IntN(mostBits)
	zeros, signs := rng.IntN(2)*rng.IntN(mostBits-bits+1), rng.Int64N(2)
	for range length {
		list = append(list, T(rng.Int64N(1<<bits)>>(rng.IntN(4)/3*rng.IntN(bits))<<zeros*(1-2*signs*rng.Int64N(2))))
	}
	return list
}

func randomStep(rng *rand.Rand) (s spec.Step) {
	narrow := func() []int32 { return randomList[int32](rng, rng.IntN(100), 31) }
	wide := func() []int64 { return randomList[int64](rng, rng.IntN(100), 62) }
	decisions := []spec.Decision{{}, {Relation: spec.Out, I: 7}, {Relation: spec.Together, I: 1 << 20, J: 3}, {Relation: spec.Apart, I: 2, J: 5}}
	s.Dominated, s.Fixed = decisions[:rng.IntN(5)], decisions[rng.IntN(5):]
	if rng.IntN(2) == 0 {
		s.Branch = &decisions[rng.IntN(4)]
	}
	if rng.IntN(4) == 0 {
		s.Landmarks = &spec.Landmarks{Points: wide(), Blends: narrow(), Shares: narrow()}
	}
	if rng.IntN(4) == 0 {
		return s
	}
	s.Bound = &spec.Multipliers{
		Shift: rng.IntN(125) - 62, ClusterPrice: rng.Int64N(1<<60) - 1<<59, OutlierPrice: rng.Int64N(9), Triangular: rng.IntN(2) == 0,
		Radii: wide(), Upper: wide(), Lower: wide(), Origin: narrow(), Vectors: narrow(), Cells: narrow(), CellWeights: narrow(),
	}
	for range rng.IntN(4) {
		cuts := spec.Cuts{Plus: rng.IntN(4), Offset: rng.IntN(9) - 4, Prices: wide()}
		cuts.Minus = rng.IntN(3) + max(1-cuts.Plus, 0)
		cuts.Groups = randomList[int32](rng, len(cuts.Prices)*(cuts.Plus+cuts.Minus), 20)
		s.Bound.Cuts = append(s.Bound.Cuts, cuts)
	}
	return s
}

func longFile(steps ...spec.Step) ([]byte, error) {
	var file bytes.Buffer
	err := Write(&file, exactfile.Certificate[exactfile.Ignored]{
		Version: exactfile.LongVersion, Cost: "0", LowerBound: "0", LongProof: (&spec.Certificate{Proof: steps}).Steps,
	})
	return file.Bytes(), err
}

func stepsIn(r io.Reader) (steps []spec.Step, err error) {
	file, err := exactfile.ReadCertificate[exactfile.Ignored](r)
	if err != nil {
		return nil, err
	}
	for step, err := range file.LongProof {
		if err != nil {
			return nil, err
		}
		steps = append(steps, step)
	}
	for _, err := range file.LongProof {
		if !errors.Is(err, exactfile.ErrUnreadable) {
			return nil, errors.New("the steps came twice")
		}
	}
	return steps, nil
}

func TestALongProofReadsBackAsItsSteps(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var steps []spec.Step
	for range 100 {
		steps = append(steps, randomStep(rng))
	}
	file, packed := testkit.Must(longFile(steps...)), new(bytes.Buffer)
	packer := gzip.NewWriter(packed)
	testkit.Must(packer.Write(file))
	testkit.Must(0, packer.Close())
	for _, step := range steps {
		for shape := 0; step.Bound != nil && shape < len(step.Bound.Cuts); shape++ {
			step.Bound.Cuts[shape] = sortedCuts(step.Bound.Cuts[shape])
		}
	}
	for _, r := range []io.Reader{bytes.NewReader(file), packed} {
		if diff := cmp.Diff(steps, testkit.Must(stepsIn(r)), cmpopts.EquateEmpty()); diff != "" {
			t.Error(diff)
		}
	}
}

func TestSortingKeepsEachCutWithItsPrice(t *testing.T) {
	got := sortedCuts(spec.Cuts{Plus: 2, Minus: 2, Offset: 1, Groups: []int32{9, 4, 3, 1, 5, 2, 8, 7}, Prices: []int64{10, 20}})
	testkit.Equal(t, "the cuts", got, spec.Cuts{Plus: 2, Minus: 2, Offset: 1, Groups: []int32{2, 5, 7, 8, 4, 9, 1, 3}, Prices: []int64{20, 10}})
}

func TestALongProofMustBeWhole(t *testing.T) {
	file := testkit.Must(longFile(randomStep(rand.New(rand.NewPCG(3, 4))), spec.Step{}))
	for length := range file {
		if _, err := stepsIn(bytes.NewReader(file[:length])); err == nil {
			t.Fatalf("the first %d of %d bytes were read", length, len(file))
		}
	}
	head, _, _ := bytes.Cut(file, []byte("\n"))
	for want, broken := range map[string][]byte{
		"more follows":   append(slices.Clone(file), 0),
		"past the limit": slices.Concat(head, []byte("\n\xff\xff\xff\xff")),
		"too many":       slices.Concat(head, []byte("\n\x04\x00\x00\x00\xff\xff\xff\x03")),
		"malformed":      testkit.Must(longFile()),
		"a line feed":    bytes.Replace(file, []byte("\n"), []byte("\r\n"), 1),
		`no "proof"`:     bytes.Replace(file, []byte("{"), []byte(`{"proof":[{}],`), 1),
	} {
		_, err := stepsIn(bytes.NewReader(broken))
		testkit.FailsWith(t, err, want)
	}
}

func TestAStepThatALongProofCannotHoldIsRefused(t *testing.T) {
	_, err := longFile(spec.Step{Bound: &spec.Multipliers{Radii: []int64{1 << 62}}})
	testkit.FailsWith(t, err, "62 bits")
	_, err = longFile(spec.Step{Bound: &spec.Multipliers{Cuts: []spec.Cuts{{Plus: 2, Groups: []int32{0}, Prices: []int64{1}}}}})
	testkit.FailsWith(t, err, "malformed")
}
