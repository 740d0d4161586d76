// Command dist builds a static archive of minsum, and a Python wheel, for each OS/ARCH argument.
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
	onlyWheels := flag.Bool("only-wheels", false, "write no archives and no checksums")
	flag.Parse()
	if err := release(*version, *out, flag.Args(), *onlyWheels); err != nil {
		log.Fatal(err)
	}
}

// artifact is a file to hand out.
type artifact struct {
	name    string
	content []byte
}

func release(version, out string, targets []string, onlyWheels bool) error {
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		artifacts, err := build(version, target, onlyWheels)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		for _, a := range artifacts {
			if err := os.WriteFile(filepath.Join(out, a.name), a.content, 0o644); err != nil {
				return err
			}
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(a.content), a.name)
			fmt.Println(filepath.Join(out, a.name))
		}
	}
	if onlyWheels {
		return nil
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o644)
}

func build(version, target string, onlyWheel bool) (artifacts []artifact, err error) {
	stage, err := os.MkdirTemp("", "minsum-dist")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()

	system, architecture, _ := strings.Cut(target, "/")
	name := strings.Join([]string{"minsum", version, system, architecture}, "-")
	folder := filepath.Join(stage, name)
	compile := exec.Command("go", "build", "-trimpath", "-o", folder+"/",
		"-ldflags", "-s -w -X github.com/minsum/minsum/internal/cli.version="+version, "./cmd/minsum", "./cmd/minsum-check")
	compile.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+architecture)
	compile.Stderr = os.Stderr
	if err := compile.Run(); err != nil {
		return nil, err
	}
	if tags, known := wheelTags[target]; known {
		wheel, err := packWheel(version, tags, folder)
		if artifacts = append(artifacts, wheel); err != nil || onlyWheel {
			return artifacts, err
		}
	} else if onlyWheel {
		return nil, errors.New("no wheel is known for this platform")
	}
	if err := copyCompanions(folder); err != nil {
		return nil, err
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
	return append(artifacts, artifact{name, packed.Bytes()}), err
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
