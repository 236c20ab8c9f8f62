// Manpages writes a man page for each command into a folder. `make dist` runs it.
package main

import (
	"bufio"
	"io"
	"log"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/cmd/root"
)

const exitStatus = `

# EXIT STATUS
0 if it is done; 1 if the answer is no; 2 for bad usage, bad input or any other error.`

func main() {
	if len(os.Args) != 2 {
		log.Fatal("expected manpages FOLDER")
	}
	if err := write(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func write(folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	wayout := root.New(&app.Env{Out: bufio.NewWriter(io.Discard)})
	prepare(wayout)
	wayout.Long = wayout.Short + exitStatus
	return doc.GenManTree(wayout, &doc.GenManHeader{Source: "wayout"}, folder)
}

// prepare makes a command, and those below it, read on a page as they do in the help.
func prepare(cmd *cobra.Command) {
	cmd.DisableAutoGenTag = true
	if cmd.Long != "" {
		cmd.Long = "```\n" + cmd.Long + "\n```" // as Markdown, its lists would run together
	}
	cmd.LocalFlags().VisitAll(nameValue)
	for _, subcommand := range cmd.Commands() {
		prepare(subcommand)
	}
}

// nameValue gives --ways=N. cobra would print the flag's zero value there, which is seldom its default.
func nameValue(flag *pflag.Flag) {
	if flag.Value.Type() == "bool" {
		return
	}
	name, usage := pflag.UnquoteUsage(flag)
	if !slices.Contains([]string{"", "0", "[]"}, flag.DefValue) {
		usage += " (default " + flag.DefValue + ")"
	}
	flag.DefValue, flag.Usage = name, usage
}
