// Docgen rewrites the parts of Markdown files that the program computes:
//
//	go run ./internal/docgen docs/policies.md docs/results.md
//
// A part lies between the lines <!-- generated: NAME --> and <!-- end -->.
// One that needs outside traces is left as it is unless WAYOUT_CORPUS names their folder.
package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/wayout/wayout/internal/output"
)

// parts holds what writes each part, by name. Each file adds its own.
var parts = map[string]func() (string, error){}

func main() {
	if err := rewriteFiles(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "docgen:", err)
		os.Exit(2)
	}
}

// rewriteFiles changes all of the files or none.
func rewriteFiles(names []string) error {
	if len(names) == 0 {
		return errors.New("found no file, expected docgen FILE.md [FILE.md ...]")
	}
	var files output.Files
	defer files.Discard()
	for _, name := range names {
		before, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		after, err := rewrite(name, string(before))
		if err != nil {
			return err
		}
		if err := files.Add(name, []byte(after)); err != nil {
			return err
		}
	}
	return files.Commit()
}

const startMarker, endMarker = "<!-- generated: ", "<!-- end -->"

func rewrite(file, text string) (string, error) {
	var out strings.Builder
	for {
		prose, rest, found := strings.Cut(text, startMarker)
		out.WriteString(prose)
		if !found {
			return out.String(), nil
		}
		name, rest, _ := strings.Cut(rest, " -->")
		old, rest, closed := strings.Cut(rest, endMarker)
		name, _, _ = strings.Cut(name, "\n")
		if !closed || strings.Contains(old, startMarker) {
			return "", fmt.Errorf("%s: the part %q has no %s", file, name, endMarker)
		}
		if parts[name] == nil {
			return "", fmt.Errorf("%s: there is no part named %q", file, name)
		}
		content, err := parts[name]()
		switch {
		case errors.Is(err, errNoCorpus):
			fmt.Fprintf(os.Stderr, "docgen: %s: %s is left as it is: %v\n", file, name, err)
			content = old
		case err != nil:
			return "", fmt.Errorf("%s: %s: %w", file, name, err)
		default:
			content = "\n\n" + strings.TrimSpace(content) + "\n\n"
		}
		out.WriteString(startMarker + name + " -->" + content + endMarker)
		text = rest
	}
}
