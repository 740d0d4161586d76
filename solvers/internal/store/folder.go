package store

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

const (
	lockName, recordsName, stateName = "minsum.lock", "minsum.records", "minsum.state"
	// heading starts the state's file. Its number changes with the form of anything that is stored.
	heading = "minsum checkpoint 1\n"
	// dyingTime is how long a run that was just killed may still hold its folder.
	dyingTime = 2 * time.Second
)

// commit is what follows the heading and a checksum.
type commit struct {
	Owner string
	Space space
	State []byte
}

// Open makes the folder if need be, and holds it until [Store.Close] or the end of the process.
func Open(folder string) (*Store, error) {
	s := &Store{folder: folder, lock: flock.New(filepath.Join(folder, lockName), flock.SetPermissions(0o666))}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, s.failure("make", err)
	}
	patience, cancel := context.WithTimeout(context.Background(), dyingTime)
	defer cancel()
	held, err := s.lock.TryLockContext(patience, dyingTime/100)
	if err != nil && patience.Err() == nil {
		return nil, s.failure("lock", err)
	} else if !held {
		return nil, fmt.Errorf("the checkpoint %s is in use by another run", folder)
	}
	if s.file, err = os.OpenFile(filepath.Join(folder, recordsName), os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		return nil, errors.Join(s.failure("open", err), s.lock.Close())
	}
	return s, nil
}

// Close lets another run have the folder.
func (s *Store) Close() error { return errors.Join(s.file.Close(), s.lock.Close()) }

// Lasting reports whether the store has a folder, and so keeps its state.
func (s *Store) Lasting() bool { return s.folder != "" }

// Claim goes back to the last commit, and returns its state, which is nil in a new
// folder. It refuses a folder of another owner.
func (s *Store) Claim(owner string) ([]byte, error) {
	if !s.Lasting() {
		return nil, nil
	}
	s.owner, s.space, s.freed = owner, space{}, nil
	content, err := os.ReadFile(filepath.Join(s.folder, stateName))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, s.Commit(nil)
	} else if err != nil {
		return nil, s.failure("read from", err)
	}
	var last commit
	switch body, known := bytes.CutPrefix(content, []byte(heading)); {
	case !known:
		return nil, s.failure("read from", errors.New("it is damaged, or of another version of minsum"))
	case len(body) < 4 || binary.LittleEndian.Uint32(body) != checksum(body[4:]) || gob.NewDecoder(bytes.NewReader(body[4:])).Decode(&last) != nil:
		return nil, s.failure("read from", errDamaged)
	case last.Owner != owner:
		return nil, fmt.Errorf("the checkpoint %s belongs to another problem: the data, k, the penalties, the rules or the part differ", s.folder)
	}
	if info, err := s.file.Stat(); err != nil || info.Size() < last.Space.End {
		return nil, s.failure("read from", cmp.Or(err, errDamaged))
	}
	s.space = last.Space
	return last.State, nil
}

// Commit replaces the state, which must name no record that is freed. No other call may be under way but Get.
func (s *Store) Commit(state []byte) error {
	next := space{End: s.End, Gaps: map[int][]int64{}}
	maps.Copy(next.Gaps, s.Gaps)
	for size, gaps := range next.Gaps {
		next.Gaps[size] = slices.Clip(gaps)
	}
	for _, e := range s.freed {
		next.Gaps[room(e.Length)] = append(next.Gaps[room(e.Length)], e.Offset)
	}
	if s.Lasting() {
		if err := s.write(commit{Owner: s.owner, Space: next, State: state}); err != nil {
			return s.failure("write to", err)
		}
	}
	s.space, s.freed = next, nil
	return nil
}

// write waits for the disk at each stage, so that a power cut too leaves one whole state.
func (s *Store) write(c commit) error {
	var body bytes.Buffer
	if err := cmp.Or(gob.NewEncoder(&body).Encode(c), s.file.Truncate(c.Space.End), s.file.Sync()); err != nil {
		return err
	}
	path := filepath.Join(s.folder, stateName)
	draft, err := os.Create(path + ".new")
	if err != nil {
		return err
	}
	_, err = draft.Write(append(binary.LittleEndian.AppendUint32([]byte(heading), checksum(body.Bytes())), body.Bytes()...))
	if err = cmp.Or(err, draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if folder, unopened := os.Open(s.folder); err == nil && unopened == nil {
		_, _ = folder.Sync(), folder.Close() // not every system can
	}
	return err
}
