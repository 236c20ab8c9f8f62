// Package lab makes and marks the labs of docs/labs.
//
// A lab's words, its questions too, are in its page there, and its hints in the
// folder hints. Its Go file turns a seed into a student's traces and works out
// the answers on the model.
// Nothing but the answers is ever read back from a student's folder.
//
// A folder is marked by generating it again, perhaps by a later release. So
// what a seed generates, and what each numbered question asks, must never
// change within a format. See "Stored formats" in docs/labs/README.md.
package lab

import (
	"embed"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/wayout/wayout/docs/labs"
)

//go:embed hints
var hints embed.FS

var hintLine = lazyPattern(`(?m)^Q(\d+)\. (.*?)\r?$`)

// Lab is one of the labs.
type Lab struct {
	Name     string
	generate func(*random) exercise
}

// exercise is a lab as one seed has it.
type exercise struct {
	given     []file   // to work on; the student does not change them
	values    []string // such as "W = 12", for the top of the sheet
	questions []question
}

type file struct{ name, text string }

// All returns the labs in the order of a course.
func All() []Lab {
	return []Lab{
		{"waveform", waveformLab},
		{"belady", beladyLab},
		{"lru", lruLab},
		{"counters", countersLab},
		{"verilog", verilogLab},
		{"budget", budgetLab},
	}
}

// Find returns the lab of that name, or of that number in All.
func Find(name string) (Lab, error) {
	var names []string
	for i, l := range All() {
		if strings.EqualFold(name, l.Name) || name == strconv.Itoa(i+1) {
			return l, nil
		}
		names = append(names, l.Name)
	}
	return Lab{}, fmt.Errorf("found the lab %q, expected one of %s", clip(name, 40), strings.Join(names, ", "))
}

// exercise stirs the name in, since a student may have one seed for all labs.
func (l Lab) exercise(seed uint64) exercise {
	r := &random{seed}
	for _, c := range []byte(l.Name) {
		r.state = r.next() + uint64(c)
	}
	e := l.generate(r)
	for _, match := range hintLine().FindAllStringSubmatch(string(must(hints.ReadFile("hints/"+l.Name+".txt"))), -1) {
		if q := &e.questions[must(strconv.Atoi(match[1]))-1]; q.judge == nil {
			q.solution = match[2]
		} else {
			q.hint = match[2]
		}
	}
	return e
}

// Text is the lab's page. A checkout on Windows may have given it CRLF.
func (l Lab) Text() string { return strings.ReplaceAll(labs.Text(l.Name), "\r\n", "\n") }

// Title is the page's heading, without the lab's number.
func (l Lab) Title() string { return l.quote(`^# Lab \d+: (.*)`)[0] }

// Minutes is the time that the page plans for.
func (l Lab) Minutes() int {
	minutes, _ := strconv.Atoi(l.quote(`^\*\*Time:\*\* (\d+) minutes`)[0])
	return minutes
}

// prompts are the page's questions, in order.
func (l Lab) prompts() []string { return l.quote(`^\*\*Q\d+\.\*\* (.*)`) }

// quote returns the pattern's group from each line of the page that matches.
func (l Lab) quote(pattern string) (found []string) {
	for _, match := range regexp.MustCompile("(?m)"+pattern).FindAllStringSubmatch(l.Text(), -1) {
		found = append(found, match[1])
	}
	return found
}
