package cosim_test

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/cosim"
	"github.com/wayout/wayout/tb/internal/testcases"
)

func cache(t *testing.T, spec string, setCount, ways int) sets.Config {
	parsed, err := policy.Parse(spec)
	require.NoError(t, err)
	return sets.Config{Policy: parsed, Sets: setCount, Ways: ways, Line: 64}
}

func export(t *testing.T, c sets.Config) (folder string) {
	folder = t.TempDir()
	files, err := cosim.Export(c)
	require.NoError(t, err)
	for _, file := range files {
		path := filepath.Join(folder, file.Path)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, file.Content, 0o666))
	}
	return folder
}

func runMake(t *testing.T, folder, target string) (string, error) {
	command := exec.CommandContext(t.Context(), "make", "-s", "--no-print-directory", "-C", folder, target)
	out, err := command.CombinedOutput()
	return string(out), err
}

func requireSound(t *testing.T, c sets.Config) {
	folder := export(t, c)
	out, err := runMake(t, folder, "test")
	require.NoError(t, err, "%+v: %s", c, out)
	require.Regexp(t, `^PASS: \d{4,} cycles\n$`, out)
	out, err = runMake(t, folder, "lint")
	require.NoError(t, err, "%+v: %s", c, out)
	require.Empty(t, out)
}

func TestEveryPolicyMatchesUnderIcarusAndLintsClean(t *testing.T) {
	testenv.NeedTools(t, "make", "iverilog", "verilator")
	for i, p := range policy.All() {
		if p.Circuit == nil {
			continue
		}
		t.Run(p.Name, func(t *testing.T) {
			if p.Name != "2dpr" && p.Name != "clock" {
				testenv.NeedLong(t)
			}
			t.Parallel()
			requireSound(t, cache(t, p.Name, 4, 4))
			odd, ok := testcases.Config(rand.New(rand.NewPCG(uint64(i), 4)), p, 5)
			if !ok { // it takes only whole groups of ways
				odd, ok = testcases.Config(rand.New(rand.NewPCG(uint64(i), 4)), p, 12)
			}
			require.True(t, ok)
			requireSound(t, odd)
		})
	}
}

func TestNoPortHasZeroWidth(t *testing.T) {
	testenv.NeedLong(t)
	testenv.NeedTools(t, "make", "iverilog", "verilator")
	for _, spec := range []string{"lru", "clock", "random", "arc"} {
		requireSound(t, cache(t, spec, 1, 1))
	}
	noTag := cache(t, "car", 4, 2)
	noTag.AddrBits = 8
	requireSound(t, noTag)
}

func TestQueuesAndSearchesAtTheirExtremes(t *testing.T) {
	testenv.NeedLong(t)
	testenv.NeedTools(t, "make", "iverilog", "verilator")
	specs := []string{"bip:every=1", "dip", "dueling-clock", "wsclock", "sieve", "2q", "s3-fifo:ghosts=100"}
	for _, spec := range specs {
		requireSound(t, cache(t, spec, 4, 1))
	}
	for _, spec := range []string{"wsclock:tau=1073741824", "2q:in=0,out=400", "s3-fifo:small=50,promote=3"} {
		requireSound(t, cache(t, spec, 1, 6))
	}
	noTag := cache(t, "2q", 4, 2)
	noTag.AddrBits = 8
	requireSound(t, noTag)
}

func TestTheProcessorsPoliciesMatchAndLintClean(t *testing.T) {
	testenv.NeedLong(t)
	testenv.NeedTools(t, "make", "iverilog", "verilator")
	for _, spec := range []string{"sandy-bridge", "ivy-bridge", "coffee-lake-l2", "qlru:h=20,m=3,r=2,u=3,umo=1"} {
		requireSound(t, cache(t, spec, 1, 1))
		requireSound(t, cache(t, spec, 4, 6))
	}
}

func TestBreakingALineFailsTheBench(t *testing.T) {
	testenv.NeedTools(t, "make", "iverilog")
	const clearsLevel = "if (clear) way3_level_mem[set_index] <= "
	for _, change := range [][3]string{
		{"replacement_unit.v", "tested_f > 3'd4", "tested_f > 3'd5"},
		{"replacement_unit.v", "way2_r == 8'd255 ? way2_r : ", ""},
		{"replacement_unit.v", clearsLevel + "L4", clearsLevel + "L3"},
		{"tag_array.v", "dirty & ~filled", "dirty"},
		{"cache.v", "state == WRITEBACK && mem_ready", "state == WRITEBACK"},
	} {
		t.Run(change[1], func(t *testing.T) {
			t.Parallel()
			c := cache(t, "2dpr", 4, 4)
			if strings.Contains(change[1], "way2_r") {
				c = cache(t, "lru-counter", 4, 4)
			}
			folder := export(t, c)
			path := filepath.Join(folder, "rtl", change[0])
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			require.Contains(t, string(text), change[1])
			broken := strings.Replace(string(text), change[1], change[2], 1)
			require.NoError(t, os.WriteFile(path, []byte(broken), 0o666))
			out, err := runMake(t, folder, "test")
			require.Error(t, err)
			require.Contains(t, out, "FAIL: in cycle")
		})
	}
}

func TestOutputRepeatsAndPortsNeverDiffer(t *testing.T) {
	testenv.NeedLong(t)
	portLists := map[string]bool{}
	for _, p := range policy.All() {
		if p.Circuit == nil {
			continue
		}
		first, err := cosim.Export(cache(t, p.Name, 4, 12))
		require.NoError(t, err)
		second, err := cosim.Export(cache(t, p.Name, 4, 12))
		require.NoError(t, err)
		require.Equal(t, first, second)
		ports := ""
		for _, file := range first[:3] {
			ports += regexp.MustCompile(`(?s)\nmodule .*?\n\);`).FindString(string(file.Content))
		}
		portLists[ports] = true
	}
	require.Len(t, portLists, 1)
}

func TestArraysInferSynchronousRAM(t *testing.T) {
	testenv.NeedTools(t, "yosys")
	// 4 tags, valid, dirty, 4 R bits and the hand.
	const ram = "t:$mem_v2 r:RD_PORTS=1 %i r:WR_PORTS=1 %i r:RD_CLK_ENABLE=1'1 %i"
	script := "read_verilog rtl/*.v; synth -flatten -nofsm -top cache -run :fine; select -assert-count 11 " + ram
	command := exec.CommandContext(t.Context(), "yosys", "-q", "-p", script)
	command.Dir = export(t, cache(t, "clock", 64, 4))
	out, err := command.CombinedOutput()
	require.NoError(t, err, "%s", out)
}
