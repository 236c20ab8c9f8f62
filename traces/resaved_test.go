package traces

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/wayout/wayout/traces/internal/scan"
)

func TestResavedFilesGiveTheCleanResult(t *testing.T) {
	replace := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	above := func(top string) func(string) string { return func(s string) string { return top + s } }
	encode := func(e encoding.Encoding) func(string) string {
		return func(s string) string {
			encoded, err := e.NewEncoder().String(s)
			require.NoError(t, err)
			return encoded
		}
	}
	eachField := func(before, after, between string) func(string) string {
		return func(s string) string {
			var out strings.Builder
			for line := range strings.Lines(s) {
				out.WriteString(before + strings.Join(scan.SplitFields(line), after+between+before) + after + "\n")
			}
			return out.String()
		}
	}
	forms := map[string]func(string) string{
		"byte-order mark":       above("\ufeff"),
		"UTF-16":                encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 big-endian":     encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 without a mark": encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-32":                encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"CRLF":                  replace("\n", "\r\n"),
		"CR":                    replace("\n", "\r"),
		"trailing spaces":       replace("\n", "  \n"),
		"blank rows":            replace("\n", "\n\n \t\n,,\n"),
		"comments":              replace("\n", "\n# a comment, 12\n// another\n"),
		"trailing comments":     replace("\n", " # why\n"),
		"no-break spaces":       replace(" ", " \u00a0"),
		"upper case":            strings.ToUpper,
		"tabs":                  eachField("", "", "\t"),
		"commas":                eachField("", "", ", "),
		"semicolons":            eachField("", "", ";"),
		"quotes":                eachField(`"`, `"`, ","),
		"no final newline":      func(s string) string { return strings.TrimSuffix(s, "\n") },
		"last line of a space":  func(s string) string { return s + " " },
		"code fence":            func(s string) string { return "```text\n" + s + "```\n" },
		"long comment":          above(strings.Repeat("# licence and other small print\n", 5000)),
		"title":                 above("Trace for exercise 3\n\n"),
		"underlined title":      above("Memory trace\n============\n2024-01-31\n"),
		"Latin-1 title":         above("\xdcbung f\xfcr Rechner\n"),
	}
	for _, file := range cleanTextFiles() {
		for name, resave := range forms {
			t.Run(file.name+"/"+name, func(t *testing.T) {
				got := file.check(t, resave(file.content), "")
				file.check(t, resave(file.content), file.format)
				assert.Equal(t, strings.Contains(name, "title"), strings.Contains(got.notes, "above the data"))
			})
		}
	}
}

// Each shift puts the edge of the buffer at another place in the line.
func TestLinesAcrossTheBuffersEdge(t *testing.T) {
	const line = "12\u00a0 345 # a b\r\n"
	for shift := range len(line) {
		content := strings.Repeat(" ", shift) + strings.Repeat(line, 10_000)
		assert.EqualValues(t, 20_000, mustRead(t, content, Options{}).records)
		_, err := tryRead(content+"?", Options{})
		assert.ErrorContains(t, err, "t:10001: ")
	}
}
