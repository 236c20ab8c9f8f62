package run

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/internal/screen"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/tb"
)

// ForViewer puts the dump in a temporary folder, unless it has a name. Defer cleanUp.
func (f *WavesFlags) ForViewer() error {
	if err := f.makeFolder(); err != nil {
		return err
	}
	if f.unnamed = f.Path == "" && f.Fst.path == ""; f.unnamed && f.Fst.on {
		f.Fst.path = filepath.Join(f.Folder, "wayout.fst")
	} else if f.unnamed {
		f.Path = filepath.Join(f.Folder, "wayout.vcd")
	}
	return nil
}

func (f *WavesFlags) makeFolder() (err error) {
	if f.Folder == "" {
		f.Folder, err = os.MkdirTemp("", "wayout-")
	}
	return err
}

// CleanUp removes what is temporary. There is nothing more to do about a failure here.
func (f *WavesFlags) CleanUp() {
	if f.copy != nil {
		_ = f.copy.Close()
	}
	_ = os.RemoveAll(f.Folder)
}

// create starts the files, and returns where the VCD goes.
func (f *WavesFlags) create(files *output.Files, hasVCD bool) (io.Writer, error) {
	var writers []io.Writer
	var err error
	if hasVCD {
		if f.File, err = files.Create(f.Path); err != nil {
			return nil, err
		}
		writers = append(writers, f.File)
	}
	if f.Fst.on {
		if f.fstFile, err = files.Create(f.Fst.path); err != nil {
			return nil, err
		}
	}
	if f.Fst.on || f.Drawing && f.File.Direct() {
		if err := f.makeFolder(); err != nil {
			return nil, err
		}
		if f.copy, err = os.Create(filepath.Join(f.Folder, "copy.vcd")); err != nil {
			return nil, err
		}
		writers = append(writers, f.copy)
	}
	return io.MultiWriter(writers...), nil
}

// ReadBack opens the VCD, once it is saved.
func (f *WavesFlags) ReadBack() (*os.File, error) {
	if f.copy != nil {
		return os.Open(f.copy.Name())
	}
	return os.Open(f.Path)
}

// shown is the dump that the save file opens.
func (f *WavesFlags) shown() string { return cmp.Or(f.Fst.path, f.Path) }

func (f *WavesFlags) isDirect() bool { return cmp.Or(f.fstFile, f.File).Direct() }

func (f *WavesFlags) Stem() string {
	if f.Fst.on {
		return strings.TrimSuffix(f.Fst.path, ".fst")
	}
	return strings.TrimSuffix(f.Path, ".vcd")
}

func (f *WavesFlags) wouldWrite(path string) bool {
	is := func(other string) bool { return filepath.Clean(path) == filepath.Clean(other) }
	return f.shown() != "" && (is(f.Path) || is(f.shown()) || is(f.Stem()+".gtkw"))
}

// Save adds the FST, the save file and its filters, and puts all in place.
func (f *WavesFlags) Save(files *output.Files, w *tb.Waveform) error {
	if w != nil && f.Fst.on {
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
func (f *WavesFlags) keepPartial(files *output.Files, w *tb.Waveform) error {
	if w == nil || f.unnamed || f.isDirect() {
		return app.ErrInterrupted
	}
	stem := f.Stem()
	for n := 1; output.Exists(f.Path) || output.Exists(f.Fst.path) || output.Exists(f.Stem()+".gtkw"); n++ {
		if f.File != nil {
			f.Path = fmt.Sprintf("%s.partial%d.vcd", stem, n)
			f.File.Rename(f.Path)
		}
		if f.fstFile != nil {
			f.Fst.path = fmt.Sprintf("%s.partial%d.fst", stem, n)
			f.fstFile.Rename(f.Fst.path)
		}
	}
	if err := f.Save(files, w); err != nil {
		return fmt.Errorf("%w, and %w", app.ErrInterrupted, err)
	}
	return fmt.Errorf("%w; the dump up to access %d is in %s", app.ErrInterrupted, w.Last, f.shown())
}

func (f *WavesFlags) describe(w *tb.Waveform) string {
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
	if f.File != nil {
		names = append(names, fmt.Sprintf("%s (%s)", f.Path, words.RoughBytes(w.Bytes)))
	}
	if info, err := os.Stat(f.Fst.path); err == nil {
		names = append(names, fmt.Sprintf("%s (%s)", f.Fst.path, words.RoughBytes(info.Size())))
	}
	text := screen.Safe(fmt.Sprintf("Wrote %s, with %s, to %s.", part, watched, strings.Join(names, " and ")))
	if f.isDirect() {
		return text
	}
	return text + " Open it with:\n\n    gtkwave " + words.QuotePath(f.Stem()+".gtkw")
}
