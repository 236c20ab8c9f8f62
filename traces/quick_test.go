package traces

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// dropQuickReader hides all of a decoder but decode.
func dropQuickReader(r *Reader) { r.decoder = struct{ record.Decoder }{r.decoder} }

// outcome is all that a reader makes of a file.
type outcome struct {
	accesses []Access
	records  uint64
	notes    []string
	err      error
}

// readAs reads a file for one of many streams, caches and batch sizes, which setting picks.
func readAs(content, format string, setting uint8, quick bool) (o outcome) {
	stream := [...]string{"all", "data", "all", "inst"}[setting&3]
	r, err := NewReader(strings.NewReader(content), "t", Options{Format: format, Stream: stream})
	if err == nil && !r.Names() {
		err = r.SetCache([...]int{4096, 64, 8, 1}[setting>>2&3], [...]int{64, 64, 62, 40, 64, 64, 64, 5}[setting>>4&7])
	}
	if err != nil {
		return outcome{err: err}
	}
	if !quick {
		dropQuickReader(r)
	}
	into := make([]Access, [...]int{1000, 3}[setting>>7])
	for o.err == nil && len(o.accesses) < 60_000 { // a few bytes may stand for millions
		var n int
		n, o.err = r.Read(into)
		o.accesses = append(o.accesses, into[:n]...)
	}
	if errors.Is(o.err, io.EOF) {
		o.records, o.notes = r.Records(), r.Notes()
	}
	return o
}

func requireAgreement(t *testing.T, content, format string, setting uint8) outcome {
	t.Helper()
	want := readAs(content, format, setting, false)
	require.Equal(t, want, readAs(content, format, setting, true), "setting %d: %.400q", setting, content)
	return want
}

// plainFile has lines as programs write them. In line, h stands for a hex
// number, d for a decimal one, n for a small one and o for one of ops.
type plainFile struct{ format, header, line, ops string }

func plainFiles() []plainFile {
	return []plainFile{
		{"din", "", "o h\n", "0123"},
		{"din", "", "o\th n\n", "012"},
		{"xdin", "", "o h n\n", "rwimRWIM"},
		{"xdin", "", "o h n\tn\n", "rwi"},
		{"lackey", "", " o h,n\n", "LSM"},
		{"lackey", "==1== log\n", "o  h,n\n", "I"},
		{"lackey", "", " o h,n \n", "LSMI"},
		{"lackey", "", "o h,n\n", "LSMI"},
		{"hex", "", "o\th\n", "rwlsiRWLSI"},
		{"hex", "", "h\n", ""},
		{"hex", "", "o h\n", "rwlsiRWLSI"},
		{"hex", "", "h o\n", "RW"},
		{"hex", "", "o h n\n", "lsrwLS"},
		{"hex", "", "h o n\n", "lsrw"},
		{"hex", "", "0xd 0xn 0xd 0xn\n", ""},
		{"hex", "", "h o\n", "DI"},
		{"", "", "o d\n", "RWI"},
		{"", "", "d\to\n", "rw"},
		{"lis", "", "d n 0 n\n", ""},
		{"refs", "", "d\n", ""},
		{"refs", "", "d, d,d d\n", ""},
		{"csv", "op,address,size\nr,1f,4\n", "o,h,n\n", "rwi0"},
		{"csv", "time;lbn;pid;op\n1;1;1;r\n", "d;d;1;o\n", "RW1"},
		{"csv", "time\taddr\tnote\n", "d\td\th\n", ""},
	}
}

func (f plainFile) draw(random *rand.Rand, lines int) string {
	var out strings.Builder
	for _, c := range strings.Repeat(f.line, lines) {
		switch c {
		case 'h':
			spellings := []string{"%x", "%X", "0x%x", "%08x", "%#016x"}
			fmt.Fprintf(&out, spellings[random.IntN(len(spellings))], random.Uint64()>>random.IntN(64))
		case 'd':
			fmt.Fprint(&out, random.Uint64N(1e16)>>random.IntN(54))
		case 'n':
			fmt.Fprint(&out, 1+random.IntN(20))
		case 'o':
			out.WriteByte(f.ops[random.IntN(len(f.ops))])
		default:
			out.WriteRune(c)
		}
	}
	return out.String()
}

func TestQuickReadersTakePlainLines(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, file := range plainFiles() {
		content := file.header + file.draw(random, 4000) // most are longer than the buffer
		require.ErrorIs(t, requireAgreement(t, content, file.format, 0).err, io.EOF, file)

		r, err := NewReader(strings.NewReader(content), "t", Options{Format: file.format})
		require.NoError(t, err)
		require.NoError(t, r.SetCache(1<<20, 64))
		counter := &carefulCounter{Decoder: r.decoder, QuickDecoder: r.decoder.(scan.QuickDecoder)}
		r.decoder = counter
		_, err = drain(r, 1000)
		require.NoError(t, err)
		assert.Less(t, 10*counter.records, int(r.Records()), file)
	}
}

type carefulCounter struct {
	record.Decoder
	scan.QuickDecoder
	records int
}

func (c *carefulCounter) Decode(into []record.Record) (int, error) {
	n, err := c.Decoder.Decode(into)
	c.records += n
	return n, err
}

// damage is what the tests put into a line.
func damage() []string {
	return append(strings.Split("\t\n\x00\x10\x19 ,;\"'#/`:@*.+-0149afgxGXLIlrw\x7f\u00a0é", ""),
		"", "\xb0", "\xe1", "0x", "0b", "//", " # ", "```", ".0", ",2E+11", "99999999", "00000000", "\n*\n")
}

// Every damage is tried at every place of a line. What a quick reader still
// takes goes into one file, which the careful parser must read alike.
func TestQuickReadersTakeOnlyRecords(t *testing.T) {
	random, into := rand.New(rand.NewPCG(9, 10)), make([]Access, 30)
	for _, file := range plainFiles() {
		content := []byte(file.header + file.draw(random, recordsPerStop))
		r, err := NewReader(bytes.NewReader(content), "t", Options{Format: file.format, Stream: "all"})
		require.NoError(t, err)
		require.NoError(t, r.SetCache(4096, 64))
		r.decodeBatch(recordsPerStop)
		d, ok := r.decoder.(*scan.LineDecoder)
		if !ok {
			continue
		}
		line := file.draw(random, 1)
		for at := range len(line) - 1 {
			for _, piece := range damage() {
				for _, rest := range []string{line[at:], line[at+1:]} {
					b := slices.Grow([]byte(line[:at]+piece+rest), scan.WindowBytes)
					length, _, _ := d.Quick(b, forFormats(into), &r.Filter)
					content = append(content, b[:length]...)
				}
			}
		}
		require.ErrorIs(t, requireAgreement(t, string(content), file.format, 0).err, io.EOF, file)
	}
}

func TestQuickReadersAgreeOnDamagedLines(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pieces := append(damage(), "\r")
	for _, file := range plainFiles() {
		for range rounds(50) {
			line := file.draw(random, 1)
			at := random.IntN(len(line))
			line = line[:at] + pieces[random.IntN(len(pieces))] + line[min(len(line), at+random.IntN(3)):]
			content := file.header + file.draw(random, recordsPerStop) + line + file.draw(random, random.IntN(2))
			requireAgreement(t, content, file.format, uint8(random.Uint32()))
		}
	}
}

func FuzzQuickReaders(f *testing.F) {
	random, files := rand.New(rand.NewPCG(5, 6)), plainFiles()
	for i, file := range files {
		f.Add(uint8(i), uint8(i), file.draw(random, 2))
	}
	f.Fuzz(func(t *testing.T, choice, setting uint8, rest string) {
		// The first lines are always read carefully.
		file := files[int(choice)%len(files)]
		content := file.header + file.draw(rand.New(rand.NewPCG(7, 8)), recordsPerStop) + rest
		requireAgreement(t, content, file.format, setting)
	})
}
