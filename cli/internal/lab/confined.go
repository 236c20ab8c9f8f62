package lab

import (
	"context"
	"os/exec"
	"runtime"

	"github.com/wayout/wayout/internal/process"
)

// confined is a command that has at most 1 GiB of memory, where the system can say that.
func confined(ctx context.Context, program ...string) *exec.Cmd {
	if runtime.GOOS != "windows" {
		const script = `ulimit -c 0; ulimit -v 1048576 2>/dev/null; exec "$@"`
		program = append([]string{"/bin/sh", "-c", script, "sh"}, program...)
	}
	return process.Command(ctx, program[0], program[1:]...)
}
