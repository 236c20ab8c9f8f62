package tb

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// accessLog writes one CSV row an access.
type accessLog struct {
	out       *csv.Writer
	config    sets.Config
	trace     *traces.Reader
	processes []string
	count     uint64
}

func newAccessLog(out io.Writer, config sets.Config, trace *traces.Reader) *accessLog {
	l := &accessLog{out: csv.NewWriter(out), config: config, trace: trace, processes: trace.Processes()}
	header := []string{"access", "op", "address", "set", "way", "result", "evicted", "cycle"}
	if l.processes != nil {
		header = append(header, "process", "evicted_process")
	}
	// A failure here stays in the writer, and the next write or flush reports it.
	_ = l.out.Write(header)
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
			evicted = table.AsText(l.trace.Label(outcome.Evicted))
		}
		if outcome.Cycle > 0 {
			cycle = strconv.FormatUint(outcome.Cycle, 10)
		}
		address := accesses[i].Address
		row := []string{
			strconv.FormatUint(l.count, 10), operation(accesses[i]), table.AsText(l.trace.Label(address)),
			strconv.Itoa(l.config.SetOf(address)), way, result, evicted, cycle,
		}
		if l.processes != nil {
			row = append(row, l.processOf(address), "")
			if outcome.Evicts {
				row[len(row)-1] = l.processOf(outcome.Evicted)
			}
		}
		if err := l.out.Write(row); err != nil {
			return err
		}
	}
	return nil
}

func (l *accessLog) processOf(address uint64) string {
	return table.AsText(l.processes[harness.ProcessOf(l.config, address)])
}

func (l *accessLog) flush() error {
	l.out.Flush()
	return l.out.Error()
}
