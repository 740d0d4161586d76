package strictjson

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
)

type sample struct {
	Name  string   `json:"name"`
	Flag  bool     `json:"flag,omitempty"`
	Small []int32  `json:"small,omitempty"`
	Inner []sample `json:"inner,omitempty"`
}

// FuzzDecode checks that what is accepted means the same to encoding/json.
func FuzzDecode(f *testing.F) {
	f.Add(`{"name": "a\u00e9\"],", "flag": true, "small": [ 1, -0 ], "inner": [{"name": "", "small": [], "inner": null}]}`)
	f.Add(`{"name": "", "small": [01]}`)
	f.Fuzz(func(t *testing.T, text string) {
		var got, want sample
		text = strings.ToValidUTF8(text, "")
		if Decode(text, &got, 1<<20) != nil {
			return
		}
		if err := json.Unmarshal([]byte(text), &want); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v (%v)", got, want, err)
		}
	})
}

func TestBudget(t *testing.T) {
	const text = `{"name": "", "small": [1, 2, 3]}`
	if err := Decode(text, new(sample), 12); err != nil {
		t.Error(err)
	}
	if err := Decode(text, new(sample), 11); err == nil || !strings.Contains(err.Error(), "limit on memory") {
		t.Errorf("got %v, want the limit", err)
	}
}
