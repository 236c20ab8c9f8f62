package run

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// fstFlag is --fst, which a file's name may follow.
type fstFlag struct {
	On   bool
	Path string
}

func (f *fstFlag) String() string { return cmp.Or(f.Path, "false") }
func (f *fstFlag) Type() string   { return "bool" } // so that it needs no value

func (f *fstFlag) Set(text string) error {
	if f.On = text != "false"; text != "true" && text != "false" {
		if f.Path = text; !isFST(text) {
			return errors.New("expected a name that ends in .fst, by which GTKWave knows the format")
		}
	}
	return nil
}

func isFST(path string) bool { return strings.HasSuffix(path, ".fst") }

// TakePath finds the file of `--fst FILE.fst` among the arguments, and returns the rest.
func (f *fstFlag) TakePath(args []string) []string {
	if i := slices.IndexFunc(args, isFST); f.On && f.Path == "" && i >= 0 {
		f.Path = args[i]
		return slices.Delete(slices.Clone(args), i, i+1)
	}
	return args
}
