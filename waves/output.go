package waves

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/wayout/wayout/internal/output"
)

// Output is the files of one dump: VCD, FST or both, and beside them the save file
// and its filters. None takes its place before Save, so a failed run spares earlier ones.
// Defer Close, call Create, write the VCD, and Save.
type Output struct {
	// VCD and FST are paths, of which one may be empty. FST needs GTKWave's vcd2fst.
	VCD, FST string
	// Inputs are files that the dump may not replace.
	Inputs []string
	// Readable lets Open work even if VCD is a device or a pipe.
	Readable bool

	files    output.Files
	vcd, fst *output.File // either may be nil
	folder   string       // temporary, if one is needed
	copy     *os.File     // of the VCD, in that folder
}

// Create starts the files, and returns where the VCD goes.
func (o *Output) Create() (_ io.Writer, err error) {
	o.files.Inputs = o.Inputs
	var writers []io.Writer
	if o.VCD != "" || o.FST == "" {
		if o.vcd, err = o.files.Create(o.VCD); err != nil {
			return nil, err
		}
		writers = append(writers, o.vcd)
	}
	if o.FST != "" {
		if err := need("vcd2fst", "--fst"); err != nil {
			return nil, err
		}
		if o.fst, err = o.files.Create(o.FST); err != nil {
			return nil, err
		}
	}
	if o.fst != nil || o.Readable && o.vcd.Direct() {
		if o.folder, err = os.MkdirTemp("", "wayout-"); err != nil {
			return nil, err
		}
		if o.copy, err = os.Create(filepath.Join(o.folder, "copy.vcd")); err != nil {
			return nil, err
		}
		writers = append(writers, o.copy)
	}
	return io.MultiWriter(writers...), nil
}

// Path is the dump that the save file opens: the FST, if there is one.
func (o *Output) Path() string { return cmp.Or(o.FST, o.VCD) }

// SaveFilePath is the file to give to GTKWave. It is empty if Create found that
// the dump goes to a device or a pipe, which has nothing beside it.
func (o *Output) SaveFilePath() string {
	if file := cmp.Or(o.fst, o.vcd); file != nil && file.Direct() {
		return ""
	}
	return stemOf(o.Path()) + ".gtkw"
}

// SpareEarlier changes VCD and FST to names such as a.partial1.vcd, if Save
// would otherwise replace a file. It is for a dump that was interrupted.
func (o *Output) SpareEarlier() {
	stem := stemOf(o.Path())
	for n := 1; slices.ContainsFunc([]string{o.VCD, o.FST, o.SaveFilePath()}, output.Exists); n++ {
		if o.vcd != nil {
			o.VCD = fmt.Sprintf("%s.partial%d.vcd", stem, n)
			o.vcd.Rename(o.VCD)
		}
		if o.fst != nil {
			o.FST = fmt.Sprintf("%s.partial%d.fst", stem, n)
			o.fst.Rename(o.FST)
		}
	}
}

// Save adds the FST, the save file and its filters, and puts all in place.
func (o *Output) Save(view SaveFile) error {
	if o.fst != nil {
		if err := convertToFST(o.copy.Name(), o.fst); err != nil {
			return err
		}
	}
	if o.SaveFilePath() != "" {
		beside, err := view.Files(o.Path())
		if err != nil {
			return err
		}
		for _, file := range beside {
			if err := o.files.Add(file.Path, file.Content); err != nil {
				return err
			}
		}
	}
	return o.files.Commit()
}

// Open reads the VCD back, between Save and Close.
func (o *Output) Open() (*os.File, error) {
	if o.copy != nil {
		return os.Open(o.copy.Name())
	}
	return os.Open(o.VCD)
}

// Close removes what is temporary or was not saved. There is nothing more to do about a failure here.
func (o *Output) Close() {
	o.files.Discard()
	if o.copy != nil {
		_ = o.copy.Close()
	}
	_ = os.RemoveAll(o.folder)
}
