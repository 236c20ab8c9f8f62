package sweep

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// valueList is the values that a flag or a parameter takes. Ranges stay folded, so
// that even an absurd list can be counted and refused at once.
type valueList []span

// span is one item of a list.
type span struct {
	count  float64
	values iter.Seq[string]
}

func (l valueList) count() (n float64) {
	for _, s := range l {
		n += s.count
	}
	return n
}

// values unfolds the list, and gives each value once.
func (l valueList) values() (values []string) {
	seen := map[string]bool{}
	for _, s := range l {
		for value := range s.values {
			if !seen[value] {
				seen[value], values = true, append(values, value)
			}
		}
	}
	return values
}

func (l valueList) first() string {
	for value := range l[0].values {
		return value
	}
	return ""
}

// listOf is a list without ranges.
func listOf(words ...string) (list valueList) {
	for _, word := range words {
		list = append(list, span{1, slices.Values([]string{word})})
	}
	return list
}

// scale says how the numbers of a list are written.
type scale struct {
	parse   func(string) (int64, error) // gives no negative number
	format  func(int64) string
	doubles bool // a range without a step doubles, rather than counts
}

func plainNumbers() scale { return scale{parse: parseWhole, format: decimal} }

func decimal(n int64) string { return strconv.FormatInt(n, 10) }

func parseWhole(text string) (int64, error) {
	n, err := strconv.ParseUint(text, 10, 63)
	if err != nil {
		return 0, errors.New("expected a whole number")
	}
	return int64(n), nil
}

// item reads one item of a list: "4", "2..8", "0..100+20" or "1..64x4".
func (s scale) item(text string) (valueList, error) {
	from, to, isRange := strings.Cut(text, "..")
	first, err := s.parse(strings.TrimSpace(from))
	if err != nil {
		return nil, fmt.Errorf("found %q, %w, or a range such as 2..8", text, err)
	}
	if !isRange {
		return listOf(s.format(first)), nil
	}
	r := numberRange{first: first, step: 1, multiplies: s.doubles}
	if s.doubles {
		r.step = 2
	}
	if at := strings.IndexAny(to, "+x*"); at >= 0 {
		parseStep := s.parse
		if r.multiplies = to[at] != '+'; r.multiplies {
			parseStep = parseWhole
		}
		if r.step, err = parseStep(strings.TrimSpace(to[at+1:])); err != nil {
			return nil, fmt.Errorf("found the step of %q, %w", text, err)
		}
		to = to[:at]
	}
	if r.last, err = s.parse(strings.TrimSpace(to)); err != nil {
		return nil, fmt.Errorf("found the end of %q, %w", text, err)
	}
	switch {
	case r.last < r.first:
		return nil, fmt.Errorf("found the range %q, expected the smaller end first", text)
	case r.step == 0, r.multiplies && (r.step == 1 || r.first == 0):
		return nil, fmt.Errorf("found the range %q, expected steps that lead to its end", text)
	}
	return valueList{r.span(s.format)}, nil
}

type numberRange struct {
	first, last, step int64
	multiplies        bool
}

func (r numberRange) span(format func(int64) string) span {
	s := span{values: func(yield func(string) bool) {
		// Each test comes before its step, which could overflow.
		for n := r.first; yield(format(n)); {
			switch {
			case r.multiplies && n <= r.last/r.step:
				n *= r.step
			case !r.multiplies && n <= r.last-r.step:
				n += r.step
			default:
				return
			}
		}
	}}
	if !r.multiplies {
		s.count = float64((r.last-r.first)/r.step) + 1
		return s
	}
	for range s.values { // at most 63
		s.count++
	}
	return s
}
