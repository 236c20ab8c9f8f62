package sweep

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/sweep"
	"github.com/wayout/wayout/internal/figure"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/tb"
)

// reportOptions say how a sweep's results are shown.
type reportOptions struct {
	cost, budget    string
	csv, means, all bool
	front, sizes    string // files to plot to
}

func (o *reportOptions) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.cost, "cost", "",
		"what misses are weighed against: `bits|all-bits|area`; all-bits adds the tags (default bits)")
	cmd.Flags().StringVar(&o.budget, "budget", "",
		"name the best design that costs at most this `AMOUNT`, such as 2000bits or 0.1mm2")
	o.addFormats(cmd)
}

func (o *reportOptions) addFormats(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&o.all, "all", false, "list every design and reason, however many")
	flags.BoolVar(&o.csv, "csv", false, "print a CSV row for each design on each trace")
	flags.BoolVar(&o.means, "means", false, "with --csv, print a row for each design, with its means over the traces")
	flags.StringVar(&o.front, "plot", "", "draw the Pareto front in `FILE`.svg, .png or .pdf")
	flags.StringVar(&o.sizes, "plot-sizes", "", "draw the miss ratio against size in `FILE`.svg, .png or .pdf")
}

// check refuses before the run what would otherwise fail after it.
func (o *reportOptions) check(plan *sweep.Plan, folder sweep.Folder) error {
	if o.means && !o.csv {
		return errors.New("--means needs --csv; the other outputs always have the means")
	}
	files := output.Files{Inputs: plan.Paths()}
	defer files.Discard()
	for _, name := range []string{o.front, o.sizes} {
		if name == "" {
			continue
		}
		if _, err := figure.FormatOf(name); err != nil {
			return err
		}
		if folder != "" && filepath.Dir(name) == folder.Path() {
			continue // it may not have been made yet
		}
		if _, err := files.Create(name); err != nil {
			return err
		}
	}
	return nil
}

// show prints the results even if a file cannot be written, as they may have taken hours.
func (o *reportOptions) show(a *app.Env, r *sweep.Report, folder sweep.Folder) error {
	if len(r.Points) == 0 && !r.Complete {
		return incomplete(r)
	}
	if len(r.Points) == 0 && r.Shard == "" && len(r.Impossible) > 0 {
		return fmt.Errorf("no point is possible: %s", r.Impossible[0].Reason)
	}
	for _, note := range r.Notes {
		a.Tell("%s", note)
	}
	var unwritten error
	if r.Shard == "" {
		if folder != "" && r.Complete {
			unwritten = folder.SaveTables(r)
		}
		unwritten = errors.Join(unwritten, o.savePlots(r))
	}
	if o.csv {
		for _, line := range problemLines(r, r.Impossible, o.all) {
			a.Tell("impossible: %s", strings.Join(line, ": "))
		}
		if r.Budget != nil && r.Shard == "" {
			a.Tell("%s", describeBest(r))
		}
	}
	err := a.Print(r, func() {
		switch {
		case o.means:
			a.Printf("%s", r.MeansTable().CSV())
		case o.csv:
			a.Printf("%s", r.PointsTable().CSV())
		default:
			printReport(a, r, folder, o.all)
		}
	})
	if !r.Complete {
		err = incomplete(r)
	}
	return errors.Join(err, unwritten)
}

func incomplete(r *sweep.Report) error {
	var parts []string
	if len(r.Missing) > 0 {
		parts = append(parts, fmt.Sprintf("%d missing", len(r.Missing)))
	}
	if len(r.Failed) > 0 {
		parts = append(parts, fmt.Sprintf("%d failed", len(r.Failed)))
	}
	points := words.Count(r.Possible(), "point")
	text := fmt.Sprintf("the sweep is not complete: of %s, %s", points, strings.Join(parts, " and "))
	if r.Mismatch {
		return fmt.Errorf("%s, with a %w against a golden model", text, tb.ErrMismatch)
	}
	if len(r.Failed) > 0 {
		text += ": " + r.Failed[0].Reason
	}
	return errors.New(text)
}

func (o *reportOptions) savePlots(r *sweep.Report) error {
	files := output.Files{Inputs: r.Plan.Paths()}
	defer files.Discard()
	for i, chart := range []func(figure.Format) ([]byte, error){r.FrontChart, r.SizeChart} {
		name := []string{o.front, o.sizes}[i]
		if name == "" {
			continue
		}
		format, _ := figure.FormatOf(name) // check has seen to it
		content, err := chart(format)
		if err == nil {
			err = files.Add(name, content)
		}
		if err != nil {
			return err
		}
	}
	return files.Commit()
}
