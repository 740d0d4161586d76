//go:build !unix

package cli

import (
	"io/fs"
	"os"
)

// keepAccess has nothing to do where a new file takes its rights from its folder.
func keepAccess(*os.File, fs.FileInfo) {}
