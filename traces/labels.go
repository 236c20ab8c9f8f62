package traces

import (
	"slices"
	"strings"
	"unicode"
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
func cutLabel(l headLine) (label, data headLine, found bool) {
	const longestLabel = 80
	at := strings.IndexAny(l.text, ":=")
	if at < 1 || at > longestLabel {
		return label, data, false
	}
	words := strings.TrimRight(l.text[:at], "#0123456789 ") // as in "String #2"
	if strings.ContainsAny(words, "#/") || !strings.ContainsFunc(words, unicode.IsLetter) {
		return label, data, false
	}
	at++
	label, data = l, l
	label.text, label.end = l.text[:at]+"\n", l.start+at
	data.text, data.start = l.text[at:], l.start+at
	label.fields, data.fields = splitFields(words), dataFields(data.text)
	return label, data, true
}

// startsLabelledList recognises "Reference string: 7 0 1" and "x = {A, B, C, A}" in the first line.
func startsLabelledList(lines []headLine) bool {
	label, data, found := cutLabel(lines[0])
	if !found || is0xHex(strings.TrimSuffix(lines[0].fields[0], ":")) {
		return false
	}
	values := data.fields
	if len(values) >= longList && (all(values, isDecimal) || all(values, isShortName)) {
		return true
	}
	word := label.fields[len(label.fields)-1]
	isEnough := isOneOf(word, stringLabels) && len(values) > 0 || isOneOf(word, listLabels) && len(values) > 1
	return isEnough && areLike(values, lines[1:])
}

// areLike reports whether values could start the list that goes on below.
func areLike(values []string, below []headLine) bool {
	var next []string
	if len(below) > 0 {
		next = below[0].fields
	}
	switch {
	case 2*count(values, isDecimal) > len(values): // the decoder points at any others
		return all(next, isHex)
	case all(values, isHex) && slices.ContainsFunc(values, hasDigit) && all(next, isHex):
		return true
	case !all(values, isPlainName) || !all(next, isPlainName):
		return false
	}
	// The words of "Trace: matrix product" stand out above short names.
	recurs := func(value string) bool { return slices.Contains(next, value) }
	return all(values, isShortName) || len(next) == 0 || slices.ContainsFunc(next, isWord) || slices.ContainsFunc(values, recurs)
}

// isOneOf looks for a name, whatever its case and punctuation, in a list of words.
func isOneOf(name, list string) bool {
	return strings.Contains(" "+list+" ", " "+plainName(name)+" ")
}

// plainName reduces "Block_No" and "block no (dec)" to "blockno".
func plainName(name string) string {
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

func isPlainName(field string) bool { return isName(field) && !strings.Contains(field, ":") }

func isShortName(field string) bool { return isPlainName(field) && !isWord(field) }

// areSettings recognises lines such as "Policy: LRU" above lines that are not.
func areSettings(top, below []headLine) bool {
	isSetting := func(l headLine) bool {
		return slices.ContainsFunc(l.fields, func(field string) bool { return strings.HasSuffix(field, ":") || field == "=" })
	}
	return all(top, isSetting) && !slices.ContainsFunc(below, isSetting)
}

// noteUnreadValues names whatever in the titles could have been references.
func noteUnreadValues(n *notes, titles []headLine, isReference func(string) bool) {
	for _, title := range titles {
		var values []string
		if _, data, found := cutLabel(title); found {
			values = data.fields
		} else if at := slices.IndexFunc(title.fields, isNumber); at >= 0 && at < len(title.fields)-1 {
			values = title.fields[at:] // as in "Pages 1 2 3", but not "Exercise 3"
		}
		if slices.ContainsFunc(values, isReference) {
			n.add("line %d is taken for a title, so %s is not read as references; if it should be, delete the words before it",
				title.number, quote(strings.Join(values, " ")))
		}
	}
}
