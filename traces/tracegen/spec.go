package tracegen

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/internal/words"
)

// With these limits, no sum of ranges overflows.
const (
	maxParts = 1000
	maxSpan  = 1 << 52
	maxStart = 1 << 63
	maxAlpha = 10
)

var then = regexp.MustCompile(`\bthen\b`)

// parse reads phases joined by "then", each of parts joined by "+".
func parse(spec string) ([]phase, error) {
	texts := then.Split(strings.ToLower(spec), -1)
	if len(texts)+strings.Count(spec, "+") > maxParts {
		return nil, fmt.Errorf("found too long a spec, expected at most %d patterns", maxParts)
	}
	phases := make([]phase, len(texts))
	for i, text := range texts {
		if err := phases[i].parse(text); err != nil {
			return nil, err
		}
		if len(texts) > 1 && phases[i].length == 0 {
			return nil, fmt.Errorf("found the phase %q, expected its number of accesses too, as in scan:n=500",
				strings.TrimSpace(text))
		}
	}
	return phases, nil
}

func (p *phase) parse(text string) error {
	for text := range strings.SplitSeq(text, "+") {
		part, err := parsePart(text)
		if err != nil {
			return err
		}
		if part.n > 0 && p.length > 0 {
			return errors.New("found n twice in one mix, expected it once, for the whole mix; weight sets a " +
				"pattern's share")
		}
		p.parts, p.length, p.weight = append(p.parts, part), p.length+part.n, p.weight+part.weight
	}
	return nil
}

// parsePart reads "name" or "name:key=value,key=value".
func parsePart(text string) (*part, error) {
	name, settings, hasSettings := strings.Cut(text, ":")
	name = strings.TrimSpace(name)
	own, known := patternKeys[name]
	if !known {
		return nil, fmt.Errorf("found the pattern %q, expected one of %s, as in loop:blocks=100; join several "+
			"with + or then",
			name, strings.Join(slices.Sorted(maps.Keys(patternKeys)), ", "))
	}
	p, keys := newPart(name), slices.Concat(own, commonKeys)
	if !hasSettings {
		return p, nil
	}
	for setting := range strings.SplitSeq(settings, ",") {
		key, value, _ := strings.Cut(setting, "=")
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		switch {
		case !slices.Contains(keys, key):
			return nil, fmt.Errorf("%s: found %q, expected key=value with one of the keys %s", name, setting,
				strings.Join(keys, ", "))
		case slices.Contains(p.given, key):
			return nil, fmt.Errorf("%s: found %s twice, expected it once", name, key)
		}
		if expected := p.set(key, value); expected != "" {
			return nil, fmt.Errorf("%s: found %s=%q, expected %s", name, key, value, expected)
		}
		p.given = append(p.given, key)
	}
	if p.step > maxSpan/p.blocks {
		return nil, fmt.Errorf("%s: found %s with a step of %d, expected a range of at most 2^52", name,
			words.Count(p.blocks, "block"), p.step)
	}
	return p, nil
}

// set stores a value, or says what was expected instead.
func (p *part) set(key, value string) (expected string) {
	switch key {
	case "alpha":
		return setReal(&p.alpha, value, maxAlpha)
	case "writes":
		return setReal(&p.writes, value, 1)
	case "start":
		return setWhole(&p.start, value, 0, maxStart)
	}
	counts := map[string]*uint64{"blocks": &p.blocks, "step": &p.step, "weight": &p.weight, "n": &p.n}
	return setWhole(counts[key], value, 1, maxCount)
}

func setWhole(to *uint64, text string, low, high uint64) (expected string) {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil || n < low || n > high {
		return fmt.Sprintf("a whole number from %d to %d", low, high)
	}
	*to = n
	return ""
}

func setReal(to *float64, text string, high float64) (expected string) {
	x, err := strconv.ParseFloat(text, 64)
	if inRange := x >= 0 && x <= high; err != nil || !inRange { // NaN is in no range
		return fmt.Sprintf("a number from 0 to %g, such as 0.8", high)
	}
	*to = x
	return ""
}
