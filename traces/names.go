package traces

import (
	"fmt"
	"strings"
	"sync"
	"unicode"
)

// nameTable numbers names as they first appear.
type nameTable struct {
	numbers map[string]uint64 // used by the decoder alone
	notes   *notes

	notedCase, notedHash, notedPunctuation bool

	lock  sync.Mutex // Label reads names while the decoder adds to it
	names []string
}

func newNameTable(n *notes) *nameTable {
	return &nameTable{numbers: map[string]uint64{}, notes: n}
}

// number returns a token's number, or what was expected instead.
func (t *nameTable) number(token []byte) (number uint64, expected string) {
	if number, known := t.numbers[string(token)]; known {
		return number, ""
	}
	name := string(token)
	switch {
	case isDecimal(name):
		return 0, "a name like the others (numbers and names cannot be mixed)"
	case !mayBeName(name):
		return 0, "a printable name with a letter in it"
	case len(name) > maxTokenBytes:
		return 0, fmt.Sprintf("a name of at most %d bytes", maxTokenBytes)
	case len(t.numbers) == maxNames:
		return 0, fmt.Sprintf("at most %d different names", maxNames)
	}
	t.noteCase(name)
	if strings.Contains(name, "#") && !t.notedHash {
		t.notedHash = true
		t.notes.add("the # in %s is read as part of the name; a comment needs a space before its #", quote(name))
	}
	if !isName(name) && !t.notedPunctuation {
		t.notedPunctuation = true
		t.notes.add("punctuation is read as part of a name, as in %s", quote(name))
	}
	number = uint64(len(t.numbers))
	t.numbers[name] = number
	t.lock.Lock()
	defer t.lock.Unlock()
	t.names = append(t.names, name)
	return number, ""
}

func (t *nameTable) noteCase(name string) {
	for _, other := range []string{strings.ToLower(name), strings.ToUpper(name)} {
		if _, known := t.numbers[other]; known && !t.notedCase {
			t.notedCase = true
			t.notes.add("names are case-sensitive: %s and %s are different blocks", quote(other), quote(name))
		}
	}
}

func (t *nameTable) name(number uint64) (string, bool) {
	t.lock.Lock()
	defer t.lock.Unlock()
	if number >= uint64(len(t.names)) {
		return "", false
	}
	return t.names[number], true
}

// mayBeName accepts any name once a trace is known to be of names.
func mayBeName(token string) bool {
	unprintable := func(c rune) bool { return !unicode.IsPrint(c) || c == unicode.ReplacementChar }
	return strings.ContainsFunc(token, unicode.IsLetter) && !strings.ContainsFunc(token, unprintable) &&
		!isScientific(token) && token[0] != '#' // a spreadsheet's #N/A
}

// isName is what detection expects of a name: letters and digits, with at least one letter, and with
// _ - . / : # among them but no sentence's punctuation at the end.
func isName(token string) bool {
	foreign := func(c rune) bool {
		return !unicode.In(c, unicode.Letter, unicode.Digit, unicode.Mark) && !strings.ContainsRune("_-./:#", c)
	}
	return strings.ContainsFunc(token, unicode.IsLetter) && !strings.ContainsFunc(token, foreign) &&
		strings.TrimRight(token, "-.:") == token && !isScientific(token) && token[0] != '#'
}

func startsName(token string) bool { return isName(token) && !isDigit(token[0]) }
