// Dist builds an archive for each system into out/dist, with the program, its
// manual, man pages and shell completions. Run it from the project's root.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	targets := os.Args[1:]
	if len(targets) == 0 {
		targets = strings.Fields("linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64")
	}
	if err := buildAll(targets, filepath.Join("out", "dist")); err != nil {
		log.Fatal(err)
	}
}

func buildAll(targets []string, out string) error {
	stage, err := os.MkdirTemp("", "wayout-dist-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(stage) //nolint:errcheck // it is only a temporary folder
	folder := filepath.Join(stage, "wayout")
	if err := errors.Join(addCommonFiles(folder), os.RemoveAll(out), os.MkdirAll(out, 0o777)); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		name, archive, err := pack(target, stage)
		if err == nil {
			err = os.WriteFile(filepath.Join(out, name), archive, 0o666)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o666)
}

// addCommonFiles adds what is the same for every system.
func addCommonFiles(folder string) error {
	failed := os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs"))
	keep := func(content []byte, err error) []byte {
		failed = errors.Join(failed, err)
		return content
	}
	completion := func(shell string) []byte {
		return keep(goCommand("run", "./cmd/wayout", "completion", shell).Output())
	}
	for name, content := range map[string][]byte{
		"README.md":               keep(os.ReadFile("README.md")),
		"LICENSE":                 keep(os.ReadFile("LICENSE")),
		"completions/wayout.bash": completion("bash"),
		"completions/_wayout":     completion("zsh"),
		"completions/wayout.fish": completion("fish"),
		"completions/wayout.ps1":  completion("powershell"),
	} {
		path := filepath.Join(folder, name)
		failed = errors.Join(failed, os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, content, 0o666))
	}
	return errors.Join(failed,
		goCommand("run", "./cli/internal/manpages", filepath.Join(folder, "man")).Run(),
		os.Remove(filepath.Join(folder, "docs", "labs", "labs.go")), // it only embeds the labs' text in the program
	)
}

func goCommand(args ...string) *exec.Cmd {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	return command
}

func pack(target, stage string) (name string, archive []byte, err error) {
	system, processor, _ := strings.Cut(target, "/")
	program, suffix, write := filepath.Join(stage, "wayout", "wayout"), ".tar.gz", tarred
	if system == "windows" {
		program, suffix, write = program+".exe", ".zip", zipped
	}
	build := goCommand("build", "-trimpath", "-ldflags=-s -w", "-o", program, "./cmd/wayout")
	build.Env = append(build.Env, "GOOS="+system, "GOARCH="+processor)
	if err := build.Run(); err != nil {
		return "", nil, err
	}
	archive, err = write(os.DirFS(stage))
	return "wayout-" + system + "-" + processor + suffix, archive, errors.Join(err, os.Remove(program))
}

func tarred(files fs.FS) ([]byte, error) {
	var archive bytes.Buffer
	packer := gzip.NewWriter(&archive)
	w := tar.NewWriter(packer)
	err := errors.Join(w.AddFS(files), w.Close(), packer.Close())
	return archive.Bytes(), err
}

func zipped(files fs.FS) ([]byte, error) {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	err := errors.Join(w.AddFS(files), w.Close())
	return archive.Bytes(), err
}
