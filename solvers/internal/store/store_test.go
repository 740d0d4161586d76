package store

import (
	"bytes"
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
)

func claimed(t *testing.T, folder string) (*Store, []byte) {
	t.Helper()
	s := testkit.Must(Open(folder))
	return s, testkit.Must(s.Claim("ours"))
}

// A map stands for the store, and a copy of it for the last commit.
func TestTheLastCommitOutlivesWhateverFollowsIt(t *testing.T) {
	folder, rng := t.TempDir(), rand.New(rand.NewPCG(1, 2))
	s, state := claimed(t, folder)
	live, committed, written := map[Extent][]byte{}, map[Extent][]byte{}, 0
	for turn := range 1500 {
		switch extents := slices.Collect(maps.Keys(live)); {
		case turn%50 == 49:
			state, committed = []byte{byte(turn)}, maps.Clone(live)
			testkit.Must(0, s.Commit(state))
		case rng.IntN(100) == 0:
			testkit.Must(0, s.Close())
			var found []byte
			s, found = claimed(t, folder)
			testkit.Equal(t, "the state", found, state)
			live = maps.Clone(committed)
		case len(live) > 20:
			slices.SortFunc(extents, func(a, b Extent) int { return int(a.Offset - b.Offset) })
			e := extents[rng.IntN(len(extents))]
			testkit.Equal(t, "a record", testkit.Must(s.Get(e)), live[e])
			s.Free(e)
			delete(live, e)
		default:
			record := bytes.Repeat([]byte{byte(turn)}, 1000+rng.IntN(1000))
			live[testkit.Must(s.Put(record))], written = record, written+len(record)
		}
	}
	if s.End > int64(written/5) {
		t.Errorf("the file has %d bytes, of %d written, so its gaps go unused", s.End, written)
	}
	testkit.Must(0, s.Close())
}

func TestAFolderServesOneRunOfOneProblem(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new", "folder")
	s, _ := claimed(t, folder)
	_, err := Open(folder)
	testkit.FailsWith(t, err, "in use")
	testkit.Must(0, s.Close())
	s = testkit.Must(Open(folder))
	defer s.Close()
	_, err = s.Claim("theirs")
	testkit.FailsWith(t, err, "another problem")
}

func TestDamageIsNoticed(t *testing.T) {
	flip := func(content []byte) []byte { content[len(content)-1]++; return content }
	for name, c := range map[string]struct {
		file   string
		damage func([]byte) []byte
	}{
		"a changed record": {recordsName, flip},
		"lost records":     {recordsName, func([]byte) []byte { return nil }},
		"a changed state":  {stateName, flip},
		"another file":     {stateName, func([]byte) []byte { return []byte("text") }},
	} {
		folder := t.TempDir()
		s, _ := claimed(t, folder)
		e, path := testkit.Must(s.Put([]byte("record"))), filepath.Join(folder, c.file)
		testkit.Must(0, errors.Join(s.Commit([]byte("state")), os.WriteFile(path, c.damage(testkit.Must(os.ReadFile(path))), 0o600)))
		_, err := s.Claim("ours")
		if err == nil {
			_, err = s.Get(e)
		}
		if testkit.FailsWith(t, err, folder, "damaged"); !errors.Is(err, ErrDisk) {
			t.Errorf("%s: the error is %v", name, err)
		}
		testkit.Must(0, s.Close())
	}
}

func TestATemporaryStoreLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	s := new(Store)
	testkit.Equal(t, "the record", string(testkit.Must(s.Get(testkit.Must(s.Put([]byte("record")))))), "record")
	if left := testkit.Must(os.ReadDir(folder)); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}
