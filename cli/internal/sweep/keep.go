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

// Adopt makes the folder this plan's, and tells why if it holds results that no
// longer serve. A dry run only tells.
func (f Folder) Adopt(plan *Plan, dryRun bool, tell func(format string, args ...any)) error {
	earlier, err := f.Load()
	switch {
	case errors.Is(err, errNoPlan), errors.Is(err, errDamaged):
		earlier = &Plan{}
	case err != nil:
		return err
	case earlier.Model != plan.Model:
		tell("the results in %s are from another build of the program, so they are not used", f)
	default:
		for _, trace := range plan.Traces {
			if slices.ContainsFunc(earlier.Traces, trace.replaces) {
				tell("%s has changed, so its results in %s are not used", trace.Name, f)
			}
		}
	}
	if dryRun {
		return nil
	}
	kept, err := f.keep(earlier, plan)
	if err != nil {
		return err
	}
	if kept != "" {
		tell("the earlier sweep is kept in %s", kept)
	}
	return f.savePlan(plan)
}

// keep sets the earlier plan aside with its results, as a sweep's folder inside
// f, before the next replaces it. A point's file does not name its trace, so
// without its plan it could never be merged again. It returns that folder,
// or "" if the next plan uses every result.
func (f Folder) keep(earlier, next *Plan) (Folder, error) {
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
	return kept, kept.write(planFile, earlier.loadedFrom)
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
	return other.write(name, content)
}
