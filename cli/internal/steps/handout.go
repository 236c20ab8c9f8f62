package steps

import (
	"fmt"
	"strings"
	"unicode"
)

// Markdown is for a page on a course's site.
type Markdown struct{}

// escapeMarkdown escapes all punctuation that some dialect gives a meaning
// within a line: emphasis, links, HTML, mathematics, emoji and mentions.
func escapeMarkdown(text string) string {
	var escaped strings.Builder
	runes := []rune(text)
	for i, c := range runes {
		inWord := i > 0 && i+1 < len(runes) && runes[i+1] != ' '
		mayLink := inWord && (c == ':' || c == '.' && unicode.IsLetter(runes[i+1]))
		if mayLink || strings.ContainsRune("\\`*_[]<>|&~$^#!{}@", c) {
			escaped.WriteByte('\\')
		}
		escaped.WriteRune(c)
	}
	return escaped.String()
}

func (Markdown) paragraph(lines []string, _ int) string {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = escapeMarkdown(line)
	}
	return strings.Join(escaped, "  \n") + "\n"
}

func (Markdown) reasons(lines []string, _ int) (text string) {
	for _, line := range lines {
		text += "- " + escapeMarkdown(line) + "\n"
	}
	return text
}

func (Markdown) table(g *grid, strips []strip) string {
	var text strings.Builder
	for r, row := range g.rows {
		text.WriteString("| " + escapeMarkdown(row.label))
		for _, s := range strips {
			text.WriteString(" | " + markUp(s.cells[r], escapeMarkdown, "**%s**", "%s %s"))
		}
		text.WriteString(" |\n")
		if r == 0 {
			text.WriteString(strings.Repeat("|---", 1+len(strips)) + "|\n")
		}
	}
	return text.String()
}

func (Markdown) frame() (begin, end string) { return "", "" }

// markUp puts a marked cell's text in the bold format, and its values beside it.
func markUp(c cell, escape func(string) string, bold, beside string) string {
	text := escape(c.text)
	if c.signed {
		text = escape(c.mark.sign()) + text
	}
	if c.mark != unmarked {
		text = fmt.Sprintf(bold, text)
	}
	if c.values != nil {
		text = fmt.Sprintf(beside, text, escape(strings.Join(c.values, " ")))
	}
	return text
}

// LaTeX is a whole document.
type LaTeX struct{}

const preamble = `\documentclass{article}
\usepackage[margin=15mm]{geometry}
\usepackage{graphicx}
% Shrinks a table that would run off the page.
\newcommand{\fitted}[1]{\sbox0{\ttfamily\small\setlength{\tabcolsep}{0.4em}#1}%
  \ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \ifdim\dimexpr\ht0+\dp0>0.95\textheight\sbox0{\resizebox*{!}{0.95\textheight}{\usebox0}}\fi
  \noindent\usebox0\par\medskip}
\begin{document}
`

// escapeLaTeX relies on the typewriter font, which has all of ASCII in its place.
func escapeLaTeX(text string) string {
	maths := map[rune]string{'≤': `\le`, '≥': `\ge`, '≠': `\ne`, '×': `\times`}
	var escaped strings.Builder
	for _, c := range text {
		switch {
		case strings.ContainsRune("\\{}$&#^_%~[]*`\"", c): // [ and * would also be read as part of a \\
			fmt.Fprintf(&escaped, `{\char%d}`, c)
		case maths[c] != "":
			escaped.WriteString("$" + maths[c] + "$")
		case c > unicode.MaxASCII && !strings.ContainsRune(accented, c):
			fmt.Fprintf(&escaped, "<U+%04X>", c)
		default:
			escaped.WriteRune(c)
		}
	}
	return escaped.String()
}

// accented is what pdflatex can set beyond ASCII without a package. Any other letter would stop it.
const accented = "ÀÁÄÅÆÇÈÉËÌÍÏÒÓÖØÙÚÜÝßàáäåæçèéëìíïòóöøùúüýÿÂÊÎÔÛâêîôûÃÑÕãñõ"

func (LaTeX) paragraph(lines []string, _ int) string {
	text := "{\\ttfamily\\small\\raggedright\n"
	for _, line := range lines {
		text += `\noindent\hangindent=1em ` + escapeLaTeX(line) + "\\par\n"
	}
	return text + "}\\medskip\n"
}

func (l LaTeX) reasons(lines []string, width int) string { return l.paragraph(lines, width) }

func (LaTeX) table(g *grid, strips []strip) string {
	var text strings.Builder
	fmt.Fprintf(&text, "\\fitted{\\begin{tabular}{l|%s}\n", strings.Repeat("l|", len(strips)))
	for r, row := range g.rows {
		if r == g.heading {
			text.WriteString("\\hline\n")
		}
		text.WriteString(escapeLaTeX(row.label))
		for _, s := range strips {
			text.WriteString(" & " + markUp(s.cells[r], escapeLaTeX, `\underline{%s}`, `%s \textit{%s}`))
		}
		text.WriteString(" \\\\\n")
	}
	return text.String() + "\\hline\n\\end{tabular}}\n"
}

func (LaTeX) frame() (begin, end string) { return preamble, "\\end{document}\n" }
