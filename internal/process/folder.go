package process

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
)

// Hardware tools paste paths unquoted into shell commands, makefiles and scripts,
// and keep them in buffers of a few hundred bytes.
var plainPath = regexp.MustCompile(`^[\w./][\w./~-]{0,199}$`)

// IsPlain reports whether a path is one that every outside program takes as it is.
func IsPlain(path string) bool {
	return plainPath.MatchString(filepath.ToSlash(path[len(filepath.VolumeName(path)):]))
}

// TempFolder is [os.MkdirTemp] for outside programs to work in: its path is plain.
// If that of the usual place is not, the folder is in /tmp or else in the current one.
func TempFolder(prefix string) (string, error) {
	if IsPlain(os.TempDir()) {
		return os.MkdirTemp("", prefix)
	}
	if folder, err := os.MkdirTemp("/tmp", prefix); err == nil {
		return folder, nil
	}
	folder, err := os.MkdirTemp(".", "."+prefix)
	if err != nil {
		return "", fmt.Errorf("outside programs cannot work in %q; set TMPDIR to a folder whose path has only "+
			"ASCII letters and digits: %w", os.TempDir(), err)
	}
	return folder, nil
}

// TempEnv is our environment, but sends a program's own temporary files to the folder.
func TempEnv(folder string) []string { return append(os.Environ(), "TMP="+folder, "TMPDIR="+folder) }
