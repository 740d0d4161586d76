package audit_test

import (
	"context"
	"fmt"
	"log"

	"github.com/minsum/minsum/audit"
)

func ExampleRun() {
	results, err := audit.Run(context.Background(), audit.Options{}, "lemma-4.6")
	if err != nil {
		log.Fatal(err)
	}
	lemma := results[0]
	fmt.Println(lemma.Verdict)
	fmt.Println(lemma.Evidence[0].Scope)
	fmt.Println(lemma.Evidence[0].Instance.N(), "points")
	// Output:
	// refuted
	// ≈0.99502 ≤ ≈0.64711 is false
	// 100 points
}
