// Package labs builds the labs' texts into the program, so that `wayout lab
// start` can put them in a student's folder.
package labs

import "embed"

//go:embed *.md
var pages embed.FS

// Text returns a lab's Markdown, or "" if no lab has that name.
func Text(name string) string {
	text, _ := pages.ReadFile(name + ".md")
	return string(text)
}
