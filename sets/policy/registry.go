// Package policy holds the built-in replacement policies, one a file. Each
// file opens with a picture of the policy's state in one set.
package policy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/sets"
)

var (
	builtIn []sets.Policy
	// Parse derives all specs of a built-in policy from one, so that they share their policy.
	defaults = map[string]sets.Spec{}
)

func register(p sets.Policy) {
	spec, err := p.With("")
	if err != nil {
		panic(err)
	}
	builtIn, defaults[p.Name] = append(builtIn, p), spec
}

// reserved are the names that no extra policy may have. The list never grows:
// a user's program must keep working when we add a policy that has the name of its own.
var reserved = strings.Fields(`2dpr aging arc awrp bit-plru brrip car clock drrip fifo lfu lfu-da lip
	lru lru-counter lru-local lru-matrix mru nfu nru opt pff plru random slru srrip`)

// All returns the built-in policies and any extra ones, sorted by name. An extra
// policy takes the place of a built-in one of its name, unless the first release had that.
func All(extra ...sets.Policy) []sets.Policy {
	givesWay := func(p sets.Policy) bool { return anyIsNamed(extra, p.Name) && !slices.Contains(reserved, p.Name) }
	all := slices.Concat(slices.DeleteFunc(slices.Clone(builtIn), givesWay), extra)
	slices.SortStableFunc(all, func(a, b sets.Policy) int { return strings.Compare(a.Name, b.Name) })
	return all
}

// Find returns the policy of the given name, built-in or extra, in any case.
func Find(name string, extra ...sets.Policy) (sets.Policy, error) {
	var names []string
	var found []sets.Policy
	for _, p := range All(extra...) {
		names = append(names, p.Name)
		if sameName(p.Name, name) {
			found = append(found, p)
		}
	}
	switch len(found) {
	case 0:
		return sets.Policy{}, fmt.Errorf("found the policy %q, expected one of %s", name, strings.Join(names, ", "))
	case 1:
		return found[0], nil
	}
	return sets.Policy{}, fmt.Errorf("%d policies are named %s; give yours a name of its own", len(found), name)
}

// Parse reads a spec such as "lru" or "2dpr:rbits=4,fbits=2". It may also name
// one of the extra policies, or one of the [Processors].
func Parse(spec string, extra ...sets.Policy) (sets.Spec, error) {
	name, settings, _ := strings.Cut(spec, ":")
	var processorNames []string
	for _, processor := range Processors(extra...) {
		if sameName(processor.Name, name) {
			return processor.with(settings)
		}
		processorNames = append(processorNames, processor.Name)
	}
	p, err := Find(name, extra...)
	if err != nil {
		if !anyIsNamed(All(extra...), name) {
			err = fmt.Errorf("%w, or a processor's name: %s", err, strings.Join(processorNames, ", "))
		}
		return sets.Spec{}, err
	}
	if anyIsNamed(extra, p.Name) {
		return p.With(settings)
	}
	return defaults[p.Name].With(settings)
}
