package app

import (
	"encoding/json"
	"fmt"

	"github.com/wayout/wayout/traces"
)

// Print prints value as JSON if that was asked for, and otherwise calls text.
func (a *Env) Print(value any, text func()) error {
	if !a.JSON {
		text()
		return nil
	}
	encoder := json.NewEncoder(a.Out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// Printf prints a part of the answer.
func (a *Env) Printf(format string, args ...any) { fmt.Fprintf(a.Out, format, args...) }

// PrintTrace starts a summary whose labels are so wide, and shows how the first record was understood.
func (a *Env) PrintTrace(trace *traces.Reader, width int) {
	a.Printf("%-*s%s\n", width, "trace", DescribeTrace(trace))
	if examples := trace.Examples(); examples != nil && !a.PrintsData {
		a.Printf("%*s%s\n", width, "", examples[0])
	}
}

// PrintWarmup adds a line to the head of a summary, if there was a warm-up.
func (a *Env) PrintWarmup(accesses uint64) {
	if accesses > 0 {
		a.Printf("warm-up %s\n", DescribeWarmup(accesses))
	}
}
