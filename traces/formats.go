package traces

import (
	"fmt"
	"strings"

	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/record"
)

// Formats returns the names that Options.Format and Convert accept.
func Formats() (names []string) {
	for _, f := range formats.All() {
		names = append(names, f.Name)
	}
	return names
}

// Traits is what a program that writes a trace must know of a format.
type Traits struct {
	Binary  bool // it is no text
	Blocks  bool // it can hold block numbers
	Fetches bool // it can tell instruction fetches from reads
}

// TraitsOf describes one of Formats.
func TraitsOf(format string) Traits {
	f := formats.Find(format)
	return Traits{Binary: f.IsBinary(), Blocks: f.Holds.Blocks, Fetches: f.Holds.Fetches}
}

func unknownFormatName(name string) error {
	return fmt.Errorf("unknown format %s; the formats are %s", record.Quote(name), strings.Join(Formats(), ", "))
}
