//go:build unix

package cli

import (
	"io/fs"
	"os"
	"syscall"
)

// keepAccess gives a draft the owner, group and mode of the file that it
// replaces, whatever the umask. It does what the user and the disk allow.
func keepAccess(draft *os.File, existing fs.FileInfo) {
	if stat, ok := existing.Sys().(*syscall.Stat_t); ok && draft.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = draft.Chown(-1, int(stat.Gid))
	}
	_ = draft.Chmod(existing.Mode())
}
