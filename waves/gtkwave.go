package waves

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
)

// NeedGTKWave returns an error that says what to install, if GTKWave is missing for the named purpose.
func NeedGTKWave(purpose string) error { return need("gtkwave", purpose) }

// need checks for one of the programs that come with GTKWave.
func need(program, purpose string) error {
	if _, err := exec.LookPath(program); err != nil {
		return fmt.Errorf("%s needs %s, which is not on the PATH: install the package gtkwave (apt install gtkwave)",
			purpose, program)
	}
	return nil
}

// RunGTKWave opens a save file, and waits until GTKWave is closed, since that reads the dump again on request.
func RunGTKWave(ctx context.Context, saveFile string) error {
	saveFile, err := filepath.Abs(saveFile) // or a name could be taken for a flag
	if err != nil {
		return err
	}
	if out, err := exec.CommandContext(ctx, "gtkwave", saveFile).CombinedOutput(); err != nil {
		return failure("gtkwave", err, out)
	}
	return nil
}

// convertToFST works in the dump's folder, which must be a temporary one.
func convertToFST(vcdPath string, to io.Writer) error {
	fstPath := filepath.Join(filepath.Dir(vcdPath), "converted.fst")
	if out, err := exec.Command("vcd2fst", vcdPath, fstPath).CombinedOutput(); err != nil {
		return failure("vcd2fst", err, out)
	}
	fst, err := os.Open(fstPath)
	if err != nil {
		return fmt.Errorf("vcd2fst wrote nothing: %w", err)
	}
	_, err = io.Copy(to, fst)
	return errors.Join(err, fst.Close())
}

// failure quotes a program's last words.
func failure(program string, err error, out []byte) error {
	out = bytes.TrimSpace(out)
	if last := out[bytes.LastIndexByte(out, '\n')+1:]; len(last) > 0 {
		return fmt.Errorf("%s failed (%w): %q", program, err, last)
	}
	return fmt.Errorf("%s failed (%w)", program, err)
}
