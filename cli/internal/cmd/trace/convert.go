package trace

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/traces"
)

const convertHelp = `Write a trace in another format. Whatever that format cannot hold, such as
writes in refs or sizes in din, is reported on standard error or refused.

` + outputHelp + "\n\n"

type convertOptions struct {
	in  flagset.Input
	out destination
}

func newConvert(a *app.Env) *cobra.Command {
	var o convertOptions
	cmd := &cobra.Command{
		Use:   "convert TRACE",
		Short: "Write a trace in another format",
		Long:  convertHelp + flagset.TraceHelp(),
		Example: `  wayout trace convert program.lackey -o program.xdin.zst
  wayout trace convert sample:sort --to refs --line 4KiB -o pages.txt
  wayout trace convert --refs "A B C A" --to csv`,
		RunE: func(cmd *cobra.Command, args []string) error { return runConvert(a, cmd, args, &o) },
	}
	o.out.addTo(cmd, "size of a block, where the format has no sizes or another unit (default 64; 1 for block numbers)")
	o.in.AddTo(cmd)
	stream := cmd.Flags().Lookup("stream")
	stream.DefValue = ""
	stream.Usage = "which accesses to write: `data|inst|all` (default all; data for a format without fetches)"
	return flagset.WithoutCounts(a, cmd)
}

func runConvert(a *app.Env, cmd *cobra.Command, args []string, o *convertOptions) error {
	format := o.out.format()
	switch {
	case len(args) > 1:
		return fmt.Errorf("found %d files, expected one trace; name the output with -o", len(args))
	case format == "":
		return fmt.Errorf("found no format to write, expected --to or a file's extension to be one of %s",
			strings.Join(traces.Formats(), ", "))
	case !cmd.Flags().Changed("stream") && traces.TraitsOf(format).Fetches:
		o.in.Options.Stream = "all"
	}
	trace, err := o.in.Open(a, cmd, args) // the process ends with the command, which closes it
	if err != nil {
		return err
	}
	return writeTrace(a, &o.out, trace, format, cmp.Or(int(o.out.line), flagset.UsualLine(trace.BlockNumbers())), args)
}
