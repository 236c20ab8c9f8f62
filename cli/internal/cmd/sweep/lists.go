package sweep

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/sweep"
	"github.com/wayout/wayout/sets"
)

func (f *spaceFlags) axes() (axes []sweep.Axis, err error) {
	for _, flag := range sweptFlags() {
		texts := *f.lists[flag]
		if flag == "policy" && len(texts) == 0 {
			texts = []string{"lru"}
		}
		axis := sweep.Axis{Flag: flag}
		for _, text := range texts {
			list, err := f.readList(flag, text)
			if err != nil {
				return nil, fmt.Errorf("--%s: %w", flag, err)
			}
			if axis.Values = append(axis.Values, list...); len(axis.Values) > sweep.MaxPoints {
				return nil, fmt.Errorf("--%s: the list is past the limit of %d points for a sweep", flag, sweep.MaxPoints)
			}
		}
		if axis.Values != nil {
			axes = append(axes, axis)
		}
	}
	if engine := f.single.trace.Engine; !slices.Contains([]string{"", "rtl", "interp", "golden"}, engine) {
		return nil, fmt.Errorf("found the engine %q, expected rtl, interp or golden", engine)
	}
	for _, name := range sharedFlags() {
		if flag := f.single.cmd.Flags().Lookup(name); flag.Value.String() != flag.DefValue {
			axes = append(axes, sweep.Axis{Flag: name, Values: sweep.Words(flag.Value.String())})
		}
	}
	return axes, nil
}

func (f *spaceFlags) readList(flag, text string) (list sweep.List, err error) {
	if strings.HasSuffix(flag, "policy") {
		return sweep.Policies(text, f.single.app.Policies)
	}
	if flag == "prefetch" {
		return prefetchList(text)
	}
	for item := range strings.SplitSeq(text, ",") {
		var more sweep.List
		switch item = strings.TrimSpace(item); {
		case flag == "write" && item != "back" && item != "through":
			err = fmt.Errorf("found %q, expected back or through", item)
		case flag == "write", item == "none" && strings.HasSuffix(flag, "-size"):
			more = sweep.Words(item)
		default:
			more, err = scaleOf(flag).Item(item)
		}
		if err != nil {
			return nil, err
		}
		list = append(list, more...)
	}
	return list, nil
}

func scaleOf(flag string) sweep.Scale {
	scale := sweep.Scale{
		Format:  func(n int64) string { return strconv.FormatInt(n, 10) },
		Doubles: flag == "sets",
		Parse: func(text string) (int64, error) {
			var n flagset.Count
			err := n.Set(text)
			return int64(n), err
		},
	}
	if flag == "line" || strings.HasSuffix(flag, "size") {
		scale.Doubles, scale.Parse = true, func(text string) (int64, error) {
			var n flagset.Size
			err := n.Set(text)
			return int64(n), err
		}
	}
	if strings.HasSuffix(flag, "size") {
		scale.Format = func(n int64) string { return strings.ReplaceAll(new(flagset.Size(n)).String(), " ", "") }
	}
	return scale
}

// prefetchList reads "none,next-line:degree=1..4" as a list of policies is read.
func prefetchList(text string) (sweep.List, error) {
	return sweep.Specs(text, func(name string) (sets.Policy, error) {
		switch name {
		case "none":
			return sets.Policy{Name: name}, nil
		case "next-line":
			return flagset.NextLine(), nil
		}
		return sets.Policy{}, fmt.Errorf("found %q, expected none, next-line or next-line:degree=N", name)
	})
}
