package traces

import (
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/traces/internal/formats"
)

func convert(content string, o Options, format string, line int) (file, notes string, err error) {
	r, err := NewReader(strings.NewReader(content), "t", o)
	if err != nil {
		return "", "", err
	}
	var out strings.Builder
	told, err := Convert(&out, r, format, line)
	return out.String(), strings.Join(told, "\n"), err
}

// linesOf is what a cache with 64-byte lines sees of a file.
func linesOf(t require.TestingT, content string, o Options, keepWrites bool) (format string, lines []Access) {
	r, err := NewReader(strings.NewReader(content), "t", o)
	require.NoError(t, err)
	lineBits := 6
	if r.BlockNumbers() {
		lineBits = 0
	} else if r.Format() == "spc" && o.Format == "" {
		lineBits = 9 // a block was written as a sector
	}
	require.NoError(t, r.SetCache(1<<lineBits, 64))
	lines, err = drain(r, 1000)
	require.NoError(t, err)
	for i := range lines {
		lines[i] = Access{Address: lines[i].Address >> lineBits, Write: lines[i].Write && keepWrites}
	}
	return r.Format(), lines
}

func checkRoundTrip(t require.TestingT, content, from string) {
	for _, format := range Formats() {
		file, notes, err := convert(content, Options{Format: from, Stream: "all"}, format, 64)
		require.NoError(t, err, format)
		streams := []string{"all", "data", "inst"}
		can := formats.Find(format).Holds
		if !can.Fetches {
			streams = streams[:1]
		} else if strings.Contains(notes, "made up") {
			streams = streams[1:2]
		}
		for _, stream := range streams {
			_, want := linesOf(t, content, Options{Format: from, Stream: stream}, can.Writes)
			o := Options{Stream: stream}
			if format == "champsim-cloudsuite" && strings.Contains(notes, "--format "+format) {
				o.Format = format // two of its records may be three sound ones of champsim
			}
			detected, got := linesOf(t, file, o, true)
			require.Equal(t, format, detected, file)
			require.True(t, slices.Equal(want, got), "%s, stream %s: %.300q", format, stream, file)
		}
	}
}

func TestEveryFormatReadsBackFromEveryOther(t *testing.T) {
	for _, file := range cleanFiles() {
		content := strings.Replace(file.content, oracleRecord(1, 1<<63, -1), "", 1) // a block with no address
		t.Run(file.name, func(t *testing.T) { checkRoundTrip(t, content, file.format) })
	}
	checkRoundTrip(t, strings.Repeat("I  401000,4\n M 3e,4\n L 12345678,8\n", 4000), "lackey") // longer than the head
}

func TestAnyShortTraceReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range rounds(15) {
		var content strings.Builder
		for range 1 + random.IntN(12) {
			address := 1 + random.Uint64N(1<<47)>>random.IntN(47)
			fmt.Fprintf(&content, "%c %x,%d\n", "LLSMI"[random.IntN(5)], address, random.IntN(131))
		}
		checkRoundTrip(t, content.String(), "lackey")
	}
}

func TestNamesSurviveConversion(t *testing.T) {
	for _, names := range []string{"A B A", "face a54f face", "page A B C A", "Title A B C A B", "1a 2b 1a", "r w r",
		"0x10 0x20"} {
		for _, format := range []string{"refs", "csv"} {
			file, _, err := convert(declaration+" refs\n"+names, Options{}, format, 1)
			require.NoError(t, err)
			assert.Equal(t, names, mustRead(t, file, Options{}).accesses, file)
		}
	}
}

func TestConvertKeepsTextAndProcessesInCSV(t *testing.T) {
	const content = "pid;key\n-1;a,\"b\n@sh;=SUM\n-1;'=SUM\n-1;c # d\n"
	file, notes, err := convert(strings.Replace(content, "c # d", `"c # d"`, 1), Options{}, "csv", 1)
	require.NoError(t, err)
	assert.Equal(t, "op,block_name,pid\nr,\"a,\"\"b\",-1\nr,'=SUM,'@sh\nr,''=SUM,-1\nr,\"c # d\",-1\n", file)
	assert.Contains(t, notes, "spreadsheet")
	assert.Equal(t, `a,"b '=SUM ''=SUM c # d`, mustRead(t, file, Options{}).accesses)
}

func TestConvertTellsWhatItLoses(t *testing.T) {
	for _, c := range []struct{ content, stream, format, file, note string }{
		{" M 3e,4\nI  10,2\n", "all", "xdin", "r 3e 4\nw 3e 4\ni 10 2\n", ""},
		{"r 3e 4\ni 10 2\n", "all", "lackey", " L 0000003e,4\nI  00000010,2\n", ""},
		{" S 3e,4\n", "", "din", "1 3e\n1 40\n", "only at --line 64; records split to cross lines: 1"},
		{"w 0x80\n", "", "refs", "2\n", "writes turned into reads: 1"},
		{"w 0x80\n", "", "refs", "2\n", "divided by --line 64"},
		{"i 0x80\nr 0x0\n", "", "refs", "0\n", "instruction fetches left out: 1"},
		{"i 0x80\nr 0x0\n", "all", "refs", "2\n0\n", "fetches turned into reads: 1"},
		{"i 0x80\nr 0x0\n", "inst", "hex", "i 0x80\n", "data accesses left out: 1"},
		{"A B", "", "hex", "r 0x0\nr 0x40\n", "numbered from 0"},
		{"5 6 7 5", "", "lis", "5 3 0 0\n5 1 0 1\n", ""},
		{"5 6", "", "lis", "# wayout-format: lis\n5 2 0 0\n", "the first line is the comment"},
		{"time,lbn\n1,5\n", "", "refs", "5\n", "not the other fields of csv"},
		{"r 0x0\n", "", "champsim", champsimRecord(0x400000, [2]uint64{}, [4]uint64{1})[16:], "moved to address 1"},
		{"i 0x0\n", "all", "champsim", "", "--format champsim"},
	} {
		file, notes, err := convert(c.content, Options{Stream: c.stream}, c.format, 64)
		require.NoError(t, err)
		assert.True(t, file == c.file || c.format == "champsim" && strings.HasSuffix(file, c.file), "%q", file)
		assert.Contains(t, notes, c.note)
		assert.Equal(t, c.note == "", notes == "", notes)
	}
}

func TestConvertRefuses(t *testing.T) {
	for _, c := range []struct {
		content, format string
		line            int
		want            string
	}{
		{"pid,addr\n1,0x1\n2,0x1\n", "din", 64, "2 processes, which din cannot hold"},
		{"time,key\n1,ab\n2,a b\n", "refs", 1, `t:3: found "a b", which refs would not read as one name`},
		{"1 18446744073709551615", "din", 2, "past 2^64"},
		{" L ffffffffffffffff,2\n", "xdin", 64, "past 2^64"},
		{"0 1", "champsim", 1, "address 0"},
		{"i 0x10\n", "din", 64, "no record in the chosen --stream"},
		{"r 10\nr 2g\nr 30\n", "din", 64, "t:2: "},
		{"1", "din", 3, "power of two"},
		{"1", "json", 1, "unknown format"},
	} {
		_, _, err := convert(c.content, Options{}, c.format, c.line)
		assert.ErrorContains(t, err, c.want)
	}
}

func TestOracleRequestsPointToTheNextUse(t *testing.T) {
	const blocks, length = 3000, 10_000 // so that links cross the chunks
	var made uint64
	r := Generate(Generator{Name: "loop", Length: length, BlockNumbers: true,
		Next: func() Access { made++; return Access{Address: made % blocks} }})
	var file strings.Builder
	_, err := Convert(&file, r, "oracle-general", 1)
	require.NoError(t, err)
	require.Equal(t, length*24, file.Len())
	for i, request := range slices.Collect(slices.Chunk([]byte(file.String()), 24)) {
		want := int64(i + 1 + blocks)
		if want > length {
			want = -1
		}
		require.Equal(t, want, int64(binary.LittleEndian.Uint64(request[16:])))
	}
	_, err = Convert(io.Discard, r, "refs", 1)
	assert.ErrorContains(t, err, "after Read")
}

func TestNamesThatRefsWouldReadAsNumbersAreRefused(t *testing.T) {
	r, err := NewReader(strings.NewReader("key\n1#a\n1#b\nx\n"), "t", Options{Format: "csv"})
	require.NoError(t, err)
	_, err = Convert(&strings.Builder{}, r, "refs", 1)
	require.ErrorContains(t, err, `t:2: found "1#a", which refs would not read as one name`)
}
