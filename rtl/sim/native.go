package sim

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sys/cpu"

	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// ErrNoCompiler is returned by [Compile], with the reason added, where native code cannot run.
var ErrNoCompiler = errors.New("this system cannot run compiled code")

// CheckCompiler returns nil if [Compile] works on this system, and otherwise the error that it would give.
func CheckCompiler() error { return checkNative() }

// wazero has no way to ask, and when told to compile it does so whatever the processor.
var checkNative = sync.OnceValue(func() error {
	switch {
	case !hasBackEnd(runtime.GOOS, runtime.GOARCH):
		return fmt.Errorf("%w (there is no compiler for %s/%s)", ErrNoCompiler, runtime.GOOS, runtime.GOARCH)
	case runtime.GOARCH == "amd64" && !cpu.X86.HasSSE41:
		return fmt.Errorf("%w (its processor has no SSE4.1)", ErrNoCompiler)
	case runtime.GOARCH == "amd64" && !cpu.X86.HasPOPCNT: // wazero uses it, though it asks only for SSE4.1
		return fmt.Errorf("%w (its processor has no POPCNT)", ErrNoCompiler)
	case !loadsCode():
		return fmt.Errorf("%w (it refuses to make memory executable)", ErrNoCompiler)
	}
	return nil
})

// hasBackEnd lists the systems that wazero compiles for. Every arm64 has the instructions that we need.
func hasBackEnd(system, processor string) bool {
	onBoth := slices.Contains([]string{"linux", "darwin", "windows", "freebsd", "netbsd"}, system)
	onAMD64 := slices.Contains([]string{"dragonfly", "solaris", "illumos"}, system)
	return processor == "arm64" && onBoth || processor == "amd64" && (onBoth || onAMD64)
}

// loadsCode tries a tiny module. wazero panics if the system refuses it executable memory.
func loadsCode() (ok bool) {
	defer func() { _ = recover() }()
	identity := &wasm.Func{}
	identity.Get(0)
	loaded, _, err := instantiate(wasm.Module(0, identity))
	return err == nil && loaded.Close(context.Background()) == nil
}
