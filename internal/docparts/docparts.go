// Package docparts replaces the parts of a Markdown page that a program computes.
// A part lies between the lines <!-- generated: NAME --> and <!-- end -->.
package docparts

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

const startMarker, endMarker = "<!-- generated: ", "<!-- end -->"

// ErrKeep leaves a part as it is. Wrap it with the reason, which goes to standard error.
var ErrKeep = errors.New("left as it is")

// Rewrite returns the text of a file with each part written anew by the function of its name.
func Rewrite(file, text string, parts map[string]func() (string, error)) (string, error) {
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
		case errors.Is(err, ErrKeep):
			fmt.Fprintf(os.Stderr, "%s: %s: %s is %v\n", filepath.Base(os.Args[0]), file, name, err)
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
