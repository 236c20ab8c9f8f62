package synth

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// readLibrary returns a Liberty file as plain text, which is all that Yosys reads.
func readLibrary(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, os.ErrNotExist) && path == DefaultLiberty:
		return nil, fmt.Errorf("cannot find %s; install the package qflow-tech-osu018, "+
			"or name a library with --liberty", path)
	case err != nil:
		return nil, fmt.Errorf("cannot read the library %q: %w", path, errors.Unwrap(err))
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("cannot read the library %q: it is not a file", path)
	}
	content, err := os.ReadFile(path)
	if err == nil {
		content, err = decode(content)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the library %q: %w", path, err)
	}
	if !regexp.MustCompile(`\blibrary\s*\(`).Match(content) {
		return nil, fmt.Errorf("found no `library (NAME)` in %q, expected a Liberty file (.lib)", path)
	}
	return content, nil
}

// decode undoes gzip, in which libraries are often shipped, and a byte-order mark.
func decode(content []byte) ([]byte, error) {
	var reader io.Reader = bytes.NewReader(content)
	if unzipped, err := gzip.NewReader(bytes.NewReader(content)); err == nil {
		reader = unzipped
	}
	return io.ReadAll(transform.NewReader(reader, unicode.BOMOverride(transform.Nop)))
}
