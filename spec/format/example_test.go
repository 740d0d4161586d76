package format_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/minsum/minsum/spec/format"
	"github.com/minsum/minsum/verify"
)

func ExampleRead() {
	file := strings.NewReader("town;east;north\nAlder;0;0\nBirch;1,5;2\n")
	data, err := format.Read(context.Background(), file, "towns.csv", format.Options{Penalty: "4"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.Names, data.Columns)

	instance, err := data.Instance()
	if err != nil {
		log.Fatal(err)
	}
	if err := format.WriteInstance(os.Stdout, instance); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [Alder Birch] [east north]
	// {"k": 1,
	//  "weights": [
	//   [0,2.5],
	//   [2.5,0]],
	//  "penalties": [4,4]}
}

// A certificate says how to read its data, and then goes to the checker.
func ExampleDocument_Bind() {
	ctx := context.Background()
	doc, err := format.ReadCertificate(strings.NewReader(load("testdata/v1/star.json")), "star.json")
	if err != nil {
		log.Fatal(err)
	}
	data, err := format.Read(ctx, strings.NewReader(load("testdata/v1/towns.csv")), "towns.csv", doc.Problem)
	if err != nil {
		log.Fatal(err)
	}
	claims, err := doc.Bind(data)
	if err != nil {
		log.Fatal(err)
	}
	instance, err := data.Instance()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.Align(claims.Labels), verify.Check(ctx, instance, claims))
	// Output: [0 0 0 1 -2 1 -1 1 -1 -1] <nil>
}
