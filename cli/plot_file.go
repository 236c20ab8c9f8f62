package cli

import (
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/internal/plot"
)

// chart is any of the plots.
type chart interface {
	Draw(plot.Format) ([]byte, error)
}

// startPlot claims a plot's file before a run, so that a bad name costs no time.
// Call save after the run.
func startPlot(files *output.Files, name string) (save func(chart) error, err error) {
	format, err := plot.FormatOf(name)
	if err != nil {
		return nil, err
	}
	file, err := files.Create(name)
	if err != nil {
		return nil, err
	}
	return func(c chart) error {
		content, err := c.Draw(format)
		if err != nil {
			return err
		}
		if _, err := file.Write(content); err != nil {
			return err
		}
		return files.Commit()
	}, nil
}
