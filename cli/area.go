package cli

import (
	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
)

func init() { commands = append(commands, (*app).areaCommand) }

func (a *app) areaCommand() *cobra.Command {
	var f cacheFlags
	cmd := &cobra.Command{
		Use:   "area",
		Short: "Say what a policy costs in hardware",
		Example: `  wayout area -p 2dpr --ways 16
  wayout area -p plru --size 32KiB --addr-bits 48 --json`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			config, err := a.config(&f, false)
			if err != nil {
				return err
			}
			cost, err := tb.CostOf(config)
			if err != nil {
				return err
			}
			return a.print(cost, func() { a.printBits(config, cost.StateBits) })
		},
	}
	f.addTo(cmd, onePolicy)
	return cmd
}

func (a *app) printBits(config sets.Config, bits sets.StateBits) {
	a.printf("cache   %s\npolicy  %s\n\n", describeCache(config), config.Policy)
	t := table.Table{Header: []string{"state", "bits", "count", "a set", "in all"}}
	for _, field := range bits.Fields {
		each := field.Bits * field.Count
		if field.Shared {
			t.Add(field.Name+" (shared)", field.Bits, field.Count, "", each)
		} else {
			t.Add(field.Name, field.Bits, field.Count, each, each*config.Sets)
		}
	}
	t.Add("policy", "", "", bits.PolicyPerSet, bits.PolicyTotal)
	t.Add("tags, valid, dirty", "", "", bits.TagTotal/int64(config.Sets), bits.TagTotal)
	a.printf("%s", t.Text())
}
