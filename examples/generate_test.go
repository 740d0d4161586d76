package main

import (
	"os"
	"strings"
	"testing"
)

func TestFileMatchesItsGenerator(t *testing.T) {
	file, err := os.ReadFile("stops.csv")
	if err != nil {
		t.Fatal(err)
	}
	if strings.ReplaceAll(string(file), "\r\n", "\n") != stops() {
		t.Error("stops.csv is out of date: run go run ./examples >examples/stops.csv")
	}
}
