package csv

import (
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// quick returns the reader of rows that have no quotes, spaces or comments.
// There is none for what is rare, such as names or spaces as the delimiter.
func (p *Parser) quick() scan.QuickReader {
	hasTwoRoles := p.address == p.op || p.address == p.size || p.op == p.size && p.op != noColumn
	if p.Names != nil || p.Base == 2 || p.delimiter == ' ' || p.isPerf || hasTwoRoles {
		return nil
	}
	for c := range p.letters {
		k, ok := cellOperation([]byte{byte(c)})
		p.letters[c] = letterKind{k, ok}
	}
	return p.readPlainRows
}

type letterKind struct {
	kind  record.Kind
	known bool
}

func (p *Parser) readPlainRows(b []byte, into []record.Access, f *record.Filter) (length, rows, n int) {
	for ; length < len(b) && n < len(into); rows++ {
		var address, size uint64
		var process uint8
		k, i, ok := record.Read, length, true
		for column := 0; column < p.width && ok; column++ {
			w, digits := scan.WindowAt(b, i), 0
			switch {
			case column == p.address && w[0] == '0' && w[1] == 'x':
				address, digits = scan.WindowAt(b, i+2).Hex()
				i, ok = i+2+digits, digits > 0
			case column == p.address && p.Base == 16:
				address, digits = w.Hex()
				i, ok = i+digits, digits > 0 && (w[0] != '0' || scan.Lower(w[1]) != 'b')
			case column == p.address:
				address, digits = w.Decimal()
				i, ok = i+digits, digits > 0
			case column == p.size:
				digits = scan.CountDecimal(w.Word(0))
				size = scan.PackDecimal(w.Word(0), digits)
				i, ok = i+digits, digits > 0 && size <= record.MaxRecordSize
			case column == p.op && p.letters[w[0]].known && (w[1] == p.delimiter || w[1] == '\n'):
				k, i = p.letters[w[0]].kind, i+1
			default:
				cell := p.plainCell(b[i:])
				if i += len(cell); column == p.op {
					k, ok = cellOperation(cell)
				} else if column == p.process {
					process, ok = p.PIDs.Numbers[string(cell)]
				}
			}
			ok = ok && (b[i] == p.delimiter && column < p.width-1 || b[i] == '\n' && column == p.width-1)
			i++
		}
		if !ok || k == record.Modify || f.Wanted[k] && !f.IsOneAccess(address, size) {
			break
		}
		if length = i; f.Wanted[k] {
			into[n] = record.Access{Address: uint64(process)<<f.AddrBits | address, Write: k == record.Write}
			n++
		}
	}
	return length, rows, n
}

// plainCell also stops at anything that may start a quotation or a comment.
func (p *Parser) plainCell(b []byte) []byte {
	for i, c := range b {
		if c <= '#' || c == '/' || c == '`' || c == p.delimiter {
			return b[:i]
		}
	}
	return b
}
