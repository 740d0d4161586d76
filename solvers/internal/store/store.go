// Package store keeps what a search has no room for in memory, or must find again
// after a crash: many records in one file, and one state that names those in use.
//
// A record's room is used again only after a commit that no longer names it, so the
// last state stays whole wherever a run is killed.
package store

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math/bits"
	"os"
	"runtime"
	"sync"

	"github.com/gofrs/flock"
)

// Extent is the place of a record. The zero value stands for none.
type Extent struct {
	Offset int64
	Length int
	Sum    uint32
}

// Store is safe for use by several goroutines. Its zero value is a temporary
// one, which makes its file when first needed, and forgets every state.
type Store struct {
	folder string
	lock   *flock.Flock
	owner  string

	mutex sync.Mutex
	file  *os.File
	space
	freed []Extent // since the last commit
}

// space is the part of the file that holds no record.
type space struct {
	End  int64
	Gaps map[int][]int64 // the offsets, by room
}

// room rounds a length up by at most an eighth, so that a gap suits many records.
func room(length int) int {
	grain := 1 << max(bits.Len(uint(length))-4, 0)
	return (length + grain - 1) / grain * grain
}

func checksum(data []byte) uint32 { return crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)) }

// Put writes a record, which must not be empty.
func (s *Store) Put(record []byte) (Extent, error) {
	e := Extent{Length: len(record), Sum: checksum(record)}
	file, err := s.place(&e)
	if err == nil {
		_, err = file.WriteAt(record, e.Offset)
	}
	if err != nil {
		return Extent{}, s.failure("write to", err)
	}
	return e, nil
}

func (s *Store) place(e *Extent) (_ *os.File, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.file == nil {
		if s.file, err = temporaryFile(); err != nil {
			return nil, err
		}
	}
	size := room(e.Length)
	if gaps := s.Gaps[size]; len(gaps) > 0 {
		e.Offset, s.Gaps[size] = gaps[len(gaps)-1], gaps[:len(gaps)-1]
	} else {
		e.Offset, s.End = s.End, s.End+int64(size)
	}
	return s.file, nil
}

// temporaryFile has no name where the system allows, so that not even a killed run leaves it behind.
func temporaryFile() (*os.File, error) {
	file, err := os.CreateTemp("", "minsum-proof-")
	if err == nil && os.Remove(file.Name()) != nil {
		runtime.SetFinalizer(file, func(file *os.File) { _, _ = file.Close(), os.Remove(file.Name()) })
	}
	return file, err
}

// Get reads a record back.
func (s *Store) Get(e Extent) ([]byte, error) {
	s.mutex.Lock()
	file := s.file
	s.mutex.Unlock()
	record := make([]byte, e.Length)
	if _, err := file.ReadAt(record, e.Offset); err != nil {
		return nil, s.failure("read from", err)
	} else if checksum(record) != e.Sum {
		return nil, s.failure("read from", errDamaged)
	}
	return record, nil
}

// Free gives up a record, if there is one.
func (s *Store) Free(e Extent) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if e.Length > 0 {
		s.freed = append(s.freed, e)
	}
}

// ErrDisk marks every failure to read or write.
var ErrDisk = errors.New("the disk failed")

var errDamaged = errors.New("its files are damaged")

// diskError is an [ErrDisk] in words of its own.
type diskError struct{ error }

func (e diskError) Unwrap() []error { return []error{e.error, ErrDisk} }

func (s *Store) failure(verb string, cause error) error {
	if pathError, ok := errors.AsType[*os.PathError](cause); ok {
		cause = pathError.Err
	}
	if s.folder == "" {
		return diskError{fmt.Errorf("cannot %s the temporary folder %s: %w", verb, os.TempDir(), cause)}
	}
	return diskError{fmt.Errorf("cannot %s the checkpoint %s: %w", verb, s.folder, cause)}
}
