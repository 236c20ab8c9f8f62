package sweep

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Keep sets the earlier plan aside with its results, as a sweep's folder inside
// f, before the next replaces it. A point's file does not name its trace, so
// without its plan it could never be merged again. Keep returns that folder,
// or "" if the next plan uses every result.
func (f Folder) Keep(earlier, next *Plan) (Folder, error) {
	var stored []string
	for key := range earlier.keys() {
		if _, err := os.Stat(f.Path(pointFile(key))); !errors.Is(err, fs.ErrNotExist) {
			stored = append(stored, key)
		}
	}
	used := next.keys()
	if !slices.ContainsFunc(stored, func(key string) bool { return !used[key] }) {
		return "", nil
	}
	// Named by the content, so that shards that start together all do the same.
	sum := sha256.Sum256(earlier.loadedFrom)
	kept := Folder(f.Path(earlierDir, fmt.Sprintf("%x", sum[:6])))
	if err := os.MkdirAll(kept.Path(pointsDir), 0o777); err != nil {
		return "", err
	}
	for _, key := range stored {
		if err := f.share(pointFile(key), kept); err != nil {
			return "", err
		}
	}
	return kept, kept.Write(planFile, earlier.loadedFrom)
}

func pointFile(key string) string { return filepath.Join(pointsDir, key+".json") }

// share gives another folder a file too: as a hard link, or else as a copy.
func (f Folder) share(name string, other Folder) error {
	if os.Link(f.Path(name), other.Path(name)) == nil {
		return nil
	}
	content, err := os.ReadFile(f.Path(name))
	if err != nil {
		return err
	}
	return other.Write(name, content)
}
