package app

import (
	"slices"
	"strings"

	"github.com/wayout/wayout/sets/policy"
)

// PrintCaveats prints a paragraph for each policy among the specs that has a caveat.
func (a *Env) PrintCaveats(specs ...string) {
	for _, p := range policy.All(a.Policies...) {
		isOfIt := func(spec string) bool { return strings.HasPrefix(spec+":", p.Name+":") }
		if p.Caveat != "" && slices.ContainsFunc(specs, isOfIt) {
			a.Printf("\n%s\n", p.Caveat)
		}
	}
}
