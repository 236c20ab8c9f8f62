package traces

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// declaration starts a comment that settles the format, as in "# wayout-format: din".
const declaration = "# wayout-format:"

// declaredFormat returns the text format that the comment above the data names.
// It is "" if there is no declaration, or one of a format that this release lacks.
func declaredFormat(h scan.Head) (format string, isDeclared bool) {
	rest, found := strings.CutPrefix(strings.ToLower(h.LastComment.Text), declaration)
	known, _ := formats.Names()
	if format = strings.Trim(rest, " \t\n,;"); !found || !slices.Contains(known, format) {
		return "", found
	}
	return format, true
}

// headWriter holds back the top of a file until it is sure that detection reads
// it rightly. Only a file that would be misread, such as one line of din, gets
// a declaration, because other programs do not expect comments.
type headWriter struct {
	to       io.Writer
	format   string
	head     []byte
	released bool
	notes    []string
}

func (w *headWriter) Write(p []byte) (int, error) {
	if w.released {
		return w.to.Write(p)
	}
	if w.head = append(w.head, p...); len(w.head) < 2*record.MaxLineBytes { // more than detection sees
		return len(p), nil
	}
	return len(p), w.release()
}

func (w *headWriter) release() error {
	if w.released {
		return nil
	}
	w.released = true
	switch {
	case w.format == "csv": // its header leaves no doubt
	case formats.Find(w.format).IsBinary():
		if detected, _ := firstAccesses(w.head); detected != w.format {
			w.notes = append(w.notes,
				"these addresses do not look like "+w.format+", so read the file with --format "+w.format)
		}
	default:
		comment := declaration + " " + w.format
		declared := append([]byte(comment+"\n"), w.head...)
		_, want := firstAccesses(declared)
		if detected, got := firstAccesses(w.head); detected != w.format || !slices.Equal(got, want) {
			w.head = declared
			w.notes = append(w.notes, "the first line is the comment "+record.Quote(comment)+", as the records "+
				"alone would be read another way")
		}
	}
	_, err := w.to.Write(w.head)
	return err
}

// firstAccesses says how a file would be read. What cannot be read gives nothing.
func firstAccesses(file []byte) (format string, labels []string) {
	r, err := NewReader(bytes.NewReader(file), "", Options{Stream: "all"})
	if err != nil {
		return "", nil
	}
	defer r.Close() //nolint:errcheck // it reads from memory
	accesses := make([]Access, 1000)
	n, _ := r.Read(accesses)
	for _, access := range accesses[:n] {
		labels = append(labels, r.Label(access.Address))
	}
	return r.format, labels
}
