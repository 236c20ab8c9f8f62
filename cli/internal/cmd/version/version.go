// Package version is the command `wayout version`.
package version

import (
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
)

type info struct {
	Version string `json:"version"`
	Commit  string `json:"commit"` // empty if the build did not record it
	Go      string `json:"go"`
}

// New returns the command.
func New(a *app.Env) *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return Run(a) },
	}
}

// Run prints the version, for `wayout --version` too.
func Run(a *app.Env) error {
	v := buildVersion()
	return a.Print(v, func() { a.Printf("%s\n", v) })
}

func (v info) String() string {
	text := "wayout " + v.Version
	if v.Commit != "" {
		text += ", commit " + v.Commit
	}
	return text + ", " + v.Go + " " + runtime.GOOS + "/" + runtime.GOARCH
}

func buildVersion() info {
	v := info{Version: "(devel)", Go: runtime.Version()}
	build, ok := debug.ReadBuildInfo()
	if !ok {
		return v
	}
	// In a user's own program, wayout is a dependency and the commit is theirs.
	const module = "github.com/wayout/wayout"
	for _, m := range append(build.Deps, &build.Main) {
		if m.Path == module && m.Version != "" {
			v.Version = m.Version
		}
	}
	for _, setting := range build.Settings {
		if setting.Key == "vcs.revision" && build.Main.Path == module {
			v.Commit = setting.Value
		}
	}
	return v
}
