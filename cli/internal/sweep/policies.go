package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

// pattern is a policy with a list for some of its parameters.
type pattern struct {
	name   string    // as typed, of the policy or of a processor
	base   sets.Spec // what the name stands for
	params []sets.Param
	lists  []valueList
}

// readPolicies reads a list of policies, which may start with "all". See readSpecs.
func readPolicies(text string, extra []sets.Policy) (valueList, error) {
	var names []string
	for _, p := range policy.All(extra...) {
		names = append(names, p.Name)
	}
	if rest, ok := strings.CutPrefix(strings.TrimSpace(text)+",", "all,"); ok {
		text = strings.TrimSuffix(strings.Join(names, ",")+","+rest, ",")
	}
	return readSpecs(text, func(name string) (sets.Spec, error) { return policy.Parse(name, extra...) })
}

// variedParams returns Plan.Params. A spec alone would not do for a table, as it leaves out defaults.
func variedParams(designs []Design, extra []sets.Policy) map[string]map[string]string {
	specs := map[string]sets.Spec{}
	for _, design := range designs {
		if spec, err := policy.Parse(design["policy"], extra...); err == nil {
			specs[design["policy"]] = spec
		}
	}
	params := map[string]map[string]string{}
	for _, p := range policy.All(extra...) {
		for _, param := range p.Params {
			values, distinct := map[string]string{}, map[string]bool{}
			for text, spec := range specs {
				if spec.Name() == p.Name {
					values[text], distinct[spec.Word(param.Name)] = spec.Word(param.Name), true
				}
			}
			if len(distinct) < 2 {
				continue
			}
			for text, value := range values {
				if params[text] == nil {
					params[text] = map[string]string{}
				}
				params[text][param.Name] = value
			}
		}
	}
	return params
}

// readSpecs reads a list of specs whose parameters may be lists too, such as
// "lru,2dpr:rbits=2..8,r=count,rank,plru".
//
// A misspelt name is an error, but a number out of range is not: that only
// makes some points impossible.
func readSpecs(text string, find func(name string) (sets.Spec, error)) (valueList, error) {
	var patterns []*pattern
	var open *pattern // the one whose parameters are being read
	for item := range strings.SplitSeq(text, ",") {
		item = strings.TrimSpace(item)
		name, setting, hasSetting := strings.Cut(item, ":")
		found, err := find(name)
		switch {
		case open != nil && !hasSetting && (err != nil || open.takesWord(item)):
			err = open.add(item)
		case err == nil:
			name = strings.ToLower(strings.TrimSpace(name))
			patterns, open = append(patterns, &pattern{name: name, base: found}), nil
			if strings.TrimSpace(setting) != "" {
				open = patterns[len(patterns)-1]
				err = open.add(setting)
			}
		}
		if err != nil {
			return nil, err
		}
	}
	var list valueList
	for _, p := range patterns {
		list = append(list, p.span())
	}
	return list, nil
}

func (p *pattern) takesWord(word string) bool {
	last := p.params[len(p.params)-1]
	return slices.ContainsFunc(last.Words, func(w string) bool { return strings.EqualFold(w, word) })
}

// add takes "key=value", or one more value for the last key.
func (p *pattern) add(item string) error {
	if key, value, hasKey := strings.Cut(item, "="); hasKey || p.params == nil {
		isKey := func(param sets.Param) bool { return strings.EqualFold(param.Name, strings.TrimSpace(key)) }
		declared := p.base.Policy().Params
		i := slices.IndexFunc(declared, isKey)
		if i < 0 {
			_, err := p.base.With(key + "=") // for its list of the parameters
			return err
		}
		if slices.ContainsFunc(p.params, isKey) {
			return fmt.Errorf("%s: found %s twice, expected it once, with a list such as 2,4,8", p.name, key)
		}
		p.params, p.lists, item = append(p.params, declared[i]), append(p.lists, nil), value
	}
	last := len(p.params) - 1
	values, err := p.valuesOf(p.params[last], strings.TrimSpace(item))
	p.lists[last] = append(p.lists[last], values...)
	return err
}

func (p *pattern) valuesOf(param sets.Param, item string) (valueList, error) {
	// One value is tried first, as it may be negative, which no range is.
	if _, err := p.base.With(param.Name + "=" + item); err == nil || param.Words != nil || param.Count > 1 {
		return listOf(item), err
	}
	list, err := plainNumbers().item(item)
	if err != nil {
		return nil, fmt.Errorf("%s: %s: %w", p.name, param.Name, err)
	}
	return list, nil
}

func (p *pattern) span() span {
	s := span{count: 1, values: func(yield func(string) bool) {
		for values := range combinations(p.lists) {
			if !yield(p.spec(values)) {
				return
			}
		}
	}}
	for _, list := range p.lists {
		s.count *= list.count()
	}
	return s
}

// spec spells a policy as `run` prints it, if it is a possible one.
func (p *pattern) spec(values []string) string {
	var settings []string
	for i, value := range values {
		settings = append(settings, p.params[i].Name+"="+value)
	}
	text := strings.Join(settings, ",")
	if spec, err := p.base.With(text); err == nil {
		return spec.String()
	}
	return strings.TrimSuffix(p.name+":"+text, ":")
}
