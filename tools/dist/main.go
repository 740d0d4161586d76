// Command dist builds a static archive of minsum for each OS/ARCH argument.
// "make dist" runs it from the root of the checkout.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// companions are the files that go with the program.
var companions = []string{"README*", "LICENSE*", "docs/*.*", "examples/*.csv"}

func main() {
	log.SetFlags(0)
	version := flag.String("version", "devel", "the version to build in")
	out := flag.String("out", "dist", "the folder for the archives")
	flag.Parse()
	if err := release(*version, *out, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func release(version, out string, targets []string) error {
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		name, archive, err := build(version, target)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(out, name), archive, 0o644); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o644)
}

func build(version, target string) (name string, archive []byte, err error) {
	stage, err := os.MkdirTemp("", "minsum-dist")
	if err != nil {
		return "", nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()

	system, architecture, _ := strings.Cut(target, "/")
	name = strings.Join([]string{"minsum", version, system, architecture}, "-")
	folder := filepath.Join(stage, name)
	compile := exec.Command("go", "build", "-trimpath", "-o", folder+"/",
		"-ldflags", "-s -w -X github.com/minsum/minsum/internal/cli.version="+version, "./cmd/minsum", "./cmd/minsum-check")
	compile.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+architecture)
	compile.Stderr = os.Stderr
	if err := errors.Join(compile.Run(), copyCompanions(folder)); err != nil {
		return "", nil, err
	}
	var packed bytes.Buffer
	if system == "windows" {
		name += ".zip"
		w := zip.NewWriter(&packed)
		err = errors.Join(w.AddFS(os.DirFS(stage)), w.Close())
	} else {
		name += ".tar.gz"
		compressed := gzip.NewWriter(&packed)
		w := tar.NewWriter(compressed)
		err = errors.Join(w.AddFS(os.DirFS(stage)), w.Close(), compressed.Close())
	}
	return name, packed.Bytes(), err
}

func copyCompanions(folder string) error {
	for _, pattern := range companions {
		names, err := fs.Glob(os.DirFS("."), pattern)
		if err != nil {
			return err
		}
		for _, name := range names {
			content, err := os.ReadFile(name)
			if err != nil {
				return err
			}
			path := filepath.Join(folder, name)
			if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, content, 0o644)); err != nil {
				return err
			}
		}
	}
	return nil
}
