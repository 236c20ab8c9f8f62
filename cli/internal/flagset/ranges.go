package flagset

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// ParseRange reads "7", "7-9", "7-" or "-9". An end that is left out comes back as -1.
func ParseRange(text string) (first, last int64, err error) {
	text = strings.NewReplacer("..", "-", ":", "-").Replace(text)
	from, to, isRange := strings.Cut(text, "-")
	if !isRange {
		to = from
	}
	end := func(text string) int64 {
		if text = strings.TrimSpace(text); text == "" {
			return -1
		}
		n, bad := strconv.ParseUint(text, 10, 63)
		err = errors.Join(err, bad)
		return int64(n)
	}
	if first, last = end(from), end(to); first < 0 && last < 0 {
		err = errors.New("no number")
	}
	return first, last, err
}

// ParseAccesses gives 0 for an end that is left out.
func ParseAccesses(flag, text string) (first, last uint64, err error) {
	from, to, err := ParseRange(text)
	if err != nil || from == 0 || to == 0 {
		return 0, 0, fmt.Errorf("found %s %q, expected a range such as 1000-1200, counted from 1", flag, text)
	}
	return uint64(max(from, 0)), uint64(max(to, 0)), nil
}

// ParseSet reads the value of --set.
func ParseSet(text string) (int, error) {
	set, err := strconv.ParseUint(strings.TrimSpace(text), 10, 31)
	if err != nil {
		return 0, fmt.Errorf("found --set %q, expected the number of one set, counted from 0", text)
	}
	return int(set), nil
}
