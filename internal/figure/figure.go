// Package figure has what all plots share: a page as SVG, PNG or PDF, its lettering, and axes.
package figure

import (
	"bytes"
	"fmt"
	"image/color"
	"path/filepath"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Format is "svg", "png" or "pdf".
type Format string

// FormatOf chooses the format by a file's extension. Call it before a long run.
func FormatOf(name string) (Format, error) {
	switch extension := strings.ToLower(filepath.Ext(name)); extension {
	case ".svg", ".png", ".pdf":
		return Format(extension[1:]), nil
	}
	return "", fmt.Errorf("cannot plot to %q: expected a name that ends in .svg, .png or .pdf", name)
}

// Render gives paint a white page inside a margin, and returns the file's content.
func Render(format Format, width, height vg.Length, paint func(draw.Canvas)) ([]byte, error) {
	var page vg.CanvasWriterTo
	switch format {
	case "svg":
		page = vgsvg.New(width, height)
	case "png":
		page = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(150))}
	case "pdf":
		page = vgpdf.New(width, height)
	default:
		return nil, fmt.Errorf("found the plot format %q, expected svg, png or pdf", format)
	}
	canvas := draw.New(page)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Path())
	paint(draw.Crop(canvas, Margin, -Margin, Margin, -Margin))

	var file bytes.Buffer
	_, err := page.WriteTo(&file)
	if format == "svg" { // it embeds no font, and a reader may not have this one
		const family = `"font-family:Liberation Sans`
		return bytes.ReplaceAll(file.Bytes(), []byte(family+";"), []byte(family+",Arial,sans-serif;")), err
	}
	return file.Bytes(), err
}

// Margin is the empty space around a page.
const Margin vg.Length = 10

// Heading is up to three lines above a chart: a title, a subtitle and a guide to the marks.
type Heading []string

func (Heading) style(line int) text.Style { return Lettering([]vg.Length{12, 10, 9}[line]) }

// Width is that of the longest line.
func (h Heading) Width() (widest vg.Length) {
	for i, line := range h {
		widest = max(widest, h.style(i).Width(Printable(line)))
	}
	return widest
}

// Draw writes the heading at the top left of a page.
func (h Heading) Draw(page draw.Canvas) {
	for i, line := range h {
		page.FillText(h.style(i), vg.Point{X: page.Min.X, Y: page.Max.Y - 12 - 15*vg.Length(i)}, Printable(line))
	}
}

// NewPlot returns an empty plot in the lettering that all charts share.
func NewPlot(xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = Printable(xLabel), Printable(yLabel)
	p.X.Label.TextStyle.Font, p.Y.Label.TextStyle.Font = sans(10), sans(10)
	p.X.Tick.Label.Font, p.Y.Tick.Label.Font, p.Legend.TextStyle.Font = sans(9), sans(9), sans(9)
	return p
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// Lettering is the style of text that a chart places by itself.
func Lettering(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: sans(size), Handler: plot.DefaultTextHandler}
}

// Printable replaces what a file's name may hold but a chart cannot.
func Printable(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return '?'
		}
		return r
	}, name)
}
