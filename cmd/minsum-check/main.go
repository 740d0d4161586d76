// Command minsum-check checks a certificate against an integer instance. It
// links only the checker, the two exact files and the standard library.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"time"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
	"github.com/minsum/minsum/verify"
)

const accepted, rejected, unreadable, undecided = 0, 1, 2, 3

const usage = `usage: minsum-check INSTANCE CERTIFICATE [--time-limit 30s]
Exits with 0 if accepted, 1 if rejected, 2 if a file is unreadable, 3 if time runs out.
"minsum export FILE --to instance" writes an INSTANCE.`

func main() {
	defer runtime.KeepAlive(make([]byte, 32<<20)) // never touched, it keeps a small heap from being collected at every step
	flags := flag.NewFlagSet("minsum-check", flag.ExitOnError)
	flags.Usage = func() { exit(unreadable, usage) }
	flags.Func("time-limit", "", func(text string) error {
		limit, _ := time.ParseDuration(text)
		seconds, _ := time.ParseDuration(text + "s")
		if limit = cmp.Or(limit, seconds); limit <= 0 {
			return errors.New("give a positive time, such as 500ms, 10s or 3m")
		}
		time.AfterFunc(limit, func() { exit(undecided, "undecided: the time limit came first") })
		return nil
	})
	var paths []string
	for _ = flags.Parse(os.Args[1:]); flags.NArg() > 0; _ = flags.Parse(flags.Args()[1:]) {
		paths = append(paths, flags.Arg(0))
	}
	if len(paths) != 2 {
		flags.Usage()
	}
	exit(check(paths[0], paths[1]))
}

func exit(code int, verdict string) {
	out := os.Stdout
	if code == unreadable {
		out = os.Stderr
	}
	fmt.Fprintln(out, verdict)
	os.Exit(code)
}

func check(instancePath, certificatePath string) (code int, verdict string) {
	in, instanceErr := read(instancePath, exactfile.ReadInstance)
	file, certificateErr := read(certificatePath, exactfile.ReadCertificate[exactfile.Ignored])
	if err := errors.Join(instanceErr, certificateErr); err != nil {
		return unreadable, "unreadable: " + err.Error()
	}
	c, err := file.Claims(in.Precision())
	if early := file.CheckVersion(in); early != nil {
		return rejected, "rejected: instance: " + early.Error()
	} else if err != nil {
		return rejected, "rejected: cost: " + err.Error()
	} else if err := verify.Check(context.Background(), in, c); errors.Is(err, exactfile.ErrUnreadable) {
		return unreadable, "unreadable: " + certificatePath + ": " + err.Error()
	} else if err != nil {
		return rejected, "rejected: " + err.Error()
	}
	if c.Infeasible {
		return accepted, fmt.Sprintf("accepted: for %d objects and k = %d, no clustering obeys the rules", in.N(), in.K())
	}
	return accepted, fmt.Sprintf("accepted: for %d objects and k = %d, the labels cost %s, and no clustering costs less than %s",
		in.N(), in.K(), spec.Decimal(c.Cost, in.Precision()), spec.Decimal(c.LowerBound, in.Precision()))
}

// read leaves the file open until the process ends, as a long proof is read while it is checked.
func read[T spec.Instance | exactfile.Certificate[exactfile.Ignored]](path string, parse func(io.Reader) (*T, error)) (content *T, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	} else if content, err = parse(file); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return content, nil
}
