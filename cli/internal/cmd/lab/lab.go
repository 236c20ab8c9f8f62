// Package lab is the command `wayout lab`.
package lab

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/lab"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/internal/words"
)

// New returns the command.
func New(a *app.Env) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lab",
		Short: "Start and mark the labs, for one student or a class",
		Example: `  wayout lab list
  wayout lab start belady --seed 7 -o belady
  wayout lab check belady
  wayout lab start belady --class names.csv -o week2
  wayout lab check week2 -o marks.csv`,
	}
	cmd.AddCommand(newList(a), newStart(a), newCheck(a), newSolve(a))
	return cmd
}

func newList(a *app.Env) *cobra.Command {
	return &cobra.Command{
		Use:   "list",
		Short: "List the labs",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return runList(a) },
	}
}

func runList(a *app.Env) error {
	type entry struct {
		Name    string `json:"name"`
		Title   string `json:"title"`
		Minutes int    `json:"minutes"`
	}
	var entries []entry
	t := table.Table{Header: []string{"", "lab", "minutes", "title"}}
	for i, l := range lab.All() {
		entries = append(entries, entry{l.Name, l.Title(), l.Minutes()})
		t.Add(i+1, l.Name, l.Minutes(), l.Title())
	}
	const next = "`wayout lab start NAME --seed NUMBER` makes a folder with a lab's text and your own trace."
	return a.Print(entries, func() { a.Printf("%s\n%s\n", t.Text(), next) })
}

func newSolve(a *app.Env) *cobra.Command {
	return &cobra.Command{
		Use:   "solve DIR",
		Short: "Fill in a lab's answers",
		Long: `Write the right answers into a lab's folder, with a model answer for each
question that a person marks. A file that has been worked on is first copied:
answers.txt to answers.mine.txt, and so on.`,
		Args: oneFolder,
		RunE: func(_ *cobra.Command, args []string) error { return runSolve(a, args[0]) },
	}
}

func runSolve(a *app.Env, dir string) error {
	if lab.IsClass(dir) {
		return fmt.Errorf("found a class in %q, expected one student's folder", dir)
	}
	assignment, err := lab.Open(dir)
	if err != nil {
		return err
	}
	solution, err := lab.Solve(dir, assignment)
	if err != nil {
		return err
	}
	return a.Print(solution, func() {
		wrote := strings.Join(solution.Wrote, ", ")
		a.Printf("Wrote the answers for %s, seed %d, to %s.\n", assignment.Lab, assignment.Seed, wrote)
		if len(solution.Kept) > 0 {
			a.Printf("Your own work is kept in %s.\n", strings.Join(solution.Kept, ", "))
		}
	})
}

func oneFolder(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		found := words.Count(len(args), "argument")
		return fmt.Errorf("found %s, expected one folder; . is the one that you are in", found)
	}
	return nil
}

// seed is a seed within the labs' limit.
type seed struct{ flagset.Seed }

func (s *seed) Set(text string) error {
	if s.Seed.Set(text) != nil || s.Seed > lab.MaxSeed {
		return errors.New("expected a whole number of at most 15 digits, such as a student number")
	}
	return nil
}
