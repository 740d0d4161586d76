package minsum

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/minsum/minsum/internal/table"
)

// Source is a file to read. Make one with [File] or [Stream].
type Source struct {
	name   string
	stream io.Reader // nil for a file on disk
}

// File names a file by its path, or a folder of Parquet parts.
func File(path string) Source { return Source{name: path} }

// Stream stands for a file whose content comes from r, and can be used once.
// The name labels errors and reports.
func Stream(name string, r io.Reader) Source { return Source{name: name, stream: r} }

// input is an open source.
type input struct {
	name string
	// next returns the content from its start. If the source is a stream, that
	// works more than once only if it was opened for rereading.
	next  func() io.Reader
	close func()
}

func (s Source) open(ctx context.Context, reread bool) (*input, error) {
	in, r := &input{name: s.name, close: func() {}}, s.stream
	if r == nil {
		file, err := os.Open(s.name)
		if pathError, ok := errors.AsType[*fs.PathError](err); ok {
			return nil, fmt.Errorf("cannot read %s: %w", s.name, pathError.Err)
		}
		r, in.close = file, func() { _ = file.Close() } // it was only read
		if info, err := file.Stat(); err == nil && info.IsDir() {
			in.next = func() io.Reader { return table.Folder{FS: os.DirFS(s.name)} }
			return in, nil
		} else if err == nil && info.Mode().IsRegular() {
			in.next = func() io.Reader { return sizedReader{contextReader{ctx, io.NewSectionReader(file, 0, 1<<62)}, info} }
			return in, nil
		}
	}
	var seen bytes.Buffer
	if reread {
		r = io.TeeReader(r, &seen)
	}
	in.next = func() io.Reader { return contextReader{ctx, io.MultiReader(bytes.NewReader(seen.Bytes()), r)} }
	return in, nil
}

// readSource hands the content and its name to parse.
func readSource[T any](ctx context.Context, s Source, parse func(io.Reader, string) (T, error)) (T, error) {
	in, err := s.open(ctx, false)
	if err != nil {
		var none T
		return none, err
	}
	defer in.close()
	return parse(in.next(), in.name)
}

// contextReader fails once the context has ended.
type contextReader struct {
	ctx context.Context
	r   io.Reader
}

func (c contextReader) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}

// sizedReader lets a file that is too large be refused before it is read.
type sizedReader struct {
	io.Reader
	info fs.FileInfo
}

func (s sizedReader) Stat() (fs.FileInfo, error) { return s.info, nil }
