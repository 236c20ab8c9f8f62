package sets

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Policy is a replacement policy. docs/your-own-policy.md shows how to write one.
type Policy struct {
	// Name is as typed after --policy: lower-case letters, digits and hyphens.
	// The commands refuse one that a built-in policy has.
	Name    string
	Summary string // the rule, in one line
	// Caveat, if there is one, is a sentence that commands show beside the policy's results.
	Caveat string
	Params []Param

	// Circuit declares the policy's state and describes its logic. It is called
	// several times for one run, also from two goroutines at once.
	Circuit func(u *Unit)
	// Check, if there is one, refuses a cache that the policy cannot serve.
	Check func(c Config) error
}

// Param is one of a policy's parameters. Flags, help and the manual's tables
// all come from it.
type Param struct {
	Name    string // a lower-case letter, then those, digits and underscores
	Meaning string // in a few words
	Default string // as it would be typed
	// Auto stands in for Default where that depends on the cache. It says how, in words.
	Auto string

	Words    []string // the values allowed, if it is a word; otherwise it is a number
	Min, Max int      // of each number
	Count    int      // how many numbers, split by '/', if there are several
	IsWidth  bool     // it sets the width of registers
}

// WidthParam declares a register width, from 1 to 32 bits.
func WidthParam(name string, bits int, meaning string) Param {
	p := NumberParam(name, bits, 1, 32, meaning)
	p.IsWidth = true
	return p
}

// NumberParam declares a whole number from low to high.
func NumberParam(name string, value, low, high int, meaning string) Param {
	return Param{Name: name, Meaning: meaning, Default: strconv.Itoa(value), Min: low, Max: high}
}

// WordParam declares a choice among words. The first is the default.
func WordParam(name string, words []string, meaning string) Param {
	if len(words) == 0 {
		return Param{Name: name, Meaning: meaning, Words: []string{}} // which With refuses
	}
	return Param{Name: name, Meaning: meaning, Default: words[0], Words: words}
}

// OverflowParam declares `overflow=saturate|wrap`, which [Unit.Counters] follows.
func OverflowParam() Param {
	return WordParam("overflow", []string{"saturate", "wrap"}, "what a full counter does")
}

// Allowed says in words which values the parameter takes.
func (p Param) Allowed() string {
	switch {
	case p.Words != nil:
		return strings.Join(p.Words, " or ")
	case p.Count > 1:
		return fmt.Sprintf("%d numbers from %d to %d, split by /", p.Count, p.Min, p.Max)
	}
	return fmt.Sprintf("%d to %d", p.Min, p.Max)
}

var (
	policyName = regexp.MustCompile(`^[a-z0-9][a-z0-9-]*$`)
	paramName  = regexp.MustCompile(`^[a-z][a-z0-9_]*$`) // it also becomes a localparam
)

// check refuses a declaration whose specs would not read back as they print.
func (p Policy) check() error {
	if !policyName.MatchString(p.Name) {
		return fmt.Errorf("found the policy name %q, expected lower-case letters, digits and hyphens", p.Name)
	}
	for i, param := range p.Params {
		if slices.ContainsFunc(p.Params[:i], func(other Param) bool { return other.Name == param.Name }) {
			return fmt.Errorf("%s declares the parameter %s twice", p.Name, param.Name)
		}
		if err := param.check(); err != nil {
			return fmt.Errorf("%s: %w", p.Name, err)
		}
	}
	return nil
}

func (p Param) check() error {
	isBadWord := func(word string) bool { return word == "" || strings.ContainsAny(word, ",:= ") }
	switch {
	case !paramName.MatchString(p.Name):
		return fmt.Errorf("found the parameter name %q, "+
			"expected a lower-case letter, then those, digits and underscores", p.Name)
	case p.Words != nil && (len(p.Words) == 0 || slices.ContainsFunc(p.Words, isBadWord)):
		return fmt.Errorf("%s has the words %q, expected one or more, without commas, colons, = or spaces",
			p.Name, p.Words)
	case p.IsWidth && (p.Words != nil || p.Count > 1):
		return fmt.Errorf("%s is a width, so it must be one number", p.Name)
	case p.Default == "" && p.Auto != "":
		return nil
	}
	if value, ok := p.normalize(p.Default); !ok || value != p.Default {
		return fmt.Errorf("%s has the default %q, expected %s", p.Name, p.Default, p.Allowed())
	}
	return nil
}

// normalize returns the one spelling of a value, and whether it is allowed.
func (p Param) normalize(text string) (string, bool) {
	if p.Words != nil {
		i := slices.IndexFunc(p.Words, func(word string) bool { return strings.EqualFold(word, text) })
		return p.Words[max(i, 0)], i >= 0
	}
	parts := strings.Split(text, "/")
	for i, part := range parts {
		n, err := strconv.Atoi(strings.TrimSpace(part))
		if err != nil || n < p.Min || n > p.Max {
			return "", false
		}
		parts[i] = strconv.Itoa(n)
	}
	return strings.Join(parts, "/"), len(parts) == max(1, p.Count)
}
