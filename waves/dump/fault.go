package dump

import (
	"regexp"
	"strconv"

	"github.com/wayout/wayout/waves"
)

var timestamp = regexp.MustCompile(`(?m)^#(\d+)`)

// AtFault opens a Verilog simulator's dump on a fault, which came two cycles
// before its end. The period is that of a cycle, in the dump's unit of time.
func AtFault(vcd []byte, period uint64, rows []waves.Row) waves.SaveFile {
	var end uint64
	tail := vcd[max(0, len(vcd)-1<<16):]
	if stamps := timestamp.FindAllSubmatch(tail, -1); stamps != nil {
		end, _ = strconv.ParseUint(string(stamps[len(stamps)-1][1]), 10, 64)
	}
	return waves.SaveFile{
		Groups: []waves.Group{{Rows: rows}}, From: end - min(end, 50*period), To: end,
		Markers: []waves.Marker{{Time: end - min(end, 5*period/2), Name: "fault"}},
	}
}
