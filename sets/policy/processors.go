package policy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/sets"
)

// Processor is a name that [Parse] takes for the policy of a processor's cache.
// These are results of measurement, not statements by Intel. A name chooses no geometry.
type Processor struct {
	Name   string
	Spec   string // of a built-in policy
	Cache  string // where it was measured, as far as the source says
	Source string
}

const (
	nanoBench = "a comment in nanoBench's cacheSim.py"
	uopsInfo  = "uops.info/cache.html"
)

var processors = []Processor{
	{"nehalem", "bit-plru", "Nehalem; no level is named", nanoBench},
	{"sandy-bridge", "bit-plru:start=full", "Sandy Bridge; no level is named", nanoBench},
	{"ivy-bridge", "qlru:h=11,m=1,r=1,u=2", "Ivy Bridge; no level is named", nanoBench},
	{"coffee-lake-l2", "qlru:h=00,m=1,r=2,u=1", "Coffee Lake L2", nanoBench},
	{"coffee-lake-l3", "qlru:h=11,m=1,r=0,u=0", "Coffee Lake L3", nanoBench},
	{"ice-lake-l1", "lru-plru4", "Ice Lake L1 data, 64 sets of 12 ways", uopsInfo},
	{"ice-lake-l2", "qlru:h=00,m=1,r=0,u=1", "Ice Lake L2, 1,024 sets of 8 ways", uopsInfo},
}

// Processors returns the processors' names, oldest first. An extra policy keeps
// its name, so a processor is left out if it or its policy has the same one.
func Processors(extra ...sets.Policy) []Processor {
	return slices.DeleteFunc(slices.Clone(processors), func(p Processor) bool {
		policyName, _, _ := strings.Cut(p.Spec, ":")
		return anyIsNamed(extra, p.Name) || anyIsNamed(extra, policyName)
	})
}

// with returns the processor's spec with some parameters changed.
func (p Processor) with(settings string) (sets.Spec, error) {
	spec, err := Parse(p.Spec)
	if err == nil {
		spec, err = spec.With(settings)
	}
	if err != nil {
		return sets.Spec{}, fmt.Errorf("%s stands for %w", p.Name, err) // which starts with the policy's name
	}
	return spec, nil
}

func anyIsNamed(policies []sets.Policy, name string) bool {
	return slices.ContainsFunc(policies, func(p sets.Policy) bool { return sameName(p.Name, name) })
}

func sameName(name, typed string) bool { return strings.EqualFold(name, strings.TrimSpace(typed)) }
