package flagset

import (
	"fmt"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// Design is the flags of `run` that say what to run a trace on. A sweep fills
// one in for each of its caches, with no command line, so that the same code
// reads the values of both commands.
type Design struct {
	Cache            Cache
	Trace            Trace
	Verify, Classify bool
}

// ReadDesign takes the text of each flag by its long name. The others keep their defaults.
func ReadDesign(values map[string]string) (*Design, error) {
	d := &Design{Cache: Cache{write: "back"}, Trace: Trace{MemLatency: tb.DefaultMemLatency}}
	c, l2, l3 := &d.Cache, &d.Cache.levels[0], &d.Cache.levels[1]
	fields := map[string]any{
		"policy": &c.Policies, "sets": &c.Sets, "ways": &c.ways, "line": &c.Line, "size": &c.Size,
		"addr-bits": &c.addrBits, "write": &c.write, "no-write-allocate": &c.noWriteAllocate, "prefetch": &c.prefetch,
		"l2-size": &l2.size, "l2-ways": &l2.ways, "l2-policy": &l2.policy, "l2-latency": &l2.latency,
		"l3-size": &l3.size, "l3-ways": &l3.ways, "l3-policy": &l3.policy, "l3-latency": &l3.latency,
		"mem-latency": &d.Trace.MemLatency, "engine": &d.Trace.Engine, "verify": &d.Verify, "classify": &d.Classify,
	}
	for flag, text := range values {
		switch field := fields[flag].(type) {
		case *string:
			*field = text
		case *[]string:
			*field = []string{text}
		case *bool:
			*field = text == "true"
		case interface{ Set(string) error }:
			if err := field.Set(text); err != nil {
				return nil, fmt.Errorf("found --%s %q, %w", flag, text, err)
			}
		default:
			return nil, fmt.Errorf("found --%s, which is no flag of a design", flag)
		}
	}
	return d, nil
}

// For returns the cache and the options for a trace. Own are the user's own policies.
func (d *Design) For(trace *traces.Reader, own []sets.Policy) (sets.Config, tb.Options, error) {
	config, err := d.Cache.ConfigFor(&app.Env{Policies: own}, trace)
	options := d.Trace.RunOptions()
	options.Verify, options.Classify = d.Verify, d.Classify
	return config, options, err
}
