package cli

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/golden"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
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

func (a *app) policiesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "policies [NAME]",
		Short: "List the policies, or one policy's parameters",
		Example: `  wayout policies
  wayout policies 2dpr`,
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) > 1 {
				return fmt.Errorf("found %d arguments, expected the name of one policy, or none for the list", len(args))
			}
			if len(args) == 1 {
				p, err := policy.Find(args[0], a.extra...)
				if err != nil {
					return err
				}
				return a.print(infoOf(p), func() { a.printPolicy(infoOf(p)) })
			}
			var all []policyInfo
			for _, p := range policy.All(a.extra...) {
				all = append(all, infoOf(p))
			}
			return a.print(all, func() { a.printPolicies(all) })
		},
	}
}

func infoOf(p sets.Policy) policyInfo {
	info := policyInfo{p.Name, p.Summary, p.Circuit != nil, golden.Has(p.Name), []paramInfo{}}
	for _, param := range p.Params {
		info.Params = append(info.Params, paramInfo{param.Name, cmp.Or(param.Default, param.Auto), param.Allowed(), param.Meaning})
	}
	return info
}

func (a *app) printPolicies(all []policyInfo) {
	list := table.Table{Header: []string{"policy", "rule"}}
	for _, p := range all {
		list.Add(p.Name, p.Summary)
	}
	a.printf("%s\n`wayout policies NAME` shows a policy's parameters.\n", list.Text())
}

func (a *app) printPolicy(p policyInfo) {
	a.printf("%s: %s\n", p.Name, p.Summary)
	if len(p.Params) == 0 {
		a.printf("\nIt has no parameters.\n")
		return
	}
	for _, param := range p.Params {
		a.printf("\n  %s: %s\n    %s; default %s\n", param.Name, param.Meaning, param.Allowed, param.Default)
	}
	a.printf("\nSet them as in -p %s:key=value,key=value\n", p.Name)
}
