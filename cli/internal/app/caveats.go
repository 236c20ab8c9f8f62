package app

import (
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets/policy"
)

// PrintCaveats prints a paragraph for each policy among the specs that has a [words.Caveat].
func (a *Env) PrintCaveats(specs ...string) {
	for _, p := range policy.All(a.Policies...) {
		isOfIt := func(spec string) bool { return strings.HasPrefix(spec+":", p.Name+":") }
		if caveat := words.Caveat(p.Name, p.Summary); caveat != "" && slices.ContainsFunc(specs, isOfIt) {
			a.Printf("\n%s\n", caveat)
		}
	}
}
