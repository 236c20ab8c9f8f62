// Package words spells counts and lists for people, and words for a shell.
package words

import (
	"fmt"
	"strings"
)

// Count is "1 set" or "4 sets", and "1 miss" or "4 misses".
func Count[N ~int | ~int64 | ~uint64](n N, thing string) string {
	switch {
	case n == 1:
		return "1 " + thing
	case strings.HasSuffix(thing, "s"):
		return fmt.Sprintf("%d %ses", n, thing)
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// AfterWarmup ends a phrase about counts. Without a warm-up it is empty.
func AfterWarmup(accesses uint64) string {
	if accesses == 0 {
		return ""
	}
	return ", after a warm-up of " + Count(accesses, "access")
}

// NothingCounted says why a trace gave no count, of which a warm-up took so many accesses.
func NothingCounted(warmup uint64) string {
	if warmup == 0 {
		return "no access reached the cache; see --stream"
	}
	return "the warm-up took the whole trace of " + Count(warmup, "access") + ", so nothing was counted; lower --warmup"
}

// Quote makes any text one word to a POSIX shell.
func Quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// QuotePath makes a path safe to paste into a shell, with quotes only if it needs them.
func QuotePath(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./"
	if strings.Trim(path, plain) == "" {
		return path
	}
	return Quote(path)
}

// List is "a, b and c", if the conjunction is "and".
func List(items []string, conjunction string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}
