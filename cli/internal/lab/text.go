package lab

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	maxFileBytes  = 256 << 10 // of any file in a student's folder
	maxClassBytes = 8 << 20   // of a list of names, or a roster
)

// readText reads a file that a student may have replaced by anything. It
// follows no link, which could lead to another's answers, and opens no pipe.
func readText(path string) (string, error) {
	info, err := os.Lstat(path)
	if err == nil && !info.Mode().IsRegular() {
		return "", errors.New("found a link, folder or device, expected a plain file")
	}
	return readFile(path, maxFileBytes)
}

func readFile(path string, limit int) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", withoutPath(err)
	}
	defer f.Close() //nolint:errcheck // it was only read
	text, _, err := decode(f, limit)
	return text, err
}

func withoutPath(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fs.ErrNotExist
	}
	if cause := errors.Unwrap(err); cause != nil {
		return cause
	}
	return err
}

// decode gives UTF-8 with \n for text as editors and spreadsheets save it.
// Text that is not Unicode is guessed to be Windows-1252.
func decode(from io.Reader, limit int) (text string, guessed bool, err error) {
	raw, err := io.ReadAll(io.LimitReader(from, int64(limit)+1))
	if err != nil {
		return "", false, withoutPath(err)
	}
	if len(raw) > limit {
		return "", false, fmt.Errorf("it is past the limit of %d KiB", limit>>10)
	}
	starts := func(prefix string) bool { return bytes.HasPrefix(raw, []byte(prefix)) }
	switch {
	case starts("PK\x03\x04") || starts("\xd0\xcf\x11\xe0") || starts("%PDF") || starts(`{\rtf`):
		return "", false, errors.New("found a word processor's or spreadsheet's own format, " +
			"expected plain text; save it as text or CSV")
	case starts("\xff\xfe\x00\x00") || starts("\x00\x00\xfe\xff"):
		raw, err = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Bytes(raw)
	case starts("\xff\xfe") || len(raw) > 1 && raw[0] != 0 && raw[1] == 0:
		raw, err = utf.UTF16(utf.LittleEndian, utf.UseBOM).NewDecoder().Bytes(raw)
	case starts("\xfe\xff") || len(raw) > 1 && raw[0] == 0 && raw[1] != 0:
		raw, err = utf.UTF16(utf.BigEndian, utf.UseBOM).NewDecoder().Bytes(raw)
	case !utf8.Valid(raw):
		guessed = true
		raw, err = charmap.Windows1252.NewDecoder().Bytes(bytes.TrimPrefix(raw, []byte("\ufeff")))
	}
	if err != nil || bytes.IndexByte(raw, 0) >= 0 {
		return "", false, errors.New("found binary data, expected plain text")
	}
	tidy := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\x1a", "", "\u00a0", " ")
	return tidy.Replace(string(raw)), guessed, nil
}

// oneLine makes anybody's text safe to show: no line ends, and nothing that a
// terminal would obey.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(c rune) bool {
		return unicode.IsSpace(c) || unicode.In(c, unicode.Cc, unicode.Bidi_Control)
	}), " ")
}

// clip is oneLine, and at most so many characters.
func clip(text string, most int) string {
	line := []rune(oneLine(text))
	if len(line) > most {
		return string(line[:most-1]) + "…"
	}
	return string(line)
}

// Wrap breaks text into lines that start with the prefix.
func Wrap(prefix, text string) string {
	const width = 78
	var done string
	line := prefix
	for word := range strings.FieldsSeq(text) {
		if line != prefix && utf8.RuneCountInString(line+word) > width {
			done, line = done+strings.TrimRight(line, " ")+"\n", prefix
		}
		line += word + " "
	}
	return done + strings.TrimRight(line, " ") + "\n"
}
