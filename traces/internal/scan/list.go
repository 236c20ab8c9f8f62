package scan

import "slices"

// List is a slice that can say how much of it passes a test. Detection weighs everything so.
type List[T any] []T

// Tokens are fields of a file.
type Tokens = List[string]

// Lines are the first lines of a file.
type Lines = List[Line]

// Those returns the items that pass.
func (l List[T]) Those(test func(T) bool) (passed List[T]) {
	for _, item := range l {
		if test(item) {
			passed = append(passed, item)
		}
	}
	return passed
}

// Count returns how many items pass.
func (l List[T]) Count(test func(T) bool) (n int) {
	for _, item := range l {
		if test(item) {
			n++
		}
	}
	return n
}

// Some reports whether an item passes.
func (l List[T]) Some(test func(T) bool) bool { return slices.ContainsFunc(l, test) }

// Most reports whether at least half of the items pass, and at least one.
func (l List[T]) Most(test func(T) bool) bool { return len(l) > 0 && 2*l.Count(test) >= len(l) }

// Several is stricter than Most, for what plain numbers can fit by chance.
func (l List[T]) Several(test func(T) bool) bool {
	n := l.Count(test)
	return n >= 2 && 3*n >= 2*len(l)
}

// NearlyAll forgives one item in ten.
func (l List[T]) NearlyAll(test func(T) bool) bool { return len(l) > 0 && 10*l.Count(test) >= 9*len(l) }

// All reports whether no item fails.
func (l List[T]) All(test func(T) bool) bool {
	return !l.Some(func(item T) bool { return !test(item) })
}

// Distinct returns each token once, sorted.
func Distinct(tokens Tokens) Tokens { return slices.Compact(slices.Sorted(slices.Values(tokens))) }

// LongerThan returns a test of a token's length.
func LongerThan(n int) func(string) bool { return func(token string) bool { return len(token) > n } }
