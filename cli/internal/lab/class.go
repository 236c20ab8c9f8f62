package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/internal/table"
)

// RosterName is the roster's file in a class's folder.
const RosterName = "roster.json"

// Roster is the instructor's record of who was given which seed.
type Roster struct {
	Format   int       `json:"format"`
	Lab      string    `json:"lab"`
	Students []Student `json:"students"`
}

// Student is one line of a roster.
type Student struct {
	Person
	Folder string `json:"folder"` // within the class's folder
	Seed   uint64 `json:"seed"`
}

func (r Roster) assignment(s Student) Assignment { return Assignment{r.Lab, s.Seed, oneLine(s.Name)} }

// readRoster reads and checks a roster.
func readRoster(path string) (r Roster, err error) {
	text, err := readFile(path, maxClassBytes)
	if err == nil {
		err = readStored(text, &r)
	}
	if err == nil {
		err = r.check()
	}
	if err != nil {
		return Roster{}, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

func (r Roster) check() error {
	if len(r.Students) == 0 {
		return errors.New("it lists no students, so it is not a class's roster")
	}
	taken := map[string]bool{}
	for _, s := range r.Students {
		if !filepath.IsLocal(s.Folder) || s.Folder == "." || s.Folder != oneLine(s.Folder) || taken[s.Folder] {
			const expected = "one of their own inside the class's"
			return fmt.Errorf("found the folder %q for %q, expected %s", s.Folder, s.Name, expected)
		}
		taken[s.Folder] = true
		if err := r.assignment(s).check(); err != nil {
			return err
		}
	}
	return nil
}

// inRoster looks a folder up in the roster beside it, if there is one.
func inRoster(dir string) (a Assignment, listed bool, err error) {
	if dir, err = filepath.Abs(dir); err != nil {
		return a, false, err
	}
	path := filepath.Join(filepath.Dir(dir), RosterName)
	r, err := readRoster(path)
	// On a shared drive, students may be kept from reading it.
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		return a, false, nil
	}
	for _, s := range r.Students {
		if s.Folder == filepath.Base(dir) {
			return r.assignment(s), true, nil
		}
	}
	return a, false, err
}

// IsClass reports whether dir is a class's folder. A student's folder is none,
// even if they have put a roster in it.
func IsClass(dir string) bool {
	_, listed, _ := inRoster(dir)
	has := func(name string) bool { return output.Exists(filepath.Join(dir, name)) }
	return !listed && has(RosterName) && !has(manifestName)
}

// Class says where a class's folders and its roster are.
type Class struct{ Dir, Roster string }

// Start gives a folder and a seed to each person who is not yet in the roster,
// and returns those. The others keep theirs. It changes nothing if it fails.
func (c Class) Start(ctx context.Context, l Lab, seed uint64, people []Person) (added []Student, err error) {
	r := Roster{Format: format, Lab: l.Name}
	if output.Exists(c.Roster) {
		if r, err = readRoster(c.Roster); err != nil {
			return nil, err
		}
		if r.Lab != l.Name {
			const advice = "give each lab a folder of its own with -o"
			return nil, fmt.Errorf("%s is for the lab %s, not %s; %s", c.Roster, r.Lab, l.Name, advice)
		}
	}
	if output.Exists(filepath.Join(c.Dir, manifestName)) {
		return nil, fmt.Errorf("%q is one student's folder; name a new one for the class with -o", c.Dir)
	}
	before := slices.Clone(r.Students)
	if added = r.enrol(people, seed); slices.Equal(before, r.Students) {
		return added, nil
	}
	folders := each(added, func(s Student) string { return filepath.Join(c.Dir, s.Folder) })
	if i := slices.IndexFunc(folders, output.Exists); i >= 0 {
		const advice = "name a new folder with -o, or the class's roster with --roster"
		return nil, fmt.Errorf("%q is there already, but not in %s; %s", folders[i], c.Roster, advice)
	}

	isNew := !output.Exists(c.Dir)
	err = inParallel(ctx, len(added), func(i int) error {
		_, err := Start(folders[i], r.assignment(added[i]))
		return err
	})
	if err == nil {
		err = writeAll("", []file{{c.Roster, storedText(r)}})
	}
	if err != nil {
		// These were made just now, and the first failure is the one to tell.
		for _, folder := range folders {
			_ = os.RemoveAll(folder)
		}
		if isNew {
			_ = os.Remove(c.Dir)
		}
		return nil, err
	}
	return added, nil
}

func inParallel(ctx context.Context, count int, do func(i int) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < count && running.Err() == nil; i++ {
		group.Go(func() error { return do(i) })
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

// Row is one student's marks in a class.
type Row struct {
	Marks
	ID     string `json:"id"`
	Email  string `json:"email,omitempty"`
	Folder string `json:"folder"`
}

// Check marks every student in the roster, in its order. Whatever is wrong with
// a folder becomes a note in its row. Strays are the folders that it does not list.
func (c Class) Check(ctx context.Context, o Options) (rows []Row, strays []string, err error) {
	if err := needFolder(c.Dir); err != nil {
		return nil, nil, err
	}
	r, err := readRoster(c.Roster)
	if err != nil {
		return nil, nil, err
	}
	rows = make([]Row, len(r.Students))
	err = inParallel(ctx, len(rows), func(i int) error {
		s := r.Students[i]
		marks := markAnyway(ctx, filepath.Join(c.Dir, s.Folder), r.assignment(s), o)
		rows[i] = Row{marks, oneLine(s.ID), oneLine(s.Email), s.Folder}
		return rows[i].Incomplete()
	})
	if err != nil {
		return nil, nil, err
	}
	entries, err := os.ReadDir(c.Dir)
	for _, entry := range entries {
		isListed := slices.ContainsFunc(rows, func(r Row) bool { return r.Folder == entry.Name() })
		if entry.IsDir() && entry.Name()[0] != '.' && !isListed {
			strays = append(strays, entry.Name())
		}
	}
	return rows, strays, err
}

func markAnyway(ctx context.Context, dir string, a Assignment, o Options) Marks {
	s, err := readSheet(dir)
	if err == nil {
		return mark(ctx, dir, a, s, o)
	}
	note := fmt.Sprintf("%s: %v", sheetName, err)
	if needFolder(dir) != nil {
		note = "the folder is missing"
	}
	marks := mark(ctx, dir, a, sheet{}, o)
	marks.Notes = slices.Insert(marks.Notes, 0, note)
	return marks
}

// MarksTable has a row a student, with each question's points or, where a
// person marks it, its answer.
func MarksTable(rows []Row) table.Table {
	t := table.Table{Header: []string{"student", "id", "folder", "seed", "score", "max_score"}}
	t.Header = append(append(t.Header, each(rows[0].Questions, func(m Mark) string { return m.ID })...), "notes")
	// The addresses come last, so that the other columns have the same places with and without them.
	hasEmail := slices.ContainsFunc(rows, func(r Row) bool { return r.Email != "" })
	if hasEmail {
		t.Header = append(t.Header, "email")
	}
	for _, row := range rows {
		cells := []any{row.Student, row.ID, row.Folder, row.Seed, row.Score, row.MaxScore}
		for _, m := range row.Questions {
			if m.MaxScore == 0 {
				cells = append(cells, m.Answer)
			} else {
				cells = append(cells, m.Score)
			}
		}
		if cells = append(cells, row.Remarks()); hasEmail {
			cells = append(cells, row.Email)
		}
		t.Add(cells...)
	}
	return t
}
