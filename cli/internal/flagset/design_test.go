package flagset

import (
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/require"
)

func TestADesignReadsEachFlagAsACommandDoes(t *testing.T) {
	var typed Design
	var cmd, reading cobra.Command
	typed.Cache.AddTo(&cmd, "")
	typed.Cache.AddMemorySystem(&cmd)
	typed.Trace.AddTo(&cmd)
	new(Input).AddTo(&reading)
	typed.Trace.Input = Input{} // how traces are read is no part of a design

	values := map[string]string{}
	requireAlike := func() {
		read, err := ReadDesign(values)
		require.NoError(t, err)
		require.Equal(t, typed, *read, values)
	}
	requireAlike()
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if reading.Flags().Lookup(flag.Name) != nil {
			return
		}
		values[flag.Name] = "32"
		if flag.Value.Type() == "bool" {
			values[flag.Name] = "true"
		}
		require.NoError(t, flag.Value.Set(values[flag.Name]))
		requireAlike()
	})
	require.Contains(t, values, "l3-latency")
}
