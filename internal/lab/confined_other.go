//go:build !unix

package lab

import (
	"context"
	"os/exec"
	"strconv"
	"time"
)

// confined is a command that ends with all its children when ctx does.
func confined(ctx context.Context, program ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, program[0], program[1:]...)
	command.Cancel = func() error {
		return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(command.Process.Pid)).Run()
	}
	command.WaitDelay = time.Second
	return command
}
