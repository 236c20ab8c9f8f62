package formats

import (
	"encoding/binary"
	"fmt"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// ChampSim has one record an instruction, in which an address of 0 is unused:
//
//	0   8       10         stores     loads     bytes
//	ip  branch  registers  2 at 16    4 at 32   64     champsim
//	ip  branch  registers  4 at 24    4 at 56   96     champsim-cloudsuite
type champsimLayout struct {
	name                 string
	bytes, stores, loads int
}

const champsimLoads = 4

func champsimFormat() Format   { return champsimLayout{"champsim", 64, 16, 32}.format() }
func cloudSuiteFormat() Format { return champsimLayout{"champsim-cloudsuite", 96, 24, 56}.format() }

func (l champsimLayout) format() Format {
	return Format{
		Name: l.name, RecordBytes: l.bytes, IsSound: areInstructions, Start: l.start,
		Holds: Holds{Addresses: true, Writes: true, Fetches: true},
		NewEncoder: func(out *Output) (Encoder, error) {
			return &champsimEncoder{Output: out, layout: l, ip: madeUpPC, instruction: make([]byte, l.bytes)}, nil
		},
	}
}

func areInstructions(records scan.List[[]byte]) bool {
	return mostlySound(records.Count(func(b []byte) bool {

		ip := int64(binary.LittleEndian.Uint64(b))
		return b[8] <= 1 && b[9] <= 1 && ip != 0 && (ip>>48 == 0 || ip>>48 == -1)
	}),

		len(records))
}

// RefuseOtherLength explains records that start as ChampSim's do, whatever their length, or returns nil.
func RefuseOtherLength(name string, first []byte) error {
	const shortest, longest, enough = 40, 512, 4
	for size := shortest; size <= longest; size += 8 {
		if records := WholeRecords(first, size); len(records) >= enough && areInstructions(records) {
			return record.Mismatch(name, fmt.Sprintf("records like ChampSim's that are %d bytes long", size),
				"64 bytes for champsim, or 96 for champsim-cloudsuite; other lengths come from forks of its tracer")
		}
	}
	return nil
}

func (l champsimLayout) start(in *Input) (Reading, error) {
	if !areInstructions(WholeRecords(in.First, l.bytes)) {
		if err := RefuseOtherLength(in.Name, in.First); err != nil {
			return Reading{}, err
		}
	}
	return startBinary(in, l.bytes, l.parse, "a "+l.name+" record, whose two branch bytes are 0 or 1"), nil
}

// parse reads one instruction: its fetch, its loads, then its stores.
func (l *champsimLayout) parse(b []byte, into []record.Record) int {
	if b[8] > 1 || b[9] > 1 {
		return 0
	}
	into[0].Address, into[0].Kind = binary.LittleEndian.Uint64(b), record.Fetch
	n := 1
	add := func(addresses []byte, kind record.Kind) {
		for ; len(addresses) >= 16; addresses = addresses[16:] {
			first, second := binary.LittleEndian.Uint64(addresses), binary.LittleEndian.Uint64(addresses[8:])
			if first != 0 {
				into[n] = record.Record{Address: first, Line: into[0].Line, Kind: kind, Follows: true}
				n++
			}
			if second != 0 {
				into[n] = record.Record{Address: second, Line: into[0].Line, Kind: kind, Follows: true}
				n++
			}
		}
	}
	add(b[l.loads:][:8*champsimLoads], record.Read)
	add(b[l.stores:l.loads], record.Write)
	return n
}

// champsimEncoder gathers a fetch and the accesses after it into one instruction.
type champsimEncoder struct {
	*Output
	layout        champsimLayout
	ip            uint64
	instruction   []byte
	begun         bool
	loads, stores int // the next free places
}

func (e *champsimEncoder) Encode(rec record.Record) error {
	if rec.Kind == record.Fetch {
		e.ip = rec.Address
		return e.begin()
	}
	if rec.Address == 0 {
		if e.LineBytes == 1 {
			return record.Mismatch(e.Where(&rec), "address 0, which champsim cannot hold",
				"a --line above 1, so that address 1 can stand in")
		}
		rec.Address = 1
		e.Notes.OneMore("champsim cannot hold address 0; accesses moved to address 1, in the same line: %s", "")
	}
	// An instruction's loads come before its stores.
	l := e.layout
	takesLoad := e.loads < l.loads+8*champsimLoads && e.stores == l.stores
	if !e.begun || e.stores == l.loads || rec.Kind == record.Read && !takesLoad {
		e.noteMadeUp()
		if err := e.begin(); err != nil {
			return err
		}
	}
	place := &e.loads
	if rec.Kind == record.Write {
		place = &e.stores
	}
	binary.LittleEndian.PutUint64(e.instruction[*place:], rec.Address)
	*place += 8
	return nil
}

func (e *champsimEncoder) begin() error {
	err := e.Finish()
	clear(e.instruction)
	e.begun, e.loads, e.stores = true, e.layout.loads, e.layout.stores
	binary.LittleEndian.PutUint64(e.instruction, e.ip)
	return err
}

func (e *champsimEncoder) Finish() (err error) {
	if e.begun {
		_, err = e.Write(e.instruction)
	}
	return err
}
