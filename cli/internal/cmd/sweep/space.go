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
)

// spaceOptions say what to sweep. All but file may also stand in that file.
type spaceOptions struct {
	file   string
	single flagset.Design // holds the flags that take no list
	lists  map[string]*listValue
}

// addTo adds the flags of `run`, and lets some of them take lists.
func (o *spaceOptions) addTo(cmd *cobra.Command) {
	flags, d := cmd.Flags(), &o.single
	flags.StringVarP(&o.file, "file", "f", "", "read traces and flags from a sweep `FILE`, in TOML")
	d.Cache.AddTo(cmd, "policies, each a name or name:key=LIST,key=LIST; or all (default lru)")
	d.Cache.AddMemorySystem(cmd)
	d.Trace.AddTo(cmd)
	flags.Var(&d.Trace.Quantum, "quantum", "run all traces together, as processes with turns of this many accesses")
	flags.BoolVar(&d.Classify, "classify", false, "split the misses into compulsory, capacity and conflict")
	flags.BoolVar(&d.Verify, "verify", false, "score every access of every circuit against its golden model")

	o.lists = map[string]*listValue{}
	for _, name := range sweep.ListFlags() {
		flag := flags.Lookup(name)
		_, flag.Usage = pflag.UnquoteUsage(flag)
		if !slices.Contains([]string{"", "0", "[]"}, flag.DefValue) {
			flag.Usage += " (default " + flag.DefValue + ")"
		}
		o.lists[name] = &listValue{}
		flag.Value, flag.DefValue = o.lists[name], ""
	}
}

// listValue is the text of each use of a flag.
type listValue []string

func (l *listValue) Type() string   { return "LIST" }
func (l *listValue) String() string { return strings.Join(*l, ",") }

func (l *listValue) Set(text string) error {
	*l = append(*l, text)
	return nil
}

// request returns the sweep that the command line and the file ask for, but for its goal.
func (o *spaceOptions) request(a *app.Env, cmd *cobra.Command, args []string) (sweep.Request, error) {
	r := sweep.Request{Values: map[string][]string{}, Own: a.Policies, Stdin: a.Stdin}
	var names []string
	for _, arg := range args {
		switch {
		case !strings.EqualFold(filepath.Ext(arg), ".toml"):
			names, r.Inputs = append(names, arg), append(r.Inputs, sweep.NewInput(arg, arg))
		case o.file != "":
			return r, fmt.Errorf("found the sweep files %s and %s, expected one", o.file, arg)
		default:
			o.file = arg
		}
	}
	flags := cmd.Flags()
	if o.file != "" {
		listed, err := o.readFile(flags, names != nil || flags.Changed("refs"))
		if err != nil {
			return r, err
		}
		for _, name := range listed {
			path := name
			if !filepath.IsAbs(name) {
				path = filepath.Join(filepath.Dir(o.file), name)
			}
			names, r.Inputs = append(names, name), append(r.Inputs, sweep.NewInput(name, path))
		}
	}
	in := o.single.Trace.Input
	if flags.Changed("refs") {
		if _, err := in.Open(a, cmd, names); err != nil { // only for its refusals
			return r, err
		}
		r.Inputs = []*sweep.Input{{Name: "--refs", Refs: in.Refs}}
	}
	r.Reading = sweep.Reading{Options: sweep.Options(in.Options), Quantum: int(in.Quantum), Warmup: uint64(in.Warmup)}
	for name, list := range o.lists {
		r.Values[name] = *list
	}
	for _, name := range sweep.SharedFlags() {
		if flag := flags.Lookup(name); flag.Value.String() != flag.DefValue {
			r.Values[name] = []string{flag.Value.String()}
		}
	}
	return r, nil
}

// readFile takes from the sweep file whatever the command line leaves out, and returns its traces.
func (o *spaceOptions) readFile(flags *pflag.FlagSet, hasTraces bool) (traces []string, err error) {
	keys := slices.Concat([]string{"traces"}, sweep.ListFlags(), sweep.SharedFlags(), []string{
		"refs", "format", "radix", "unit", "stream", "csv-address", "csv-op", "csv-size", "csv-pid",
		"quantum", "warmup", "cost", "budget",
	})
	settings, err := sweep.ReadFile(o.file, keys)
	if err != nil {
		return nil, err
	}
	if hasTraces {
		delete(settings, "traces")
		delete(settings, "refs")
	}
	if cost := flags.Lookup("cost"); cost.Changed && !slices.Contains(settings["cost"], cost.Value.String()) {
		delete(settings, "budget") // it may be of another cost
	}
	for _, key := range keys[1:] {
		if flags.Changed(key) {
			continue
		}
		if len(settings[key]) > 1 && o.lists[key] == nil {
			return nil, fmt.Errorf("%s: found a list for %s, expected one value", o.file, key)
		}
		for _, value := range settings[key] {
			if err := flags.Set(key, value); err != nil {
				return nil, fmt.Errorf("%s: %w", o.file, err)
			}
		}
	}
	return settings["traces"], nil
}
