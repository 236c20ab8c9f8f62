package screen

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"time"

	"golang.org/x/term"
)

// Program draws a whole screen, and changes when a key is pressed.
type Program interface {
	// Draw returns a line for each row.
	Draw(width, height int) []string
	// Press takes a character, or a name such as "left" or "pgdn".
	Press(key string) (quit bool)
}

// ErrInterrupted means that Ctrl-C or a signal ended a program.
var ErrInterrupted = errors.New("interrupted")

// Keyboard returns where keys come from, or nil if no one is at a terminal.
func Keyboard(in, out *os.File) *os.File {
	if !isTerminal(out) {
		return nil
	}
	if term.IsTerminal(int(in.Fd())) {
		return in
	}
	name := "/dev/tty" // standard input may hold the trace
	if runtime.GOOS == "windows" {
		name = "CONIN$"
	}
	keyboard, _ := os.OpenFile(name, os.O_RDWR, 0) // nil on failure
	return keyboard
}

// Run gives the terminal to a program, and leaves it as it was however that ends.
func Run(ctx context.Context, keyboard, out *os.File, p Program) (err error) {
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP, syscall.SIGQUIT)
	defer stop()
	before, err := term.MakeRaw(int(keyboard.Fd()))
	if err != nil {
		return fmt.Errorf("cannot read single keys from the terminal: %w", err)
	}
	// Another screen, with no cursor and no wrapping of lines.
	fmt.Fprint(out, "\x1b[?1049h\x1b[?25l\x1b[?7l")
	defer func() {
		fmt.Fprint(out, "\x1b[?7h\x1b[?25h\x1b[?1049l")
		if restoreErr := term.Restore(int(keyboard.Fd()), before); err == nil {
			err = restoreErr
		}
	}()

	keys := make(chan string, 256)
	go readKeys(keyboard, keys)
	// Asking for the size works on every system, which a signal does not.
	resize := time.NewTicker(100 * time.Millisecond)
	defer resize.Stop()
	for drawn := [2]int{}; ; {
		if now := size(out); now != drawn && len(keys) == 0 {
			lines := strings.Join(p.Draw(now[0], now[1]), "\r\n\x1b[2K")
			if _, err := fmt.Fprint(out, "\x1b[H\x1b[2K", lines, "\r\x1b[m"); err != nil {
				return err
			}
			drawn = now
		}
		select {
		case <-resize.C:
		case <-ctx.Done():
			return ErrInterrupted
		case key, open := <-keys:
			if !open || key == "ctrl-c" {
				return ErrInterrupted
			}
			if p.Press(key) {
				return nil
			}
			drawn = [2]int{}
		}
	}
}

func size(out *os.File) [2]int {
	width, height, err := term.GetSize(int(out.Fd()))
	if err != nil || width < 1 || height < 1 {
		return [2]int{80, 24}
	}
	return [2]int{width, height}
}
