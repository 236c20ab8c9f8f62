package sets

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Spec is a policy with a value for each of its parameters. [Policy.With] and
// policy.Parse make one. The zero Spec has no policy.
type Spec struct {
	policy *Policy
	values []string // by parameter; empty for one that is left to Auto
}

// With checks the policy's declaration, and sets parameters from text such as
// "rbits=4,fbits=2". The others, or all for an empty text, keep their defaults.
func (p Policy) With(settings string) (Spec, error) {
	if err := p.check(); err != nil {
		return Spec{}, err
	}
	spec := Spec{policy: &p}
	for _, param := range p.Params {
		spec.values = append(spec.values, param.Default)
	}
	return spec.With(settings)
}

// With returns a copy with some parameters changed, as in [Policy.With].
func (s Spec) With(settings string) (Spec, error) {
	if s.policy == nil {
		return Spec{}, errors.New("the spec has no policy")
	}
	if strings.TrimSpace(settings) == "" {
		return s, nil
	}
	p, values, seen := s.policy, slices.Clone(s.values), map[int]bool{}
	for setting := range strings.SplitSeq(settings, ",") {
		key, text, _ := strings.Cut(setting, "=")
		key, text = strings.TrimSpace(key), strings.TrimSpace(text)
		i := s.index(strings.ToLower(key))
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
		values[i], seen[i] = value, true
	}
	return Spec{p, values}, nil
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
func (s Spec) Name() string { return s.declared().Name }

// Policy returns the policy as it was declared.
func (s Spec) Policy() Policy {
	p := *s.declared()
	p.Params = slices.Clone(p.Params)
	return p
}

// SharesPolicy reports whether both specs stem from one call of [Policy.With], and
// so differ at most in their parameters. Equal names would not prove that.
func (s Spec) SharesPolicy(other Spec) bool { return s.policy == other.policy }

// HasCircuit is false for a policy that only a golden model can run.
func (s Spec) HasCircuit() bool { return s.declared().Circuit != nil }

// String returns the spec as --policy takes it, leaving out the defaults.
func (s Spec) String() string {
	text, separator := s.Name(), ":"
	for i, param := range s.declared().Params {
		if s.values[i] != param.Default {
			text += separator + param.Name + "=" + s.values[i]
			separator = ","
		}
	}
	return text
}

// Word returns any parameter's value, as text. Like Given, Int and Ints, it panics
// if there is no such parameter; in a policy's Circuit or Check, that becomes an error.
func (s Spec) Word(name string) string {
	i := s.index(name)
	if i < 0 {
		panic(fmt.Sprintf("%s declares no parameter %q", s.Name(), name))
	}
	return s.values[i]
}

// Given is false for a parameter whose default is [Param.Auto] and that was not set.
func (s Spec) Given(name string) bool { return s.Word(name) != "" }

// Int returns a number parameter.
func (s Spec) Int(name string) int { return s.Ints(name)[0] }

// Ints returns a parameter of several numbers.
func (s Spec) Ints(name string) []int {
	if !s.Given(name) {
		panic(fmt.Sprintf("%s's parameter %s was not set and has no fixed default; ask Given first", s.Name(), name))
	}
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
	return slices.IndexFunc(s.declared().Params, func(p Param) bool { return p.Name == name })
}

func (s Spec) declared() *Policy {
	if s.policy == nil {
		return &Policy{}
	}
	return s.policy
}
