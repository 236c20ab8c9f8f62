package sweep

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// fileVersion is the newest format of a sweep file. docs/sweep.md describes it.
// Every older one must still open: testdata holds one of each.
const fileVersion = 1

const maxFileBytes = 1 << 20

// ReadFile reads a sweep file. It returns the values of each key as they would
// be typed after a flag, and refuses a key that is not among the given ones.
func ReadFile(path string, keys []string) (map[string][]string, error) {
	document, err := readTOML(path)
	if err != nil {
		return nil, err
	}
	// The version comes first, since a newer file may well have new keys.
	switch version, isNumber := document["version"].(int64); {
	case version > fileVersion:
		return nil, tooNew(path, int(version), fileVersion)
	case document["version"] != nil && (!isNumber || version < 1):
		return nil, fmt.Errorf("%s: found version = %#v, expected version = %d", path, document["version"], fileVersion)
	}
	delete(document, "version")

	settings := map[string][]string{}
	for _, key := range slices.Sorted(maps.Keys(document)) {
		if !slices.Contains(keys, key) {
			known := strings.Join(keys, ", ")
			return nil, fmt.Errorf("%s: found the key %q, expected one of version, %s", path, key, known)
		}
		values, isList := document[key].([]any)
		if !isList {
			values = []any{document[key]}
		}
		if len(values) == 0 {
			return nil, fmt.Errorf("%s: found an empty list for %s, expected at least one value", path, key)
		}
		for _, value := range values {
			switch value := value.(type) {
			case string, int64, bool:
				settings[key] = append(settings[key], fmt.Sprint(value))
			case float64:
				settings[key] = append(settings[key], strconv.FormatFloat(value, 'f', -1, 64))
			default:
				return nil, fmt.Errorf("%s: found a table, a date or a nested list in %s, "+
					"expected text, a number, true, false or a list of them", path, key)
			}
		}
	}
	return settings, nil
}

func readTOML(path string) (document map[string]any, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it was only read
	// Windows editors add a byte-order mark, and may save as UTF-16.
	asUTF8 := transform.NewReader(file, unicode.BOMOverride(transform.Nop))
	content, err := io.ReadAll(io.LimitReader(asUTF8, maxFileBytes+1))
	switch {
	case err != nil:
		return nil, err
	case len(content) > maxFileBytes:
		return nil, fmt.Errorf("%s is past the limit of %d MiB for a sweep file", path, maxFileBytes>>20)
	case bytes.Contains(content, []byte{0}):
		return nil, fmt.Errorf("%s: found binary data, expected a sweep file in TOML, saved as UTF-8", path)
	}
	if err = toml.Unmarshal(content, &document); err == nil {
		return document, nil
	}
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := syntax.Position()
		path = fmt.Sprintf("%s:%d", path, line)
		// The library would name a byte of it, and the user cannot see the difference.
		lines := strings.Split(string(content), "\n")
		if line <= len(lines) && strings.ContainsAny(lines[line-1], "\u00a0“”‘’") {
			return nil, fmt.Errorf(`%s: found a no-break space or a curly quote, as web pages have, `+
				`expected a plain space or "`, path)
		}
	}
	cause := strings.TrimPrefix(err.Error(), "toml: ")
	return nil, fmt.Errorf(`%s: %s; expected TOML such as ways = [4, 8] or size = "4KiB..64KiB"`, path, cause)
}
