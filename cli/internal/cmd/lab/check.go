package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/lab"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/internal/words"
)

type checkOptions struct {
	seed
	lab, roster, marks string
	asCSV              bool
	timeout            flagset.TimeLimit
}

func (o *checkOptions) marking(a *app.Env) lab.Options {
	return lab.Options{Policies: a.Policies, Timeout: time.Duration(o.timeout)}
}

func newCheck(a *app.Env) *cobra.Command {
	o := checkOptions{timeout: flagset.TimeLimit(lab.DefaultTimeout)}
	cmd := &cobra.Command{
		Use:   "check DIR",
		Short: "Mark a student's folder, or a whole class",
		Long: `Mark the answers in a lab's folder by running the model, with a hint for each that
is wrong. If DIR holds a class, mark every student in its roster.

The traces are generated again from the seed. That comes from --seed, or else from
the roster beside the folder, or else from the folder's own lab.json.

The exit status is 0 whatever the score, and 2 if the marking could not be done.`,
		Example: `  wayout lab check .
  wayout lab check handed-in --lab belady --seed 7 --json
  wayout lab check week2 -o marks.csv`,
		Args: oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error { return runCheck(a, cmd, args[0], &o) },
	}
	flags := cmd.Flags()
	flags.Var(&o.seed, "seed", "the seed that was assigned, whatever the folder says")
	flags.StringVar(&o.lab, "lab", "", "the lab that was assigned, by `NAME`, whatever the folder says")
	flags.StringVar(&o.roster, "roster", "", "mark a class by this `FILE` (default DIR/"+lab.RosterName+")")
	flags.StringVarP(&o.marks, "output", "o", "", "also write the marks to `FILE.csv`")
	flags.BoolVar(&o.asCSV, "csv", false, "print the marks as CSV")
	flags.Var(&o.timeout, "timeout", "how long each Verilog unit may take to compile and run")
	return cmd
}

func runCheck(a *app.Env, cmd *cobra.Command, dir string, o *checkOptions) error {
	given := cmd.Flags().Changed
	assigned := given("seed") || given("lab")
	switch {
	case assigned && given("roster"):
		return errors.New("--seed and --lab are for one folder, and --roster for a class; give one or the other")
	case given("output") && !strings.HasSuffix(strings.ToLower(o.marks), ".csv"):
		return fmt.Errorf("found -o %q, expected a name that ends in .csv", o.marks)
	}
	ctx, stop := app.Interruptible()
	defer stop()
	var err error
	if given("roster") || !assigned && lab.IsClass(dir) {
		err = checkClass(ctx, a, classIn(dir, o.roster), o)
	} else {
		err = checkOne(ctx, a, cmd, dir, o)
	}
	if err != nil && ctx.Err() != nil {
		return app.ErrInterrupted
	}
	return err
}

func checkOne(ctx context.Context, a *app.Env, cmd *cobra.Command, dir string, o *checkOptions) error {
	given := cmd.Flags().Changed
	var assignment lab.Assignment
	var err error
	if !given("lab") || !given("seed") {
		if assignment, err = lab.Open(dir); err != nil {
			return err
		}
	}
	if given("seed") {
		assignment.Seed = uint64(o.Seed)
	}
	if given("lab") {
		assignment.Lab = o.lab
	}
	marks, err := lab.Check(ctx, dir, assignment, o.marking(a))
	if err != nil {
		return err
	}
	if marks.Incomplete() != nil && (o.asCSV || o.marks != "") {
		return marks.Incomplete()
	}
	rows := []lab.Row{{Marks: marks, Folder: dir}}
	return cmp.Or(reportMarks(a, o, rows, marks, func() { printMarks(a, marks) }), marks.Incomplete())
}

func checkClass(ctx context.Context, a *app.Env, class lab.Class, o *checkOptions) error {
	rows, strays, err := class.Check(ctx, o.marking(a))
	if err != nil {
		return err
	}
	result := map[string]any{"lab": rows[0].Lab, "max_score": rows[0].MaxScore, "students": rows}
	err = reportMarks(a, o, rows, result, func() {
		t := table.Table{Header: []string{"student", "folder", "score", "of", "notes"}}
		for _, row := range rows {
			t.Add(row.Student, row.Folder, row.Score, row.MaxScore, row.Remarks())
		}
		file := cmp.Or(o.marks, "With -o FILE.csv, that file")
		a.Printf("%s\n", t.Text())
		a.Printf("The written answers are for you to mark. %s has them, and each question's points.\n", file)
	})
	if err == nil && len(strays) > 0 {
		a.Tell("not in the roster, and so not marked: %q", strays)
	}
	return err
}

// reportMarks saves and prints marks in the forms that were asked for.
func reportMarks(a *app.Env, o *checkOptions, rows []lab.Row, value any, text func()) error {
	csv := lab.MarksTable(rows).CSV()
	if o.marks != "" {
		saved := csv
		if strings.ContainsFunc(csv, func(c rune) bool { return c > unicode.MaxASCII }) {
			saved = "\ufeff" + csv // without it, Excel garbles accents
		}
		var files output.Files
		defer files.Discard()
		if err := files.Add(o.marks, []byte(saved)); err != nil {
			return err
		}
		if err := files.Commit(); err != nil {
			return err
		}
	}
	if o.asCSV {
		text = func() { a.Printf("%s", csv) }
	}
	return a.Print(value, text)
}

func printMarks(a *app.Env, marks lab.Marks) {
	a.Printf("lab   %s\nseed  %d\n\n", marks.Lab, marks.Seed)
	byHand, unmarked := 0, 0
	for _, m := range marks.Questions {
		points := fmt.Sprintf("%d/%d", m.Score, m.MaxScore)
		if m.Result == lab.Unmarked {
			points, unmarked = fmt.Sprint("?/", m.MaxScore), unmarked+m.MaxScore
		}
		answer := m.Answer
		if m.MaxScore == 0 {
			points, answer, byHand = "", "for a person to mark", byHand+1
		}
		if letters := []rune(answer); len(letters) > 50 {
			answer = string(letters[:49]) + "…"
		}
		a.Printf("%s\n", strings.TrimRight(fmt.Sprintf("%-4s %-10s %3s  %s", m.ID, m.Result, points, answer), " "))
		if m.Hint != "" {
			a.Printf("%s", lab.Wrap("       ", m.Hint))
		}
	}
	a.Printf("\nscore %d of %d", marks.Score, marks.MaxScore)
	if unmarked > 0 {
		a.Printf(", with %s not marked", words.Count(unmarked, "point"))
	}
	a.Printf("; a person marks %s\n", words.Count(byHand, "more question"))
	for _, note := range marks.Notes {
		a.Printf("note: %s\n", note)
	}
}
