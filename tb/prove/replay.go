package prove

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// WriteTrace writes a counterexample, [Result.Trace], as a CSV table that
// package traces reads. The cache is the one that [Compare] was given.
func WriteTrace(w io.Writer, config sets.Config, trace []Access) error {
	out, columns := csv.NewWriter(w), min(3, 1+max(1, config.Processes))
	row := func(op string, block uint64, process int) {
		cells := []string{op, strconv.FormatUint(block<<config.OffsetBits(), 10), strconv.Itoa(process)}
		_ = out.Write(cells[:columns]) // out.Error keeps a failure
	}
	header := []string{"op", "block", "pid"}
	if config.Line > 1 {
		header[1] = "address"
	}
	_ = out.Write(header[:columns])
	// A reader numbers the processes as they appear. Fetches, which do not reach
	// a data cache, show it all of them in order.
	for process := 0; config.Processes > 1 && process < config.Processes; process++ {
		row("i", 0, process)
	}
	for _, access := range trace {
		op := "r"
		if access.Write {
			op = "w"
		}
		row(op, access.Block, access.Process)
	}
	out.Flush()
	return out.Error()
}

// replay runs a trace through both whole caches, on the test bench, and notes
// what they do. It fails unless they first differ on the last access.
func replay(ctx context.Context, units [2]*unit, trace []Access) error {
	var text bytes.Buffer
	if err := WriteTrace(&text, units[0].config, trace); err != nil {
		return err
	}
	for side, u := range units {
		log, err := runLogged(ctx, u.config, text.Bytes(), len(trace))
		if err == nil {
			err = readLog(log, trace, side)
		}
		if err != nil {
			return err
		}
	}
	if slices.IndexFunc(trace, func(a Access) bool { return a.Ways[0] != a.Ways[1] }) != len(trace)-1 {
		return errors.New("a counterexample did not replay on the simulator, which is a bug in prove")
	}
	return nil
}

func runLogged(ctx context.Context, config sets.Config, table []byte, length int) (*csv.Reader, error) {
	reader, err := traces.NewReader(bytes.NewReader(table), "the counterexample", traces.Options{Format: "csv"})
	if err != nil {
		return nil, err
	}
	defer reader.Close() //nolint:errcheck // it reads from memory
	var log bytes.Buffer
	options := tb.Options{MemLatency: 1, Log: &log}
	if length+config.Sets <= longRun {
		options.Engine = "interp"
	}
	_, err = tb.Run(ctx, config, reader, options)
	return csv.NewReader(&log), err
}

func readLog(log *csv.Reader, trace []Access, side int) error {
	header, err := log.Read()
	if err != nil {
		return err
	}
	way, result := slices.Index(header, "way"), slices.Index(header, "result")
	log.ReuseRecord = true
	for i := range trace {
		row, err := log.Read()
		if err != nil {
			return err
		}
		trace[i].Hit, trace[i].Ways[side] = row[result] == "hit", -1
		if row[way] != "" {
			if trace[i].Ways[side], err = strconv.Atoi(row[way]); err != nil {
				return err
			}
		}
	}
	return nil
}
