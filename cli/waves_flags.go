package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/tb"
)

// wavesFlags ask for a dump, and then look after its files.
type wavesFlags struct {
	path, sets, accesses string
	limit                size
	file                 *output.File
}

func (f *wavesFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.limit = tb.DefaultMaxVCDBytes
	flags.StringVar(&f.path, "vcd", "", "write a waveform to `FILE.vcd`, and FILE.gtkw for GTKWave")
	flags.StringVar(&f.sets, "vcd-sets", "", "the `SETS` to dump, such as 0,4-6 (default the 4 busiest at the start)")
	flags.StringVar(&f.accesses, "vcd-accesses", "", "the `RANGE` of accesses to dump, such as 1000-1200 (default all)")
	flags.Var(&f.limit, "vcd-limit", "end the dump at this size")
}

// open starts the dump's file. It returns nil if no dump was asked for.
func (f *wavesFlags) open(cmd *cobra.Command, files *output.Files) (*tb.Waves, error) {
	given := cmd.Flags().Changed
	if !given("vcd") {
		if given("vcd-sets") || given("vcd-accesses") || given("vcd-limit") {
			return nil, errors.New("--vcd-sets, --vcd-accesses and --vcd-limit need --vcd FILE.vcd")
		}
		return nil, nil
	}
	if f.path == "-" {
		return nil, errors.New("found --vcd -, expected a file name, since the save file goes beside it")
	}
	w := &tb.Waves{MaxBytes: int64(f.limit)}
	var err error
	if given("vcd-sets") {
		if w.Sets, err = parseSets(f.sets); err != nil {
			return nil, err
		}
	}
	if given("vcd-accesses") {
		if w.First, w.Last, err = parseAccesses("--vcd-accesses", f.accesses); err != nil {
			return nil, err
		}
	}
	f.file, err = files.Create(f.path)
	w.VCD = f.file
	return w, err
}

// parseAccesses gives 0 for an end that is left out.
func parseAccesses(flag, text string) (first, last uint64, err error) {
	from, to, err := parseRange(text)
	if err != nil || from == 0 || to == 0 {
		return 0, 0, fmt.Errorf("found %s %q, expected a range such as 1000-1200, counted from 1", flag, text)
	}
	return uint64(max(from, 0)), uint64(max(to, 0)), nil
}

func parseSets(text string) ([]int, error) {
	const most = 4096
	var list []int
	for part := range strings.SplitSeq(text, ",") {
		first, last, err := parseRange(part)
		if err != nil || first < 0 || last < first || last-first >= int64(most-len(list)) {
			return nil, fmt.Errorf("found --vcd-sets %q, expected at most %d sets, such as 0,4-6", text, most)
		}
		for offset := range last - first + 1 {
			list = append(list, int(first+offset))
		}
	}
	return list, nil
}

func (f *wavesFlags) stem() string { return strings.TrimSuffix(f.path, ".vcd") }

func (f *wavesFlags) wouldWrite(path string) bool {
	path = filepath.Clean(path)
	return f.path != "" && (path == filepath.Clean(f.path) || path == filepath.Clean(f.stem()+".gtkw"))
}

// save adds the save file and its filters, and puts all in place.
func (f *wavesFlags) save(files *output.Files, w *tb.Waveform) error {
	if w != nil && !f.file.Direct() {
		beside, err := w.SaveFile.Files(f.path)
		if err != nil {
			return err
		}
		for _, file := range beside {
			if err := files.Add(file.Path, file.Content); err != nil {
				return err
			}
		}
	}
	return files.Commit()
}

// keepPartial saves what an interrupted run has dumped, but never over an earlier dump.
func (f *wavesFlags) keepPartial(files *output.Files, w *tb.Waveform) error {
	if w == nil || f.file.Direct() {
		return errInterrupted
	}
	stem := f.stem()
	for n := 1; exists(f.path) || exists(f.stem()+".gtkw"); n++ {
		f.path = fmt.Sprintf("%s.partial%d.vcd", stem, n)
	}
	f.file.Rename(f.path)
	if err := f.save(files, w); err != nil {
		return fmt.Errorf("%w, and %w", errInterrupted, err)
	}
	return fmt.Errorf("%w; the dump up to access %d is in %s", errInterrupted, w.Last, f.path)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func (f *wavesFlags) describe(w *tb.Waveform) string {
	watched := plural(len(w.Sets), "set")
	if len(w.Sets) <= 8 {
		list := strings.ReplaceAll(strings.Trim(fmt.Sprint(w.Sets), "[]"), " ", ", ")
		_, noun, _ := strings.Cut(watched, " ")
		watched = noun + " " + list
	}
	text := fmt.Sprintf("Wrote accesses %d to %d, with %s, to %s (%s).", w.First, w.Last, watched, f.path, roughly(w.Bytes))
	if f.file.Direct() {
		return text
	}
	return text + " Open it with:\n\n    gtkwave " + shellQuote(f.stem()+".gtkw")
}
