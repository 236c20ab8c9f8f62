package lab

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/wayout/wayout/internal/testenv"
)

// judgePLRU marks the model PLRU unit with something added at its end.
func judgePLRU(t *testing.T, added string, o Options) verdict {
	q := verilogUnit(verilogCache().with("plru"), file{name: "plru.v"}, "")
	return q.judge(t.Context(), strings.Replace(plruVerilog, "endmodule", added+"\nendmodule", 1), o)
}

func TestOnlyPlainLogicIsRun(t *testing.T) {
	target := filepath.ToSlash(filepath.Join(t.TempDir(), "written"))
	for _, added := range []string{
		`integer f; initial f = $fopen("` + target + `", "w");`,
		`initial $display("WAYOUT pass 1 0");`,
		`reg [15:0] s = "//"; initial $finish;`,
		"`include \"other.v\"",
		"`define TASK(x) x",
		`wire \a//b ; initial $finish;`,
		"initial force victim_req = 0;",
	} {
		v := judgePLRU(t, added, Options{})
		assert.Equal(t, Unreadable, v.result, added)
		assert.Contains(t, v.message, "line 26 has", added)
	}
	assert.NoFileExists(t, target)
	const harmless = "`timescale 1ns/1ps\n/* $display(\"x\");\n*/ wire [$clog2(4):0] forced; // it's $5"
	assert.NoError(t, screen(withoutComments(harmless)))
}

func TestFaultyUnitsAreToldWhy(t *testing.T) {
	testenv.NeedTools(t, "iverilog")
	for added, message := range map[string]string{
		"wire oops":                              "plru.v:27: syntax error",
		"wire [1:0] m = wayout_check.model_way;": "does not compile",
	} {
		v := judgePLRU(t, added, Options{})
		assert.Equal(t, Wrong, v.result, added)
		assert.Contains(t, v.message, message)
		assert.NotContains(t, v.message, "wayout-lab-")
	}
}

func TestEachPlantedFaultIsThePolicyThatItIsSaidToBe(t *testing.T) {
	testenv.NeedLong(t)
	testenv.NeedTools(t, "iverilog")
	for _, f := range faults() {
		as := func(spec string) verdict {
			return simulate(t.Context(), verilogCache().with(spec), f.unit(), Options{})
		}
		assert.Equal(t, Right, as(f.policy).result, f.policy)
		assert.Contains(t, as("lru").message, "where the model evicts", f.policy)
	}
}

func TestTheInstructorHearsOfAUnitThatRanOutOfTime(t *testing.T) {
	testenv.NeedTools(t, "iverilog")
	dir, a := solved(t, "verilog", 1)
	marks := must(Check(t.Context(), dir, a, Options{Timeout: time.Nanosecond}))
	assert.Equal(t, `Q5 "lru.v" ran out of time; Q8 "plru.v" ran out of time`, marks.Remarks())
}

func TestUnitsThatNeverEndAreStopped(t *testing.T) {
	testenv.NeedLong(t)
	testenv.NeedTools(t, "iverilog")
	endless := []string{
		"reg x = 0; initial while (1) x = !x;",
		"function integer f(input integer n); begin f = 0; while (n > 0) f = f + 1; end endfunction " +
			"localparam P = f(1);",
	}
	if runtime.GOOS == "linux" {
		endless = append(endless, "genvar i; for (i = 0; i >= 0; i = i + 1) begin : g reg r; end")
	}
	assert.Contains(t, judgePLRU(t, "assign victim_req = 0;", Options{}).message, "drives victim_req")
	for _, added := range endless {
		v := judgePLRU(t, added, Options{Timeout: time.Second})
		assert.Equal(t, Wrong, v.result, added)
		assert.Regexp(t, "did not finish within 1s|out of memory", v.message, added)
	}
}

func TestAnOddTemporaryFolderCostsNoMarks(t *testing.T) {
	testenv.NeedTools(t, "iverilog")
	odd := filepath.Join(t.TempDir(), "José's $HOME")
	assert.NoError(t, os.Mkdir(odd, 0o777))
	t.Setenv("TMPDIR", odd)
	assert.Equal(t, Right, judgePLRU(t, "", Options{}).result)
	assert.Contains(t, judgePLRU(t, "wire oops", Options{}).message, "compile: plru.v:27: syntax error")
}

func TestTheManualListsTheLabsLRU(t *testing.T) {
	assert.Contains(t, get(t, "../../../docs", "verilog.md"), "```verilog lru.v\n"+lruVerilog+"```\n")
}
