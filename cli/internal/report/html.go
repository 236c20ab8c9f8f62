package report

import (
	"embed"
	"encoding/json"
	"html"
	"io/fs"
	"strings"

	"github.com/wayout/wayout/internal/words"
)

//go:embed web
var web embed.FS

// HTML returns the page, with its style, scripts and data inside it.
func (p *Page) HTML() ([]byte, error) {
	data, err := json.Marshal(p) // it escapes <, so no name can end the element
	if err != nil {
		return nil, err
	}
	// One pass, so that a name that looks like a placeholder stays as it is.
	fill := strings.NewReplacer(
		"{{title}}", html.EscapeString(p.title()), "{{coverage}}", html.EscapeString(p.Coverage),
		"{{style}}", join("web/*.css"), "{{data}}", string(data), "{{script}}", join("web/*.js"),
	)
	return []byte(fill.Replace(join("web/page.html"))), nil
}

func (p *Page) title() string {
	var specs []string
	for _, r := range p.Replays {
		specs = append(specs, r.Spec)
	}
	trace := p.Trace
	if trace == "--refs" {
		trace = "a reference string"
	}
	return strings.ToValidUTF8(words.List(specs, "and")+" on "+trace, "\uFFFD")
}

// join returns the matching files one after another. They are part of the program, so reading cannot fail.
func join(pattern string) string {
	names, _ := fs.Glob(web, pattern)
	var all strings.Builder
	for _, name := range names {
		content, _ := web.ReadFile(name)
		all.Write(content)
	}
	return all.String()
}
