package sweep

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/wayout/wayout/internal/spool"
	"github.com/wayout/wayout/traces"
)

// Input is a file, a pipe, a built-in sample or references typed in place.
type Input struct {
	Name   string `json:"name"`
	Path   string `json:"path,omitempty"`   // of a file, absolute
	SHA256 string `json:"sha256,omitempty"` // of a file or a pipe
	Refs   string `json:"refs,omitempty"`

	seen  fs.FileInfo // the file as this process first found it
	spool *spool.File // a copy of a pipe, which many passes can read
}

// NewInput is the trace at path, which was typed as name. It reads nothing yet.
func NewInput(name, path string) *Input {
	if strings.HasPrefix(name, "sample:") {
		path = ""
	}
	return &Input{Name: name, Path: path}
}

// locate finds the file or copies the pipe of a new plan. Results that will be stored need its hash too.
func (in *Input) locate(stdin io.Reader, hash bool) error {
	switch {
	case in.isSample() || in.Refs != "":
		return nil
	case in.Name == "-":
		in.Name = "standard input"
		return in.copyPipe(stdin)
	}
	return in.explain(in.findFile(hash))
}

func (in *Input) findFile(hash bool) error {
	file, err := os.Open(in.Path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // it was only read
	switch in.seen, err = file.Stat(); {
	case err != nil:
		return err
	case in.seen.IsDir():
		return fmt.Errorf("%s: found a directory, expected a trace file", in.Name)
	case !in.seen.Mode().IsRegular():
		return in.copyPipe(file)
	}
	if in.Path, err = filepath.Abs(in.Path); err == nil && hash {
		in.SHA256, err = hashOf(file)
	}
	return err
}

func (in *Input) isSample() bool { return strings.HasPrefix(in.Name, "sample:") }

// isPipe is true for an input that only the process that was given it can read.
func (in *Input) isPipe() bool { return in.Path == "" && in.SHA256 != "" }

func (in *Input) copyPipe(pipe io.Reader) (err error) {
	hash := sha256.New()
	if in.spool, err = spool.Copy(io.TeeReader(pipe, hash)); err != nil {
		return fmt.Errorf("%s: %w", in.Name, err)
	}
	in.Path, in.SHA256 = "", hex.EncodeToString(hash.Sum(nil))
	in.seen, err = in.spool.Stat()
	return err
}

func hashOf(r io.Reader) (string, error) {
	hash := sha256.New()
	_, err := io.Copy(hash, r)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// explain names the input once.
func (in *Input) explain(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", in.Name, pathErr.Err)
	}
	return err
}

// checkContent makes sure that an input is what the plan was made for. It
// hashes a file once; after that, the file's size and time stand for its content.
func (in *Input) checkContent() error {
	switch {
	case in.isPipe() && in.spool == nil:
		return fmt.Errorf("%s was a pipe; give it to the sweep's own command again", in.Name)
	case in.Path == "":
		return nil
	case in.seen == nil:
		now := Input{Name: in.Name, Path: in.Path}
		if err := now.findFile(true); err != nil {
			return in.explain(err)
		}
		if now.SHA256 == in.SHA256 {
			in.seen = now.seen
			return nil
		}
	default:
		now, err := os.Stat(in.Path)
		if err != nil || isUnchanged(in.seen, now) {
			return in.explain(err)
		}
	}
	return fmt.Errorf("%s has changed since the sweep began; run the sweep's own command again", in.Name)
}

func isUnchanged(before, now fs.FileInfo) bool {
	return os.SameFile(before, now) && before.Size() == now.Size() && before.ModTime().Equal(now.ModTime())
}

func (in *Input) open(options traces.Options, o *openTrace) (*traces.Reader, error) {
	switch {
	case in.isSample():
		return traces.Open(in.Name, options)
	case in.spool != nil:
		return traces.NewReader(in.spool.Content(), in.Name, options)
	case in.Path == "":
		return traces.RefsWith(in.Refs, options)
	}
	file, err := os.Open(in.Path)
	if err != nil {
		return nil, in.explain(err)
	}
	o.closers = append(o.closers, file)
	return traces.NewReader(file, in.Name, options)
}
