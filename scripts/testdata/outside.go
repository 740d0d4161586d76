package main

import "context"
import "os"
import "github.com/minsum/minsum"

// It checks the certificate os.Args[2] for the file os.Args[1], and prints one of its own.
func main() {
	ctx, data, posed := context.Background(), minsum.File(os.Args[1]), minsum.ReadOptions{K: 3, Penalty: "55"}
	must(minsum.Verify(ctx, data, minsum.File(os.Args[2]), minsum.VerifyOptions{ReadOptions: posed, Strict: true}))
	must(0, must(minsum.Solve(ctx, must(minsum.Read(ctx, data, posed)), minsum.SolveOptions{})).WriteCertificate(os.Stdout))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
