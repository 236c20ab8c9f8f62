package plot

import (
	"encoding/xml"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wayout/wayout/internal/figure"
)

func TestLabelsOfAFrontNeverOverlap(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, steps := range []int{1, 2, 5, 12, 13, 40, 300} {
		var f Front
		cost, misses := 0.0, 0.9
		for i := range steps {
			name := fmt.Sprint("some-policy:bits=", i)
			f.Designs = append(f.Designs,
				Design{Name: name, Cost: cost, MissRatio: misses, OnFront: true, Best: i == steps/2},
				Design{Cost: cost + 1, MissRatio: misses + random.Float64()/10})
			cost += math.Ceil(1000 * math.Pow(random.Float64(), 6)) // mostly in tight clusters
			misses *= 1 - math.Pow(random.Float64(), 6)/10
		}
		c := f.layOut(draw.Canvas{Rectangle: vg.Rectangle{Max: vg.Point{X: chartWidth, Y: chartHeight}}})
		require.GreaterOrEqual(t, len(c.labels), min(steps, 12))
		for i, a := range c.labels {
			for _, b := range c.labels[:i] {
				require.False(t, figure.Overlap(a.Box, b.Box), "%s and %s, of %d", a.Text, b.Text, steps)
			}
			for _, dot := range c.front {
				require.False(t, figure.Overlap(a.Box, figure.Around(dot, 2)), "%s hides a dot, of %d", a.Text, steps)
			}
		}
	}
}

func TestChartsOfOneDesignKeepNamesAsText(t *testing.T) {
	for _, chart := range []interface {
		Draw(figure.Format) ([]byte, error)
	}{
		Front{Title: "</text>\x01", Designs: []Design{{Name: "a<b", OnFront: true}}, Budget: new(0.0)},
		Sizes{Title: "</text>\x01", Curves: []SizeCurve{{"a<b", []SizePoint{{1, 0}}}}},
	} {
		svg, err := chart.Draw("svg")
		require.NoError(t, err)
		var page struct {
			Texts []string `xml:"g>text"`
		}
		require.NoError(t, xml.Unmarshal(svg, &page))
		require.Subset(t, page.Texts, []string{"</text>?", "a<b"})
		require.NotRegexp(t, "NaN|Inf", string(svg))
	}
}
