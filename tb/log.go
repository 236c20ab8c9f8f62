package tb

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// accessLog writes one CSV row an access.
type accessLog struct {
	out    *csv.Writer
	config sets.Config
	label  func(address uint64) string
	count  uint64
}

func newAccessLog(out io.Writer, config sets.Config, label func(uint64) string) *accessLog {
	l := &accessLog{out: csv.NewWriter(out), config: config, label: label}
	// A failure here stays in the writer, and the next write or flush reports it.
	_ = l.out.Write([]string{"access", "op", "address", "set", "way", "result", "evicted", "cycle"})
	return l
}

func (l *accessLog) write(accesses []traces.Access, outcomes []harness.Outcome) error {
	for i, outcome := range outcomes {
		l.count++
		way, result, evicted, cycle := "", "miss", "", ""
		if outcome.Way >= 0 {
			way = strconv.Itoa(int(outcome.Way))
		}
		if outcome.Hit {
			result = "hit"
		}
		if outcome.Evicts {
			evicted = l.cell(outcome.Evicted)
		}
		if outcome.Cycle > 0 {
			cycle = strconv.FormatUint(outcome.Cycle, 10)
		}
		address := accesses[i].Address
		err := l.out.Write([]string{
			strconv.FormatUint(l.count, 10), operation(accesses[i]), l.cell(address),
			strconv.Itoa(setOf(l.config, address)), way, result, evicted, cycle,
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// cell keeps a spreadsheet from running a block's name as a formula.
func (l *accessLog) cell(address uint64) string {
	text := l.label(address)
	if strings.IndexAny(text, "=+-@") == 0 {
		return "'" + text
	}
	return text
}

func (l *accessLog) flush() error {
	l.out.Flush()
	return l.out.Error()
}
