//go:build unix

package cosim_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/tb/cosim"
)

// oddName has what a shell, make, or a simulator's own strings would misread.
const oddName = "-José's \"$HOME\" `true` #1; (a:b)\n\\"

func oddFolder(t *testing.T) string {
	folder := filepath.Join(t.TempDir(), oddName)
	require.NoError(t, os.Mkdir(folder, 0o777))
	return folder
}

func eachSimulator(t *testing.T, test func(t *testing.T, options cosim.Options)) {
	for name, program := range map[string]string{"icarus": "iverilog", "verilator": "verilator"} {
		t.Run(name, func(t *testing.T) {
			testenv.NeedTools(t, program)
			if name == "verilator" {
				testenv.NeedLong(t)
			}
			test(t, cosim.Options{Simulator: name})
		})
	}
}

func TestOddPathsChangeNoVerdict(t *testing.T) {
	// The unit finds one file beside itself, and one in the current folder.
	unit := strings.Replace(source(t, "lru.v"), "endmodule", "`include \"load.vh\"\nendmodule", 1)
	const load = `reg [3:0] rom [0:0]; initial begin $readmemh("rom.hex", rom); if (rom[0] !== 7) $finish; end`
	eachSimulator(t, func(t *testing.T, options cosim.Options) {
		t.Chdir(oddFolder(t))
		t.Setenv("TMPDIR", oddFolder(t))
		t.Setenv("TMP", os.TempDir())
		require.NoError(t, os.Mkdir(oddName, 0o777))
		file := filepath.Join(oddName, oddName+".v")
		for path, text := range map[string]string{file: unit, oddName + "/load.vh": load + "\n", "rom.hex": "7\n"} {
			require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
		}

		report, err := cosim.Check(t.Context(), cache(t, "plru", 4, 4), []string{file}, options)
		require.NoError(t, err)
		require.Equal(t, cosim.Mismatch, report.Verdict, report.Message)
		require.Contains(t, string(report.VCD), "victim_way")
	})
}

func TestAMessageNamesTheFileAsTheUserDid(t *testing.T) {
	eachSimulator(t, func(t *testing.T, options cosim.Options) {
		t.Chdir(t.TempDir())
		require.NoError(t, os.WriteFile("José's unit.v", []byte("module replacement_unit;\nwire wire;\n"), 0o666))
		_, err := cosim.Check(t.Context(), cache(t, "lru", 4, 4), []string{"José's unit.v"}, options)
		require.ErrorContains(t, err, " José's unit.v:2:")
	})
}

func TestVerilatorBuildsBehindALinkToAFolderWithASpace(t *testing.T) {
	testenv.NeedLong(t)
	testenv.NeedTools(t, "verilator")
	link := filepath.Join(t.TempDir(), "tmp")
	require.NoError(t, os.Symlink(oddFolder(t), link))
	t.Setenv("TMPDIR", link)
	options := cosim.Options{Simulator: "verilator"}
	report, err := cosim.Check(t.Context(), cache(t, "lru", 4, 4), edited(t, "lru.v"), options)
	require.NoError(t, err)
	require.Equal(t, cosim.Pass, report.Verdict)
}

func TestAFailedBuildOfCppIsNotBlamedOnTheVerilog(t *testing.T) {
	testenv.NeedTools(t, "verilator", "make")
	t.Setenv("MAKEFLAGS", "CXX=false")
	t.Setenv("MAKELEVEL", "1") // as in a user's Makefile, where make calls itself make[1]
	options := cosim.Options{Simulator: "verilator"}
	_, err := cosim.Check(t.Context(), cache(t, "lru", 4, 4), edited(t, "lru.v"), options)
	require.ErrorContains(t, err, "could not build its C++")
}

func TestABenchThatLosesItsAccessesIsAnErrorAndNoPass(t *testing.T) {
	const firstOpenFile = "32'h8000_0003" // after the three standard ones
	files := edited(t, "lru.v", "endmodule", "initial #2000 $fclose("+firstOpenFile+");\nendmodule")
	_, err := cosim.Check(t.Context(), cache(t, "lru", 4, 4), files, cosim.Options{})
	require.ErrorContains(t, err, "the bench stopped after")
}

func TestTheMakefileRunsInOddFolders(t *testing.T) {
	testenv.NeedTools(t, "make", "iverilog", "verilator")
	folder := filepath.Join(oddFolder(t), "cache")
	require.NoError(t, os.Rename(export(t, cache(t, "lru", 2, 2)), folder))
	t.Setenv("TMPDIR", oddFolder(t))
	for _, target := range []string{"waves", "lint"} {
		out, err := runMake(t, folder, target)
		require.NoError(t, err, out)
	}
	require.FileExists(t, filepath.Join(folder, "cache_tb.vcd"))
}
