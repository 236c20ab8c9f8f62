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

// ByteUnits returns the powers of 1024.
func ByteUnits() []string { return []string{"B", "KiB", "MiB", "GiB", "TiB"} }

// Bytes spells a size exactly, as in "32 KiB".
func Bytes(n int64) string {
	if n == 0 {
		return "0"
	}
	units := ByteUnits()
	for ; n%1024 == 0 && len(units) > 1; units = units[1:] {
		n /= 1024
	}
	return fmt.Sprintf("%d %s", n, units[0])
}

// RoughBytes spells a file's size for people, as in "1.25 MiB".
func RoughBytes(bytes int64) string {
	n, units := float64(bytes), ByteUnits()
	for ; n >= 1000 && len(units) > 1; units = units[1:] {
		n /= 1024
	}
	return fmt.Sprintf("%.3g %s", n, units[0])
}
