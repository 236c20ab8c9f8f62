package run

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/tb"
)

// WavesFlags ask for a dump, and then look after its files.
type WavesFlags struct {
	Path, sets, accesses string
	Fst                  fstFlag
	limit                flagset.Size

	// Set by view:
	At      uint64 // the access to open on, or 0
	SetAt   int    // its set
	Drawing bool   // the dump will be read back
	unnamed bool   // it is temporary

	File, fstFile *output.File // either may be nil
	Folder        string       // for temporary files, if any are needed
	copy          *os.File     // of the VCD, to convert or to draw
}

func (f *WavesFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.limit = tb.DefaultMaxVCDBytes
	flags.StringVar(&f.Path, "vcd", "", "write a waveform to `FILE.vcd`, and FILE.gtkw for GTKWave")
	flags.VarPF(&f.Fst, "fst", "", "write it as FST, which is far smaller, to `[FILE.fst]` or beside the VCD").NoOptDefVal = "true"
	flags.StringVar(&f.sets, "vcd-sets", "", "the `SETS` to dump, such as 0,4-6 (default the 4 busiest at the start)")
	flags.StringVar(&f.accesses, "vcd-accesses", "", "the `RANGE` of accesses to dump, such as 1000-1200 (default all)")
	flags.Var(&f.limit, "vcd-limit", "end the dump at this size, counted as VCD")
}

// open starts the dump's files. It returns nil if no dump was asked for. Defer cleanUp.
func (f *WavesFlags) open(cmd *cobra.Command, files *output.Files) (*tb.Waves, error) {
	given := cmd.Flags().Changed
	hasVCD := given("vcd") || f.Path != ""
	switch {
	case !hasVCD && !f.Fst.on && (given("vcd-sets") || given("vcd-accesses") || given("vcd-limit")):
		return nil, errors.New("--vcd-sets, --vcd-accesses and --vcd-limit need --vcd FILE.vcd or --fst FILE.fst")
	case !hasVCD && !f.Fst.on:
		return nil, nil
	case f.Path == "-":
		return nil, errors.New("found --vcd -, expected a file name, since the save file goes beside it")
	case isFST(f.Path):
		return nil, fmt.Errorf("found --vcd %q, which GTKWave would take for FST; --fst writes that", f.Path)
	case !hasVCD && f.Fst.path == "":
		return nil, errors.New("found --fst without a file, expected --fst FILE.fst")
	}
	if f.Fst.on {
		f.Fst.path = cmp.Or(f.Fst.path, strings.TrimSuffix(f.Path, ".vcd")+".fst")
		if err := NeedFromGTKWave("vcd2fst", "--fst"); err != nil {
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

func (f *WavesFlags) window(given func(flag string) bool) (w *tb.Waves, err error) {
	w = &tb.Waves{MaxBytes: int64(f.limit), At: f.At}
	if given("vcd-sets") {
		if w.Sets, err = parseSets(f.sets); err != nil {
			return nil, err
		}
	}
	if f.At > 0 {
		w.Sets, w.First, w.Last = append(w.Sets, f.SetAt), f.At-min(f.At, aroundAt), f.At+aroundAt
	}
	if given("vcd-accesses") {
		if w.First, w.Last, err = flagset.ParseAccesses("--vcd-accesses", f.accesses); err != nil {
			return nil, err
		}
	}
	if f.At > 0 && (f.At < w.First || w.Last > 0 && f.At > w.Last) {
		return nil, fmt.Errorf("found --at %d, expected one of --vcd-accesses %s", f.At, f.accesses)
	}
	return w, nil
}

func parseSets(text string) ([]int, error) {
	const most = 4096
	var list []int
	for part := range strings.SplitSeq(text, ",") {
		first, last, err := flagset.ParseRange(part)
		if err != nil || first < 0 || last < first || last-first >= int64(most-len(list)) {
			return nil, fmt.Errorf("found --vcd-sets %q, expected at most %d sets, such as 0,4-6", text, most)
		}
		for offset := range last - first + 1 {
			list = append(list, int(first+offset))
		}
	}
	return list, nil
}
