package flagset

import (
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

// The help of -p.
const (
	OnePolicy    = "policy `SPEC`: name or name:key=value,key=value (default lru)"
	ManyPolicies = "policy `SPEC`: name or name:key=value,key=value; repeat it, or list several as in lru,fifo"
)

// Specs returns the policies that were named, or else lru.
func (f *Cache) Specs(a *app.Env) ([]sets.Spec, error) {
	if len(f.Policies) == 0 {
		return ParseSpecs(a, []string{"lru"})
	}
	return ParseSpecs(a, SplitSpecs(f.Policies))
}

// ParseSpecs finds each policy among the built-in ones and the user's own.
func ParseSpecs(a *app.Env, names []string) ([]sets.Spec, error) {
	var specs []sets.Spec
	for _, name := range names {
		spec, err := policy.Parse(name, a.Policies...)
		if err != nil {
			return nil, err
		}
		specs = append(specs, spec)
	}
	return specs, nil
}

// SplitSpecs takes "lru,2dpr:rbits=4,fbits=2,plru" as three specs. A part
// that does not start with a policy's name belongs to the one before it.
// A sweep has a reader of its own, since there a comma may also start another value.
func SplitSpecs(lists []string) (specs []string) {
	for _, list := range lists {
		for i, part := range strings.Split(list, ",") {
			name, _, _ := strings.Cut(part, ":")
			isName := !strings.Contains(name, "=") && strings.ContainsFunc(name, unicode.IsLetter)
			if i > 0 && !isName {
				specs[len(specs)-1] += "," + part
			} else {
				specs = append(specs, part)
			}
		}
	}
	return specs
}

// CompletePolicies lets a shell complete the names of policies and processors after a command's -p.
func CompletePolicies(a *app.Env, cmd *cobra.Command) {
	complete := func(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
		for _, p := range policy.All(a.Policies...) {
			names = append(names, cobra.CompletionWithDesc(p.Name, p.Summary))
		}
		for _, p := range policy.Processors(a.Policies...) {
			names = append(names, cobra.CompletionWithDesc(p.Name, "stands for "+p.Spec))
		}
		return names, cobra.ShellCompDirectiveNoFileComp
	}
	_ = cmd.RegisterFlagCompletionFunc("policy", complete) // it fails only where the command has no such flag
}

// Distinct keeps the first of specs that mean the same.
func Distinct(specs []sets.Spec) (kept []sets.Spec) {
	for _, spec := range specs {
		if !slices.ContainsFunc(kept, func(s sets.Spec) bool { return s.String() == spec.String() }) {
			kept = append(kept, spec)
		}
	}
	return kept
}
