package minsum_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math/big"
	"os"
	"strings"

	"github.com/minsum/minsum"
)

func Example() {
	ctx := context.Background()
	problem, err := minsum.Read(ctx, minsum.File("examples/stops.csv"), minsum.ReadOptions{K: 3, Penalty: "55"})
	if err != nil {
		log.Fatal(err)
	}
	result, err := minsum.Solve(ctx, problem, minsum.SolveOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Outliers(), "outliers; proved within 1%:", result.Gap() <= 0.01)
	// Output: 4 outliers; proved within 1%: true
}

const line = "name,x\na,0\nb,1\nc,10\nd,12\ne,100\n"

func readLine() *minsum.Problem {
	problem, err := minsum.Read(context.Background(), minsum.Stream("line.csv", strings.NewReader(line)), minsum.ReadOptions{K: 2, Penalty: "5"})
	if err != nil {
		log.Fatal(err)
	}
	return problem
}

func ExampleVerify() {
	ctx := context.Background()
	var certificate bytes.Buffer
	solved, err := minsum.Solve(ctx, readLine(), minsum.SolveOptions{Algorithm: minsum.Exact})
	if err != nil || solved.WriteCertificate(&certificate) != nil {
		log.Fatal(err)
	}

	for _, k := range []int{2, 3} {
		data, proof := minsum.Stream("line.csv", strings.NewReader(line)), minsum.Stream("proof.json", bytes.NewReader(certificate.Bytes()))
		result, err := minsum.Verify(ctx, data, proof, minsum.VerifyOptions{ReadOptions: minsum.ReadOptions{K: k, Penalty: "5"}, Strict: true})
		if err != nil {
			fmt.Println(err)
		} else {
			fmt.Println(result.Labels(), result.Cost(), result.Optimal())
		}
	}
	// Output:
	// [0 0 1 1 -1] 8 true
	// rejected: the certificate does not fit the data: it is for k = 2, not 3
}

func ExampleCertify() {
	labels := []int{0, 0, 1, minsum.Outlier, minsum.Outlier}
	result, err := minsum.Certify(context.Background(), readLine(), labels, minsum.CertifyOptions{Ratio: big.NewRat(5, 4)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Cost(), result.RatioVerdict())
	fmt.Println(result.Better())
	// Output:
	// 11 disproved
	// [0 0 1 1 -1] 8
}

func ExampleSweep() {
	swept, err := minsum.Sweep(context.Background(), readLine(), minsum.SweepOptions{Ks: []int{1, 2, 3}, Penalties: []string{"5"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, cell := range swept.Cells {
		fmt.Println(cell.Problem().K(), cell.Cost(), cell.Outliers())
	}
	// Output:
	// 1 16 3
	// 2 8 1
	// 3 3 0
}

func ExampleExport() {
	ctx := context.Background()
	problem, err := minsum.Read(ctx, minsum.Stream("pair", strings.NewReader(`{"weights": [[0, 2.5], [2.5, 0]], "penalty": 1}`)), minsum.ReadOptions{})
	if err == nil {
		_, err = minsum.Export(ctx, os.Stdout, problem, minsum.ExportOptions{Format: minsum.ToInstance})
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// {
	//   "format": "minsum-instance",
	//   "version": 1,
	//   "k": 1,
	//   "precision": 1,
	//   "penalties": [10,10],
	//   "weights": [
	//     [25],
	//     []
	//   ]
	// }
}

func ExampleOpenCheckpoint() {
	folder, err := os.MkdirTemp("", "search-")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	// The second run goes on from where the first one stopped.
	for _, gap := range []float64{0.5, 0} {
		checkpoint, err := minsum.OpenCheckpoint(folder)
		if err != nil {
			panic(err)
		}
		options := minsum.SolveOptions{SearchOptions: minsum.SearchOptions{Gap: &gap}, Checkpoint: checkpoint}
		result, err := minsum.Solve(context.Background(), readLine(), options)
		if err != nil || checkpoint.Close() != nil {
			panic(err)
		}
		fmt.Println(result.Cost(), result.Gap() <= gap)
	}
	// Output:
	// 8 true
	// 8 true
}
