package waves

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
)

// SaveFile tells GTKWave what to show of a dump.
type SaveFile struct {
	Groups   []Group
	From, To uint64   // the times to show at first
	Markers  []Marker // at most 26; the cursor starts on the first
}

// Group is a titled list of rows, and then of further groups.
type Group struct {
	Title  string // empty for rows that need no group, which saves two lines
	Closed bool
	Rows   []Row
	Groups []Group
}

// Row shows one variable.
type Row struct {
	Variable  Variable
	Hex       bool    // otherwise decimal
	Highlight bool    // draw it in another colour
	Filter    *Filter // may be nil
}

// Filter shows a decimal row's values as words. Rows may share one.
type Filter struct {
	Name   string // part of its file's name
	Labels map[uint64]Label
}

// Label is a word on a coloured background, named as in X11.
type Label struct {
	Text, Color string
}

// Marker names a time.
type Marker struct {
	Time uint64
	Name string
}

// File is a file to write.
type File struct {
	Path    string
	Content []byte
}

// Files returns the save file for a dump, VCD or FST, and then its filter files.
// All belong beside the dump, and still open if they are moved together.
func (s SaveFile) Files(dumpPath string) ([]File, error) {
	dump, err := filepath.Abs(dumpPath)
	if err != nil {
		return nil, err
	}
	if strings.ContainsAny(dump, "\r\n") {
		return nil, fmt.Errorf("found a line break in the path %q, which a save file cannot hold", dump)
	}
	w := &saveWriter{stem: stemOf(dump)}
	w.printf("[dumpfile] \"%s\"\n[savefile] \"%s.gtkw\"\n", dump, w.stem)
	w.window(s)
	for _, group := range s.Groups {
		w.group(group)
	}
	files := []File{{w.stem + ".gtkw", w.text}}
	for _, filter := range w.filters {
		files = append(files, File{w.pathOf(filter), filter.content()})
	}
	return files, nil
}

func stemOf(dumpPath string) string {
	if stem, isFST := strings.CutSuffix(dumpPath, ".fst"); isFST {
		return stem
	}
	return strings.TrimSuffix(dumpPath, ".vcd")
}

type saveWriter struct {
	stem    string
	text    []byte
	filters []*Filter
}

func (w *saveWriter) window(s SaveFile) {
	const width, height, namesWidth = 1600, 1000, 360
	w.printf("[timestart] %d\n[size] %d %d\n[signals_width] %d\n[sst_expanded] 0\n", s.From, width, height, namesWidth)

	// GTKWave draws 2^-zoom time units in every 200 pixels.
	unitsIn200 := float64(max(Period, s.To-s.From)) * 200 / (width - namesWidth - 60)
	times := slices.Repeat([]string{"-1"}, 27)
	for i, marker := range s.Markers {
		times[1+i] = fmt.Sprint(marker.Time)
	}
	times[0] = times[1]
	w.printf("*%f %s\n", -math.Log2(unitsIn200), strings.Join(times, " "))
	for i, marker := range s.Markers {
		w.printf("[markername] %c%s\n", 'A'+i, oneLine(marker.Name))
	}
}

func (w *saveWriter) group(g Group) {
	begin, end := "800200", "1000200"
	if g.Closed {
		begin, end = "c00200", "1401200"
	}
	if g.Title != "" {
		w.printf("@%s\n-%s\n", begin, oneLine(g.Title))
		defer w.printf("@%s\n-%s\n", end, oneLine(g.Title))
	}
	for _, row := range g.Rows {
		w.row(row)
	}
	for _, inner := range g.Groups {
		w.group(inner)
	}
}

func (w *saveWriter) row(r Row) {
	switch {
	case r.Variable.Width == 1: // filters do nothing on one bit
		w.printf("@28\n")
	case r.Filter != nil:
		if !slices.Contains(w.filters, r.Filter) {
			w.filters = append(w.filters, r.Filter)
		}
		w.printf("@2024\n^%d %s\n", 1+slices.Index(w.filters, r.Filter), w.pathOf(r.Filter))
	case r.Hex:
		w.printf("@22\n")
	default:
		w.printf("@24\n")
	}
	if r.Highlight {
		w.printf("[color] 2\n")
	}
	w.printf("%s\n", r.Variable.Path())
}

func (w *saveWriter) pathOf(f *Filter) string { return w.stem + "." + f.Name + ".filter" }

func (w *saveWriter) printf(format string, args ...any) {
	w.text = fmt.Appendf(w.text, format, args...)
}

// content always gives a colour, so that a text that starts with '?' stays text.
func (f *Filter) content() []byte {
	var text []byte
	for _, value := range slices.Sorted(maps.Keys(f.Labels)) {
		label := f.Labels[value]
		text = fmt.Appendf(text, "%d ?%s?%s\n", value, label.Color, oneLine(label.Text))
	}
	return text
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
