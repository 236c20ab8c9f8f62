// Package policies is the command `wayout policies`.
package policies

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
)

type policyInfo struct {
	Name    string      `json:"name"`
	Summary string      `json:"summary"`
	Circuit bool        `json:"circuit"`
	Golden  bool        `json:"golden"`
	Params  []paramInfo `json:"params"`
}

type paramInfo struct {
	Name    string `json:"name"`
	Default string `json:"default"`
	Allowed string `json:"allowed"`
	Meaning string `json:"meaning"`
}

// New returns the command.
func New(a *app.Env) *cobra.Command {
	return &cobra.Command{
		Use:   "policies [NAME]",
		Short: "List the policies, or one policy's parameters",
		Example: `  wayout policies
  wayout policies 2dpr`,
		RunE: func(_ *cobra.Command, args []string) error { return run(a, args) },
	}
}

func run(a *app.Env, names []string) error {
	if len(names) > 1 {
		return fmt.Errorf("found %d arguments, expected the name of one policy, or none for the list", len(names))
	}
	if len(names) == 1 {
		p, err := policy.Find(names[0], a.Policies...)
		if err != nil {
			return err
		}
		return a.Print(infoOf(p), func() { printOne(a, infoOf(p)) })
	}
	var all []policyInfo
	for _, p := range policy.All(a.Policies...) {
		all = append(all, infoOf(p))
	}
	return a.Print(all, func() { printAll(a, all) })
}

func infoOf(p sets.Policy) policyInfo {
	info := policyInfo{p.Name, p.Summary, p.Circuit != nil, tb.HasGolden(p), []paramInfo{}}
	for _, param := range p.Params {
		byDefault := cmp.Or(param.Default, param.Auto)
		info.Params = append(info.Params, paramInfo{param.Name, byDefault, param.Allowed(), param.Meaning})
	}
	return info
}

func printAll(a *app.Env, all []policyInfo) {
	list := table.Table{Header: []string{"policy", "rule"}}
	for _, p := range all {
		list.Add(p.Name, p.Summary)
	}
	a.Printf("%s\n`wayout policies NAME` shows a policy's parameters.\n", list.Text())
}

func printOne(a *app.Env, p policyInfo) {
	a.Printf("%s: %s\n", p.Name, p.Summary)
	if len(p.Params) == 0 {
		a.Printf("\nIt has no parameters.\n")
		return
	}
	for _, param := range p.Params {
		a.Printf("\n  %s: %s\n    %s; default %s\n", param.Name, param.Meaning, param.Allowed, param.Default)
	}
	a.Printf("\nSet them as in -p %s:key=value,key=value\n", p.Name)
}
