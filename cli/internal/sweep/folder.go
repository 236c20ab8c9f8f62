package sweep

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/tb"
)

// folderVersion is the newest format of a folder. docs/sweep.md describes it.
// Every older one must still open: testdata holds one of each.
const folderVersion = 1

const (
	formatName = "wayout sweep"
	planFile   = "sweep.json"
	pointsDir  = "points"
	earlierDir = "earlier"
	failedDir  = "failed" // apart, so that one task's failure never replaces another's result
)

// Folder is the path where a sweep is stored. It needs no locks, since a file
// appears whole or not at all, and two writers of a point write the same.
type Folder string

// Outcome is what became of a point: one of Result, Impossible and Failed.
type Outcome struct {
	Result     *tb.Result `json:"result,omitempty"`
	Notes      []string   `json:"notes,omitempty"`
	Impossible string     `json:"impossible,omitempty"` // this showed only when its cache was built
	Failed     string     `json:"failed,omitempty"`
	Mismatch   bool       `json:"mismatch,omitempty"` // it failed against the golden model
}

func (o Outcome) settled() bool { return o.Result != nil || o.Impossible != "" }

type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type storedPlan struct {
	header
	*Plan
}

type storedOutcome struct {
	Version int    `json:"version"`
	Key     string `json:"key"`
	Outcome
}

// Path returns the path of something in the folder.
func (f Folder) Path(names ...string) string {
	return filepath.Join(append([]string{string(f)}, names...)...)
}

var (
	errNoPlan  = errors.New("expected the folder of a `wayout sweep -o`")
	errDamaged = errors.New("it is damaged; run the sweep's own command again, which keeps the finished points")
)

// Load reads the plan.
func (f Folder) Load() (*Plan, error) {
	path := f.Path(planFile)
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("found no %s in %q, %w", planFile, f, errNoPlan)
	} else if err != nil {
		return nil, err
	}
	var h header
	stored := storedPlan{Plan: &Plan{}}
	_, noPoints := os.Stat(f.Path(pointsDir))
	switch unreadable := json.Unmarshal(content, &h); {
	case h.Format != formatName && (unreadable == nil || noPoints != nil):
		return nil, fmt.Errorf("found that %s is another program's file, expected a sweep's plan or none", path)
	case h.Version > folderVersion:
		return nil, tooNew(path, h.Version, folderVersion)
	case h.Version < 1 || json.Unmarshal(content, &stored) != nil || !stored.sound():
		return nil, fmt.Errorf("cannot read %s: %w", path, errDamaged)
	}
	stored.loadedFrom = content
	return stored.Plan, nil
}

func tooNew(path string, found, newest int) error {
	return fmt.Errorf("%s: found format version %d, expected at most %d; it needs a newer wayout", path, found, newest)
}

func (p *Plan) sound() bool {
	badPoint := func(point Point) bool {
		key, err := hex.DecodeString(point.Key) // it becomes a file's name
		return point.Impossible == "" && (err != nil || len(key) != keyBytes)
	}
	badTrace := func(t Trace) bool { return len(t.Inputs) == 0 || slices.Contains(t.Inputs, nil) }
	hasEachPoint := len(p.Points) > 0 && len(p.Points) == len(p.Traces)*len(p.Designs)
	return hasEachPoint && slices.Contains(measures(), p.Goal.Cost) &&
		!slices.ContainsFunc(p.Points, badPoint) && !slices.ContainsFunc(p.Traces, badTrace)
}

// savePlan replaces the plan. The outcomes of earlier plans stay, and serve any point with the same key.
func (f Folder) savePlan(plan *Plan) error {
	content, err := json.MarshalIndent(storedPlan{header{formatName, folderVersion}, plan}, "", " ")
	if err != nil {
		return err
	}
	return f.write(planFile, append(content, '\n'))
}

// SaveTables stores the tables and plots of a complete sweep.
func (f Folder) SaveTables(r *Report) error {
	asJSON, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	front, _ := r.FrontChart("svg") // a sweep may have nothing to plot
	sizes, _ := r.SizeChart("svg")
	return cmp.Or(
		f.write("results.csv", []byte(r.PointsTable().CSV())),
		f.write("means.csv", []byte(r.MeansTable().CSV())),
		f.write("results.json", append(asJSON, '\n')),
		f.write("front.svg", front),
		f.write("sizes.svg", sizes),
	)
}

// Outcomes returns what is stored for the given points, in a slice as long as
// the plan's Points. A file that is not whole counts as missing.
func (f Folder) Outcomes(plan *Plan, points []int) ([]Outcome, error) {
	outcomes := make([]Outcome, len(plan.Points))
	for _, point := range points {
		for _, dir := range []string{pointsDir, failedDir} {
			key := plan.Points[point].Key
			path := f.Path(dir, key+".json")
			content, err := os.ReadFile(path)
			if err != nil && !errors.Is(err, fs.ErrNotExist) {
				return nil, err
			}
			var stored storedOutcome
			err = json.Unmarshal(content, &stored)
			if stored.Version > folderVersion {
				return nil, tooNew(path, stored.Version, folderVersion)
			}
			if err == nil && stored.Key == key {
				outcomes[point] = stored.Outcome
				break
			}
		}
	}
	return outcomes, nil
}

// Report reads the results off the folder alone. A cost or a budget replaces the plan's own.
func (f Folder) Report(cost, budget string) (*Report, error) {
	plan, err := f.Load()
	if err != nil {
		return nil, err
	}
	if plan.Goal, err = plan.Goal.With(cost, budget); err != nil {
		return nil, err
	}
	outcomes, err := f.Outcomes(plan, plan.Part(Shard{}))
	if err != nil {
		return nil, err
	}
	return NewReport(plan, outcomes), nil
}

// Unused counts the stored results that belong to no point of the plan.
func (f Folder) Unused(plan *Plan) (count int) {
	used := plan.keys()
	entries, _ := os.ReadDir(f.Path(pointsDir)) // Outcomes has reported any trouble
	for _, entry := range entries {
		if key, ok := strings.CutSuffix(entry.Name(), ".json"); ok && !used[key] {
			count++
		}
	}
	return count
}

func (f Folder) store(key string, outcome Outcome) error {
	content, err := json.Marshal(storedOutcome{folderVersion, key, outcome})
	if err != nil {
		return err
	}
	failure := filepath.Join(failedDir, key+".json")
	if !outcome.settled() {
		return f.write(failure, append(content, '\n'))
	}
	if err = f.write(pointFile(key), append(content, '\n')); err == nil {
		_ = os.Remove(f.Path(failure)) // there is seldom one, and the result wins over it
	}
	return err
}

// write puts a file in the folder, unless it is there already: so a finished
// sweep can be read again on a full disk. No content removes the file.
func (f Folder) write(name string, content []byte) error {
	if content == nil {
		if err := os.Remove(f.Path(name)); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	}
	if old, err := os.ReadFile(f.Path(name)); err == nil && bytes.Equal(old, content) {
		return nil
	}
	return output.Replace(f.Path(name), bytes.NewReader(content), 0o666)
}
