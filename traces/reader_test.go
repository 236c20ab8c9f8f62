package traces

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryFormatPlainAndCompressed(t *testing.T) {
	for _, file := range cleanFiles() {
		t.Run(file.name, func(t *testing.T) {
			file.check(t, file.content, "")
			file.check(t, file.content, file.format)
			for _, method := range []string{"gzip", "zstd", "xz"} {
				file.check(t, compress(t, method, file.content), "")
			}
		})
	}
}

func TestPipeThatGivesOneByteAtATime(t *testing.T) {
	content := strings.Repeat("r 10\r\nw 20\r\n", 20_000)
	for _, packed := range []string{content, compress(t, "xz", content), compress(t, "gzip", content)} {
		r, err := NewReader(iotest.OneByteReader(strings.NewReader(packed)), "pipe", Options{})
		require.NoError(t, err)
		accesses, err := drain(r, 4096)
		require.NoError(t, err)
		assert.Len(t, accesses, 40_000)
		read, total := r.Progress()
		assert.Equal(t, []int64{int64(len(packed)), 0}, []int64{read, total})
	}
}

func TestOpenFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "trace")
	require.NoError(t, os.WriteFile(path, []byte("r 10\n"), 0o600))
	r, err := Open(path, Options{})
	require.NoError(t, err)
	assert.Equal(t, path, r.Name())
	read, total := r.Progress()
	assert.Equal(t, []int64{5, 5}, []int64{read, total})
	require.NoError(t, r.Close())
	require.NoError(t, r.Close())
	_, err = r.Read(make([]Access, 1))
	assert.ErrorContains(t, err, "closed")
}

func TestStreams(t *testing.T) {
	const content = "2 10\n0 2a\n1 30\n"
	for stream, want := range map[string]string{"": "0x2a w0x30", "data": "0x2a w0x30", "inst": "0x10",
		"all": "0x10 0x2a w0x30"} {
		got := mustRead(t, content, Options{Stream: stream})
		assert.Equal(t, want, got.accesses)
		assert.EqualValues(t, 3, got.records)
	}
	assert.Contains(t, mustRead(t, "r 1f\n", Options{Stream: "inst"}).notes, "nothing reaches the cache")
}

func TestAddressesKeepAll64Bits(t *testing.T) {
	got := mustRead(t, "0xf\n0x10000000f\n0x0\n0xffffffffffffffff\n0x000000000000000001\n", Options{})
	assert.Equal(t, "0xf 0x10000000f 0x0 0xffffffffffffffff 0x1", got.accesses)
	assert.Equal(t, "18446744073709551615 0", mustRead(t, "18446744073709551615 0", Options{}).accesses)
	assert.Equal(t, "0xffffffffffffffbf 0xffffffffffffffc0", mustRead(t, " L ffffffffffffffbf,65", Options{}).accesses)
}

func TestAddressTooWideForTheCache(t *testing.T) {
	for content, want := range map[string]string{
		"r f\nr 10000000f\n": "t:2: found 0x10000000f, which needs 33 bits, " +
			"expected an address that fits --addr-bits 32",
		" L f,1\n L ffffffff,2\n": "t:2: found 0xffffffff with a size of 2, which needs 33 bits, expected an " +
			"address that fits --addr-bits 32",
	} {
		r, err := NewReader(strings.NewReader(content), "t", Options{})
		require.NoError(t, err)
		require.NoError(t, r.SetCache(64, 32))
		accesses, err := drain(r, 10)
		assert.Equal(t, []Access{{Address: 0xf}}, accesses)
		require.EqualError(t, err, want)
		_, again := r.Read(make([]Access, 1))
		assert.Equal(t, err, again)
	}
}

func TestRecordsBecomeOneAccessALine(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range rounds(50) {
		line := uint64(1) << random.IntN(9)
		var content strings.Builder
		var want []Access
		records := 1 + random.IntN(30)
		for range records {
			address := random.Uint64N(math.MaxUint64-1000) >> random.IntN(64)
			size := 1 + random.Uint64N(300)>>random.IntN(7)
			letter := []string{"L", "S", "M"}[random.IntN(3)]
			fmt.Fprintf(&content, " %s %08x,%d\n", letter, address, size)
			for _, isWrite := range map[string][]bool{"L": {false}, "S": {true}, "M": {false, true}}[letter] {
				for b := address; b < address+size; b++ {
					if b == address || b%line == 0 {
						want = append(want, Access{Address: b, Write: isWrite})
					}
				}
			}
		}
		r, err := NewReader(strings.NewReader(content.String()), "t", Options{Format: "lackey"})
		require.NoError(t, err)
		require.NoError(t, r.SetCache(int(line), 64))
		got, err := drain(r, 1+random.IntN(9))
		require.NoError(t, err)
		require.Equal(t, want, got)
		require.EqualValues(t, records, r.Records())
	}
}

func TestSetCacheRefuses(t *testing.T) {
	r, err := Refs("A B")
	require.NoError(t, err)
	assert.ErrorContains(t, r.SetCache(64, 64), "--line 1")
	assert.ErrorContains(t, r.SetCache(3, 64), "power of two")
	assert.ErrorContains(t, r.SetCache(1, 65), "1 to 64")
	_, err = drain(r, 1)
	require.NoError(t, err)
	assert.ErrorContains(t, r.SetCache(1, 64), "after Read")
}

func TestRefsIsAlwaysAReferenceString(t *testing.T) {
	for text, want := range map[string]string{
		"{32,40,25}": "32 40 25", "r w r": "r w r", "0 10\n1 20": "0 10 1 20",
		"the cat; the hat": "the cat the hat", "é 页 é": "é 页 é",
	} {
		r, err := Refs(text)
		require.NoError(t, err)
		accesses, err := drain(r, 2)
		require.NoError(t, err)
		assert.Equal(t, want, spell(r, accesses))
		assert.True(t, r.BlockNumbers())
	}
	_, err := Refs(" ")
	assert.EqualError(t, err, "--refs: found no records, expected at least one")
}

func TestLabelAndProgressWhileReading(t *testing.T) {
	var content strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&content, "n%d ", i)
	}
	r, err := Refs(content.String())
	require.NoError(t, err)
	var watcher sync.WaitGroup
	watcher.Go(func() {
		for i := range uint64(20_000) {
			r.Label(i)
			r.Progress()
		}
	})
	_, err = drain(r, 100)
	watcher.Wait()
	require.NoError(t, err)
	assert.Equal(t, "n19999", r.Label(19_999))
}

// endless repeats a pattern without holding more than one copy.
type endless struct {
	pattern string
	at      int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.pattern[e.at:])
	e.at = (e.at + n) % len(e.pattern)
	return n, nil
}

func TestFiftyMegabytesOnOneLine(t *testing.T) {
	const size = 50_000_000
	from := io.LimitReader(&endless{pattern: strings.Repeat("123456789,", 1000)}, size)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r, err := NewReader(from, "t", Options{})
	require.NoError(t, err)
	into := make([]Access, 4096)
	for err == nil {
		_, err = r.Read(into)
	}
	runtime.ReadMemStats(&after)
	require.ErrorIs(t, err, io.EOF)
	assert.EqualValues(t, size/10, r.Records())
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(4<<20))
}

func TestEndlessTokenIsRefusedAtOnce(t *testing.T) {
	for _, start := range []string{"", "1 2 ", "A B ", "r 10\nr 20\nr "} {
		r, err := NewReader(io.MultiReader(strings.NewReader(start), &endless{pattern: "1111"}), "t", Options{})
		if err == nil {
			_, err = drain(r, 10)
		}
		assert.ErrorContains(t, err, "too long", start)
	}
}

// repeated returns a long trace in the style of a clean file.
func (f cleanFile) repeated() (header, body string) {
	body = f.content
	if f.format == "csv" {
		at := strings.Index(body, "\n") + 1
		header, body = body[:at], body[at:]
	}
	return header, strings.Repeat(body, 1000)
}

func (f cleanFile) openEndless(t testing.TB) *Reader {
	header, body := f.repeated()
	// or spc would be read to its end
	r, err := NewReader(io.MultiReader(strings.NewReader(header), &endless{pattern: body}), "t",
		Options{Stream: "all", CSVProcess: "none"})
	require.NoError(t, err)
	require.Equal(t, f.format, r.Format())
	if !r.Names() {
		require.NoError(t, r.SetCache(64, 64))
	}
	return r
}

func TestReadDoesNotAllocate(t *testing.T) {
	for _, file := range cleanFiles() {
		r, into := file.openEndless(t), make([]Access, 20_000)
		assert.Zero(t, testing.AllocsPerRun(5, func() {
			if _, err := r.Read(into); err != nil {
				t.Fatal(err)
			}
		}), file.name)
	}
}
