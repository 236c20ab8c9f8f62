package traces

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// stride returns n lines of a pattern, with numbers from first on.
func stride(pattern string, first, step, n int) string {
	var out strings.Builder
	for i := range n {
		fmt.Fprintf(&out, pattern, first+i*step)
	}
	return out.String()
}

func TestBareNumbersAreDecimalOnlyOnEvidence(t *testing.T) {
	for _, c := range []struct {
		content     string
		options     Options
		first, note string
	}{
		{stride("R %d\n", 4096, 4, 60), Options{}, "0x1000", ""},
		{stride("%d,W\n", 4096, 64, 60), Options{}, "w0x1000", ""},
		{strings.Repeat("R 4096\n", 400) + stride("R %d\n", 4096, 4, 60), Options{}, "0x1000", ""},
		{stride("R %d 4\n", 4096, 4, 60), Options{}, "0x1000", ""},
		{stride("R %d\n", 4096, 4, 4), Options{}, "0x4096", "--radix 10"},
		{stride("R %d\n", 1000, 1000, 2000), Options{}, "0x1000", "--radix 10"},
		{stride("R %d\n", 1004, 10, 2000), Options{}, "0x1004", "--radix 10"},
		{stride("R %d\n", 4096, 4, 400) + "R 1f\n", Options{}, "0x4096", ""},
		{stride("R %d\n", 4096, 4, 60), Options{Format: "hex"}, "0x4096", "--radix 10"},
		{stride("R %d\n", 4096, 4, 60), Options{Radix: 16}, "0x4096", ""},
		{stride("0 %d\n", 4096, 4, 60), Options{}, "0x4096", "--radix 10"},
		{stride("0 %d\n", 4096, 4, 60), Options{Radix: 10}, "0x1000", ""},
		{stride("r %d 4\n", 4096, 4, 60), Options{}, "0x4096", "--radix 10"},
		{stride(" L %d,4\n", 4096, 4, 60), Options{}, "0x4096", "--radix 10"},
	} {
		got := mustRead(t, c.content, c.options)
		assert.Equal(t, c.first, strings.Fields(got.accesses)[0], "%.40q", c.content)
		assert.Contains(t, got.notes, c.note, "%.40q", c.content)
		assert.Equal(t, c.note == "", got.notes == "", "%.40q: %s", c.content, got.notes)
	}
	assertRefused(t, stride("R %d\n", 4096, 4, 20_000)+"R 1f\n", Options{}, "--radix 16")
}

func TestRadixAndUnit(t *testing.T) {
	requireAll(t, []expectation{
		{"0110 1111", Options{Radix: 2}, "0x6 0xf", ""},
		{"0110 1111", Options{}, "110 1111", "--radix 2"},
		{"0 1 1 0 10", Options{Format: "refs"}, "0 1 1 0 10", ""},
		{"10 0x10 0b10", Options{Radix: 10}, "0xa 0x10 0x2", ""},
		{"10 0x10 0b10", Options{Radix: 16}, "0x10 0x10 0x2", ""},
		{"10 0x10 0b10", Options{Radix: 2}, "0x2 0x10 0x2", ""},
		{"10 a 0b11", Options{Radix: 16, Format: "refs"}, "16 10 3", ""},
		{"0041f7a0 R\n0b001000 W\n", Options{}, "0x41f7a0 w0xb001000", ""},
		{"0 0b101\n", Options{Format: "din"}, "0xb101", ""},
		{strings.Repeat("r 0x1\n", 20) + "w 0b101\n", Options{}, strings.Repeat("0x1 ", 20) + "w0x5", ""},
		{"1" + strings.Repeat("0", 63), Options{}, "0x8000000000000000", ""},
		{"op,addr\nr,0b101\n", Options{}, "0x5", ""},
		{"op,addr\nr,101\n", Options{Radix: 16}, "0x101", ""},

		{"5, 180, 43", Options{Unit: "4"}, "0x14 0x2d0 0xac", ""},
		{"5 b4", Options{Unit: "3", Radix: 16}, "0xf 0x21c", ""},
		{"16916 7 9", Options{Unit: "byte"}, "0x4214 0x7 0x9", ""},
		{"1 2", Options{Unit: "512"}, "0x200 0x400", "touches only its first line"},
		{"r 0x3f 8\n", Options{Unit: "block"}, "63", ""},
		{"op,lbn,size\nw,2,128\n", Options{Unit: "512"}, "w0x400 w0x440", ""},
		{"1 3 0 0\n", Options{Unit: "32", Format: "lis"}, "0x20 0x40", ""},
		{"1 7 512\n2 9 512\n", Options{CSVAddress: "2"}, "0x7 0x9", "--unit block"},
	})
	assertRefused(t, "1 2", Options{Radix: 8}, "expected 2, 10 or 16")
	assertRefused(t, "1 2", Options{Unit: "word"}, "expected byte, block, or the bytes")
	assertRefused(t, "A B", Options{Unit: "4"}, "found names")
	assertRefused(t, "10 12", Options{Radix: 2}, `found "12", expected a binary address`)
	assertRefused(t, "1"+strings.Repeat("0", 64), Options{Radix: 2}, "at most 64 bits")
	assertRefused(t, "7 18446744073709551615", Options{Unit: "2"}, "past 2^64")
	assertRefused(t, "0x10 20", Options{}, "--radix 10 or --radix 16")
}

func TestBlocksReachTheCacheWhateverItsLine(t *testing.T) {
	for content, labels := range map[string]string{"7 8 7": "7 8 7", "7 2 0 0\n7 1 0 1\n": "7 8 7", "A B A": "A B A",
		"0x7\n0x8\n0x7\n": "7 8 7"} {
		r, err := NewReader(strings.NewReader(content), "t", Options{Unit: "block"})
		require.NoError(t, err)
		require.NoError(t, r.SetCache(64, 64))
		kept, err := r.Keep()
		require.NoError(t, err)
		again := kept.First(10)
		require.NoError(t, again.SetCache(64, 64))
		accesses, err := drain(again, 10)
		require.NoError(t, err)
		assert.Equal(t, labels, spell(again, accesses))
		assert.EqualValues(t, 64, accesses[1].Address-accesses[0].Address)
		assert.NotContains(t, strings.Join(r.Notes(), ""), "taken as addresses")
		require.NoError(t, r.Close())
	}
}

func TestNotesThatDependOnTheLine(t *testing.T) {
	for _, c := range []struct {
		content string
		line    int
		note    string
	}{{"0 1f\n", 2, "Dinero IV reads the whole aligned word"}, {"0 1f\n", 4, ""}, {"7 0", 2, "--unit block"}, {"7 0", 1,
		""}} {
		r, err := NewReader(strings.NewReader(c.content), "t", Options{})
		require.NoError(t, err)
		require.NoError(t, r.SetCache(c.line, 64))
		notes := strings.Join(r.Notes(), "")
		assert.True(t, strings.Contains(notes, c.note) && (c.note == "") == (notes == ""), "%v: %s", c, notes)
	}
}

func TestExercisesAsTheyArePrinted(t *testing.T) {
	for _, c := range []expectation{
		{"0x10, 0x2c, 0.", Options{}, "0x10 0x2c 0x0", ""},
		{"0x0000_1044 0b0001_1100", Options{}, "0x1044 0x1c", ""},
		{"R 0x10; W 0x20", Options{}, "0x10 w0x20", ""},
		{"r 1f40\nw 20", Options{}, "0x1f40 w0x20", ""},
		{"1(r) 2(w)", Options{}, "1 w2", ""},
		{"1r 0W 3 w:4", Options{}, "1 w0 3 w4", ""},
		{"r1 w0 r1", Options{}, "1 w0 1", "--format refs"},
		{"r1 w0 r1", Options{Format: "refs"}, "r1 w0 r1", "without --format refs"},
		{"0x10 | 0x20", Options{}, "0x10 0x20", ""},
		{"a:7 b:7 a:7", Options{}, "a:7 b:7 a:7", ""},
		{"R1 R2 R1", Options{}, "R1 R2 R1", ""},
		{"7, 0, and 1.", Options{}, "7 0 1", ""},
		{"A, B, A.", Options{}, "A B A", ""},
		{"ABCABD", Options{Format: "refs"}, "ABCABD", ""},
		{"XYZXYW", Options{}, "XYZXYW", "put spaces between them"},
		{"701203", Options{}, "701203", "put spaces between them"},
		{"4\n7 0 1 7", Options{}, "4 7 0 1 7", "the first number, 4, is the count of the rest"},
		{"3 4\n7 0 1 7", Options{}, "3 4 7 0 1 7", "3 and 4, may be a count of frames"},
		{"4\n7 0 1 7\n3", Options{}, "4 7 0 1 7 3", "another the count of frames"},
		{"4 7 0 1 7 2 3", Options{}, "4 7 0 1 7 2 3", ""},
	} {
		requireAll(t, []expectation{c})
		r, err := RefsWith(c.content, c.options)
		require.NoError(t, err)
		accesses, err := drain(r, 2)
		require.NoError(t, err)
		assert.Equal(t, c.accesses, spell(r, accesses))
		assert.Contains(t, strings.Join(r.Notes(), ""), c.note)
	}
	assert.Contains(t, mustRead(t, "ABCABD", Options{}).notes, "put spaces between them")
	assertRefused(t, "1.\n7 0 1 2", Options{}, `t:1: found "1."`)
	assertRefused(t, "r 0x10 w 0x20 r", Options{}, "an operation with each address")
}

func TestExamplesShowTheReading(t *testing.T) {
	for content, want := range map[string]string{
		"# c\nw 1f40 4\n":                     "line 2: a write of 4 bytes at 0x1f40",
		"2 408ed4\n":                          "line 1: an instruction fetch at 0x408ed4",
		"r,8000,1,1000\n":                     "line 1: a read of 1 byte at 0x1f40 (byte 8000)",
		"7 0":                                 "line 1: a read of block 7",
		"A B":                                 `line 1: a read of "A"`,
		"5 2 0 0\n9 1 0 1\n":                  "line 1: a read of 2 blocks from block 5",
		"pid,addr\nsh,0x1\nls,0x1\n":          `line 2: a read at 0x1 by process "sh"`,
		oracleRecord(1, 42, -1):               "record 1: a read of block 42",
		strings.Repeat("0 1f\n1 2f\n", 1_000): "line 1: a read at 0x1f",
	} {
		r, err := NewReader(strings.NewReader(content), "t", Options{})
		require.NoError(t, err)
		_, err = drain(r, 100)
		require.NoError(t, err)
		assert.Equal(t, want, r.Examples()[0])
		assert.Len(t, r.Examples(), min(5, int(r.Records())))
	}
}
