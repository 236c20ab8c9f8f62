package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/sets"
)

// Result is how one answer fared.
type Result string

// The results. Only Right earns points.
const (
	Right      Result = "right"
	Wrong      Result = "wrong"
	Blank      Result = "blank"
	Unreadable Result = "unreadable"
	Written    Result = "written"  // it awaits a person
	Unmarked   Result = "unmarked" // this machine cannot run it
)

// DefaultTimeout is how long one Verilog unit may take to compile and run.
const DefaultTimeout = 20 * time.Second

// maxAnswerLength is how many characters of an answer are read and passed on.
const maxAnswerLength = 4000

// Options says how to mark.
type Options struct {
	Policies []sets.Policy // that a design may name, besides the built-in ones
	Timeout  time.Duration // 0 means DefaultTimeout
}

// Marks is one folder's score. Its JSON is that of `wayout lab check --json`.
type Marks struct {
	Assignment
	Score     int      `json:"score"`
	MaxScore  int      `json:"max_score"` // without the questions that a person marks
	Questions []Mark   `json:"questions"`
	Notes     []string `json:"notes"` // on the folder as a whole
}

// Mark is one question's score.
type Mark struct {
	ID       string `json:"id"`
	Result   Result `json:"result"`
	Score    int    `json:"score"`
	MaxScore int    `json:"max_score"` // 0 if a person marks it
	Answer   string `json:"answer"`    // as typed, or the name of the Verilog file
	Hint     string `json:"hint"`
}

// Check marks one student's folder. A sheet that cannot be read is an error.
func Check(ctx context.Context, dir string, a Assignment, o Options) (Marks, error) {
	if err := cmp.Or(a.check(), needFolder(dir), refuseNewer(dir)); err != nil {
		return Marks{}, err
	}
	s, err := readSheet(dir)
	if err != nil {
		return Marks{}, fmt.Errorf("%s: %w", filepath.Join(dir, sheetName), err)
	}
	return mark(ctx, dir, a, s, o), ctx.Err()
}

func readSheet(dir string) (sheet, error) {
	text, err := readText(filepath.Join(dir, sheetName))
	if errors.Is(err, fs.ErrNotExist) {
		others := []string{sheetName + ".txt", "Answers.txt", "answers", "answers.rtf", "answers.docx", "answers.pdf"}
		for _, other := range others {
			if output.Exists(filepath.Join(dir, other)) {
				const advice = "save that as plain text named " + sheetName
				return sheet{}, fmt.Errorf("it is missing, but there is %s; %s", other, advice)
			}
		}
		return sheet{}, errors.New("it is missing")
	}
	if err != nil {
		return sheet{}, err
	}
	return parseSheet(text)
}

func mark(ctx context.Context, dir string, a Assignment, s sheet, o Options) Marks {
	e := a.exercise()
	a.Lab, a.Student = must(Find(a.Lab)).Name, oneLine(a.Student)
	marks := Marks{Assignment: a, Notes: oddities(dir, a, e, s)}
	for i, q := range e.questions {
		m := Mark{ID: fmt.Sprint("Q", i+1), MaxScore: q.points}
		var v verdict
		if q.unit != nil {
			m.Answer, v = q.unit.name, q.markFile(ctx, dir, o)
		} else {
			m.Answer, v = q.markTyped(ctx, s, i+1, o)
		}
		m.Result, m.Hint = v.result, clip(v.message, 400)
		switch v.result {
		case Right:
			m.Score = q.points
		case Wrong:
			m.Hint = strings.TrimSpace(m.Hint + " " + q.hint)
		}
		marks.Questions = append(marks.Questions, m)
		marks.Score += m.Score
		marks.MaxScore += m.MaxScore
	}
	return marks
}

func (q question) markTyped(ctx context.Context, s sheet, number int, o Options) (shown string, v verdict) {
	typed, twice := s.answer(number)
	shown = clip(typed, maxAnswerLength)
	switch {
	case s.answers != nil && s.answers[number] == nil:
		return "", verdict{Blank, fmt.Sprintf(`found no line that starts with "Q%d:"`, number)}
	case typed == "":
		return "", verdict{result: Blank}
	case q.judge == nil:
		return shown, verdict{result: Written}
	case twice:
		return shown, unreadable(`found different answers on several lines that start with "Q%d:"; keep one`, number)
	case len(typed) > maxAnswerLength:
		return shown, unreadable("found more than %d characters, expected only the answer", maxAnswerLength)
	}
	return shown, q.judge(ctx, typed, o)
}

func (q question) markFile(ctx context.Context, dir string, o Options) verdict {
	text, err := readText(filepath.Join(dir, q.unit.name))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return verdict{Blank, q.unit.name + " is missing"}
	case err != nil:
		return unreadable("%v", err)
	case oneLine(withoutComments(text)) == oneLine(withoutComments(q.unit.text)):
		return verdict{Blank, q.unit.name + " is as it was handed out"}
	}
	return q.judge(ctx, text, o)
}

// oddities says how the folder differs from what was assigned. They change no
// mark, but may explain one.
func oddities(dir string, a Assignment, e exercise, s sheet) []string {
	notes := []string{}
	if needFolder(dir) != nil {
		return notes
	}
	if claimed, err := readManifest(dir); err != nil {
		notes = append(notes, fmt.Sprintf("%s: %s", manifestName, clip(err.Error(), 200)))
	} else if claimed.Lab != a.Lab || claimed.Seed != a.Seed {
		note := fmt.Sprintf("%s names lab %s and seed %d, not those assigned", manifestName, claimed.Lab, claimed.Seed)
		if claimed.Student != a.Student && claimed.Student != "" {
			note += ", and the student " + clip(claimed.Student, 60)
		}
		notes = append(notes, note)
	}
	if s.seed != "" && s.seed != fmt.Sprint(a.Seed) {
		notes = append(notes, fmt.Sprintf("%s was made for seed %s", sheetName, clip(s.seed, 20)))
	}
	for _, f := range e.given {
		if text, err := readText(filepath.Join(dir, f.name)); err != nil || oneLine(text) != oneLine(f.text) {
			notes = append(notes, f.name+" is changed or missing; the marks are for the one that was assigned")
		}
	}
	for _, number := range slices.Sorted(maps.Keys(s.answers)) {
		if number < 1 || number > len(e.questions) {
			return append(notes, fmt.Sprintf("%s answers Q%d, but this lab has no such question", sheetName, number))
		}
	}
	return notes
}

// Incomplete is an error if this machine could not mark some question, so that
// the score is not the student's.
func (m Marks) Incomplete() error {
	for _, q := range m.Questions {
		if q.Result == Unmarked {
			return fmt.Errorf("the marks are incomplete: %s", q.Hint)
		}
	}
	return nil
}

// Remarks is all that an instructor should look into: the notes, and answers
// that could not be read or run.
func (m Marks) Remarks() string {
	remarks := slices.Clone(m.Notes)
	for _, q := range m.Questions {
		switch {
		case q.Result == Unreadable:
			answer, why := clip(q.Answer, 40), clip(q.Hint, 60)
			remarks = append(remarks, fmt.Sprintf("%s %q was not read: %s", q.ID, answer, why))
		case strings.HasPrefix(q.Hint, tooSlow): // which may be the machine's fault
			remarks = append(remarks, fmt.Sprintf("%s %q ran out of time", q.ID, q.Answer))
		}
	}
	return strings.Join(remarks, "; ")
}
