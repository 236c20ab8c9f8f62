package cosim_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/tb/cosim"
	"github.com/wayout/wayout/traces"
)

// source returns a hand-written unit for 64-bit addresses. The LRU is that of the Verilog lab.
func source(t *testing.T, name string) string {
	folder := "testdata"
	if name == "lru.v" {
		folder = "../../cli/internal/lab/units"
	}
	text, err := os.ReadFile(filepath.Join(folder, name))
	require.NoError(t, err)
	return strings.Replace(string(text), "[7:0] req_tag", "[55:0] req_tag", 1)
}

// edited copies a unit, replacing each old text with the new one after it.
func edited(t *testing.T, name string, oldNew ...string) []string {
	testenv.NeedTools(t, "iverilog")
	unit := source(t, name)
	for i := 0; i < len(oldNew); i += 2 {
		require.Contains(t, unit, oldNew[i])
	}
	path := filepath.Join(t.TempDir(), "my "+name)
	require.NoError(t, os.WriteFile(path, []byte(strings.NewReplacer(oldNew...).Replace(unit)), 0o666))
	return []string{path}
}

func check(t *testing.T, spec string, ways int, files []string) cosim.Report {
	report, err := cosim.Check(t.Context(), cache(t, spec, 4, ways), files, cosim.Options{})
	require.NoError(t, err)
	return report
}

func TestHandWrittenUnitsPass(t *testing.T) {
	systemVerilog := edited(t, "lru.v", "reg [7:0] order", "logic [7:0] order", "always @", "always_ff @")
	const talks = `integer level; initial $write("WAYOUT");`
	for _, report := range []cosim.Report{
		check(t, "lru", 4, edited(t, "lru.v")),
		check(t, "lru-matrix", 4, systemVerilog),
		check(t, "plru", 8, edited(t, "plru.v")),
		check(t, "plru", 4, edited(t, "plru.v", "LEVELS = 3", "LEVELS = 2", "integer level;", talks)),
	} {
		require.Equal(t, cosim.Pass, report.Verdict, report.Message)
		require.Greater(t, report.Victims, 1000)
	}
}

func TestWhatIsAroundTheCacheIsLeftOut(t *testing.T) {
	plain, l2 := cache(t, "lru", 4, 4), cache(t, "opt", 4, 4)
	around := plain
	around.Prefetch, around.Next = 2, &l2
	want, err := cosim.Export(plain)
	require.NoError(t, err)
	got, err := cosim.Export(around)
	require.NoError(t, err)
	require.Equal(t, want, got)

	report, err := cosim.Check(t.Context(), around, edited(t, "lru.v"), cosim.Options{})
	require.NoError(t, err)
	require.Equal(t, cosim.Pass, report.Verdict)
}

func TestBadArguments(t *testing.T) {
	_, err := cosim.Check(t.Context(), cache(t, "lru", 4, 4), nil, cosim.Options{})
	require.ErrorContains(t, err, "found no Verilog file")
	_, err = cosim.Check(t.Context(), cache(t, "lru", 4, 4), []string{"lru.v"}, cosim.Options{Patience: -time.Second})
	require.ErrorContains(t, err, "found a patience of -1s")
}

func TestOurOwnExportPasses(t *testing.T) {
	testenv.NeedTools(t, "iverilog")
	files, err := filepath.Glob(filepath.Join(export(t, cache(t, "car", 4, 3)), "rtl", "*.v"))
	require.NoError(t, err)
	require.Equal(t, cosim.Pass, check(t, "car", 3, files).Verdict)
}

func TestPlantedFaultsAreCaughtAndShrunk(t *testing.T) {
	const update = "else if (hit || fill)"
	for name, c := range map[string]struct {
		longest int
		oldNew  []string
	}{
		"hits are ignored":        {6, []string{update, "else if (fill)"}},
		"write hits are ignored":  {6, []string{update, "else if (hit && !is_write || fill)"}},
		"two places are swapped":  {8, []string{"{first, second, fourth, way}", "{second, first, fourth, way}"}},
		"two sets share a row":    {7, []string{"[set_index]", "[set_index[0]]"}},
		"a stall touches the way": {7, []string{update, "else if (!victim_req)"}},
		// The update takes two cycles, and nothing bypasses it.
		"back to back in one set": {8, []string{
			"assign {first, second, third, fourth} = order[set_index];",
			`reg [7:0] before; reg [1:0] last_set; reg was_hit;
			 always @(posedge clk) {before, last_set, was_hit} <= {order[set_index], set_index, hit};
			 assign {first, second, third, fourth} =
			   was_hit && hit && last_set == set_index ? before : order[set_index];`,
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			report := check(t, "lru", 4, edited(t, "lru.v", c.oldNew...))
			require.Equal(t, cosim.Mismatch, report.Verdict, report.Message)
			require.LessOrEqual(t, len(report.Sequence), c.longest)
			require.NotEqual(t, report.Sequence[len(report.Sequence)-1].Way, *report.UnitWay)
			require.Contains(t, string(report.VCD), "victim_way")
		})
	}
}

func TestAFaultThatNeedsEightWays(t *testing.T) {
	const right, narrow = "reg [LEVELS:0] node;", "reg [1:0] node;"
	fourWays := edited(t, "plru.v", right, narrow, "LEVELS = 3", "LEVELS = 2")
	require.Equal(t, cosim.Pass, check(t, "plru", 4, fourWays).Verdict)
	require.Equal(t, cosim.Mismatch, check(t, "plru", 8, edited(t, "plru.v", right, narrow)).Verdict)
}

func TestAFaultThatNeedsASecondReset(t *testing.T) {
	lip := []string{"(hit || fill)", "(hit)"}
	require.Equal(t, cosim.Pass, check(t, "lip", 4, edited(t, "lru.v", lip...)).Verdict)
	clearsOnce := []string{lip[0], lip[1], "if (clear)", "if (clear && ^order[set_index] === 1'bx)"}
	require.Equal(t, cosim.Mismatch, check(t, "lip", 4, edited(t, "lru.v", clearsOnce...)).Verdict)
}

func TestEachKindOfFailureHasItsOwnMessage(t *testing.T) {
	const (
		answer  = "assign victim_valid = 1'b1;"
		spins   = "reg spin; always @(posedge fill) forever spin = !spin;"
		forces  = "always @(posedge fill) force victim_req = 0;"
		endless = "function integer f(input integer n); while (n) f = n; endfunction localparam p = f(1);"
	)
	for want, oldNew := range map[string][]string{
		"x: victim_way is unknown (xx)":                   {"if (clear)", "if (1'b0)"},
		"x: victim_valid is unknown":                      {answer, ""},
		"no-answer: the unit never answers: victim_valid": {answer, "assign victim_valid = 1'b0;"},
		"no-answer: the unit never answers: simulated":    {answer, answer + spins},
		"no-answer: an access never ends":                 {answer, answer + forces},
		"drives victim_req, which is an input":            {answer, answer + "assign victim_req = 0;"},
		"had not compiled after 3s":                       {answer, answer + endless},
		"does not compile: ":                              {answer, "assign victim_valid = ;"},
		"found no module named replacement_unit":          {"module replacement_unit", "module lru"},
		"the simulation ended early":                      {answer, answer + "always @(posedge fill) $finish;"},

		"wrong ports: way has 3 bits, expected 2, is_write is missing, write is not expected": {
			"[1:0] way,", "[2:0] way,", "is_write", "write",
		},
		"wrong ports: victim_valid is an input, expected an output": {
			"output wire       victim_valid", "input wire victim_valid", answer, "",
		},
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			var options cosim.Options
			if strings.Contains(want, "simulated") || strings.Contains(want, "after 3s") {
				options.Patience = 3 * time.Second
			}
			report, err := cosim.Check(t.Context(), cache(t, "lru", 4, 4), edited(t, "lru.v", oldNew...), options)
			if err != nil {
				require.ErrorContains(t, err, want)
			} else {
				require.Contains(t, string(report.Verdict)+": "+report.Message, want)
			}
		})
	}
}

func TestATraceThatEvictsNothingChecksNothing(t *testing.T) {
	trace, err := traces.NewReader(strings.NewReader("0x0\n0x100\n"), "short", traces.Options{})
	require.NoError(t, err)
	_, err = cosim.Check(t.Context(), cache(t, "lru", 4, 4), edited(t, "lru.v"), cosim.Options{Trace: trace})
	require.ErrorContains(t, err, "nothing was checked")
}

func TestVerilatorFindsTheSameFault(t *testing.T) {
	testenv.NeedLong(t)
	testenv.NeedTools(t, "verilator", "g++", "make")
	t.Parallel()
	options := cosim.Options{Simulator: "verilator"}
	report, err := cosim.Check(t.Context(), cache(t, "plru", 4, 4), edited(t, "lru.v"), options)
	require.NoError(t, err)
	require.Equal(t, check(t, "plru", 4, edited(t, "lru.v")).Sequence, report.Sequence)
	require.NotEmpty(t, report.Sequence)
}
