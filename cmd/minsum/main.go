// Command minsum clusters objects, leaves out outliers, and proves how good
// the answer is. Run "minsum help" for its commands.
package main

import (
	"os"

	"github.com/minsum/minsum/internal/cli"
)

func main() { os.Exit(cli.Main()) }
