package source

import (
	"bytes"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// UTF32Mark starts a little-endian UTF-32 file.
const UTF32Mark = "\xff\xfe\x00\x00"

// ForeignFile names a kind of file that people mistake for a trace,
// or returns "".
func ForeignFile(first []byte) string {
	at := func(offset int, magic string) bool {
		return offset <= len(first) && bytes.HasPrefix(first[offset:], []byte(magic))
	}
	opening := bytes.ToLower(bytes.TrimSpace(first[:min(len(first), 64)]))
	switch {
	case at(257, "ustar\x00"), at(257, "ustar  \x00"):
		return "a tar archive (unpack it with tar -xf)"
	case at(0, "PK\x03\x04"), at(0, "PK\x05\x06"):
		return "a zip archive or a spreadsheet (unpack it with unzip, or save it as CSV)"
	case at(0, "\xd0\xcf\x11\xe0"):
		return "a spreadsheet or other Office file (save it as CSV)"
	case at(0, "7z\xbc\xaf\x27\x1c"), at(0, "Rar!\x1a\x07"):
		return "a 7z or RAR archive (unpack it with 7z x)"
	case at(0, "\x04\x22\x4d\x18"):
		return "an LZ4 file (unpack it with lz4 -dc)"
	case at(0, "\x1f\x9d\x90"):
		return "a .Z file (unpack it with gzip -dc)"
	case at(0, "\x5d\x00\x00") && at(5, "\xff\xff\xff\xff\xff\xff\xff\xff"):
		return "a .lzma file (unpack it with xz -dc)"
	case at(0, "gem5") && len(first) > 5 && first[5] == '\n':
		return "a gem5 trace in protobuf (make text of it with gem5's util/decode_packet_trace.py)"
	case at(0, "\x7fELF"), at(0, "\xcf\xfa\xed\xfe"), at(0, "\xca\xfe\xba\xbe"), at(0, "MZ\x90\x00"), at(0, "MZx\x00"),
		at(0, "#!/"):
		return "a program (record its accesses with valgrind --tool=lackey --trace-mem=yes)"
	case at(0, "%PDF-"), at(0, `{\rtf`):
		return "a PDF or RTF document"
	case at(0, "\x89PNG"), at(0, "\xff\xd8\xff\xe0"):
		return "a picture"
	case at(0, "version https://git-lfs"):
		return "a Git LFS pointer (fetch the file with git lfs pull)"
	case bytes.HasPrefix(opening, []byte("<!doctype html")), at(0, "<html"):
		return "a web page (download the raw file)"
	}
	return ""
}

// AsUTF8 converts text in a wider encoding. It reports false for binary data.
func AsUTF8(content io.Reader, first []byte) (io.Reader, bool) {
	if wide := wideEncoding(first); wide != nil {
		return wide.NewDecoder().Reader(content), true
	}
	// Only the start counts, so that damage further down gets its line number.
	start := first[:min(len(first), 256)]
	firstLine, _, _ := bytes.Cut(start, []byte("\n"))
	controls := CountControls(start)
	return content, controls < 4 ||
		(len(firstLine) > 0 && CountControls(firstLine) == 0 && slices.Max(firstLine) < utf8.RuneSelf)
}

func wideEncoding(first []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(first, []byte(UTF32Mark)), bytes.HasPrefix(first, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case bytes.HasPrefix(first, []byte("\xff\xfe")), bytes.HasPrefix(first, []byte("\xfe\xff")), isWideASCII(first, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case isWideASCII(first, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// isWideASCII recognises UTF-16 that has no byte-order mark: a character at
// offset low of every pair, and a zero beside it.
func isWideASCII(first []byte, low int) bool {
	for i := 0; i+1 < min(len(first), 64); i += 2 {
		if isControl(first[i+low]) || first[i+1-low] != 0 {
			return false
		}
	}
	return len(first) >= 2
}

func isControl(c byte) bool { return c < ' ' && (c < '\t' || c > '\r') && c != '\x1b' }

// CountControls counts the bytes that no text has.
func CountControls(b []byte) int {
	n := 0
	for _, c := range b {
		if isControl(c) {
			n++
		}
	}
	return n
}
