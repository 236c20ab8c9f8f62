package lab

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/output"
)

const (
	// format is the version of lab folders and rosters that this release writes.
	format       = 1
	manifestName = "lab.json"
	// MaxSeed has 15 digits, which is all that a spreadsheet keeps.
	MaxSeed = 999_999_999_999_999
)

// Assignment says which lab a folder holds, and whose traces.
type Assignment struct {
	Lab     string `json:"lab"`
	Seed    uint64 `json:"seed"`
	Student string `json:"student,omitempty"`
}

// manifest is lab.json.
type manifest struct {
	Format int `json:"format"`
	Assignment
}

func (a Assignment) check() error {
	if a.Seed > MaxSeed {
		return fmt.Errorf("found the seed %d, expected at most 15 digits", a.Seed)
	}
	_, err := Find(a.Lab)
	return err
}

// exercise is for an assignment that has passed check.
func (a Assignment) exercise() exercise { return must(Find(a.Lab)).exercise(a.Seed) }

var errNewer = errors.New("install a newer one")

// readStored reads a manifest or a roster, if its format is one that this release knows.
func readStored(text string, into any) error {
	var head struct{ Format int }
	if err := json.Unmarshal([]byte(text), &head); err != nil || head.Format < 1 {
		return errors.New("it is damaged: expected JSON with a format number, as `wayout lab start` writes")
	}
	if head.Format > format {
		return fmt.Errorf("found format %d, but this wayout knows formats up to %d; %w", head.Format, format, errNewer)
	}
	if err := json.Unmarshal([]byte(text), into); err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	return nil
}

func storedText(value any) string { return string(must(json.MarshalIndent(value, "", "  "))) + "\n" }

func readManifest(dir string) (Assignment, error) {
	m := manifest{Assignment: Assignment{Seed: MaxSeed + 1}}
	text, err := readText(filepath.Join(dir, manifestName))
	if err == nil {
		err = readStored(text, &m)
	}
	switch {
	case err != nil:
		return Assignment{}, err
	case m.Seed == MaxSeed+1:
		return Assignment{}, errors.New("it is damaged: it has no seed")
	}
	return m.Assignment, m.check()
}

// Open says what a student's folder holds. If it is in a class, the roster
// beside it decides, and otherwise its own lab.json.
func Open(dir string) (Assignment, error) {
	if err := needFolder(dir); err != nil {
		return Assignment{}, err
	}
	if a, listed, err := inRoster(dir); listed || err != nil {
		return a, err
	}
	a, err := readManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return a, fmt.Errorf("found no %s in %q, expected a folder that `wayout lab start` made", manifestName, dir)
	}
	if err != nil {
		return a, fmt.Errorf("%s: %w", filepath.Join(dir, manifestName), err)
	}
	return a, nil
}

// refuseNewer is for a folder whose assignment was not taken from its lab.json.
// A newer format has other traces, so this release would mark it wrongly.
func refuseNewer(dir string) error {
	if _, err := readManifest(dir); errors.Is(err, errNewer) {
		return fmt.Errorf("%s: %w", filepath.Join(dir, manifestName), err)
	}
	return nil
}

func needFolder(dir string) error {
	info, err := os.Stat(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("found no folder %q", dir)
	}
	if err == nil && !info.IsDir() {
		return fmt.Errorf("found the file %q, expected a lab's folder", dir)
	}
	return err
}

// answerFiles are those that a student edits, blank or solved.
func (a Assignment) answerFiles(e exercise, solved bool) []file {
	files := []file{{sheetName, a.sheetText(e, solved)}}
	for _, q := range e.questions {
		switch {
		case q.unit != nil && solved:
			files = append(files, file{q.unit.name, q.solution})
		case q.unit != nil:
			files = append(files, *q.unit)
		}
	}
	return files
}

// Start makes a student's folder, and returns the names of its files. It
// replaces no file.
func Start(dir string, a Assignment) ([]string, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	e := a.exercise()
	files := slices.Concat([]file{{"README.md", must(Find(a.Lab)).Text()}}, a.answerFiles(e, false), e.given,
		[]file{{manifestName, storedText(manifest{format, a})}})
	for _, f := range files {
		if path := filepath.Join(dir, f.name); output.Exists(path) {
			return nil, fmt.Errorf("%q is there already, and may hold someone's work; name a new folder with -o", path)
		}
	}
	isNew := !output.Exists(dir)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	err := writeAll(dir, files)
	if err != nil && isNew {
		_ = os.Remove(dir) // it is empty, and the first failure is the one to tell
	}
	return each(files, func(f file) string { return f.name }), err
}

// Solution says what Solve did, by the names of files.
type Solution struct {
	Wrote []string `json:"wrote"`
	Kept  []string `json:"kept"` // copies of the work that it replaced
}

// Solve fills in a folder's answers. A file that the student has changed is
// first copied to a new name.
func Solve(dir string, a Assignment) (Solution, error) {
	if err := refuseNewer(dir); err != nil {
		return Solution{}, err
	}
	e := a.exercise()
	blank, solved := a.answerFiles(e, false), a.answerFiles(e, true)
	done := Solution{Kept: []string{}}
	var copies []file
	for i, f := range solved {
		done.Wrote = append(done.Wrote, f.name)
		path := filepath.Join(dir, f.name)
		if !output.Exists(path) {
			continue
		}
		work, err := readWork(path)
		if err != nil {
			return Solution{}, fmt.Errorf("%s: %w; move it away first", path, err)
		}
		if work != blank[i].text && work != f.text {
			copies = append(copies, file{freeName(dir, f.name), work})
			done.Kept = append(done.Kept, copies[len(copies)-1].name)
		}
	}
	return done, writeAll(dir, append(copies, solved...))
}

// readWork reads a file byte for byte, to keep a copy.
func readWork(path string) (string, error) {
	if info, err := os.Lstat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > maxClassBytes) {
		return "", errors.New("it is too large to copy, or not a plain file")
	}
	raw, err := os.ReadFile(path)
	return string(raw), withoutPath(err)
}

// freeName is answers.mine.txt, or answers.mine2.txt if that is taken.
func freeName(dir, name string) string {
	stem, extension, _ := strings.Cut(name, ".")
	free := stem + ".mine." + extension
	for n := 2; output.Exists(filepath.Join(dir, free)); n++ {
		free = fmt.Sprintf("%s.mine%d.%s", stem, n, extension)
	}
	return free
}

func writeAll(dir string, files []file) error {
	var out output.Files
	defer out.Discard()
	for _, f := range files {
		if err := out.Add(filepath.Join(dir, f.name), []byte(f.text)); err != nil {
			return err
		}
	}
	return out.Commit()
}
