package traces

import (
	"encoding/binary"
	"fmt"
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

func champsimFormat() format   { return champsimLayout{"champsim", 64, 16, 32}.format() }
func cloudSuiteFormat() format { return champsimLayout{"champsim-cloudsuite", 96, 24, 56}.format() }

func (l champsimLayout) format() format {
	return format{
		name: l.name, recordBytes: l.bytes, isSound: areInstructions, start: l.start,
		holds: holds{addresses: true, writes: true, fetches: true},
		newEncoder: func(out *output) (encoder, error) {
			return &champsimEncoder{output: out, layout: l, ip: madeUpPC, instruction: make([]byte, l.bytes)}, nil
		},
	}
}

func areInstructions(records [][]byte) bool {
	return mostlySound(count(records, func(b []byte) bool {
		// Code lies at the very bottom or the very top of the address space.
		ip := int64(binary.LittleEndian.Uint64(b))
		return b[8] <= 1 && b[9] <= 1 && ip != 0 && (ip>>48 == 0 || ip>>48 == -1)
	}), len(records))
}

// refuseOtherLength explains records that start as ChampSim's do, whatever their length, or returns nil.
func refuseOtherLength(name string, first []byte) error {
	const shortest, longest, enough = 40, 512, 4
	for size := shortest; size <= longest; size += 8 {
		if records := wholeRecords(first, size); len(records) >= enough && areInstructions(records) {
			return mismatch(name, fmt.Sprintf("records like ChampSim's that are %d bytes long", size),
				"64 bytes for champsim, or 96 for champsim-cloudsuite; other lengths come from forks of its tracer")
		}
	}
	return nil
}

func (l champsimLayout) start(in *input) (reading, error) {
	if !areInstructions(wholeRecords(in.first, l.bytes)) {
		if err := refuseOtherLength(in.name, in.first); err != nil {
			return reading{}, err
		}
	}
	return startBinary(in, l.bytes, l.parse, "a "+l.name+" record, whose two branch bytes are 0 or 1"), nil
}

// parse reads one instruction: its fetch, its loads, then its stores.
func (l champsimLayout) parse(b []byte, into []record) int {
	if b[8] > 1 || b[9] > 1 {
		return 0
	}
	into[0].address, into[0].kind = binary.LittleEndian.Uint64(b), fetch
	n := 1
	for loads := b[l.loads : l.loads+8*champsimLoads]; len(loads) >= 8; loads = loads[8:] {
		if address := binary.LittleEndian.Uint64(loads); address != 0 {
			into[n] = record{address: address, line: into[0].line, follows: true}
			n++
		}
	}
	for stores := b[l.stores:l.loads]; len(stores) >= 8; stores = stores[8:] {
		if address := binary.LittleEndian.Uint64(stores); address != 0 {
			into[n] = record{address: address, line: into[0].line, kind: write, follows: true}
			n++
		}
	}
	return n
}

// champsimEncoder gathers a fetch and the accesses after it into one instruction.
type champsimEncoder struct {
	*output
	layout        champsimLayout
	ip            uint64
	instruction   []byte
	begun         bool
	loads, stores int // the next free places
}

func (e *champsimEncoder) encode(rec record) error {
	if rec.kind == fetch {
		e.ip = rec.address
		return e.begin()
	}
	if rec.address == 0 {
		if e.lineBytes == 1 {
			return mismatch(e.where(&rec), "address 0, which champsim cannot hold",
				"a --line above 1, so that address 1 can stand in")
		}
		rec.address = 1
		e.notes.oneMore("champsim cannot hold address 0; accesses moved to address 1, in the same line: %s", "")
	}
	// An instruction's loads come before its stores.
	l := e.layout
	takesLoad := e.loads < l.loads+8*champsimLoads && e.stores == l.stores
	if !e.begun || e.stores == l.loads || rec.kind == read && !takesLoad {
		e.noteMadeUp()
		if err := e.begin(); err != nil {
			return err
		}
	}
	place := &e.loads
	if rec.kind == write {
		place = &e.stores
	}
	binary.LittleEndian.PutUint64(e.instruction[*place:], rec.address)
	*place += 8
	return nil
}

func (e *champsimEncoder) begin() error {
	err := e.finish()
	clear(e.instruction)
	e.begun, e.loads, e.stores = true, e.layout.loads, e.layout.stores
	binary.LittleEndian.PutUint64(e.instruction, e.ip)
	return err
}

func (e *champsimEncoder) finish() (err error) {
	if e.begun {
		_, err = e.Write(e.instruction)
	}
	return err
}
