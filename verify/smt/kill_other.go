//go:build !unix

package smt

import "os/exec"

func killChildrenToo(*exec.Cmd) {}
