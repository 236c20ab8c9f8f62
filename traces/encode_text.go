package traces

import (
	"bufio"
	"strconv"
	"strings"
)

func (c *converter) newEncoder(out *bufio.Writer) (encoder, error) {
	switch c.format {
	case "refs":
		return lineEncoder{out, c.appendRefs}, nil
	case "hex":
		return lineEncoder{out, appendHex}, nil
	case "din":
		return lineEncoder{out, appendDin}, nil
	case "xdin":
		return lineEncoder{out, appendXdin}, nil
	case "lackey":
		return lineEncoder{out, appendLackey}, nil
	case "lis":
		return &lisEncoder{out: out}, nil
	case "csv":
		_, err := out.WriteString(c.csvHeader())
		return lineEncoder{out, c.appendCSV}, err
	case "champsim":
		return &champsimEncoder{converter: c, out: out, ip: firstIP}, nil
	}
	return newOracleEncoder(out, 1<<c.lineBits)
}

// lineEncoder writes the formats that have one record a line.
type lineEncoder struct {
	out        *bufio.Writer
	appendLine func(b []byte, rec record) ([]byte, error)
}

func (e lineEncoder) encode(rec record) error {
	line, err := e.appendLine(e.out.AvailableBuffer(), rec)
	if err == nil {
		_, err = e.out.Write(append(line, '\n'))
	}
	return err
}

func (lineEncoder) finish() error { return nil }

// opLetters spells read, write and fetch.
const opLetters = "rwi"

func appendHex(b []byte, rec record) ([]byte, error) {
	return strconv.AppendUint(append(b, opLetters[rec.kind], ' ', '0', 'x'), rec.address, 16), nil
}

func appendDin(b []byte, rec record) ([]byte, error) {
	return strconv.AppendUint(append(b, "012"[rec.kind], ' '), rec.address, 16), nil
}

func appendXdin(b []byte, rec record) ([]byte, error) {
	b = strconv.AppendUint(append(b, opLetters[rec.kind], ' '), rec.address, 16)
	return strconv.AppendUint(append(b, ' '), uint64(rec.size), 16), nil
}

func appendLackey(b []byte, rec record) ([]byte, error) {
	b = append(b, [...]string{read: " L ", write: " S ", fetch: "I  "}[rec.kind]...)
	for limit := uint64(1) << 28; limit > 1 && rec.address < limit; limit >>= 4 {
		b = append(b, '0') // Valgrind pads to eight digits
	}
	b = strconv.AppendUint(b, rec.address, 16)
	return strconv.AppendUint(append(b, ','), uint64(rec.size), 10), nil
}

func (c *converter) appendRefs(b []byte, rec record) ([]byte, error) {
	if c.trace.names == nil {
		return strconv.AppendUint(b, rec.address, 10), nil
	}
	name := c.trace.spell(rec.address)
	line := append(append(b, name...), '\n')
	before, _, hasHash := strings.Cut(name, "#")
	endsInComment := hasHash && before != "" && cannotBeNames([]string{before}) // as 12#a does
	if fieldEnd(line, len(b)) < len(line)-1 || startsComment(line[len(b):]) || endsInComment {
		return nil, mismatch(c.trace.where(&rec), quote(name)+", which refs would not read as one name", "another format for it, such as csv")
	}
	return line[:len(line)-1], nil
}

func (c *converter) csvHeader() string {
	header := "op,address,size"
	switch {
	case c.trace.names != nil:
		header = "op,block_name"
	case c.trace.blocks:
		header = "op,block"
	}
	if c.trace.processes != nil {
		header += ",pid"
	}
	return header + "\n"
}

func (c *converter) appendCSV(b []byte, rec record) ([]byte, error) {
	b = append(b, opLetters[rec.kind], ',')
	switch {
	case c.trace.names != nil:
		b = c.appendCell(b, c.trace.spell(rec.address))
	case c.trace.blocks:
		b = strconv.AppendUint(b, rec.address, 10)
	default:
		b = strconv.AppendUint(append(b, "0x"...), rec.address, 16)
		b = strconv.AppendUint(append(b, ','), uint64(rec.size), 10)
	}
	if c.trace.processes != nil {
		b = c.appendCell(append(b, ','), c.trace.processes[rec.process])
	}
	return b, nil
}

// appendCell keeps a user's text as text, here and in a spreadsheet.
func (c *converter) appendCell(b []byte, text string) []byte {
	// A name that has the mark already gets another, or two names could become one.
	if bare := strings.TrimLeft(text, "'"); strings.IndexAny(bare, "=+-@") == 0 && !isDecimal(bare[1:]) {
		text = "'" + text
		c.marked++
	}
	if strings.ContainsAny(text, `,"#`) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(b, text...)
}

// lisEncoder joins blocks that follow each other into one record.
type lisEncoder struct {
	out                  *bufio.Writer
	first, count, number uint64
}

func (e *lisEncoder) encode(rec record) error {
	if rec.address > e.first && rec.address-e.first == e.count && e.count < maxRecordSize {
		e.count++
		return nil
	}
	err := e.finish()
	e.first, e.count = rec.address, 1
	return err
}

func (e *lisEncoder) finish() error {
	if e.count == 0 {
		return nil
	}
	b := strconv.AppendUint(e.out.AvailableBuffer(), e.first, 10)
	b = strconv.AppendUint(append(b, ' '), e.count, 10)
	b = strconv.AppendUint(append(b, " 0 "...), e.number, 10)
	e.number++
	_, err := e.out.Write(append(b, '\n'))
	return err
}
