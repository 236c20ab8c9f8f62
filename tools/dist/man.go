package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const manHead = `.TH WAYOUT 1
.SH NAME
wayout \- model a cache and its replacement policy as clocked hardware
.SH SYNOPSIS
.B wayout
.I command
.RI [ flags ]
.SH EXIT STATUS
0 if it is done; 1 if the answer is no; 2 for bad usage, bad input or any other error.
`

// manPage has a section for each command, which is that command's help.
func manPage(wayout func(args ...string) []byte) []byte {
	page := []byte(manHead)
	var add func(command []string)
	add = func(command []string) {
		help := string(wayout(slices.Concat(command, []string{"--help"})...))
		title := strings.TrimSpace("wayout " + strings.Join(command, " "))
		page = fmt.Appendf(page, ".SH %q\n.nf\n%s.fi\n", strings.ToUpper(title), roff(help))

		_, list, _ := strings.Cut(help, "Available Commands:\n")
		list, _, _ = strings.Cut(list, "\n\n")
		for line := range strings.Lines(list) {
			if name := strings.Fields(line)[0]; name != "help" && name != "completion" {
				add(slices.Concat(command, []string{name}))
			}
		}
	}
	add(nil)
	return page
}

// roff keeps text from being taken for requests, and options from turning into hyphens.
func roff(text string) string {
	text = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`).Replace(text)
	text = regexp.MustCompile(`[^\x00-\x7f]`).ReplaceAllStringFunc(text, func(letter string) string {
		return fmt.Sprintf(`\[u%04X]`, []rune(letter)[0])
	})
	return regexp.MustCompile(`(?m)^\.`).ReplaceAllString(text, `\&.`)
}
