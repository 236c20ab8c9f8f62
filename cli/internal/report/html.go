package report

import (
	"bytes"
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
	frame, err := join("web/page.html")
	if err != nil {
		return nil, err
	}
	style, err := join("web/*.css")
	if err != nil {
		return nil, err
	}
	script, err := join("web/*.js")
	if err != nil {
		return nil, err
	}
	// One pass, so that a name that looks like a placeholder stays as it is.
	fill := strings.NewReplacer(
		"{{title}}", html.EscapeString(p.title()), "{{coverage}}", html.EscapeString(p.Coverage),
		"{{style}}", style, "{{data}}", string(data), "{{script}}", script,
	)
	return []byte(fill.Replace(frame)), nil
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

// join returns the matching files one after another.
func join(pattern string) (string, error) {
	names, err := fs.Glob(web, pattern)
	var all bytes.Buffer
	for _, name := range names {
		content, err := web.ReadFile(name)
		if err != nil {
			return "", err
		}
		all.Write(content)
	}
	return all.String(), err
}
