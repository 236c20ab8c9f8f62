package sweep

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// MaxPoints is the most designs times traces in one sweep.
const MaxPoints = 100_000

// Design is one cache, as the value of each flag that describes it. A flag that
// is left out has its default, which may depend on the trace.
type Design map[string]string

// configure makes of a design what `wayout run` would on that trace.
func (d Design) configure(trace *traces.Reader, own []sets.Policy) (sets.Config, tb.Options, error) {
	flags, err := flagset.ReadDesign(d)
	if err != nil {
		return sets.Config{}, tb.Options{}, err
	}
	return flags.For(trace, own)
}

// designsOf returns every combination of the axes' values, and the flags that
// take more than one. It refuses too large a sweep before it unfolds anything.
func designsOf(axes []axis, traceCount int) (designs []Design, varied []string, err error) {
	points := float64(traceCount)
	var lists []valueList
	for _, axis := range axes {
		points *= axis.list.count()
		lists = append(lists, axis.list)
	}
	if points > MaxPoints {
		return nil, nil, fmt.Errorf("%.9g points (designs times traces) are past the limit of %d for a sweep; "+
			"shorten a list, or split the sweep", points, MaxPoints)
	}
	for values := range combinations(lists) {
		design := Design{}
		for i, axis := range axes {
			design[axis.flag] = values[i]
		}
		if design.dropAbsentLevels(axes) {
			designs = append(designs, design)
		}
	}
	for _, axis := range axes {
		if len(axis.list.values()) > 1 {
			varied = append(varied, axis.flag)
		}
	}
	return designs, varied, nil
}

// dropAbsentLevels removes the flags of a level whose size is "none". Designs
// that differ only in those are one design, so it is true only for the first.
func (d Design) dropAbsentLevels(axes []axis) (isFirst bool) {
	isFirst = true
	for _, level := range []string{"l2-", "l3-"} {
		if d[level+"size"] != "none" {
			continue
		}
		for _, axis := range axes {
			if strings.HasPrefix(axis.flag, level) {
				isFirst = isFirst && (axis.flag == level+"size" || d[axis.flag] == axis.list.first())
				delete(d, axis.flag)
			}
		}
	}
	return isFirst
}

// combinations counts through the lists, the last one fastest. It reuses the slice.
func combinations(lists []valueList) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		values, total := make([][]string, len(lists)), 1
		for i, list := range lists {
			values[i] = list.values()
			total *= len(values[i])
		}
		combination := make([]string, len(lists))
		for n := range total {
			for i, choices := range slices.Backward(values) {
				combination[i], n = choices[n%len(choices)], n/len(choices)
			}
			if !yield(combination) {
				return
			}
		}
	}
}

// Label names a design by its policy and its values of the given flags.
func (d Design) Label(flags []string) string {
	parts := []string{d["policy"]}
	for _, flag := range flags {
		switch value := d[flag]; {
		case flag == "policy":
		case value == "" && strings.HasSuffix(flag, "-size"):
			parts = append(parts, "no "+strings.TrimSuffix(flag, "-size"))
		case value == "":
		case flag == "size":
			parts = append(parts, value)
		case value == "1" && (flag == "sets" || flag == "ways"):
			parts = append(parts, "1 "+strings.TrimSuffix(flag, "s"))
		case flag == "sets", flag == "ways":
			parts = append(parts, value+" "+flag)
		default:
			parts = append(parts, flag+" "+value)
		}
	}
	return strings.Join(parts, ", ")
}
