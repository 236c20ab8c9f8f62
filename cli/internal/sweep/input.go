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

	"github.com/wayout/wayout/traces"
)

// Input is a file, a pipe, a built-in sample or references typed in place.
type Input struct {
	Name   string `json:"name"`
	Path   string `json:"path,omitempty"`   // of a file, absolute
	SHA256 string `json:"sha256,omitempty"` // of a file or a pipe
	Refs   string `json:"refs,omitempty"`

	seen  fs.FileInfo // the file as this process first found it
	spool *os.File    // a copy of a pipe, which many passes can read
}

// NewInput is the trace at path, which was typed as name. It reads nothing yet.
func NewInput(name, path string) *Input {
	switch {
	case name == "-":
		return &Input{Name: "standard input", Path: name}
	case strings.HasPrefix(name, "sample:"):
		return &Input{Name: name}
	}
	return &Input{Name: name, Path: path}
}

// OpenTraces finds the files and copies the pipes of a new plan. Results that
// will be stored need their hashes too.
func (p *Plan) OpenTraces(hash bool) error {
	for _, trace := range p.Traces {
		for _, in := range trace.Inputs {
			if err := in.find(hash); err != nil {
				return in.explain(err)
			}
		}
	}
	return nil
}

// Paths returns the files that the traces are read from.
func (p *Plan) Paths() (paths []string) {
	for _, trace := range p.Traces {
		for _, in := range trace.Inputs {
			paths = append(paths, in.Path)
		}
	}
	return paths
}

// Close removes the copies of pipes.
func (p *Plan) Close() {
	for _, trace := range p.Traces {
		for _, in := range trace.Inputs {
			if in.spool != nil {
				_, _ = in.spool.Close(), os.Remove(in.spool.Name()) // it is usually gone already
			}
		}
	}
}

func (in *Input) find(hash bool) error {
	if in.isSample() || in.Refs != "" {
		return nil
	}
	if in.Path == "-" {
		return in.copyPipe(os.Stdin)
	}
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
	in.Path = ""
	if in.spool, err = os.CreateTemp("", "wayout-trace-"); err == nil {
		_ = os.Remove(in.spool.Name()) // at once where the system allows, so that even a killed run leaves nothing
		in.SHA256, err = hashOf(io.TeeReader(pipe, in.spool))
	}
	if err == nil {
		in.seen, err = in.spool.Stat()
	}
	if err != nil {
		// Not wrapped, or explain would drop the name of the temporary file.
		return errors.New(in.Name + ": a sweep first copies a pipe to a temporary file: " + err.Error())
	}
	return nil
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
		if err := now.find(true); err != nil {
			return in.explain(err)
		}
		if now.SHA256 == in.SHA256 {
			in.seen = now.seen
			return nil
		}
	default:
		now, err := os.Stat(in.Path)
		if err != nil || now.Size() == in.seen.Size() && now.ModTime().Equal(in.seen.ModTime()) && os.SameFile(now, in.seen) {
			return in.explain(err)
		}
	}
	return fmt.Errorf("%s has changed since the sweep began; run the sweep's own command again", in.Name)
}

func (in *Input) open(r Reading, o *openTrace) (*traces.Reader, error) {
	options := traces.Options{
		Format: r.Format, Stream: r.Stream, CSVAddress: r.CSVAddress, CSVOp: r.CSVOp, CSVSize: r.CSVSize, CSVProcess: r.CSVProcess,
		Radix: r.Radix, Unit: r.Unit,
	}
	switch {
	case in.isSample():
		return traces.Open(in.Name, options)
	case in.spool != nil:
		return traces.NewReader(sized{io.NewSectionReader(in.spool, 0, in.seen.Size())}, in.Name, options)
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

// sized tells a trace's reader how long it is.
type sized struct{ *io.SectionReader }

func (s sized) Len() int { return int(s.Size()) }
