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

type labStartFlags struct {
	labSeed
	dir, class, roster string
	columns            []string
}

func labStartCommand(a *app.Env) *cobra.Command {
	var f labStartFlags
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
		RunE: func(cmd *cobra.Command, args []string) error { return labStart(a, cmd, args, &f) },
	}
	flags := cmd.Flags()
	flags.Var(&f.labSeed, "seed", "decides the traces; with --class, each student's seed (default at random)")
	flags.StringVarP(&f.dir, "output", "o", "", "the `DIR` to make (default the lab's name)")
	flags.StringVar(&f.class, "class", "", "a `FILE` of names, or - for standard input")
	flags.StringSliceVar(&f.columns, "column", nil, "the list's `COLUMNS` that make up a name, by heading or number, such as 2,1")
	flags.StringVar(&f.roster, "roster", "", "the `FILE` for the class's seeds (default DIR/"+lab.RosterName+")")
	return cmd
}

func labStart(a *app.Env, cmd *cobra.Command, args []string, f *labStartFlags) error {
	if len(args) != 1 {
		return fmt.Errorf("found %s, expected the name of one lab; `wayout lab list` has them", words.Count(len(args), "argument"))
	}
	l, err := lab.Find(args[0])
	if err != nil {
		return err
	}
	given := cmd.Flags().Changed
	if !given("seed") {
		f.Seed = flagset.Seed(rand.Uint64N(1_000_000_000))
	}
	f.dir = cmp.Or(f.dir, l.Name)
	if given("class") {
		return labStartClass(a, l, f)
	}
	if given("column") || given("roster") {
		return errors.New("--column and --roster need --class FILE")
	}
	if lab.IsClass(f.dir) {
		return fmt.Errorf("found a class in %q; add a student with --class, or name a new folder with -o", f.dir)
	}
	assignment := lab.Assignment{Lab: l.Name, Seed: uint64(f.Seed)}
	files, err := lab.Start(f.dir, assignment)
	if err != nil {
		return err
	}
	return a.Print(map[string]any{"lab": l.Name, "seed": assignment.Seed, "folder": f.dir, "files": files}, func() {
		a.Printf("Started %s with seed %d: %s.\nRead README.md and answer in answers.txt. To see your marks:\n\n    cd %s\n    wayout lab check .\n",
			l.Name, assignment.Seed, strings.Join(files, ", "), words.QuotePath(f.dir))
	})
}

func labClass(dir, roster string) lab.Class {
	return lab.Class{Dir: dir, Roster: cmp.Or(roster, filepath.Join(dir, lab.RosterName))}
}

func labStartClass(a *app.Env, l lab.Lab, f *labStartFlags) error {
	list, err := readNameList(a, f.class, f.columns)
	if err != nil {
		return err
	}
	ctx, stop := app.Interruptible()
	defer stop()
	class := labClass(f.dir, f.roster)
	added, err := class.Start(ctx, l, uint64(f.Seed), list.People)
	if err != nil && ctx.Err() != nil {
		return app.ErrInterrupted
	}
	if err != nil {
		return err
	}
	for _, note := range list.Notes {
		a.Tell("%s: %s", f.class, note)
	}
	return a.Print(map[string]any{"lab": l.Name, "folder": f.dir, "roster": class.Roster, "students": added}, func() {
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
		check := "wayout lab check " + words.QuotePath(f.dir)
		if f.roster != "" {
			check += " --roster " + words.QuotePath(f.roster)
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
