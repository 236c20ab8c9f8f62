package traces

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"github.com/wayout/wayout/internal/testenv"
)

// rounds is how often a seeded test repeats: more in the long run.
func rounds(usual int) int {
	if testenv.Long() {
		return 10 * usual
	}
	return usual
}

// result is all that a reader says about a trace.
type result struct {
	format   string
	accesses string // as in "0x10 w0x20"
	records  uint64
	notes    string
}

func drain(r *Reader, batch int) ([]Access, error) {
	var accesses []Access
	into := make([]Access, batch)
	for {
		n, err := r.Read(into)
		accesses = append(accesses, into[:n]...)
		if errors.Is(err, io.EOF) {
			return accesses, nil
		}
		if err != nil {
			return accesses, err
		}
	}
}

func spell(r *Reader, accesses []Access) string {
	labels := make([]string, len(accesses))
	for i, access := range accesses {
		labels[i] = r.Label(access.Address)
		if access.Write {
			labels[i] = "w" + labels[i]
		}
	}
	return strings.Join(labels, " ")
}

// tryRead reads content as the file "t", for a cache with 64-byte lines, or of blocks.
func tryRead(content string, o Options) (result, error) {
	r, err := NewReader(strings.NewReader(content), "t", o)
	if err != nil {
		return result{}, err
	}
	if !r.BlockNumbers() {
		if err := r.SetCache(64, 64-r.processBits); err != nil {
			return result{}, err
		}
	}
	accesses, err := drain(r, 100)
	return result{r.Format(), spell(r, accesses), r.Records(), strings.Join(r.Notes(), "\n")}, errors.Join(err,
		r.Close())
}

func mustRead(t *testing.T, content string, o Options) result {
	t.Helper()
	got, err := tryRead(content, o)
	require.NoError(t, err)
	return got
}

func compress(t testing.TB, method, content string) string {
	t.Helper()
	var packed bytes.Buffer
	var w io.WriteCloser
	var err error
	switch method {
	case "gzip":
		w = gzip.NewWriter(&packed)
	case "zstd":
		w, err = zstd.NewWriter(&packed, zstd.WithEncoderConcurrency(1))
	case "xz":
		w, err = xz.WriterConfig{DictCap: 1 << 16}.NewWriter(&packed)
	}
	require.NoError(t, err)
	_, err = io.WriteString(w, content)
	require.NoError(t, errors.Join(err, w.Close()))
	return packed.String()
}

func champsimRecord(ip uint64, stores [2]uint64, loads [4]uint64) string {
	b := binary.LittleEndian.AppendUint64(nil, ip)
	b = append(b, 1, 0, 26, 0, 6, 25, 0, 0)
	for _, address := range append(stores[:], loads[:]...) {
		b = binary.LittleEndian.AppendUint64(b, address)
	}
	return string(b)
}

// cloudSuiteRecord has its store and its load in the last of their four places.
func cloudSuiteRecord(ip, store, load uint64) string {
	b := make([]byte, 96)
	for offset, value := range map[int]uint64{0: ip, 48: store, 80: load} {
		binary.LittleEndian.PutUint64(b[offset:], value)
	}
	return string(b)
}

func oracleRecord(time uint32, id uint64, next int64) string {
	b := binary.LittleEndian.AppendUint32(nil, time)
	b = binary.LittleEndian.AppendUint64(b, id)
	b = binary.LittleEndian.AppendUint32(b, 512)
	return string(binary.LittleEndian.AppendUint64(b, uint64(next)))
}

// cleanFile is a small trace, with what it must give for the stream "all".
type cleanFile struct {
	name, format, content, accesses string
	records                         uint64
}

func cleanTextFiles() []cleanFile {
	return []cleanFile{
		{"refs", "refs", "7 0 1 2 0\n3 0 40\n", "7 0 1 2 0 3 0 40", 8},
		{"refs one a line", "refs", "12\n4500\n*\n12\n", "12 4500 12", 3},
		{"names", "refs", "A B C A\nD B\n", "A B C A D B", 6},
		{"hex", "hex", "r ffe04540\nw 1f40\ni 10\n", "0xffe04540 w0x1f40 0x10", 3},
		{"hex, operation last", "hex", "0041f7a0 R\n13f5e2c0 W\n", "0x41f7a0 w0x13f5e2c0", 2},
		{"hex with a count", "hex", "l 0x1fffff3f 9\ns 0x20 100\n", "0x1fffff3f w0x20", 2},
		{"hex with 0x", "hex", "0x10\n0x1f40\n", "0x10 0x1f40", 2},
		{"bare hex", "hex", "a54f\n1000\n20\n", "0xa54f 0x1000 0x20", 3},
		{"din", "din", "2 408ed4\n0 10\n1 7ffd8c7c\n3 3e8\n4 0\n", "0x408ed4 0x10 w0x7ffd8c7c 0x3e8", 5},
		{"xdin", "xdin", "i 130 4\nr ff2f80 4\nw 31 10\nm 8 4\nv 0 0\n", "0x130 0xff2f80 w0x31 w0x40 0x8", 5},
		{"lackey", "lackey", "I  004005b6,5\n L 7ff000398,8\n M 3e,4\n S 30,16\n",
			"0x4005b6 0x7ff000398 0x3e 0x40 w0x3e w0x40 w0x30", 4},
		{"lis", "lis", "230027 3 0 0\n5 1 0 1\n", "230027 230028 230029 5", 2},
		{"csv of blocks", "csv", "time,op,size,lbn\n1,28,512,42932745\n2,2a,512,7\n", "42932745 w7", 2},
		{"csv of bytes", "csv", "address,type,size\n0x3e,read,4\n0x1000,write,8\n", "0x3e 0x40 w0x1000", 2},
		{"data or instruction", "hex", "0x1044 D\n0x400000 I\n", "0x1044 0x400000", 2},
		{"binary", "hex", "0b00011100\n0b10111000\n", "0x1c 0xb8", 2},
		{"pin", "pin", "0x401a2b: R 0x7ffc1f40\n0x401a2f: W 0x3e\n", "0x7ffc1f40 w0x3e", 2},
		{"pin with sizes", "pin", "0x401a2b: R 0x30 16 0x2a\n0x401a2f: W 0x3e 4\n", "0x30 w0x3e w0x40", 2},
		{"drcachesim", "drcachesim", "9 2: W0.T7 ifetch 3 byte(s) @ 0x40003e 48 89 e7 mov\n10 2: W0.T7 write 8 " +
			"byte(s) @ 0x1f40 by PC 0x40003e\n",
			"0x40003e 0x400040 w0x1f40", 2},
		{"gem5", "gem5", "6,w,62,4,0,1000,4198955\n6,r,8000,8,256,1000\n", "w0x3e w0x40 0x1f40", 2},
		{"msr", "msr", "128166000000000000,web,0,Read,8192,128,1200\n128166000000000100,web,0,Write,64,64,9\n",
			"0x2000 0x2040 w0x40", 2},
		{"spc", "spc", "0,16,128,r,0.015\n0,1,64,W,0.5\n", "0x2000 0x2040 w0x200", 2},
		{"readmemh", "readmemh", "@0 0000_1f40 10\n@4 00000020\n", "0x1f40 0x10 0x20", 3},
	}
}

func cleanFiles() []cleanFile {
	champsim := champsimRecord(0x401000, [2]uint64{0x50, 0}, [4]uint64{0x10, 0, 0x20, 0}) +
		champsimRecord(0x401004, [2]uint64{}, [4]uint64{})
	oracle := oracleRecord(1, 42, 3) + oracleRecord(1, 1<<63, -1) + oracleRecord(2, 42, -1)
	return append(cleanTextFiles(),
		cleanFile{"spike", "spike",
			"core   0: 3 0x80000010 (0x00f72023) x5  0x00000001 mem 0x00001f40 mem 0x0000003e 0x0000002a\n",
			"0x80000010 0x1f40 w0x3e w0x40", 1},
		cleanFile{"dramsim", "dramsim", "0x1F40 READ 30\n0x3E P_MEM_WR 47\n", "0x1f40 w0x3e", 2},
		cleanFile{"cloudsuite", "champsim-cloudsuite",
			cloudSuiteRecord(0x401000, 0x50, 0x10) + cloudSuiteRecord(0x401004, 0, 0),
			"0x401000 0x10 w0x50 0x401004", 2},
		cleanFile{"champsim", "champsim", champsim, "0x401000 0x10 0x20 w0x50 0x401004", 2},
		cleanFile{"oracle-general", "oracle-general", oracle, "42 9223372036854775808 42", 3})
}

func (f cleanFile) check(t *testing.T, content, format string) result {
	t.Helper()
	got := mustRead(t, content, Options{Format: format, Stream: "all"})
	require.Equal(t, result{f.format, f.accesses, f.records, got.notes}, got)
	return got
}
