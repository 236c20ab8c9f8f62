package lab

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/wayout/wayout/internal/words"
)

const sheetName = "answers.txt"

const sheetGuide = `README.md has the steps. Type each answer after its colon, and save this file as plain text.
Lines that start with # are skipped. To see your marks, run this in the folder: wayout lab check .`

// sheetText writes an answer sheet, blank or solved.
func (a Assignment) sheetText(e exercise, solved bool) string {
	l := must(Find(a.Lab))
	text := fmt.Sprintf("# %s\n# Lab %s, seed %d\n", l.Title(), a.Lab, a.Seed)
	if a.Student != "" {
		text += "# For " + oneLine(a.Student) + "\n"
	}
	text += "#\n" + Wrap("# ", sheetGuide)
	if e.values != nil {
		text += "#\n# Your values:\n#   " + strings.Join(e.values, "\n#   ") + "\n"
	}
	for i, prompt := range l.prompts() {
		q := e.questions[i]
		worth := words.Count(q.points, "point")
		switch {
		case q.unit != nil:
			worth += ", answered in " + q.unit.name
		case q.points == 0:
			worth = "marked by a person"
		}
		prompt = strings.NewReplacer("`", "", "*(Written.)* ", "", "*", "").Replace(prompt)
		text += fmt.Sprintf("\n# Question %d (%s)\n%s", i+1, worth, Wrap("# ", prompt))
		switch {
		case q.unit != nil:
		case solved:
			text += Wrap("", fmt.Sprintf("Q%d: %s", i+1, q.solution))
		default:
			text += fmt.Sprintf("Q%d: \n", i+1)
		}
	}
	return text
}

// sheet is an answer sheet as it was handed in.
type sheet struct {
	answers map[int][]string // by question: what follows each line that starts with its number
	seed    string           // that its heading names, if it still has one
}

var (
	answerStart   = lazyPattern(`(?i)^[\s*-]*(?:q|question) ?(\d{1,3})\**(\s*[:=]|[.)](?:\s|$)|\s|$)\**(.*)`)
	questionStart = lazyPattern(`^# Question \d+ \(`)
	seedLine      = lazyPattern(`^# Lab \w+, seed (\d+)`)
)

// parseSheet takes an answer to run from its number to the next question.
func parseSheet(text string) (sheet, error) {
	s := sheet{answers: map[int][]string{}}
	open, headed := 0, 0 // the question being answered, and the last heading
	for line := range strings.SplitSeq(width.Fold.String(text), "\n") {
		line = strings.TrimSpace(line)
		if match := answerStart().FindStringSubmatch(line); match != nil {
			// Without a colon, "Q2 shows that" in a later answer is only prose.
			if n, _ := strconv.Atoi(match[1]); strings.ContainsAny(match[2], ":=") || n > open && n >= headed {
				open, s.answers[n] = n, append(s.answers[n], match[3])
				continue
			}
		}
		switch match := seedLine().FindStringSubmatch(line); {
		case match != nil:
			s.seed = match[1]
		case questionStart().MatchString(line):
			open = 0
			headed, _ = strconv.Atoi(strings.Fields(line)[2])
		case open > 0 && line != "" && line[0] != '#':
			s.answers[open][len(s.answers[open])-1] += "\n" + line
		}
	}
	if len(s.answers) == 0 {
		return s, errors.New(`found no answers, expected lines such as "Q1: 12"`)
	}
	return s, nil
}

// answer returns what was typed for a question. Twice is true if that is
// several different things.
func (s sheet) answer(number int) (typed string, twice bool) {
	for _, text := range s.answers[number] {
		if text = strings.TrimSpace(text); text != "" && text != typed {
			twice = typed != ""
			typed = strings.TrimSpace(typed + "\n" + text)
		}
	}
	return typed, twice
}
