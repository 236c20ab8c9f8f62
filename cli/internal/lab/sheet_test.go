package lab

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
)

func TestAnswersAsTheyAreTyped(t *testing.T) {
	goal := goal{bits: 128, misses: 2, score: onFirst, traces: []trace{{{block: 1}, {block: 2}}}}.question("")
	for _, c := range []struct {
		question                 question
		right, wrong, unreadable []string
	}{
		{
			number(12),
			[]string{"12", "012", "12.", "12.0", "access 12", "access #12", "12 misses", "the 12th", "n=12",
				"5 + 7 = 12", "(5 + 7) = 12", "**12**", "“12”", "１２", "12 # of 30", "12 (3 x 4)", "12 // done"},
			[]string{"13", "120", "12,000"},
			[]string{"12 or 13", "12%", "-12", "12.5", "12.000", "1 2", "12k", "0x12",
				"twelve", "?", "12-13", "12/30", "99999999999999999999"},
		},
		{number(1234), []string{"1,234", "1 234", "1\u202f234", "1'234 cycles"}, nil, []string{"1.234", "12,34"}},
		{
			hexNumber(0x3a),
			[]string{"0x3a", "0X3A", "3a", "003A", "3ah", "$3a", "8'h3a", "tag = 0x3a"},
			[]string{"58"},
			[]string{"0x", "3a or 3b", "0x3g"},
		},
		{
			numbers([]int{1, 0, 3}),
			[]string{"1 0 3", "1,0,3", "[1, 0, 3]", "1; 0; 3.", "1\t0\t3", "103",
				"1, 0 and 3", "1 -> 0 -> 3", "1\n0\n3", "1/0/3"},
			[]string{"3 0 1"},
			[]string{"1 0", "1 0 3 2", "c=3 b=0 a=1", "1 0 -3"},
		},
		{
			numbers([]int{1234, 987}),
			[]string{"1234 987", "1,234 987", "1,234, 987", "1234,987"},
			nil,
			[]string{"1234987", "1 234 987"},
		},
		{
			numbers([]int{6, 7}).orByName("f"),
			[]string{"6 7", "F=6 R=7", "R = 7, F = 6", "r 7 bits and f 6 bits", "awrp:fbits=6,rbits=7"},
			[]string{"R=6 F=7"},
			[]string{"F=6 F=7", "F=6"},
		},
		{
			blocks([]int{0, 2, 1}),
			[]string{"A C B", "a, c, b", "ACB", "A→C→B"},
			[]string{"A B C"},
			[]string{"A C", "1 3 2"},
		},
		{
			choice("lip", []string{"fifo", "lip"}),
			[]string{"lip", "LIP", "it is `lip`"},
			[]string{"fifo"},
			[]string{"lip or fifo", "lru"},
		},
		{matrix([]int{1, 1, 5}), []string{"1 01 101", "101101"}, []string{"1 10 101"}, []string{"1 1 5"}},
		{plruWins(), []string{"A B C D E F B", "abcdefb"}, []string{"A B C D"}, []string{strings.Repeat("A ", 13)}},
		{
			goal,
			[]string{"plru 2", "PLRU, 2 misses", "-p 'srrip:bits=1' 2", "srrip: bits = 1, hit=step 2",
				"srrip:bits=1,2", "plru: 2"},
			[]string{"plru 1", "lru 2", "opt 2"},
			[]string{"plru", "srrip:bits=1", "srrip:bits= 1", "magic 2"},
		},
	} {
		for result, answers := range map[Result][]string{Right: c.right, Wrong: c.wrong, Unreadable: c.unreadable} {
			for _, answer := range answers {
				v := c.question.judge(t.Context(), answer, Options{})
				assert.Equal(t, result, v.result, "%q for %q: %s", answer, c.question.solution, v.message)
			}
		}
	}
}

func TestSheetsAsTheyAreSaved(t *testing.T) {
	dir, a := solved(t, "waveform", 3)
	clean := get(t, dir, sheetName)
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	var bare string
	for line := range strings.Lines(clean) {
		if !strings.HasPrefix(line, "#") {
			bare += line
		}
	}
	for name, text := range map[string]string{
		"BOM":             "\ufeff" + crlf,
		"CR":              strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16":          must(utf.UTF16(utf.LittleEndian, utf.UseBOM).NewEncoder().String(crlf)),
		"UTF-16, no BOM":  must(utf.UTF16(utf.BigEndian, utf.IgnoreBOM).NewEncoder().String(clean)),
		"Windows-1252":    must(charmap.Windows1252.NewEncoder().String(clean + "é")),
		"no comments":     bare,
		"next line":       strings.ReplaceAll(clean, ": ", ":\n  "),
		"lower case":      strings.ReplaceAll(bare, "Q", "q"),
		"equals":          strings.ReplaceAll(bare, ": ", " = "),
		"full stop":       strings.ReplaceAll(clean, ": ", ". "),
		"no colon":        strings.ReplaceAll(bare, ": ", " "),
		"wide colon":      strings.ReplaceAll(clean, ": ", "："),
		"no-break space":  strings.ReplaceAll(clean, ": ", ":\u00a0"),
		"wrapped prompts": strings.ReplaceAll(clean, "# What is", "# What\nis"),
		"prose on Q2":     clean + "Q2 shows this too.\n",
		"below the blank": a.sheetText(a.exercise(), false) + bare,
	} {
		put(t, dir, sheetName, text)
		marks := checked(t, dir, a)
		assert.Equal(t, marks.MaxScore, marks.Score, name)
		assert.Equal(t, Written, marks.Questions[12].Result, name)
	}
}

func TestSheetsThatCannotBeReadSayWhy(t *testing.T) {
	dir, a := started(t, "waveform", 3)
	for text, message := range map[string]string{
		"":                                  "found no answers",
		"1. 12\n2. 13":                      `expected lines such as "Q1: 12"`,
		`{\rtf1\ansi Q1: 12}`:               "expected plain text",
		"PK\x03\x04":                        "expected plain text",
		"Q1: 12\x00\x01":                    "binary",
		strings.Repeat("Q1: 12\n", 100_000): "past the limit of 256 KiB",
	} {
		put(t, dir, sheetName, text)
		_, err := Check(t.Context(), dir, a, Options{})
		assert.ErrorContains(t, err, message)
	}
}

func TestSeveralAnswersToOneQuestionEarnNothing(t *testing.T) {
	dir, a := started(t, "waveform", 3)
	var guesses string
	for n := range 31 {
		guesses += fmt.Sprintf("Q3: %d\n", n)
	}
	put(t, dir, sheetName, guesses+"Q40: \x1b[2J")
	marks := checked(t, dir, a)
	require.Equal(t, Unreadable, marks.Questions[2].Result)
	assert.Contains(t, marks.Questions[2].Hint, "keep one")
	assert.Contains(t, marks.Questions[0].Hint, `no line that starts with "Q1:"`)
	assert.Equal(t, []string{"answers.txt answers Q40, but this lab has no such question"}, marks.Notes)
}
