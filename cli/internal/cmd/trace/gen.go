package trace

import (
	"cmp"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/traces"
	"github.com/wayout/wayout/traces/tracegen"
)

type genOptions struct {
	out    destination
	length flagset.Count
	seed   flagset.Seed
}

const genHelp = `Write a synthetic trace. A spec and a seed always give the same bytes, before
any compression.

A pattern is name or name:key=value,key=value. With their defaults, they are:

  loop:blocks=1000            0, 1, 2 ... 999, over and over
  scan                        0, 1, 2 ... and never the same block again
  stride:blocks=1000,step=8   0, 8, 16 ... 7992, over and over
  uniform:blocks=1000         any block, all equally likely
  zipf:blocks=1000,alpha=1    the kth block in proportion to 1/k^alpha

  A + B      a mix: each access is drawn from one of the patterns
  A then B   phases, which repeat until the trace is long enough

Every pattern also takes:

  writes=0   the share of its accesses that are writes, from 0 to 1
  start=N    its first block; by default, no two patterns share blocks
  weight=1   its share of a mix
  n=N        the accesses of its phase

` + outputHelp + `
Otherwise the format is refs, or csv if the spec has writes, or hex with --line.`

func newGen(a *app.Env) *cobra.Command {
	o := genOptions{seed: 1}
	cmd := &cobra.Command{
		Use:   "gen SPEC",
		Short: "Generate a trace: loops, scans, strides, random draws and mixes",
		Long:  genHelp,
		Example: `  wayout trace gen loop:blocks=9 -n 90 | wayout compare - --ways 8
  wayout trace gen "zipf:alpha=0.8,writes=0.3,weight=9 + scan" --seed 7 -o mix.din.gz
  wayout trace gen "loop:blocks=6,n=60 then scan:n=20" -n 8000 -o phases.refs`,
		RunE: func(_ *cobra.Command, args []string) error { return runGen(a, strings.Join(args, " "), &o) },
	}
	cmd.Flags().VarP(&o.length, "length", "n", "accesses in all (default the sum of the spec's n, or 100000)")
	cmd.Flags().Var(&o.seed, "seed", "decides every random draw")
	o.out.addTo(cmd,
		"size of a block, which makes the trace one of byte addresses (default 64 where the format needs those)")
	cmd.Flags().StringVar(&o.out.to, "format", "", "the same as --to `FORMAT`")
	return cmd
}

func runGen(a *app.Env, spec string, o *genOptions) error {
	if strings.TrimSpace(spec) == "" {
		return errors.New("found no spec, expected one such as loop:blocks=100; see `wayout trace gen --help`")
	}
	format, line := o.out.format(), int(o.out.line)
	switch {
	case format != "":
	case line > 0:
		format = "hex"
	case strings.Contains(strings.ToLower(spec), "writes"):
		format = "csv"
	default:
		format = "refs"
	}
	if !traces.TraitsOf(format).Blocks {
		line = cmp.Or(line, flagset.UsualLine(false))
	}
	trace, err := tracegen.Open(spec, tracegen.Options{Seed: uint64(o.seed), Length: int64(o.length), Line: line})
	if err != nil {
		return err
	}
	return writeTrace(a, &o.out, trace, format, max(line, 1), nil)
}
