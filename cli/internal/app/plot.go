package app

import (
	"github.com/wayout/wayout/internal/figure"
	"github.com/wayout/wayout/internal/output"
)

// Chart is any of the plots.
type Chart interface {
	Draw(figure.Format) ([]byte, error)
}

// StartPlot claims a plot's file before a run, so that a bad name costs no time.
// Call save after the run.
func StartPlot(files *output.Files, name string) (save func(Chart) error, err error) {
	format, err := figure.FormatOf(name)
	if err != nil {
		return nil, err
	}
	file, err := files.Create(name)
	if err != nil {
		return nil, err
	}
	return func(c Chart) error {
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
