package smt_test

import (
	"context"
	"fmt"
	"log"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/smt"
)

func ExampleSolver_Optimum() {
	in, err := spec.FromMatrix([][]int64{{0, 1, 9}, {1, 0, 9}, {9, 9, 0}}, 1, spec.Uniform(3, 5))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(smt.Solver{}.Optimum(context.Background(), in, nil))
	// Output: [0 0 -1] 6 <nil>
}

func ExampleSolver_Cheaper() {
	in, err := spec.FromMatrix([][]int64{{0, 1, 9}, {1, 0, 9}, {9, 9, 0}}, 1, spec.Uniform(3, 5))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(smt.Solver{}.Cheaper(context.Background(), in, 7))
	fmt.Println(smt.Solver{}.Cheaper(context.Background(), in, 6))
	// Output:
	// [0 0 -1] true <nil>
	// [] false <nil>
}

func ExampleSolver_Run() {
	answer, err := smt.Solver{}.Run(context.Background(), "(declare-const r Real) (assert (= (* 3 r) 1))", "r")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Sat, answer.Values["r"])
	// Output: true 1/3
}
