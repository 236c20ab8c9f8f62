package sets

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Spec is a policy with a value for each of its parameters.
type Spec struct {
	policy *Policy
	values []string // by parameter; empty for one that is left to Auto
}

// With sets parameters from text such as "rbits=4,fbits=2". The others, or all
// for an empty text, keep their defaults.
func (p Policy) With(settings string) (Spec, error) {
	spec := Spec{policy: &p}
	for _, param := range p.Params {
		if _, ok := param.normalize(param.Default); !ok && param.Auto == "" {
			return Spec{}, fmt.Errorf("%s: %s has the default %q, expected %s", p.Name, param.Name, param.Default, param.Allowed())
		}
		spec.values = append(spec.values, param.Default)
	}
	if strings.TrimSpace(settings) == "" {
		return spec, nil
	}
	seen := map[int]bool{}
	for setting := range strings.SplitSeq(settings, ",") {
		key, text, _ := strings.Cut(setting, "=")
		key, text = strings.TrimSpace(key), strings.TrimSpace(text)
		i := spec.index(key)
		switch {
		case i < 0:
			return Spec{}, fmt.Errorf("%s: found the parameter %q, %s", p.Name, key, p.expectedParams())
		case seen[i]:
			return Spec{}, fmt.Errorf("%s: found %s twice, expected it once", p.Name, key)
		}
		value, ok := p.Params[i].normalize(text)
		if !ok {
			return Spec{}, fmt.Errorf("%s: found %s=%q, expected %s", p.Name, key, text, p.Params[i].Allowed())
		}
		spec.values[i], seen[i] = value, true
	}
	return spec, nil
}

func (p Policy) expectedParams() string {
	if len(p.Params) == 0 {
		return "but it has none"
	}
	var names []string
	for _, param := range p.Params {
		names = append(names, param.Name)
	}
	return "expected one of " + strings.Join(names, ", ")
}

// Name returns the policy's name.
func (s Spec) Name() string { return s.policy.Name }

// HasCircuit is false for a policy that only a golden model can run.
func (s Spec) HasCircuit() bool { return s.policy.Circuit != nil }

// String returns the spec as --policy takes it, leaving out the defaults.
func (s Spec) String() string {
	if s.policy == nil {
		return ""
	}
	text, separator := s.policy.Name, ":"
	for i, param := range s.policy.Params {
		if s.values[i] != param.Default {
			text += separator + param.Name + "=" + s.values[i]
			separator = ","
		}
	}
	return text
}

// Word returns a parameter's value. It panics if the policy has no such parameter.
func (s Spec) Word(name string) string {
	i := s.index(name)
	if i < 0 {
		panic(fmt.Sprintf("%s declares no parameter %q", s.Name(), name))
	}
	return s.values[i]
}

// Given is false for a parameter whose default depends on the cache and that
// was not set.
func (s Spec) Given(name string) bool { return s.Word(name) != "" }

// Int returns a number parameter.
func (s Spec) Int(name string) int { return s.Ints(name)[0] }

// Ints returns a parameter of several numbers.
func (s Spec) Ints(name string) []int {
	var numbers []int
	for part := range strings.SplitSeq(s.Word(name), "/") {
		n, err := strconv.Atoi(part)
		if err != nil {
			panic(fmt.Sprintf("%s's parameter %s is %q, not a number", s.Name(), name, part))
		}
		numbers = append(numbers, n)
	}
	return numbers
}

func (s Spec) index(name string) int {
	return slices.IndexFunc(s.policy.Params, func(p Param) bool { return strings.EqualFold(p.Name, name) })
}
