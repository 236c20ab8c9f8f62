package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
)

// ListFlags are the flags of `run` that take lists in a sweep. The last one varies fastest.
func ListFlags() []string {
	return []string{"policy", "size", "sets", "ways", "line", "addr-bits", "write", "prefetch", "mem-latency",
		"l2-size", "l2-ways", "l2-policy", "l2-latency", "l3-size", "l3-ways", "l3-policy", "l3-latency"}
}

// SharedFlags are those that have one value in all designs.
func SharedFlags() []string { return []string{"no-write-allocate", "engine", "verify", "classify"} }

// axis is a flag of `run`, and the values that a sweep gives it.
type axis struct {
	flag string
	list valueList
}

func readAxes(values map[string][]string, own []sets.Policy) (axes []axis, err error) {
	for _, flag := range slices.Concat(ListFlags(), SharedFlags()) {
		texts := values[flag]
		if flag == "policy" && len(texts) == 0 {
			texts = []string{"lru"}
		}
		var all valueList
		for _, text := range texts {
			more, err := readList(flag, text, own)
			if err != nil {
				return nil, fmt.Errorf("--%s: %w", flag, err)
			}
			if all = append(all, more...); len(all) > MaxPoints {
				return nil, fmt.Errorf("--%s: the list is past the limit of %d points for a sweep", flag, MaxPoints)
			}
		}
		if all != nil {
			axes = append(axes, axis{flag, all})
		}
	}
	for _, engine := range values["engine"] {
		if !slices.Contains([]string{"rtl", "interp", "golden"}, engine) {
			return nil, fmt.Errorf("found the engine %q, expected rtl, interp or golden", engine)
		}
	}
	return axes, nil
}

func readList(flag, text string, own []sets.Policy) (list valueList, err error) {
	switch {
	case slices.Contains(SharedFlags(), flag):
		return listOf(text), nil
	case strings.HasSuffix(flag, "policy"):
		return readPolicies(text, own)
	case flag == "prefetch":
		return readSpecs(text, findPrefetcher)
	}
	for item := range strings.SplitSeq(text, ",") {
		var more valueList
		switch item = strings.TrimSpace(item); {
		case flag == "write" && item != "back" && item != "through":
			err = fmt.Errorf("found %q, expected back or through", item)
		case flag == "write", item == "none" && strings.HasSuffix(flag, "-size"):
			more = listOf(item)
		default:
			more, err = scaleOf(flag).item(item)
		}
		if err != nil {
			return nil, err
		}
		list = append(list, more...)
	}
	return list, nil
}

func scaleOf(flag string) scale {
	switch {
	case strings.HasSuffix(flag, "size"):
		return scale{parse: parseSize, format: formatSize, doubles: true}
	case flag == "line":
		return scale{parse: parseSize, format: decimal, doubles: true}
	}
	return scale{parse: parseCount, format: decimal, doubles: flag == "sets"}
}

func parseCount(text string) (int64, error) {
	var n flagset.Count
	err := n.Set(text)
	return int64(n), err
}

func parseSize(text string) (int64, error) {
	var n flagset.Size
	err := n.Set(text)
	return int64(n), err
}

func formatSize(n int64) string { return strings.ReplaceAll(words.Bytes(n), " ", "") }

// findPrefetcher lets "none,next-line:degree=1..4" be read as a list of policies is.
func findPrefetcher(name string) (sets.Spec, error) {
	switch name {
	case "none":
		return sets.Policy{Name: name}.With("")
	case "next-line":
		return flagset.NextLine().With("")
	}
	return sets.Spec{}, fmt.Errorf("found %q, expected none, next-line or next-line:degree=N", name)
}
