package traces

// quick returns the reader of rows that have no quotes, spaces or comments.
// There is none for what is rare, such as names or spaces as the delimiter.
func (p *csvParser) quick() quickReader {
	hasTwoRoles := p.address == p.op || p.address == p.size || p.op == p.size && p.op != noColumn
	if p.names != nil || p.base == 2 || p.delimiter == ' ' || p.isPerf || hasTwoRoles {
		return nil
	}
	for c := range p.letters {
		k, ok := cellOperation([]byte{byte(c)})
		p.letters[c] = letterKind{k, ok}
	}
	return p.readPlainRows
}

type letterKind struct {
	kind  kind
	known bool
}

func (p *csvParser) readPlainRows(b []byte, into []Access, f *filter) (length, rows, n int) {
	for ; length < len(b) && n < len(into); rows++ {
		var address, size uint64
		var process uint8
		k, i, ok := read, length, true
		for column := 0; column < p.width && ok; column++ {
			w, digits := windowAt(b, i), 0
			switch {
			case column == p.address && w[0] == '0' && w[1] == 'x':
				address, digits = windowAt(b, i+2).hex()
				i, ok = i+2+digits, digits > 0
			case column == p.address && p.base == 16:
				address, digits = w.hex()
				i, ok = i+digits, digits > 0 && (w[0] != '0' || lower(w[1]) != 'b')
			case column == p.address:
				address, digits = w.decimal()
				i, ok = i+digits, digits > 0
			case column == p.size:
				digits = countDecimal(w.word(0))
				size = packDecimal(w.word(0), digits)
				i, ok = i+digits, digits > 0 && size <= maxRecordSize
			case column == p.op && p.letters[w[0]].known && (w[1] == p.delimiter || w[1] == '\n'):
				k, i = p.letters[w[0]].kind, i+1
			default:
				cell := p.plainCell(b[i:])
				if i += len(cell); column == p.op {
					k, ok = cellOperation(cell)
				} else if column == p.process {
					process, ok = p.pids.numbers[string(cell)]
				}
			}
			ok = ok && (b[i] == p.delimiter && column < p.width-1 || b[i] == '\n' && column == p.width-1)
			i++
		}
		if !ok || k == modify || f.wanted[k] && !f.isOneAccess(address, size) {
			break
		}
		if length = i; f.wanted[k] {
			into[n] = Access{Address: uint64(process)<<f.addrBits | address, Write: k == write}
			n++
		}
	}
	return length, rows, n
}

// plainCell also stops at anything that may start a quotation or a comment.
func (p *csvParser) plainCell(b []byte) []byte {
	for i, c := range b {
		if c <= '#' || c == '/' || c == '`' || c == p.delimiter {
			return b[:i]
		}
	}
	return b
}
