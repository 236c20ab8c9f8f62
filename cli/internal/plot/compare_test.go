package plot

import (
	"encoding/xml"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAComparisonKeepsNamesAsText(t *testing.T) {
	// All bars are empty, as they are for a trace with no access.
	policies := []Compared{{Name: "a<b", Bits: new(int64(0))}, {Name: "opt"}}
	chart := Comparison{Title: "</text><b>\x01&", Policies: policies}
	svg, err := chart.Draw("svg")
	require.NoError(t, err)
	var page struct {
		Texts []string `xml:"g>text"`
	}
	require.NoError(t, xml.Unmarshal(svg, &page))
	require.Subset(t, page.Texts, []string{"</text><b>?&", "a<b", "0.00%", "no circuit"})
	require.NotContains(t, string(svg), "NaN")
}
