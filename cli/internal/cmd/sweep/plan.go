package sweep

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/sweep"
)

// planSweep spells out the sweep that the flags describe. Close the plan when done.
func planSweep(a *app.Env, cmd *cobra.Command, args []string, f *sweepFlags) (*sweep.Plan, error) {
	names, err := f.space.load(cmd, args)
	if err != nil {
		return nil, err
	}
	input := f.space.single.trace.Input
	o := input.Options
	plan := &sweep.Plan{Reading: sweep.Reading{
		Format: o.Format, Stream: o.Stream, CSVAddress: o.CSVAddress, CSVOp: o.CSVOp, CSVSize: o.CSVSize, CSVProcess: o.CSVProcess,
		Radix: o.Radix, Unit: o.Unit, Quantum: int(input.Quantum), Warmup: uint64(input.Warmup),
	}}
	if plan.Goal, err = (sweep.Goal{Cost: "bits"}).With(f.report.cost, f.report.budget); err != nil {
		return nil, err
	}
	axes, err := f.space.axes()
	if err != nil {
		return nil, err
	}
	if plan.Traces, err = listTraces(a, cmd, names, input); err != nil {
		return nil, err
	}
	if plan.Designs, plan.Varied, err = sweep.Designs(axes, len(plan.Traces)); err != nil {
		return nil, err
	}
	plan.Params = sweep.VariedParams(plan.Designs, a.Policies)
	if f.folder != "" {
		if plan.Model, err = sweep.ThisModel(); err != nil {
			return nil, err
		}
	}
	if err = plan.OpenTraces(f.folder != ""); err == nil {
		err = plan.ListPoints(configurer(a))
	}
	if err != nil {
		plan.Close()
		return nil, err
	}
	return plan, nil
}

func listTraces(a *app.Env, cmd *cobra.Command, names []traceName, f flagset.Input) (list []sweep.Trace, err error) {
	var typed []string
	var inputs []*sweep.Input
	seen := map[string]bool{}
	for _, n := range names {
		switch {
		case seen[n.name] && n.name == "-":
			return nil, errors.New("found - twice, but standard input can be read only once")
		case seen[n.name] && f.Quantum == 0:
			return nil, fmt.Errorf("found the trace %s twice, expected it once, as each weighs the same in a mean", n.name)
		}
		input := sweep.NewInput(n.name, n.path)
		seen[n.name], typed, inputs = true, append(typed, n.name), append(inputs, input)
		list = append(list, sweep.Trace{Name: n.name, Inputs: []*sweep.Input{input}})
	}
	switch {
	case cmd.Flags().Changed("refs"):
		_, err := f.Open(a, cmd, typed) // for its refusals
		return []sweep.Trace{{Name: "--refs", Inputs: []*sweep.Input{{Name: "--refs", Refs: f.Refs}}}}, err
	case list == nil:
		return nil, errors.New("found no trace, expected at least one: a file, - for standard input, sample:NAME, --refs, or a sweep file that lists them")
	case f.Quantum > 0:
		return []sweep.Trace{{Name: strings.Join(typed, " + "), Inputs: inputs}}, nil
	}
	return list, nil
}

// adoptFolder makes the folder this plan's, and says why if it holds results that no longer serve.
func adoptFolder(a *app.Env, folder sweep.Folder, plan *sweep.Plan, dryRun bool) error {
	earlier, err := folder.Earlier()
	if err != nil {
		return err
	}
	if earlier != nil && earlier.Model != plan.Model {
		a.Tell("the results in %s are from another build of the program, so they are not used", folder)
	} else if earlier != nil {
		for _, trace := range plan.Traces {
			if slices.ContainsFunc(earlier.Traces, trace.Replaces) {
				a.Tell("%s has changed, so its results in %s are not used", trace.Name, folder)
			}
		}
	}
	if dryRun {
		return nil
	}
	if earlier != nil {
		kept, err := folder.Keep(earlier, plan)
		if err != nil {
			return err
		} else if kept != "" {
			a.Tell("the earlier sweep is kept in %s", kept)
		}
	}
	return folder.Save(plan)
}
