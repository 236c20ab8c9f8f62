package lab

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/lab"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/internal/words"
)

type startOptions struct {
	seed
	dir, class, roster string
	columns            []string
}

func newStart(a *app.Env) *cobra.Command {
	var o startOptions
	cmd := &cobra.Command{
		Use:   "start NAME",
		Short: "Make a student's folder, or one for each name in a list",
		Long: `Make a folder with a lab's text, the student's own traces and an answer sheet.
No file is ever replaced.

With --class, make such a folder for each name in a list, and a roster of the
seeds. The list has a name a line, or is a spreadsheet saved as CSV. Run it again
with a longer list to add students.`,
		Example: `  wayout lab start belady --seed 7 -o belady
  wayout lab start belady --class names.csv -o week2`,
		RunE: func(cmd *cobra.Command, args []string) error { return runStart(a, cmd, args, &o) },
	}
	flags := cmd.Flags()
	flags.Var(&o.seed, "seed", "decides the traces; with --class, each student's seed (default at random)")
	flags.StringVarP(&o.dir, "output", "o", "", "the `DIR` to make (default the lab's name)")
	flags.StringVar(&o.class, "class", "", "a `FILE` of names, or - for standard input")
	flags.StringSliceVar(&o.columns, "column", nil,
		"the list's `COLUMNS` that make up a name, by heading or number, such as 2,1")
	flags.StringVar(&o.roster, "roster", "", "the `FILE` for the class's seeds (default DIR/"+lab.RosterName+")")
	return cmd
}

func runStart(a *app.Env, cmd *cobra.Command, args []string, o *startOptions) error {
	if len(args) != 1 {
		found := words.Count(len(args), "argument")
		return fmt.Errorf("found %s, expected the name of one lab; `wayout lab list` has them", found)
	}
	l, err := lab.Find(args[0])
	if err != nil {
		return err
	}
	given := cmd.Flags().Changed
	if !given("seed") {
		o.Seed = flagset.Seed(rand.Uint64N(1_000_000_000))
	}
	o.dir = cmp.Or(o.dir, l.Name)
	if given("class") {
		return startClass(a, l, o)
	}
	if given("column") || given("roster") {
		return errors.New("--column and --roster need --class FILE")
	}
	if lab.IsClass(o.dir) {
		return fmt.Errorf("found a class in %q; add a student with --class, or name a new folder with -o", o.dir)
	}
	assignment := lab.Assignment{Lab: l.Name, Seed: uint64(o.Seed)}
	files, err := lab.Start(o.dir, assignment)
	if err != nil {
		return err
	}
	return a.Print(map[string]any{"lab": l.Name, "seed": assignment.Seed, "folder": o.dir, "files": files}, func() {
		a.Printf("Started %s with seed %d: %s.\n", l.Name, assignment.Seed, strings.Join(files, ", "))
		a.Printf("Read README.md and answer in answers.txt. To see your marks:\n\n")
		a.Printf("    cd %s\n    wayout lab check .\n", words.QuotePath(o.dir))
	})
}

func classIn(dir, roster string) lab.Class {
	return lab.Class{Dir: dir, Roster: cmp.Or(roster, filepath.Join(dir, lab.RosterName))}
}

func startClass(a *app.Env, l lab.Lab, o *startOptions) error {
	list, err := readNameList(a, o.class, o.columns)
	if err != nil {
		return err
	}
	ctx, stop := app.Interruptible()
	defer stop()
	class := classIn(o.dir, o.roster)
	added, err := class.Start(ctx, l, uint64(o.Seed), list.People)
	if err != nil && ctx.Err() != nil {
		return app.ErrInterrupted
	}
	if err != nil {
		return err
	}
	for _, note := range list.Notes {
		a.Tell("%s: %s", o.class, note)
	}
	return a.Print(map[string]any{"lab": l.Name, "folder": o.dir, "roster": class.Roster, "students": added}, func() {
		t := table.Table{Header: []string{"student", "id", "folder", "seed"}}
		for _, s := range added {
			t.Add(s.Name, cmp.Or(s.ID, s.Email), s.Folder, s.Seed)
		}
		if len(added) > 0 {
			a.Printf("%s\n", t.Text())
		}
		a.Printf("Started %s for %s", l.Name, words.Count(len(added), "student"))
		if had := len(list.People) - len(added); had > 0 {
			a.Printf(", and left the %d who had it alone", had)
		}
		check := "wayout lab check " + words.QuotePath(o.dir)
		if o.roster != "" {
			check += " --roster " + words.QuotePath(o.roster)
		}
		a.Printf(".\nHand out the folders, and keep %s. To mark them:\n\n    %s -o marks.csv\n", class.Roster, check)
	})
}

func readNameList(a *app.Env, path string, columns []string) (list lab.List, err error) {
	file := a.Stdin
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return list, err
		}
		defer file.Close() //nolint:errcheck // it was only read
	}
	if list, err = lab.ReadList(file, columns); err != nil {
		return list, fmt.Errorf("%s: %w", path, err)
	}
	return list, nil
}
