package run

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// fstFlag is --fst, which a file's name may follow.
type fstFlag struct {
	on   bool
	path string
}

func (f *fstFlag) String() string { return cmp.Or(f.path, "false") }
func (f *fstFlag) Type() string   { return "bool" } // so that it needs no value

func (f *fstFlag) Set(text string) error {
	if f.on = text != "false"; text != "true" && text != "false" {
		if f.path = text; !isFST(text) {
			return errors.New("expected a name that ends in .fst, by which GTKWave knows the format")
		}
	}
	return nil
}

func isFST(path string) bool { return strings.HasSuffix(path, ".fst") }

// TakePath finds the file of `--fst FILE.fst` among the arguments, and returns the rest.
func (f *fstFlag) TakePath(args []string) []string {
	if i := slices.IndexFunc(args, isFST); f.on && f.path == "" && i >= 0 {
		f.path = args[i]
		return slices.Delete(slices.Clone(args), i, i+1)
	}
	return args
}

// NeedFromGTKWave checks for one of the programs that come with GTKWave.
func NeedFromGTKWave(program, purpose string) error {
	if _, err := exec.LookPath(program); err != nil {
		return fmt.Errorf("%s needs %s, which is not on the PATH: install the package gtkwave (apt install gtkwave)", purpose, program)
	}
	return nil
}

// convertToFST works in the dump's folder, which must be a temporary one.
func convertToFST(vcdPath string, to io.Writer) error {
	fstPath := filepath.Join(filepath.Dir(vcdPath), "converted.fst")
	if out, err := exec.Command("vcd2fst", vcdPath, fstPath).CombinedOutput(); err != nil {
		return Failure("vcd2fst", err, out)
	}
	fst, err := os.Open(fstPath)
	if err != nil {
		return fmt.Errorf("vcd2fst wrote nothing: %w", err)
	}
	_, err = io.Copy(to, fst)
	return errors.Join(err, fst.Close())
}

// Failure quotes a program's last words.
func Failure(program string, err error, out []byte) error {
	out = bytes.TrimSpace(out)
	if last := out[bytes.LastIndexByte(out, '\n')+1:]; len(last) > 0 {
		return fmt.Errorf("%s failed (%w): %q", program, err, last)
	}
	return fmt.Errorf("%s failed (%w)", program, err)
}
