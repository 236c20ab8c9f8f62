package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/tb"
)

// wavesFlags ask for a dump, and then look after its files.
type wavesFlags struct {
	path, sets, accesses string
	fst                  fstFlag
	limit                size

	// Set by view:
	at      uint64 // the access to open on, or 0
	setAt   int    // its set
	drawing bool   // the dump will be read back
	unnamed bool   // it is temporary

	file, fstFile *output.File // either may be nil
	folder        string       // for temporary files, if any are needed
	copy          *os.File     // of the VCD, to convert or to draw
}

func (f *wavesFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.limit = tb.DefaultMaxVCDBytes
	flags.StringVar(&f.path, "vcd", "", "write a waveform to `FILE.vcd`, and FILE.gtkw for GTKWave")
	flags.VarPF(&f.fst, "fst", "", "write it as FST, which is far smaller, to `[FILE.fst]` or beside the VCD").NoOptDefVal = "true"
	flags.StringVar(&f.sets, "vcd-sets", "", "the `SETS` to dump, such as 0,4-6 (default the 4 busiest at the start)")
	flags.StringVar(&f.accesses, "vcd-accesses", "", "the `RANGE` of accesses to dump, such as 1000-1200 (default all)")
	flags.Var(&f.limit, "vcd-limit", "end the dump at this size, counted as VCD")
}

// open starts the dump's files. It returns nil if no dump was asked for. Defer cleanUp.
func (f *wavesFlags) open(cmd *cobra.Command, files *output.Files) (*tb.Waves, error) {
	given := cmd.Flags().Changed
	hasVCD := given("vcd") || f.path != ""
	switch {
	case !hasVCD && !f.fst.on && (given("vcd-sets") || given("vcd-accesses") || given("vcd-limit")):
		return nil, errors.New("--vcd-sets, --vcd-accesses and --vcd-limit need --vcd FILE.vcd or --fst FILE.fst")
	case !hasVCD && !f.fst.on:
		return nil, nil
	case f.path == "-":
		return nil, errors.New("found --vcd -, expected a file name, since the save file goes beside it")
	case isFST(f.path):
		return nil, fmt.Errorf("found --vcd %q, which GTKWave would take for FST; --fst writes that", f.path)
	case !hasVCD && f.fst.path == "":
		return nil, errors.New("found --fst without a file, expected --fst FILE.fst")
	}
	if f.fst.on {
		f.fst.path = cmp.Or(f.fst.path, strings.TrimSuffix(f.path, ".vcd")+".fst")
		if err := needFromGTKWave("vcd2fst", "--fst"); err != nil {
			return nil, err
		}
	}
	w, err := f.window(given)
	if err != nil {
		return nil, err
	}
	w.VCD, err = f.create(files, hasVCD)
	return w, err
}

// aroundAt is how many accesses are dumped on each side of --at.
const aroundAt = 200

func (f *wavesFlags) window(given func(flag string) bool) (w *tb.Waves, err error) {
	w = &tb.Waves{MaxBytes: int64(f.limit), At: f.at}
	if given("vcd-sets") {
		if w.Sets, err = parseSets(f.sets); err != nil {
			return nil, err
		}
	}
	if f.at > 0 {
		w.Sets, w.First, w.Last = append(w.Sets, f.setAt), f.at-min(f.at, aroundAt), f.at+aroundAt
	}
	if given("vcd-accesses") {
		if w.First, w.Last, err = parseAccesses("--vcd-accesses", f.accesses); err != nil {
			return nil, err
		}
	}
	if f.at > 0 && (f.at < w.First || w.Last > 0 && f.at > w.Last) {
		return nil, fmt.Errorf("found --at %d, expected one of --vcd-accesses %s", f.at, f.accesses)
	}
	return w, nil
}

func parseSets(text string) ([]int, error) {
	const most = 4096
	var list []int
	for part := range strings.SplitSeq(text, ",") {
		first, last, err := parseRange(part)
		if err != nil || first < 0 || last < first || last-first >= int64(most-len(list)) {
			return nil, fmt.Errorf("found --vcd-sets %q, expected at most %d sets, such as 0,4-6", text, most)
		}
		for offset := range last - first + 1 {
			list = append(list, int(first+offset))
		}
	}
	return list, nil
}
