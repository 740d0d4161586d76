package minsum_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/testkit"
)

func certifyAnswer(ctx context.Context, content string, o options, answer string) (*minsum.Result, error) {
	p := testkit.Must(minsum.Read(context.Background(), text(content), o))
	labels, claims, err := p.ReadAnswer(context.Background(), text(answer), minsum.AnswerOptions{})
	if err != nil {
		return nil, err
	}
	return minsum.Certify(ctx, p, labels, minsum.CertifyOptions{Claims: claims})
}

func TestNoAllowanceLetsAFalseClaimThrough(t *testing.T) {
	const triangle, near = `{"weights":[[0,4,4],[4,0,4],[4,4,0]],"penalty":5.4}`, `{"weights":[[0,1000000000],[1000000000,0]],"penalty":999999950}`
	for answer, content := range map[string]string{
		`{"labels":[0,0,0],"cost":10}`:                               triangle,
		`{"labels":[0,0,0],"ratio":0}`:                               triangle,
		`{"labels":[0,0,0],"checked_lower_bound":0,"better_cost":1}`: triangle,
		`{"labels":[0,0],"gap":0}`:                                   near,
		`{"labels":[0,0],"ratio":"1.00000001"}`:                      near,
	} {
		_, err := certifyAnswer(t.Context(), content, options{Precision: new(0)}, answer)
		if _, rejected := errors.AsType[*minsum.Rejection](err); !rejected {
			t.Errorf("%s: got %v", answer, err)
		}
	}
}

func TestEvidenceThatIsNotCheckedToTheEndIsUndecided(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := certifyAnswer(ended, wholeMatrix, options{}, `{"labels":[0,0,0],"proof":[{"branch":"in 0"},{},{}]}`)
	if err != nil || r.ClaimsVerdict() != minsum.Undecided {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestADualIsRefusedWhereItsPairsCouldCountDroppedRows(t *testing.T) {
	p := testkit.Must(minsum.Read(t.Context(), text("x\n0\nNA\n1\n10\n11\n"), options{Penalty: "20", DropMissing: true}))
	if _, err := minsum.CheckLP(t.Context(), p, text(`{"z":[[0,2,9]]}`), minsum.LPOptions{}); err == nil || !strings.Contains(err.Error(), "were dropped") {
		t.Errorf("got %v", err)
	}
}
