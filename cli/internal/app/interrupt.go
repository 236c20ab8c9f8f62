package app

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"

	"github.com/wayout/wayout/traces"
)

// ErrInterrupted ends a command that Ctrl-C has stopped.
var ErrInterrupted = errors.New("interrupted")

// Interruptible returns a context that Ctrl-C ends. A second Ctrl-C kills the program.
func Interruptible() (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// UnlessInterrupted lets Ctrl-C end a wait that knows no context.
func UnlessInterrupted[T any](ctx context.Context, wait func() (T, error)) (T, error) {
	var value, nothing T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = wait()
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nothing, ErrInterrupted
	case err := <-done:
		return value, err
	}
}

// WhileReading does some work on a trace and shows its progress. It returns
// as soon as ctx ends, even if the work is still waiting for input.
func (a *Env) WhileReading(ctx context.Context, trace *traces.Reader, work func() error) error {
	defer a.ShowProgress(trace)()
	_, err := UnlessInterrupted(ctx, func() (any, error) { return nil, work() })
	if ctx.Err() != nil { // Ctrl-C also ends a program that feeds us, which looks like success
		return ErrInterrupted
	}
	return err
}
