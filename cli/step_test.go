//go:build unix

package cli_test

import (
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/require"
	"golang.org/x/term"
)

// terminal is a pseudo-terminal in which `step` runs, with its trace on standard input.
type terminal struct {
	*testing.T
	keyboard, tty *os.File
	before        *term.State
	command       *exec.Cmd

	lock   sync.Mutex
	output strings.Builder
}

func startStep(t *testing.T, noColor string, args ...string) *terminal {
	keyboard, tty, err := pty.Open()
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = keyboard.Close(), tty.Close() })
	m := &terminal{T: t, keyboard: keyboard, tty: tty}
	m.resize(100, 24)
	m.before, err = term.GetState(int(tty.Fd()))
	require.NoError(t, err)

	line := append([]string{"step", "-", "-p", "clock", "--ways", "3", "--engine", "interp"}, args...)
	m.command = exec.CommandContext(t.Context(), "wayout", line...)
	m.command.Env = append(os.Environ(), "TERM=xterm", "NO_COLOR="+noColor)
	m.command.Stdin, m.command.Stdout, m.command.Stderr = strings.NewReader("A B C A D B E\n"), tty, tty
	m.command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true, Ctty: 1}
	require.NoError(t, m.command.Start())
	go func() { _, _ = io.Copy(m, keyboard) }() // it ends with an error when the terminal closes
	return m
}

func (m *terminal) Write(text []byte) (int, error) {
	m.lock.Lock()
	defer m.lock.Unlock()
	return m.output.Write(text)
}

// screen is all that was written since the cursor last went home.
func (m *terminal) screen() string {
	m.lock.Lock()
	defer m.lock.Unlock()
	all := m.output.String()
	return all[max(0, strings.LastIndex(all, "\x1b[H")):]
}

func (m *terminal) resize(columns, rows uint16) {
	require.NoError(m, pty.Setsize(m.keyboard, &pty.Winsize{Cols: columns, Rows: rows}))
}

// press types, and waits for the screen to show something.
func (m *terminal) press(keys, want string) {
	_, err := m.keyboard.WriteString(keys)
	require.NoError(m, err)
	for start := time.Now(); !strings.Contains(m.screen(), want); time.Sleep(5 * time.Millisecond) {
		require.Less(m, time.Since(start), time.Minute, "expected %q in %q", want, m.screen())
	}
}

func (m *terminal) requireRestored(status int) {
	_ = m.command.Wait() // the status is checked next
	require.Equal(m, status, m.command.ProcessState.ExitCode())
	m.press("", "\x1b[?7h\x1b[?25h\x1b[?1049l")
	if after, err := term.GetState(int(m.tty.Fd())); err == nil { // macOS revokes the terminal
		require.Equal(m, m.before, after)
	}
}

func TestSteppingOnATerminal(t *testing.T) {
	const up, down, right, left = "\x1b[A", "\x1b[B", "\x1bOC", "\x1b[D"
	m := startStep(t, "")
	m.press("", "access 1: A misses and fills way 0")
	m.press(right+right+right, "\x1b[1;32m=A 1")
	m.press(down+down, "the policy names way 0, but searches on")
	m.press(up, "LOOKUP: the tags are compared")
	m.press(right, "access 5: D evicts A from way 0")
	m.press(left, "Access 4 of 7")
	m.press("7\r", "Access 7 of 7")
	m.resize(40, 16)
	m.press("", "PgDn and PgUp scroll")
	m.press("q", "")
	m.requireRestored(0)
}

func TestEveryExitRestoresTheTerminal(t *testing.T) {
	for _, signal := range []os.Signal{nil, syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		m := startStep(t, "1")
		m.press("", "q quit")
		require.NotContains(t, m.screen(), "\x1b[1;", "NO_COLOR")
		if signal == nil {
			m.press("\x03", "")
		} else {
			require.NoError(t, m.command.Process.Signal(signal))
		}
		m.requireRestored(2)
	}
}

func TestPrintingOnATerminalWaitsForNoKey(t *testing.T) {
	m := startStep(t, "", "--print")
	require.NoError(t, m.command.Wait())
	m.press("", "7 accesses: 2 hits")
	require.Contains(t, m.screen(), "\x1b[1;31m>D 1")
}

func TestStepsAsJSONEqualTheLog(t *testing.T) {
	args := []string{"sample:2dpr-2", "-p", "srrip", "--sets", "2", "--ways", "3", "--engine", "interp"}
	logged := wayout(t, append([]string{"run", "--log", "-"}, args...)...)
	log, err := csv.NewReader(strings.NewReader(string(logged))).ReadAll()
	require.NoError(t, err)
	steps := wayoutJSON[struct{ Steps []map[string]any }](t, append([]string{"step", "--cycles"}, args...)...).Steps
	require.Len(t, steps, len(log)-1)
	for i, step := range steps {
		for column, name := range log[0] {
			require.Equal(t, log[1+i][column], strings.TrimSuffix(fmt.Sprint(step[name]), "<nil>"), name)
		}
	}
}
