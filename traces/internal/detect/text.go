// Package detect chooses the format of a file from its content.
package detect

import (
	"slices"
	"strings"

	"github.com/wayout/wayout/traces/internal/csv"
	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// Text chooses the format of a text file, and for a table with no header its columns.
//
// A format is chosen when most lines fit it. Its decoder then points at the
// others, where a looser format would have misread the whole file.
func Text(in *formats.Input) (string, error) {
	for _, f := range formats.All() {
		if f.IsMarked != nil && f.IsMarked(in.Head) {
			return f.Name, nil
		}
	}
	findSeparator(in)
	titles, body := in.Head.SplitTitles()
	isLabelled := len(titles) > 0 && titles[len(titles)-1].Number == body[0].Number
	if isLabelled && scan.FieldsOf(body).All(scan.IsDecimal) {
		return listInRadix(in.Base), nil // even if its lines would fit din or lis
	}
	format := recordFormat(body)
	if format == "din" && len(body) == 1 && in.Base != 0 {
		format = "" // two numbers
	}
	if !csv.HasHeader(in.Head) && guessColumns(in, body, format) || csv.IsTableRather(in.Head, format) {
		return "csv", nil
	}
	if tokens := scan.FieldsOf(body); format == "" && in.Base != 0 && tokens.All(scan.IsHex) {
		if !tokens.Some(scan.IsPrefixed) {
			return listInRadix(in.Base), nil
		} else if formats.IsHexList(body) {
			return "hex", nil
		}
	}
	if (format == "" || format == "hex") && mayBeHexColumns(body) {
		line := body[slices.IndexFunc(body, formats.IsHexRow)]
		return "", record.Mismatch(record.AtLine(in.Name, line.Number),
			record.Quote(line.Text)+", hex numbers that may be a list or the columns of a table",
			"--format hex to read them all as addresses, or --csv-address N to read column N")
	}
	if format == "" {
		format = listFormat(body)
	}
	switch {
	case format == "":
		return "", unknownFormat(in.Name, in.Head, body)
	case format == "refs" && in.Base != 0 && formats.ListOf(body).HasOperations():
		format = listInRadix(in.Base)
	}
	return format, checkQuotes(in.Name, format, body)
}

// findSeparator lets | or : separate fields where that alone makes records of
// the lines. Elsewhere they belong to names, labels and times.
func findSeparator(in *formats.Input) {
	_, body := in.Head.SplitTitles()
	for _, separator := range []byte("|:") {
		has := func(l scan.Line) bool { return strings.IndexByte(l.Text, separator) >= 0 }
		if !body.Most(has) || recordFormat(body) != "" || formats.ListOf(body).IsGlued || csv.HasHeader(in.Head) {
			continue
		}
		head := in.Head.SeparatedAt(separator)
		if len(head.Lines) == 0 {
			continue
		}
		_, rows := head.SplitTitles()
		tokens := scan.FieldsOf(rows)
		isPlain := tokens.All(func(t string) bool { return scan.IsHex(t) || scan.IsOperationOrData(t) })
		hasOperations := isPlain && tokens.Some(scan.IsAddress) &&
			(!tokens.All(scan.IsHex) || rows.All(formats.IsHexLine))
		if hasOperations || formats.ListOf(rows).IsGlued || separator == '|' && tokens.All(scan.IsAddress) {
			in.Head = head
			in.SeparateAt(separator)
			return
		}
	}
}

// listInRadix is the format of a list of bare numbers. Only decimal ones are usually blocks.
func listInRadix(base int) string {
	if base == 2 || base == 16 {
		return "hex"
	}
	return "refs"
}

// checkQuotes refuses a file whose quotes may join what the format would split.
func checkQuotes(name, format string, body scan.Lines) error {
	for _, line := range body {
		// A spreadsheet quotes a number to keep its commas from splitting it.
		if len(body) > 1 && scan.QuotedParts(line.Text).Some(scan.IsGrouped) && !line.Fields.Some(scan.IsFraction) {
			return record.Mismatch(record.AtLine(name, line.Number), scan.Describe(line.Text),
				"plain numbers (--format "+format+" reads the commas as separating fields)")
		}
	}
	if line, phrase, found := formats.QuotedPhrase(body); found && format == "refs" {
		return record.Mismatch(record.AtLine(name, line.Number),
			record.Quote(phrase)+" in quotes, which may be one name or several",
			`a header such as "key" above one name a row, or else --format refs to read each word as a name`)
	}
	return nil
}

// mayBeHexColumns recognises rows such as "0x401000 0x7ffc10", perhaps a pc and an address.
func mayBeHexColumns(body scan.Lines) bool {
	tokens := scan.FieldsOf(body)
	if !formats.HasHexRows(body) || formats.IsHexList(body) && tokens.Most(scan.IsPrefixed) || !tokens.All(scan.IsHex) {
		return false
	}
	areNamesOrBlocks := tokens.Most(scan.StartsName) || tokens.Most(scan.IsDecimal)
	return tokens.Some(scan.IsPrefixed) || tokens.Some(scan.HasHexLetters) && !areNamesOrBlocks
}

// recordFormat recognises the formats whose lines have a structure.
func recordFormat(body scan.Lines) string {
	// "C A B" and "A R" would fit too, but they are names.
	if !scan.FieldsOf(body).Some(func(f string) bool { return scan.HasDigit(f) || len(f) >= 4 && scan.IsHex(f) }) {
		return ""
	}
	for _, f := range slices.Backward(formats.All()) {
		if f.Fits != nil && f.Fits(body) {
			return f.Name
		}
	}
	return ""
}
