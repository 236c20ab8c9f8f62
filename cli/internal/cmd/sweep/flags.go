package sweep

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/sweep"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// sweptFlags are the flags of `run` that take lists in a sweep. The last one varies fastest.
func sweptFlags() []string {
	return []string{"policy", "size", "sets", "ways", "line", "addr-bits", "write", "prefetch", "mem-latency",
		"l2-size", "l2-ways", "l2-policy", "l2-latency", "l3-size", "l3-ways", "l3-policy", "l3-latency"}
}

// sharedFlags are those that have one value in all designs.
func sharedFlags() []string { return []string{"no-write-allocate", "engine", "verify", "classify"} }

// readingFlags are those that say how the traces are read.
func readingFlags() []string {
	return []string{
		"refs", "format", "radix", "unit", "stream", "csv-address", "csv-op", "csv-size", "csv-pid", "quantum", "warmup",
	}
}

// designFlags sends a design through `run`'s own flags, so that the two
// commands cannot come to read it differently.
type designFlags struct {
	app *app.Env
	cmd cobra.Command
	designValues
}

type designValues struct {
	cache            flagset.Cache
	trace            flagset.Trace
	verify, classify bool
}

func newDesignFlags(a *app.Env) *designFlags {
	d := &designFlags{app: a}
	d.cache.AddTo(&d.cmd, "policies, each a name or name:key=LIST,key=LIST; or all (default lru)")
	d.cache.AddMemorySystem(&d.cmd)
	d.trace.AddTo(&d.cmd)
	d.cmd.Flags().Var(&d.trace.Quantum, "quantum", "run all traces together, as processes with turns of this many accesses")
	d.cmd.Flags().BoolVar(&d.classify, "classify", false, "split the misses into compulsory, capacity and conflict")
	d.cmd.Flags().BoolVar(&d.verify, "verify", false, "score every access of every circuit against its golden model")
	return d
}

// configurer returns a sweep.Configure.
func configurer(a *app.Env) sweep.Configure {
	d := newDesignFlags(a)
	defaults := d.designValues
	return func(design sweep.Design, trace *traces.Reader) (sets.Config, tb.Options, error) {
		d.designValues = defaults
		for flag, value := range design {
			if err := d.cmd.Flags().Set(flag, value); err != nil {
				return sets.Config{}, tb.Options{}, err
			}
		}
		config, err := d.cache.ConfigFor(a, trace)
		options := d.trace.RunOptions()
		options.Verify, options.Classify = d.verify, d.classify
		return config, options, err
	}
}

// spaceFlags say what to sweep. All but file may also stand in that file.
type spaceFlags struct {
	file   string
	single *designFlags // holds the flags that take no list
	lists  map[string]*listValue
}

func (f *spaceFlags) addTo(a *app.Env, cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.file, "file", "f", "", "read traces and flags from a sweep `FILE`, in TOML")
	f.single, f.lists = newDesignFlags(a), map[string]*listValue{}
	f.single.cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if !slices.Contains(sweptFlags(), flag.Name) {
			flags.AddFlag(flag)
			return
		}
		_, usage := pflag.UnquoteUsage(flag)
		if flag.DefValue != "" && flag.DefValue != "0" && flag.DefValue != "[]" {
			usage += " (default " + flag.DefValue + ")"
		}
		f.lists[flag.Name] = &listValue{}
		flags.VarP(f.lists[flag.Name], flag.Name, flag.Shorthand, usage)
	})
}

// listValue is the text of each use of a flag.
type listValue []string

func (l *listValue) Type() string   { return "LIST" }
func (l *listValue) String() string { return strings.Join(*l, ",") }

func (l *listValue) Set(text string) error {
	*l = append(*l, text)
	return nil
}

// traceName is a trace as it was typed, and where it is.
type traceName struct{ name, path string }

// load returns the traces, and takes from the file whatever the command line leaves out.
func (f *spaceFlags) load(cmd *cobra.Command, args []string) (names []traceName, err error) {
	for _, arg := range args {
		switch {
		case !strings.EqualFold(filepath.Ext(arg), ".toml"):
			names = append(names, traceName{arg, arg})
		case f.file != "":
			return nil, fmt.Errorf("found the sweep files %s and %s, expected one", f.file, arg)
		default:
			f.file = arg
		}
	}
	if f.file == "" {
		return names, nil
	}
	keys := slices.Concat([]string{"traces"}, sweptFlags(), sharedFlags(), readingFlags(), []string{"cost", "budget"})
	settings, err := sweep.ReadFile(f.file, keys)
	if err != nil {
		return nil, err
	}
	flags := cmd.Flags()
	if names != nil || flags.Changed("refs") {
		delete(settings, "traces")
		delete(settings, "refs")
	}
	if cost := flags.Lookup("cost"); cost.Changed && !slices.Contains(settings["cost"], cost.Value.String()) {
		delete(settings, "budget") // it may be of another cost
	}
	for _, name := range settings["traces"] {
		path := name
		if name != "-" && !filepath.IsAbs(name) {
			path = filepath.Join(filepath.Dir(f.file), name)
		}
		names = append(names, traceName{name, path})
	}
	for _, key := range keys[1:] {
		if flags.Changed(key) {
			continue
		}
		if len(settings[key]) > 1 && f.lists[key] == nil {
			return nil, fmt.Errorf("%s: found a list for %s, expected one value", f.file, key)
		}
		for _, value := range settings[key] {
			if err := flags.Set(key, value); err != nil {
				return nil, fmt.Errorf("%s: %w", f.file, err)
			}
		}
	}
	return names, nil
}
