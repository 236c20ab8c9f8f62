package run

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/waves"
)

// Waves are the flags that ask for a dump.
type Waves struct {
	Files          waves.Output
	FST            fstFlag
	sets, accesses string
	limit          flagset.Size

	// Set by view:
	At        uint64 // the access to open on, or 0
	SetAt     int    // its set
	Temporary bool   // the files are removed afterwards
}

func (f *Waves) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.limit = tb.DefaultMaxVCDBytes
	flags.StringVar(&f.Files.VCD, "vcd", "", "write a waveform to `FILE.vcd`, and FILE.gtkw for GTKWave")
	flags.Var(&f.FST, "fst", "write it as FST, which is far smaller, to `[FILE.fst]` or beside the VCD")
	flags.Lookup("fst").NoOptDefVal = "true"
	flags.StringVar(&f.sets, "vcd-sets", "", "the `SETS` to dump, such as 0,4-6 (default the 4 busiest at the start)")
	flags.StringVar(&f.accesses, "vcd-accesses", "", "the `RANGE` of accesses to dump, such as 1000-1200 (default all)")
	flags.Var(&f.limit, "vcd-limit", "end the dump at this size, counted as VCD")
}

// open starts the dump's files. It returns nil if no dump was asked for.
func (f *Waves) open(cmd *cobra.Command, inputs []string) (*tb.Waves, error) {
	given, vcd := cmd.Flags().Changed, f.Files.VCD
	wanted := vcd != "" || f.FST.On
	switch {
	case given("vcd") && vcd == "":
		return nil, errors.New(`cannot write "": the name is empty`)
	case !wanted && (given("vcd-sets") || given("vcd-accesses") || given("vcd-limit")):
		return nil, errors.New("--vcd-sets, --vcd-accesses and --vcd-limit need --vcd FILE.vcd or --fst FILE.fst")
	case !wanted:
		return nil, nil
	case vcd == "-":
		return nil, errors.New("found --vcd -, expected a file name, since the save file goes beside it")
	case isFST(vcd):
		return nil, fmt.Errorf("found --vcd %q, which GTKWave would take for FST; --fst writes that", vcd)
	case vcd == "" && f.FST.Path == "":
		return nil, errors.New("found --fst without a file, expected --fst FILE.fst")
	case f.FST.On:
		f.Files.FST = cmp.Or(f.FST.Path, strings.TrimSuffix(vcd, ".vcd")+".fst")
	}
	w, err := f.window(given)
	if err != nil {
		return nil, err
	}
	f.Files.Inputs = inputs
	w.VCD, err = f.Files.Create()
	return w, err
}

func (f *Waves) wouldWrite(path string) bool {
	isSame := func(own string) bool { return own != "" && filepath.Clean(own) == filepath.Clean(path) }
	own := []string{f.Files.VCD, f.Files.FST, f.Files.SaveFilePath()}
	return f.Files.Path() != "" && slices.ContainsFunc(own, isSame)
}

func (f *Waves) save(w *tb.Waveform) error {
	if w == nil {
		return nil
	}
	if w.Last < f.At {
		return fmt.Errorf("the dump reached %s before access %d; raise --vcd-limit, or start later with --vcd-accesses",
			&f.limit, f.At)
	}
	return f.Files.Save(w.SaveFile)
}

// savePartial keeps what an interrupted run has dumped, and returns the error that says so.
func (f *Waves) savePartial(w *tb.Waveform) error {
	if w == nil || f.Temporary || f.Files.SaveFilePath() == "" {
		return app.ErrInterrupted
	}
	f.Files.SpareEarlier()
	if err := f.Files.Save(w.SaveFile); err != nil {
		return fmt.Errorf("%w, and %w", app.ErrInterrupted, err)
	}
	return fmt.Errorf("%w; the dump up to access %d is in %s", app.ErrInterrupted, w.Last, f.Files.Path())
}

// aroundAt is how many accesses are dumped on each side of --at.
const aroundAt = 200

func (f *Waves) window(given func(flag string) bool) (w *tb.Waves, err error) {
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
