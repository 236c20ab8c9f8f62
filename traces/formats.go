package traces

import (
	"fmt"
	"strings"
)

// Formats returns the names that Options.Format and Convert accept.
func Formats() []string { return formatNames(func(format) bool { return true }) }

// Traits is what a program that writes a trace must know of a format.
type Traits struct {
	Binary  bool // it is no text
	Blocks  bool // it can hold block numbers
	Fetches bool // it can tell instruction fetches from reads
}

// TraitsOf describes one of Formats.
func TraitsOf(format string) Traits {
	f := findFormat(format)
	return Traits{Binary: isBinary(f), Blocks: f.holds.blocks, Fetches: f.holds.fetches}
}

func isBinary(f format) bool { return f.recordBytes > 0 }
func isText(f format) bool   { return f.recordBytes == 0 }

func formatNames(wanted func(format) bool) (names []string) {
	for _, f := range those(allFormats(), wanted) {
		names = append(names, f.name)
	}
	return names
}

// findFormat returns the zero format for an unknown name.
func findFormat(name string) format {
	for _, f := range allFormats() {
		if f.name == name {
			return f
		}
	}
	return format{}
}

func unknownFormatName(name string) error {
	return fmt.Errorf("unknown format %s; the formats are %s", quote(name), strings.Join(Formats(), ", "))
}
