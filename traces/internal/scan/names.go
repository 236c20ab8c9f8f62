package scan

import (
	"fmt"
	"strings"
	"sync"
	"unicode"

	"github.com/wayout/wayout/traces/internal/record"
)

// Names numbers names as they first appear.
type Names struct {
	numbers map[string]uint64 // used by the decoder alone
	notes   *record.Notes

	notedCase, notedHash, notedPunctuation bool

	lock  sync.Mutex // Label reads names while the decoder adds to it
	names []string
}

// NewNames returns an empty table.
func NewNames(n *record.Notes) *Names {
	return &Names{numbers: map[string]uint64{}, notes: n}
}

// Number returns a token's number, or what was expected instead.
func (t *Names) Number(token []byte) (number uint64, expected string) {
	if number, known := t.numbers[string(token)]; known {
		return number, ""
	}
	name := string(token)
	switch {
	case IsDecimal(name):
		return 0, "a name like the others (numbers and names cannot be mixed)"
	case !MayBeName(name):
		return 0, "a printable name with a letter in it"
	case len(name) > record.MaxTokenBytes:
		return 0, fmt.Sprintf("a name of at most %d bytes", record.MaxTokenBytes)
	case len(t.numbers) == record.MaxNames:
		return 0, fmt.Sprintf("at most %d different names", record.MaxNames)
	}
	t.noteCase(name)
	if strings.Contains(name, "#") && !t.notedHash {
		t.notedHash = true
		t.notes.Add("the # in %s is read as part of the name; a comment needs a space before its #", record.Quote(name))
	}
	if !IsName(name) && !t.notedPunctuation {
		t.notedPunctuation = true
		t.notes.Add("punctuation is read as part of a name, as in %s", record.Quote(name))
	}
	number = uint64(len(t.numbers))
	t.numbers[name] = number
	t.lock.Lock()
	defer t.lock.Unlock()
	t.names = append(t.names, name)
	return number, ""
}

func (t *Names) noteCase(name string) {
	for _, other := range []string{strings.ToLower(name), strings.ToUpper(name)} {
		if _, known := t.numbers[other]; known && !t.notedCase {
			t.notedCase = true
			t.notes.Add("names are case-sensitive: %s and %s are different blocks", record.Quote(other),
				record.Quote(name))
		}
	}
}

// Name returns the name that has a number.
func (t *Names) Name(number uint64) (string, bool) {
	t.lock.Lock()
	defer t.lock.Unlock()
	if number >= uint64(len(t.names)) {
		return "", false
	}
	return t.names[number], true
}

// MayBeName accepts any name once a trace is known to be of names.
func MayBeName(token string) bool {
	unprintable := func(c rune) bool { return !unicode.IsPrint(c) || c == unicode.ReplacementChar }
	return strings.ContainsFunc(token, unicode.IsLetter) && !strings.ContainsFunc(token, unprintable) &&
		!IsScientific(token) && token[0] != '#' // a spreadsheet's #N/A
}

// IsName is what detection expects of a name: letters and digits, with at least one letter, and with
// _ - . / : # among them but no sentence's punctuation at the end.
func IsName(token string) bool {
	foreign := func(c rune) bool {
		return !unicode.In(c, unicode.Letter, unicode.Digit, unicode.Mark) && !strings.ContainsRune("_-./:#", c)
	}
	return strings.ContainsFunc(token, unicode.IsLetter) && !strings.ContainsFunc(token, foreign) &&
		strings.TrimRight(token, "-.:") == token && !IsScientific(token) && token[0] != '#'
}

// StartsName recognises a name that does not start with a digit.
func StartsName(token string) bool { return IsName(token) && !IsDigit(token[0]) }
