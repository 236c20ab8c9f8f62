package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/internal/screen"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/tb"
)

// forViewer puts the dump in a temporary folder, unless it has a name. Defer cleanUp.
func (f *wavesFlags) forViewer() error {
	if err := f.makeFolder(); err != nil {
		return err
	}
	if f.unnamed = f.path == "" && f.fst.path == ""; f.unnamed && f.fst.on {
		f.fst.path = filepath.Join(f.folder, "wayout.fst")
	} else if f.unnamed {
		f.path = filepath.Join(f.folder, "wayout.vcd")
	}
	return nil
}

func (f *wavesFlags) makeFolder() (err error) {
	if f.folder == "" {
		f.folder, err = os.MkdirTemp("", "wayout-")
	}
	return err
}

// cleanUp removes what is temporary. There is nothing more to do about a failure here.
func (f *wavesFlags) cleanUp() {
	if f.copy != nil {
		_ = f.copy.Close()
	}
	_ = os.RemoveAll(f.folder)
}

// create starts the files, and returns where the VCD goes.
func (f *wavesFlags) create(files *output.Files, hasVCD bool) (io.Writer, error) {
	var writers []io.Writer
	var err error
	if hasVCD {
		if f.file, err = files.Create(f.path); err != nil {
			return nil, err
		}
		writers = append(writers, f.file)
	}
	if f.fst.on {
		if f.fstFile, err = files.Create(f.fst.path); err != nil {
			return nil, err
		}
	}
	if f.fst.on || f.drawing && f.file.Direct() {
		if err := f.makeFolder(); err != nil {
			return nil, err
		}
		if f.copy, err = os.Create(filepath.Join(f.folder, "copy.vcd")); err != nil {
			return nil, err
		}
		writers = append(writers, f.copy)
	}
	return io.MultiWriter(writers...), nil
}

// readBack opens the VCD, once it is saved.
func (f *wavesFlags) readBack() (*os.File, error) {
	if f.copy != nil {
		return os.Open(f.copy.Name())
	}
	return os.Open(f.path)
}

// shown is the dump that the save file opens.
func (f *wavesFlags) shown() string { return cmp.Or(f.fst.path, f.path) }

func (f *wavesFlags) isDirect() bool { return cmp.Or(f.fstFile, f.file).Direct() }

func (f *wavesFlags) stem() string {
	if f.fst.on {
		return strings.TrimSuffix(f.fst.path, ".fst")
	}
	return strings.TrimSuffix(f.path, ".vcd")
}

func (f *wavesFlags) wouldWrite(path string) bool {
	is := func(other string) bool { return filepath.Clean(path) == filepath.Clean(other) }
	return f.shown() != "" && (is(f.path) || is(f.shown()) || is(f.stem()+".gtkw"))
}

// save adds the FST, the save file and its filters, and puts all in place.
func (f *wavesFlags) save(files *output.Files, w *tb.Waveform) error {
	if w != nil && f.fst.on {
		if err := convertToFST(f.copy.Name(), f.fstFile); err != nil {
			return err
		}
	}
	if w != nil && !f.isDirect() {
		beside, err := w.SaveFile.Files(f.shown())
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
	if w == nil || f.unnamed || f.isDirect() {
		return errInterrupted
	}
	stem := f.stem()
	for n := 1; output.Exists(f.path) || output.Exists(f.fst.path) || output.Exists(f.stem()+".gtkw"); n++ {
		if f.file != nil {
			f.path = fmt.Sprintf("%s.partial%d.vcd", stem, n)
			f.file.Rename(f.path)
		}
		if f.fstFile != nil {
			f.fst.path = fmt.Sprintf("%s.partial%d.fst", stem, n)
			f.fstFile.Rename(f.fst.path)
		}
	}
	if err := f.save(files, w); err != nil {
		return fmt.Errorf("%w, and %w", errInterrupted, err)
	}
	return fmt.Errorf("%w; the dump up to access %d is in %s", errInterrupted, w.Last, f.shown())
}

func (f *wavesFlags) describe(w *tb.Waveform) string {
	watched := words.Count(len(w.Sets), "set")
	if len(w.Sets) <= 8 {
		list := strings.ReplaceAll(strings.Trim(fmt.Sprint(w.Sets), "[]"), " ", ", ")
		_, noun, _ := strings.Cut(watched, " ")
		watched = noun + " " + list
	}
	part := fmt.Sprintf("accesses %d to %d", w.First, w.Last)
	if w.First == w.Last {
		part = fmt.Sprint("access ", w.First)
	} else if w.Last < w.First {
		part = "no whole access"
	}
	if f.unnamed {
		return fmt.Sprintf("Dumped %s, with %s.", part, watched)
	}
	var names []string
	if f.file != nil {
		names = append(names, fmt.Sprintf("%s (%s)", f.path, words.RoughBytes(w.Bytes)))
	}
	if info, err := os.Stat(f.fst.path); err == nil {
		names = append(names, fmt.Sprintf("%s (%s)", f.fst.path, words.RoughBytes(info.Size())))
	}
	text := screen.Safe(fmt.Sprintf("Wrote %s, with %s, to %s.", part, watched, strings.Join(names, " and ")))
	if f.isDirect() {
		return text
	}
	return text + " Open it with:\n\n    gtkwave " + words.QuotePath(f.stem()+".gtkw")
}
