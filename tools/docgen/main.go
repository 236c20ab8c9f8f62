// Docgen rewrites the parts of Markdown files that the program computes:
//
//	go run ./tools/docgen docs/policies.md docs/results.md
//
// A part lies between the lines <!-- generated: NAME --> and <!-- end -->.
// One that needs outside traces is left as it is unless WAYOUT_CORPUS names their folder.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/wayout/wayout/internal/docparts"
	"github.com/wayout/wayout/internal/output"
)

// parts holds what writes each part, by name. Each file adds its own.
var parts = map[string]func() (string, error){}

// images holds the pictures that those have drawn, by their paths from the page.
var images = map[string][]byte{}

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
		after, err := docparts.Rewrite(name, string(before), parts)
		if err != nil {
			return err
		}
		if err := files.Add(name, []byte(after)); err != nil {
			return err
		}
		for path, image := range images {
			if err := files.Add(filepath.Join(filepath.Dir(name), path), image); err != nil {
				return err
			}
		}
		clear(images)
	}
	return files.Commit()
}
