// Package verilog is the command `wayout verilog`.
package verilog

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/tb/cosim"
)

type options struct {
	cache  flagset.Cache
	folder string
}

// New returns the command.
func New(a *app.Env) *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use:   "verilog -o DIR",
		Short: "Write the cache as Verilog, with a self-checking bench",
		Long: `Write the cache and its replacement unit as synthesizable Verilog-2005 in DIR/rtl,
with a self-checking bench in DIR/tb that "make -C DIR" runs under Icarus.`,
		Example: `  wayout verilog -p plru --ways 8 --addr-bits 32 -o plru8
  make -C plru8`,
		Args: app.NoTrace,
		RunE: func(*cobra.Command, []string) error { return run(a, &o) },
	}
	cmd.Flags().StringVarP(&o.folder, "output", "o", "", "the `DIR` to write to")
	o.cache.AddTo(cmd, flagset.OnePolicy)
	o.cache.AddProcesses(cmd)
	return cmd
}

func run(a *app.Env, o *options) error {
	if o.folder == "" {
		return errors.New("found no folder to write to, expected -o DIR")
	}
	config, err := o.cache.Config(a, false)
	if err != nil {
		return err
	}
	exported, err := cosim.Export(config)
	if err != nil {
		return err
	}
	for _, file := range exported {
		if err := refuseForeign(filepath.Join(o.folder, file.Path)); err != nil {
			return err
		}
	}
	var files output.Files
	defer files.Discard()
	var paths []string
	for _, file := range exported {
		path := filepath.Join(o.folder, file.Path)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := files.Add(path, file.Content); err != nil {
			return err
		}
		paths = append(paths, path)
	}
	if err := files.Commit(); err != nil {
		return err
	}
	a.TellIfInterpreted("")
	return a.Print(map[string]any{"policy": config.Policy.String(), "files": paths}, func() {
		a.Printf("cache   %s\npolicy  %s\n\nWrote:\n\n", app.DescribeCache(config), config.Policy)
		for _, path := range paths {
			a.Printf("    %s\n", path)
		}
		a.Printf("\nRun the bench with:\n\n    make -C %s\n", words.QuotePath(o.folder))
	})
}

// refuseForeign spares a Makefile or Verilog of the user's own. Ours say who wrote them.
func refuseForeign(path string) error {
	content, err := os.ReadFile(path)
	if err != nil || filepath.Ext(path) == ".txt" || bytes.Contains(content, []byte("Written by `wayout verilog")) {
		return nil //nolint:nilerr // no file, or one that writing will complain of
	}
	return fmt.Errorf("%s was not written by wayout and would be lost; choose another folder or move it", path)
}
