package worst

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/minsum/minsum/internal/worst/cone"
)

// Remote returns a procedure that another program runs, as the Python package
// does. Each request is a line with the values of the unknowns. Each answer has
// the labels, and the inequality that each comparison found to hold.
func Remote(requests io.Writer, answers io.Reader) Procedure {
	encoder, decoder := json.NewEncoder(requests), json.NewDecoder(answers)
	decoder.DisallowUnknownFields()
	return func(r *Run) ([]int, error) {
		if err := encoder.Encode(map[string][]int64{"point": r.Point}); err != nil {
			return nil, err
		}
		var answer struct {
			Labels []int
			Trace  *[]cone.Inequality
			// Overflow says that a form did not fit in 64 bits.
			Overflow bool
		}
		if err := decoder.Decode(&answer); err != nil {
			return nil, fmt.Errorf("reading its answer: %w", err)
		}
		if r.Overflow = answer.Overflow; answer.Trace == nil {
			return nil, errors.New(`its answer has no "trace"`)
		}
		r.Trace = *answer.Trace
		return answer.Labels, nil
	}
}
