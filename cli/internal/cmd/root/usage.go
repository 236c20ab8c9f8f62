package root

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/words"
)

// noArgsButSubcommands is for a command that only groups others.
func noArgsButSubcommands(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	var names []string
	for _, subcommand := range cmd.Commands() {
		names = append(names, subcommand.Name())
	}
	return fmt.Errorf("found %q after %s, expected %s", args[0], cmd.Name(), words.List(names, "or"))
}

func namesACommand(cmd *cobra.Command, args []string) error {
	_, _, err := cmd.Root().Find(args)
	return err
}

// oneFormat refuses two flags that each say what standard output is.
func oneFormat(cmd *cobra.Command) error {
	var given []string
	for _, name := range []string{"json", "csv", "markdown", "latex", "text"} {
		if flag := cmd.Flag(name); flag != nil && flag.Value.String() == "true" {
			given = append(given, name)
		}
	}
	if len(given) > 1 {
		return fmt.Errorf("found both --%s and --%s, expected one", given[0], given[1])
	}
	return nil
}
