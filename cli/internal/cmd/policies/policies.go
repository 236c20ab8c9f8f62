// Package policies is the command `wayout policies`.
package policies

import (
	"cmp"
	"fmt"
	"strings"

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

	Processors []processorInfo `json:"processors,omitempty"` // whose names stand for a spec of this policy
}

type processorInfo struct {
	Name   string `json:"name"`
	Spec   string `json:"spec"`
	Cache  string `json:"cache"`
	Source string `json:"source"`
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
		spec, err := policy.Parse(names[0], a.Policies...)
		if err != nil {
			return err
		}
		info := infoOf(a, spec.Policy())
		return a.Print(info, func() { printOne(a, info); printProcessors(a, info.Processors) })
	}
	var all []policyInfo
	for _, p := range policy.All(a.Policies...) {
		all = append(all, infoOf(a, p))
	}
	return a.Print(all, func() { printAll(a, all) })
}

func infoOf(a *app.Env, p sets.Policy) policyInfo {
	info := policyInfo{p.Name, p.Summary, p.Circuit != nil, tb.HasGolden(p), []paramInfo{}, nil}
	for _, param := range p.Params {
		byDefault := cmp.Or(param.Default, param.Auto)
		info.Params = append(info.Params, paramInfo{param.Name, byDefault, param.Allowed(), param.Meaning})
	}
	for _, processor := range policy.Processors(a.Policies...) {
		if name, _, _ := strings.Cut(processor.Spec, ":"); name == p.Name {
			info.Processors = append(info.Processors, processorInfo(processor))
		}
	}
	return info
}

func printAll(a *app.Env, all []policyInfo) {
	list := table.Table{Header: []string{"policy", "rule"}}
	var processors []processorInfo
	for _, p := range all {
		list.Add(p.Name, p.Summary)
		processors = append(processors, p.Processors...)
	}
	a.Printf("%s", list.Text())
	printProcessors(a, processors)
	a.Printf("\n`wayout policies NAME` shows a policy's parameters.\n")
}

func printProcessors(a *app.Env, processors []processorInfo) {
	if len(processors) == 0 {
		return
	}
	list := table.Table{Header: []string{"processor", "stands for", "measured in", "source"}}
	for _, p := range processors {
		list.Add(p.Name, p.Spec, p.Cache, p.Source)
	}
	a.Printf("\n%s\n-p takes these names too. They choose no sets or ways.\n"+
		"They are results of measurement, not statements by Intel.\n", list.Text())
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
