// Package area is the command `wayout area`.
package area

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/synth"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
)

type options struct {
	cache   flagset.Cache
	synth   bool
	liberty string
}

// costed is one cache's cost, and what Yosys makes of its unit if that was asked.
type costed struct {
	Policy string `json:"policy,omitempty"` // only in a table of several
	tb.Cost
	Synthesis *synthesized `json:"synthesis,omitempty"`
	// These stand in for the levels of Cost, so that each has its Synthesis.
	L2 *costed `json:"l2,omitempty"`
	L3 *costed `json:"l3,omitempty"`

	config sets.Config
}

type synthesized struct {
	synth.Result
	Tool    string `json:"tool"`
	Liberty string `json:"liberty"`
}

// maxSynthNAND2 keeps --synth from a unit that would take Yosys hours.
const maxSynthNAND2 = 500_000

const help = `Count a policy's state bits, and estimate the area and delay of its replacement
unit in the OSU 0.18 µm cells. That needs no trace and no outside tool.

The unit is the module that "wayout verilog" writes, with the state of all sets in
flip-flops. --synth also runs Yosys on it, and OpenSTA if that is installed.
Delay is without buffers, so it only ranks designs.`

// New returns the command.
func New(a *app.Env) *cobra.Command {
	var opts options
	cmd := &cobra.Command{
		Use:   "area",
		Short: "Say what a policy costs in hardware",
		Long:  help,
		Example: `  wayout area -p 2dpr --ways 16
  wayout area -p plru -p lru -p srrip --size 32KiB --addr-bits 48
  wayout area -p plru --sets 1 --synth
  wayout area -p plru --sets 1 --liberty my_cells.lib --json`,
		Args: app.NoTrace,
		RunE: func(cmd *cobra.Command, _ []string) error {
			opts.synth = opts.synth || cmd.Flags().Changed("liberty")
			return run(a, &opts)
		},
	}
	opts.cache.AddTo(cmd, flagset.ManyPolicies+" (default lru)")
	opts.cache.AddProcesses(cmd)
	opts.cache.AddLevels(cmd)
	cmd.Flags().BoolVar(&opts.synth, "synth", false, "also synthesize the unit with Yosys")
	cmd.Flags().StringVar(&opts.liberty, "liberty", synth.DefaultLiberty,
		"synthesize with the cells in this Liberty `FILE`; implies --synth")
	return cmd
}

func run(a *app.Env, opts *options) error {
	caches, err := costEach(a, &opts.cache)
	if err != nil {
		return err
	}
	if opts.synth {
		ctx, stop := app.Interruptible()
		defer stop()
		if err := synthesize(ctx, a, caches, opts.liberty); ctx.Err() != nil {
			return app.ErrInterrupted
		} else if err != nil {
			return err
		}
	}
	if len(caches) == 1 {
		return a.Print(caches[0], func() { printCost(a, caches[0]) })
	}
	for _, c := range caches {
		c.Policy = c.config.Policy.String()
	}
	return a.Print(caches, func() { printCosts(a, caches) })
}

// costEach returns the cache with each of the policies.
func costEach(a *app.Env, f *flagset.Cache) (caches []*costed, err error) {
	specs, err := f.Specs(a)
	if err != nil {
		return nil, err
	}
	config, err := f.MemorySystem(a, false)
	if err != nil {
		return nil, err
	}
	for _, config.Policy = range specs {
		cost, err := tb.CostOf(config)
		if err != nil {
			return nil, err
		}
		c := &costed{Cost: cost, config: config}
		if cost.L2 != nil {
			c.L2 = &costed{Cost: *cost.L2, config: config.Levels()[1]}
		}
		if cost.L3 != nil {
			c.L3 = &costed{Cost: *cost.L3, config: config.Levels()[2]}
		}
		caches = append(caches, c)
	}
	return caches, nil
}

func (c *costed) levels() []*costed { return []*costed{c, c.L2, c.L3}[:len(c.config.Levels())] }

// synthesize runs Yosys on the unit of each level of each cache.
func synthesize(ctx context.Context, a *app.Env, caches []*costed, liberty string) error {
	var units []*costed
	for _, c := range caches {
		units = append(units, c.levels()...)
	}
	for _, u := range units {
		if u.Unit.NAND2 > maxSynthNAND2 {
			return fmt.Errorf("%s with %s is about %.0f NAND2, past the limit of %d for --synth; give it fewer sets",
				u.config.Policy, words.Count(u.config.Sets, "set"), u.Unit.NAND2, maxSynthNAND2)
		}
	}
	tools, err := synth.Find(ctx, liberty)
	if err != nil {
		return err
	}
	for _, u := range units {
		if a.HasWatcher() {
			a.Tell("synthesizing %s with %s", u.config.Policy, words.Count(u.config.Sets, "set"))
		}
		circuit, err := sets.UnitCircuit(u.config.Levels()[0])
		if err != nil {
			return err
		}
		result, err := tools.Run(ctx, circuit)
		if err != nil {
			return fmt.Errorf("cannot synthesize %s with %q: %w", u.config.Policy, liberty, err)
		}
		u.Synthesis = &synthesized{result, tools.Version, liberty}
	}
	if tools.NoTiming != nil {
		a.Tell("%v", tools.NoTiming)
	}
	return nil
}
