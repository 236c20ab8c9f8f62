//go:build unix

package lab

import (
	"context"
	"os/exec"
	"syscall"
)

// confined is a command that gets 1 GiB of memory, where the system can limit
// that, and that ends with all its children when ctx does.
func confined(ctx context.Context, program ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, "/bin/sh", append([]string{"-c", `ulimit -c 0; ulimit -v 1048576 2>/dev/null; exec "$@"`, "sh"}, program...)...)
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	return command
}
