package sweep

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// MaxPoints is the most designs times traces in one sweep.
const MaxPoints = 100_000

// Axis is a flag of `wayout run`, and the values that a sweep gives it.
type Axis struct {
	Flag   string
	Values List
}

// Design is one cache, as the value of each flag that describes it. A flag that
// is left out has its default, which may depend on the trace.
type Design map[string]string

// Designs returns every combination of the axes' values, and the flags that
// take more than one. It refuses too large a sweep before it unfolds anything.
func Designs(axes []Axis, traces int) (designs []Design, varied []string, err error) {
	points := float64(traces)
	var lists []List
	for _, axis := range axes {
		points *= axis.Values.count()
		lists = append(lists, axis.Values)
	}
	if points > MaxPoints {
		return nil, nil, fmt.Errorf("%.9g points (designs times traces) are past the limit of %d for a sweep; shorten a list, or split the sweep",
			points, MaxPoints)
	}
	for values := range combinations(lists) {
		design := Design{}
		for i, axis := range axes {
			design[axis.Flag] = values[i]
		}
		if design.dropAbsentLevels(axes) {
			designs = append(designs, design)
		}
	}
	for _, axis := range axes {
		if len(axis.Values.values()) > 1 {
			varied = append(varied, axis.Flag)
		}
	}
	return designs, varied, nil
}

// dropAbsentLevels removes the flags of a level whose size is "none". Designs
// that differ only in those are one design, so it is true only for the first.
func (d Design) dropAbsentLevels(axes []Axis) (isFirst bool) {
	isFirst = true
	for _, level := range []string{"l2-", "l3-"} {
		if d[level+"size"] != "none" {
			continue
		}
		for _, axis := range axes {
			if strings.HasPrefix(axis.Flag, level) {
				isFirst = isFirst && (axis.Flag == level+"size" || d[axis.Flag] == axis.Values.first())
				delete(d, axis.Flag)
			}
		}
	}
	return isFirst
}

// combinations counts through the lists, the last one fastest. It reuses the slice.
func combinations(lists []List) iter.Seq[[]string] {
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
