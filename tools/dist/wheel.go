package main

import (
	"archive/zip"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// wheelTags names each platform as pip does. A static program runs with any libc.
var wheelTags = map[string][]string{
	"linux/amd64":   {"manylinux_2_17_x86_64", "musllinux_1_1_x86_64"},
	"linux/arm64":   {"manylinux_2_17_aarch64", "musllinux_1_1_aarch64"},
	"darwin/amd64":  {"macosx_12_0_x86_64"},
	"darwin/arm64":  {"macosx_12_0_arm64"},
	"windows/amd64": {"win_amd64"},
	"windows/arm64": {"win_arm64"},
}

// pythonVersion keeps a release's number, and makes anything else a local label.
func pythonVersion(version string) string {
	parts := regexp.MustCompile(`^(?:v?(\d+(?:\.\d+)+))?(.*)`).FindStringSubmatch(strings.ToLower(version))
	label := strings.Join(regexp.MustCompile(`[a-z0-9]+`).FindAllString(parts[2], -1), ".")
	return strings.TrimSuffix(cmp.Or(parts[1], "0.0.0")+"+"+label, "+")
}

// packWheel packs the Python package with the programs in a folder. Doing it here
// lets every platform's wheel be built with Go alone.
func packWheel(version string, tags []string, programs string) (artifact, error) {
	var packed, record bytes.Buffer
	w := zip.NewWriter(&packed)
	var faults []error
	add := func(name string, mode fs.FileMode, content []byte) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)}
		header.SetMode(mode)
		file, err := w.CreateHeader(header)
		if err == nil {
			_, err = file.Write(content)
		}
		faults = append(faults, err)
		digest := sha256.Sum256(content)
		fmt.Fprintf(&record, "%s,sha256=%s,%d\n", name, base64.RawURLEncoding.EncodeToString(digest[:]), len(content))
	}
	read := func(path string) []byte {
		content, err := os.ReadFile(path)
		faults = append(faults, err)
		return content
	}
	addAll := func(pattern, folder string, mode fs.FileMode) {
		paths, err := filepath.Glob(pattern)
		faults = append(faults, err)
		for _, path := range paths {
			add(folder+filepath.Base(path), mode, read(path))
		}
	}
	name := "minsum-" + pythonVersion(version)
	info := name + ".dist-info/"
	addAll("python/src/minsum/*.*", "minsum/", 0o644)
	addAll(filepath.Join(programs, "*"), "minsum/bin/", 0o755)
	addAll("LICENSE", info+"licenses/", 0o644)
	add(info+"METADATA", 0o644, bytes.Replace(read("python/METADATA"), []byte("VERSION"), []byte(pythonVersion(version)), 1))
	add(info+"WHEEL", 0o644, []byte("Wheel-Version: 1.0\nGenerator: minsum\nRoot-Is-Purelib: false\nTag: py3-none-"+strings.Join(tags, "\nTag: py3-none-")+"\n"))
	add(info+"RECORD", 0o644, []byte(record.String()+info+"RECORD,,\n"))
	err := errors.Join(append(faults, w.Close())...)
	return artifact{name + "-py3-none-" + strings.Join(tags, ".") + ".whl", packed.Bytes()}, err
}
