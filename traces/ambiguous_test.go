package traces

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// assertReads checks the accesses under each format, and returns the last notes.
func assertReads(t *testing.T, content, want string, formats ...string) (notes string) {
	t.Helper()
	for _, format := range formats {
		got, err := tryRead(content, Options{Format: format})
		if assert.NoError(t, err, "%q as %q", content, format) {
			assert.Equal(t, want, got.accesses, "%q as %q", content, format)
		}
		notes = got.notes
	}
	return notes
}

func assertRefsReads(t *testing.T, text, want string) {
	t.Helper()
	r, err := Refs(text)
	require.NoError(t, err)
	accesses, err := drain(r, 2)
	require.NoError(t, err)
	assert.Equal(t, want, spell(r, accesses))
}

func TestHashInsideANameIsNoComment(t *testing.T) {
	for _, names := range []string{"file#1 file#2 file#3 file#1", "C# F# C# G", "A B C# note", "A100#1 A100#2",
		"C#\nF#\nC#"} {
		want := strings.ReplaceAll(names, "\n", " ")
		assertRefsReads(t, names, want)
		assert.Contains(t, assertReads(t, names, want, "", "refs"), "part of the name")
	}
	for content, want := range map[string]string{
		"A B C #note\nD":             "A B C D",
		"7 12#note a b c\n3":         "7 12 3",
		"r ffe0#a b\nw 1f#c d\n":     "0xffe0 w0x1f",
		"ffe0 R#a b\n1f write#c d\n": "0xffe0 w0x1f",
		"0 ffe0#a b\n1 af#c d\n":     "0xffe0 w0xaf",
		"0x10#a b\n0x20#c d\n":       "0x10 0x20",
	} {
		assertReads(t, content, want, "")
	}
}

func TestReferencesAfterALabel(t *testing.T) {
	for content, want := range map[string]string{
		"Reference string: 7 0 1\n2 0 3\n0 4 2\n3 0 3\n": "7 0 1 2 0 3 0 4 2 3 0 3",
		"Reference string: A B C\nA B D":                 "A B C A B D",
		"Reference string: 7\n0\n1":                      "7 0 1",
		"Reference string #2: 7 0\n1 2 3":                "7 0 1 2 3",
		"Page access sequence: 1 2 3\n1 2 3 4 5 6":       "1 2 3 1 2 3 4 5 6",
		"Pages: 1 2 3\n1 2 4":                            "1 2 3 1 2 4",
		"Pages: 1 2\n1 2\n3 4":                           "1 2 1 2 3 4",
		"Page access sequence: A B C\nA B D":             "A B C A B D",
		"Input: 1 2 3\n7 0 1":                            "1 2 3 7 0 1",
		"Pages: A B C":                                   "A B C",
		"refs = {C#, F#}":                                "C# F#",
		"Keys: cat dog\ncat bird":                        "cat dog cat bird",
		"Seiten: 1 2 3 4\n5":                             "1 2 3 4 5",
	} {
		assert.NotContains(t, assertReads(t, content, want, "", "refs"), "not read")
		assertRefsReads(t, content, want)
	}
	assertReads(t, "Addresses: 10 1f\n20 2f", "0x10 0x1f 0x20 0x2f", "hex")
	assertRefused(t, "Pages: 1 2 ? 4\n5 6", Options{}, `t:1: found "?"`)
}

func TestSettingsAboveAListAreNamedInANote(t *testing.T) {
	for _, c := range []struct{ title, list, unread string }{
		{"Frames: 3", "7 0 1", "3"},
		{"Size: 64 bytes", "7 0 1", "64 bytes"},
		{"Pages: 8", "7 0 1", "8"},
		{"Ways: 1 2 3", "7 0 1", "1 2 3"},
		{"Input: 12", "7 0 1", "12"},
		{"Pages 1 2 3", "7 0 1", "1 2 3"},
		{"Policy: LRU", "cat dog cat", "LRU"},
		{"Trace: matrix product", "A B C A", "matrix product"},
	} {
		notes := assertReads(t, c.title+"\n"+c.list, c.list, "", "refs")
		assert.Contains(t, notes, `line 1 is taken for a title, so "`+c.unread+`" is not read as references`)
	}
	assertReads(t, "Frames: 3\nA B", "A B", "", "refs")
	assertReads(t, "Frames: 3\nPages: 3 4\nReference string: 7 0\n1", "7 0 1", "", "refs")
	assertReads(t, "Blocks: 64 128\nr 1f\nw 20", "0x1f w0x20", "", "hex")
}

func TestQuotedNamesWithSpaces(t *testing.T) {
	const rows = "\"a b\"\n\"c, d\"\n\"a b\"\n"
	for _, header := range []string{"key\n", "\"key\"\n", "Block name\n"} {
		for _, format := range []string{"", "csv"} {
			got := mustRead(t, header+rows, Options{Format: format})
			assert.Equal(t, result{"csv", "a b c, d a b", 3, got.notes}, got)
		}
	}
	assert.EqualValues(t, 3, mustRead(t, "key\na b\nc d\na b\n", Options{Format: "csv"}).records)
	assert.EqualValues(t, 3, mustRead(t, "title\n"+rows, Options{CSVAddress: "title"}).records)
	for _, content := range []string{rows, "title\n" + rows, "['a b', 'c d']"} {
		assertRefused(t, content, Options{}, `"a b" in quotes, which may be one name or several`)
	}
	assert.Contains(t, assertReads(t, rows, "a b c d a b", "refs"), `"a b" is read as 2 names`)
	assertReads(t, `"A B C A"`, "A B C A", "")
	assertReads(t, "A B # the \"hot set\"\nC A", "A B C A", "")
}

func TestHexListHoweverItWraps(t *testing.T) {
	const list = "0x10 0x20 0x30 0x40 0x50 0x60"
	for perLine := 1; perLine <= 6; perLine++ {
		var content strings.Builder
		for i, address := range strings.Fields(list) {
			if content.WriteString(address + " "); (i+1)%perLine == 0 {
				content.WriteString("\n")
			}
		}
		notes := assertReads(t, content.String(), list, "hex")
		if perLine == 2 || perLine == 3 {
			assert.Contains(t, notes, "--csv-address N")
			assertRefused(t, content.String(), Options{}, "a list or the columns of a table, expected --format "+
				"hex to read them all as addresses, or --csv-address N")
		} else {
			assertReads(t, content.String(), list, "")
		}
	}
	for _, content := range []string{"0x10 0x2f 0x30\n0x40", "10 2f\n3a 4b"} {
		assertRefused(t, content, Options{}, "a list or the columns of a table")
		assert.EqualValues(t, 4, mustRead(t, content, Options{Format: "hex"}).records)
	}
	assert.Equal(t, "0x20 0x40", mustRead(t, "0x10 0x20\n0x30 0x40", Options{CSVAddress: "2"}).accesses)
	assertRefused(t, "0x10 0x20\n0x30 0x4g", Options{Format: "hex"}, `t:2: found "0x4g"`)
}

func TestKernelAddressBesideProcesses(t *testing.T) {
	const content = "pid,address\n1,0x10\n2,0xffff880000001000\n"
	r, err := NewReader(strings.NewReader(content), "t", Options{})
	require.NoError(t, err)
	require.ErrorContains(t, r.SetCache(64, 64), "--csv-pid none")
	_, err = drain(r, 10)
	require.ErrorContains(t, err, "--csv-pid none")
	assertRefused(t, content, Options{}, "--csv-pid none")
	assert.Equal(t, "0x10 0xffff880000001000", mustRead(t, content, Options{CSVProcess: "none"}).accesses)
}

func TestADeclarationIsObeyedOrRefused(t *testing.T) {
	assertReads(t, "# wayout-format: hex\n10\n20\n", "0x10 0x20", "", "hex")
	assertReads(t, "# wayout-format: refs,\n0,10\n1,20\n", "0 10 1 20", "")
	const later = "# wayout-format: din2\n10\n20\n"
	assertRefused(t, later, Options{}, `t:1: found "# wayout-format: din2", expected one of refs, hex`)
	assertReads(t, later, "10 20", "refs")
}

func TestProseIsQuotedWhereItStarts(t *testing.T) {
	assertRefused(t, "A B C\nA B\nframes = 3\n", Options{}, `t:3: found "frames = 3", which reads as prose`)
}

func TestANameMayStartWithAStar(t *testing.T) {
	assertReads(t, "a\n*#p\n* # note\n*//q\n*\nb\n", "a *#p *//q b", "refs")
}
