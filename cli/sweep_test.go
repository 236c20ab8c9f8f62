package cli_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

type sweepJSON struct {
	Points, Means []map[string]any
}

// writeSweepTrace writes a short trace of reads and writes, some of which cross lines.
func writeSweepTrace(t *testing.T, path string, records int) string {
	var text strings.Builder
	for i := range records {
		fmt.Fprintf(&text, "%c %x 8\n", "rrw"[i%3], i*i*52%4093)
	}
	require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o666))
	return path
}

// sweepTables returns what a finished sweep leaves in its folder.
func sweepTables(t *testing.T, folder string) map[string]string {
	tables := map[string]string{}
	for _, name := range []string{"results.csv", "means.csv", "results.json", "front.svg", "sizes.svg"} {
		content, err := os.ReadFile(filepath.Join(folder, name))
		require.NoError(t, err)
		tables[name] = string(content)
	}
	return tables
}

func TestEachRowOfASweepIsARun(t *testing.T) {
	trace := writeSweepTrace(t, filepath.Join(t.TempDir(), "trace"), 600)
	for _, c := range []struct {
		shared, swept string
		rows          int
	}{
		{"", "sample:2dpr-1 -p 2dpr:rbits=1..2 -p opt --ways 3,4,65", 14},
		{
			"--sets 2 --classify --no-write-allocate --l2-size 1KiB",
			"--line 16..32 --write back,through --l2-policy fifo,opt", 8,
		},
		{"--sets 4 --verify --addr-bits 20", "-p clock --mem-latency 1,30 --prefetch none,next-line:degree=2", 4},
	} {
		shared := strings.Fields(c.shared)
		sweep := slices.Concat([]string{"sweep", trace}, shared, strings.Fields(c.swept))
		rows := wayoutJSON[sweepJSON](t, sweep...).Points
		require.Len(t, rows, c.rows)
		for _, row := range rows {
			args := append([]string{"run", row["trace"].(string)}, shared...)
			for _, flag := range []string{"policy", "sets", "ways", "line"} {
				args = append(args, fmt.Sprint("--", flag, "=", row[flag]))
			}
			settings, _ := row["settings"].(map[string]any)
			for flag, value := range settings {
				args = append(args, fmt.Sprint("--", flag, "=", value))
			}
			for _, own := range []string{"trace", "pareto", "settings"} {
				delete(row, own)
			}
			require.Equal(t, wayoutJSON[map[string]any](t, args...), row, args)
		}
	}
}

func TestASweepRunsProcessesAsRunDoes(t *testing.T) {
	args := []string{"sample:2dpr-1", "sample:2dpr-2", "--quantum", "5", "-p", "lru-local"}
	row := wayoutJSON[sweepJSON](t, append([]string{"sweep"}, args...)...).Points[0]
	require.Subset(t, row, wayoutJSON[map[string]any](t, append([]string{"run"}, args...)...))
	require.Len(t, row["processes"], 2)
}

func TestShardedAndLocalSweepsAreIdentical(t *testing.T) {
	folder := t.TempDir()
	local, sharded := filepath.Join(folder, "local"), filepath.Join(folder, "sharded")
	sweep := []string{"sweep", writeSweepTrace(t, filepath.Join(folder, "trace"), 600), "sample:belady",
		"-p", "plru,opt,2dpr:rbits=1..2", "--ways", "2,4", "--sets", "1..2", "--line", "2", "--budget", "20"}
	unstored := wayout(t, append(sweep, "--json")...)
	text := wayout(t, append(sweep, "-o", local, "--jobs", "1", "--memory", "1")...)
	var rows int
	for _, shard := range []string{"3/3", "1/3", "2/3"} {
		rows += len(wayoutJSON[sweepJSON](t, append(sweep, "-o", sharded, "--shard", shard)...).Points)
	}
	require.Equal(t, 24, rows)
	require.Equal(t, string(text), string(wayout(t, "sweep", "merge", sharded)))
	require.Equal(t, sweepTables(t, local), sweepTables(t, sharded))
	require.Equal(t, string(unstored), sweepTables(t, local)["results.json"])
}

// The files in testdata/sweep/v1 were written by the first release. Never edit them.
func TestAVersion1SweepStillOpensAndMerges(t *testing.T) {
	const stored = "testdata/sweep/v1/folder"
	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, os.DirFS(stored)))
	for _, table := range []string{"results.json", "results.csv", "means.csv"} {
		require.NoError(t, os.Remove(filepath.Join(folder, table)))
	}
	wayout(t, "sweep", "merge", folder)
	then := sweepTablesAsRows(t, stored)

	// A later release may add columns and fields, but change none.
	for i, now := range sweepTablesAsRows(t, folder) {
		require.Len(t, now, len(then[i]))
		for j := range now {
			requireHolds(t, now[j], then[i][j])
		}
	}
	fromFile := wayoutJSON[sweepJSON](t, "sweep", "-f", "testdata/sweep/v1/sweep.toml").Points
	require.Len(t, fromFile, len(then[0]))
	for i, row := range fromFile {
		for _, key := range []string{"trace", "policy", "sets", "ways", "line", "settings", "accesses"} {
			require.Equal(t, then[0][i][key], row[key])
		}
	}
}

func TestANewBuildKeepsTheSweepThatItReplaces(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, os.DirFS("testdata/sweep/v1/folder")))
	before := wayout(t, "sweep", "merge", folder, "--csv")
	wayout(t, "sweep", "sample:belady", "-o", folder)
	kept, err := filepath.Glob(filepath.Join(folder, "earlier", "*"))
	require.NoError(t, err)
	require.Len(t, kept, 1)
	require.Equal(t, string(before), string(wayout(t, "sweep", "merge", kept[0], "--csv")))
}

// sweepTablesAsRows returns the points and means of results.json, then of the two CSV files.
func sweepTablesAsRows(t *testing.T, folder string) [][]map[string]any {
	var results sweepJSON
	content, err := os.ReadFile(filepath.Join(folder, "results.json"))
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(content, &results))
	tables := [][]map[string]any{results.Points, results.Means}
	for _, name := range []string{"results.csv", "means.csv"} {
		content, err := os.ReadFile(filepath.Join(folder, name))
		require.NoError(t, err)
		records, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
		require.NoError(t, err)
		var rows []map[string]any
		for _, record := range records[1:] {
			row := map[string]any{}
			for i, cell := range record {
				row[records[0][i]] = cell
			}
			rows = append(rows, row)
		}
		require.NotEmpty(t, rows)
		tables = append(tables, rows)
	}
	return tables
}

// requireHolds is Equal, but lets objects gain keys at any depth.
func requireHolds(t *testing.T, now, then any) {
	switch then := then.(type) {
	case map[string]any:
		for key, value := range then {
			require.Contains(t, now, key)
			requireHolds(t, now.(map[string]any)[key], value)
		}
	case []any:
		require.Len(t, now, len(then))
		for i, value := range then {
			requireHolds(t, now.([]any)[i], value)
		}
	default:
		require.Equal(t, then, now)
	}
}
