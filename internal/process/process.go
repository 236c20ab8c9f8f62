// Package process starts outside programs that start others, as compilers do.
package process

import (
	"context"
	"os/exec"
)

// Command is [exec.CommandContext], but the end of ctx ends the program's children too.
func Command(ctx context.Context, program string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, program, args...)
	endWithChildren(command)
	return command
}
