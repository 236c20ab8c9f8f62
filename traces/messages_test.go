package traces

import (
	"archive/tar"
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/traces/internal/formats"
)

func assertRefused(t *testing.T, content string, o Options, want string) {
	t.Helper()
	_, err := tryRead(content, o)
	if assert.ErrorContains(t, err, want, "%.60q", content) {
		assert.NotContains(t, err.Error(), "\n")
		assert.Less(t, len(err.Error()), 400)
	}
}

func TestBadFilesNameTheCause(t *testing.T) {
	champsim := champsimRecord(0x401000, [2]uint64{}, [4]uint64{0x10})
	for content, want := range map[string]string{
		"":                                  "t: found an empty file, expected a trace",
		"\n \n# nothing\n":                  "t: found no records",
		"==1== Lackey\n":                    "t: found no records",
		"op,address\n":                      "t:1: found a header and no records",
		"PK\x03\x04rest":                    "a zip archive",
		"\x7fELF\x02\x01":                   "a program",
		"#!/bin/sh\nls\n":                   "a program",
		"\x01\x02\x03\x04\xf0\x9a":          "t: found binary data",
		strings.Repeat("\x00", 192):         "t: found binary data",
		"garbage line here\nmore garbage\n": "reads as prose",
		"1,56,2a,512,42\n1,57,28,512,43\n":  "--csv-address N",
		"hello world\n":                     "reads as prose",
		"This is not a trace, it is a letter.\nIt has two lines.\n": `t:1: found "This is not a trace, ` +
			`it is a letter.", which reads as prose`,

		"0,303567,3584,7,w\n1,55590,3072,9,r\n":   "5 columns and no header, expected an address column",
		"128166372,hm,0,Read,383496192,512\n":     "6 columns and no header, expected an address column",
		"op,size\nr,4\nw,8\n":                     `found the columns "op", "size", expected an address column`,
		"version,time,op\n1,5633,2a\n1,5634,28\n": "expected an address column",
		"PUT 0x10\nGET 0x20\n":                    `t:1: found "PUT 0x10"`,

		"10\n1a\n2b\n": `t:2: found "1a", expected decimal block numbers, ` +
			"or else --format hex",
		"7.0\n1.0\n":       "a number with a decimal point",
		"12\u2009345\n6\n": "thousands separators",
		" L 10,16777217\n": "at most 16777216 bytes",

		"r 10\nr 1g\nw 20\n":   `t:2: found "r 1g", expected a hex address`,
		"r zzzz\nr 10\nw 20\n": `t:1: found "r zzzz"`,
		"r xyz\nw xyz\n":       `t:1: found "r xyz"`,
		"r 10\nr 20\nw": "t:3: found \"w\", expected a hex address of at most 64 bits, as " +
			"in \"r 1f40\" (the file ends inside this line",
		"0041f7a0 R\n0041f7":                "t:2: found \"0041f7\", expected an operation",
		"l 0x10 1\nl 0x2":                   "t:2: found \"l 0x2\", expected as many fields",
		"r 10 4\nr 20 4\nr 3":               "t:3: found \"r 3\", expected as many fields",
		"0 1f\n1 2f\n7 3f\n":                "t:3: found \"7 3f\", expected a label from 0 to 5",
		"1 1 0 0\n2 1 0 1\n3 1":             "t:3: found \"3 1\", expected four decimal numbers",
		" L 10,4\nhello\n S 20,4\n":         `t:2: found "hello"`,
		"==1== Lackey\n L 10,4\n L 1z0,4\n": `t:3: found "L 1z0,4"`,
		"1 2 A 3": `t:1: found "A", expected a decimal block number of at most 64 ` +
			`bits (numbers and names cannot be mixed)`,
		"A B\n3 C":                    `t:2: found "3", expected a name`,
		"1 -2 3":                      `t:1: found "-2"`,
		"1 2 * 3":                     `t:1: found "*"`,
		"1\n#N/A\n3\n":                `t:2: found "#N/A"`,
		"NaN\n2\n3\n":                 `t:1: found "NaN"`,
		"1\n2\n\x00\x00\x00\x00\n3\n": "t:3: found binary data",
		strings.Repeat("10\n", 400) + "1f": "t:401: found \"1f\", expected a decimal block number of at most " +
			"64 bits (for hex addresses, use --format hex)",

		"18446744073709551616": "too large for 64 bits",
		"r 10\nr 10000000000000000\n": `t:2: found "r 10000000000000000", ` +
			"expected a hex address of at most 64 bits",
		"0x1ffffffffffffffff\n":               "too large for 64 bits",
		" L ffffffffffffffff,2\n":             "t:1: found 0xffffffffffffffff with a size of 2, which runs past 2^64",
		"1 1 0 0\n18446744073709551615 2 0 1": "runs past 2^64",
		"1 1 0 0\n2 16777217 0 1\n":           "expected a count of 1 to 16777216",
		"1 1 0 0\n2 0 0 1\n":                  "expected a count of 1 to 16777216",
		" L 10,4\n L 10,16777217\n":           "at most 16777216 bytes",
		"A A " + strings.Repeat("x", 257):     "at most 256 bytes",

		"1.23E+11\n5\n":                        "scientific notation",
		"op,lbn\n28,5\n28,1.23E+11\n":          `t:3: found "1.23E+11", a number that a spreadsheet has rounded`,
		"0;1f\n0;2f\n0;1,23E+11\n":             "scientific notation",
		"\"230,027\",8,0,0\n\"1,842\",1,0,1\n": "thousands separators",
		"230\u00a0027\n5\n":                    "thousands separators",
		"op,lbn\n28,\"1,234\"\n":               "without separators",
		"op,lbn\n28,5\n28,1,234\n":             "t:3: found \"28,1,234\", expected 2 columns",
		"lbn,op,time\n5,28,1\n6,2":             "t:3: found \"6,2\", expected 3 columns",
		"op,lbn\n28,5\n35,6\n":                 `t:3: found "35", expected an operation in column 1`,
		"op,lbn\n28,\"5\n":                     "closing quote",
		"vaddr,paddr\n1,2\n": `t:1: found column 1 "vaddr" and column 2 "paddr", expected one ` +
			`address column: choose it with --csv-address`,
		"when,where\n11,2\n13,4\n": `t:1: found the columns "when", "where", expected an address column`,

		champsim + champsim[:10]: "t: record 2: found a partial record, " +
			"cut off after 10 bytes, expected 64 bytes",
		strings.Repeat(champsim, 9) + strings.Repeat("\xee", 64): "t: record 10: found the bytes eeee",
		oracleRecord(1, 2, -1) + oracleRecord(1, 2, -1)[:23]:     "t: record 2: found a partial record",
	} {
		assertRefused(t, content, Options{}, want)
	}
}

func TestGarbledLineIsFoundWhereverItIs(t *testing.T) {
	for _, file := range cleanTextFiles() {
		header, body := file.repeated()
		for _, before := range []string{file.content, header + body} {
			for _, after := range []string{"", body} {
				assertRefused(t, before+"@?!\n"+after, Options{},
					fmt.Sprintf(`t:%d: found "@?!"`, strings.Count(before, "\n")+1))
			}
		}
	}
}

func TestBadOptions(t *testing.T) {
	assertRefused(t, "1", Options{Format: "bin"}, "refs, hex, din, xdin, lackey, lis, csv, champsim, oracle-general")
	assertRefused(t, "1", Options{Stream: "both"}, "data, inst, all")
	assertRefused(t, "1", Options{Format: "din", CSVOp: "1"}, "for the csv format")
	assertRefused(t, "op,lbn\n28,5\n", Options{CSVAddress: "addr"},
		`found the columns "op", "lbn", expected the column "addr"`)
	assertRefused(t, "1,2\n", Options{CSVAddress: "3"}, "2 columns and no header")
	_, binaryFormats := formats.Names()
	for _, format := range binaryFormats {
		assertRefused(t, strings.Repeat("r 10\n", 192), Options{Format: format}, "t: record 1: ")
	}
}

func TestOpenRefuses(t *testing.T) {
	folder := t.TempDir()
	_, err := Open(folder, Options{})
	assert.EqualError(t, err, folder+": found a directory, expected a trace file")
	_, err = Open(filepath.Join(folder, "absent"), Options{})
	assert.ErrorContains(t, err, "absent: ")
	_, err = Open("sample:nope", Options{})
	assert.ErrorContains(t, err, "2dpr-1, 2dpr-2, 2dpr-3, belady, matmul, sort, hash")
}

func TestTarIsNeverReadAsRecords(t *testing.T) {
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	require.NoError(t, w.WriteHeader(&tar.Header{Name: "trace"}))
	require.NoError(t, w.Close())
	for _, format := range []string{"", "champsim"} {
		assertRefused(t, archive.String(), Options{Format: format}, "a tar archive")
		assertRefused(t, compress(t, "xz", archive.String()), Options{Format: format}, "a tar archive")
	}
}

func TestCutAndDamagedArchives(t *testing.T) {
	for _, method := range []string{"gzip", "zstd", "xz"} {
		packed := compress(t, method, "r 10\nw 20\n")
		for length := 6; length < len(packed); length++ {
			assertRefused(t, packed[:length], Options{}, method+" data that is cut off")
		}
		long := compress(t, method, strings.Repeat("r 10\nw 20\n", 50_000))
		assertRefused(t, long[:len(long)-5], Options{}, method+" data that is cut off")
		assertRefused(t, long[:len(long)-2]+"??", Options{}, "damaged "+method)
		assert.EqualValues(t, 4, mustRead(t, packed+packed, Options{}).records)
	}
}

func TestHugeWindowsAreRefused(t *testing.T) {
	const zstdWithGigabyteWindow = "\x28\xb5\x2f\xfd\x00\xa0\x09\x00\x00" + "1"
	assertRefused(t, zstdWithGigabyteWindow, Options{}, "window above 128 MiB")

	sound := compress(t, "xz", "1 2 3\n")
	greedy := []byte(sound)
	blockHeader := greedy[12:24]
	blockHeader[4] = 40 // a dictionary of 4 GiB
	binary.LittleEndian.PutUint32(blockHeader[8:], crc32.ChecksumIEEE(blockHeader[:8]))
	assertRefused(t, string(greedy), Options{}, "window above 128 MiB")
	assertRefused(t, sound+string(greedy), Options{}, "window above 128 MiB")
}
