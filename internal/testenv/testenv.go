// Package testenv finds the outside programs and traces that some tests need.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// NeedTools skips the test if a program is not installed.
// With WAYOUT_REQUIRE_TOOLS=1 it fails the test instead.
func NeedTools(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			missing(t, program+" is not installed")
		}
	}
}

// NeedFile is NeedTools for a file that a system package installs.
func NeedFile(t testing.TB, path string) {
	t.Helper()
	if _, err := os.Stat(path); err != nil {
		missing(t, path+" is not installed")
	}
}

func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("WAYOUT_REQUIRE_TOOLS") == "1" {
		t.Fatalf("%s, and WAYOUT_REQUIRE_TOOLS=1", what)
	}
	t.Skip("skipped: " + what)
}

// Corpus returns the path of a file in the folder of outside traces.
// It skips the test if WAYOUT_CORPUS does not name that folder.
func Corpus(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("WAYOUT_CORPUS")
	if folder == "" {
		t.Skip("skipped: WAYOUT_CORPUS does not name a folder of outside traces")
	}
	return filepath.Join(folder, filepath.FromSlash(name))
}

// Long reports whether to run the slow checks too, as `make test-long` does.
func Long() bool { return os.Getenv("WAYOUT_LONG") == "1" }

// NeedLong skips a slow test unless Long.
func NeedLong(t testing.TB) {
	t.Helper()
	if !Long() {
		t.Skip("skipped: slow, so only `make test-long` runs it")
	}
}
