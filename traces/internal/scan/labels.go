package scan

import (
	"slices"
	"strings"
	"unicode"

	"github.com/wayout/wayout/traces/internal/record"
)

// What follows a label may be the first references, as in "Pages: 1 2 3", or
// a setting, as in "Frames: 3". The label's last word and the number of values decide.
const (
	// One value is enough.
	stringLabels = "string sequence"
	// One value may be a count.
	listLabels = "references refs pages blocks addresses accesses requests keys trace stream input"
	// So many values are a list after any label.
	longList = 4
)

// cutLabel splits a line after its first : or =.
func cutLabel(l Line) (label, data Line, found bool) {
	const longestLabel = 80
	at := strings.IndexAny(l.Text, ":=")
	if at < 1 || at > longestLabel {
		return label, data, false
	}
	words := strings.TrimRight(l.Text[:at], "#0123456789 ") // as in "String #2"
	if strings.ContainsAny(words, "#/") || !strings.ContainsFunc(words, unicode.IsLetter) {
		return label, data, false
	}
	at++
	label, data = l, l
	label.Text, label.End = l.Text[:at]+"\n", l.Start+at
	data.Text, data.Start = l.Text[at:], l.Start+at
	label.Fields, data.Fields = SplitFields(words), dataFields(data.Text)
	return label, data, true
}

// StartsLabelledList recognises "Reference string: 7 0 1" and "x = {A, B, C, A}" in the first line.
func StartsLabelledList(lines Lines) bool {
	label, data, found := cutLabel(lines[0])
	if !found || Is0xHex(strings.TrimSuffix(lines[0].Fields[0], ":")) {
		return false
	}
	values := data.Fields
	if len(values) >= longList && (values.All(IsDecimal) || values.All(isShortName)) {
		return true
	}
	word := label.Fields[len(label.Fields)-1]
	isEnough := IsOneOf(word, stringLabels) && len(values) > 0 || IsOneOf(word, listLabels) && len(values) > 1
	return isEnough && areLike(values, lines[1:])
}

// areLike reports whether values could start the list that goes on below.
func areLike(values Tokens, below Lines) bool {
	var next Tokens
	if len(below) > 0 {
		next = below[0].Fields
	}
	switch {
	case 2*values.Count(IsDecimal) > len(values): // the decoder points at any others
		return next.All(IsHex)
	case values.All(IsHex) && values.Some(HasDigit) && next.All(IsHex):
		return true
	case !values.All(isPlainName) || !next.All(isPlainName):
		return false
	}
	// The words of "Trace: matrix product" stand out above short names.
	recurs := func(value string) bool { return slices.Contains(next, value) }
	return values.All(isShortName) || len(next) == 0 || next.Some(IsWord) || values.Some(recurs)
}

// IsOneOf looks for a name, whatever its case and punctuation, in a list of words.
func IsOneOf(name, list string) bool {
	return strings.Contains(" "+list+" ", " "+PlainName(name)+" ")
}

// PlainName reduces "Block_No" and "block no (dec)" to "blockno".
func PlainName(name string) string {
	if at := strings.IndexAny(name, "(["); at > 0 {
		name = name[:at]
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

func isPlainName(field string) bool { return IsName(field) && !strings.Contains(field, ":") }

func isShortName(field string) bool { return isPlainName(field) && !IsWord(field) }

// areSettings recognises lines such as "Policy: LRU" above lines that are not.
func areSettings(top, below Lines) bool {
	isSetting := func(l Line) bool {
		return l.Fields.Some(func(field string) bool { return strings.HasSuffix(field, ":") || field == "=" })
	}
	return top.All(isSetting) && !below.Some(isSetting)
}

// NoteUnreadValues names whatever in the titles could have been references.
func NoteUnreadValues(n *record.Notes, titles Lines, isReference func(string) bool) {
	for _, title := range titles {
		var values Tokens
		if _, data, found := cutLabel(title); found {
			values = data.Fields
		} else if at := slices.IndexFunc(title.Fields, IsNumber); at >= 0 && at < len(title.Fields)-1 {
			values = title.Fields[at:] // as in "Pages 1 2 3", but not "Exercise 3"
		}
		if values.Some(isReference) {
			n.Add("line %d is taken for a title, so %s is not read as references; if it should be, delete the "+
				"words before it",
				title.Number, record.Quote(strings.Join(values, " ")))
		}
	}
}
