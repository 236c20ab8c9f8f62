package traces

// dineroKinds gives the kinds of the labels 0 to 5, which the extended format
// spells r, w, i, m, c and v. A 3 is "miscellaneous" and counts as a read.
var dineroKinds = [...]kind{read, write, fetch, read, maintenance, maintenance}

// parseDin reads "2 408ed4": a label and an address.
func parseDin(b []byte, rec *record) (length int, expected string) {
	i := skipGaps(b, 0)
	label := b[i] - '0'
	if label > 5 || !isGap(b[i+1]) {
		return 0, `a label from 0 to 5 and a hex address, as in "2 408ed4"`
	}
	address, i, ok := hexField(b, skipGaps(b, i+1))
	if !ok || startsFraction(b, i) {
		return 0, expectAddress + " after the label"
	}
	rec.kind, rec.address = dineroKinds[label], address
	return nextLine(b, i), ""
}

// parseXdin reads "r ff2f80 4": a letter, an address and a size, both in hex.
func parseXdin(b []byte, rec *record) (length int, expected string) {
	i := skipGaps(b, 0)
	label := xdinLabel(b[i])
	if label < 0 || !isGap(b[i+1]) {
		return 0, `r, w, i, m, c or v, a hex address and a hex size, as in "r ff2f80 4"`
	}
	address, i, ok := hexField(b, skipGaps(b, i+1))
	if !ok {
		return 0, expectAddress + " after the letter"
	}
	size, i, ok := hexField(b, skipGaps(b, i))
	if !ok || startsFraction(b, i) || (size > maxRecordSize && dineroKinds[label] != maintenance) {
		return 0, "a hex " + expectSize + " after the address"
	}
	rec.kind, rec.address, rec.size = dineroKinds[label], address, uint32(size)
	return nextLine(b, i), ""
}

func xdinLabel(letter byte) int {
	for label, c := range []byte("rwimcv") {
		if c == lower(letter) {
			return label
		}
	}
	return -1
}

// startsFraction catches "1,23E+11", of which all but the 1 would otherwise
// pass for the ignored rest of the line.
func startsFraction(b []byte, i int) bool {
	if b[i] != ',' {
		return false
	}
	_, end, _ := hexField(b, i+1)
	return b[end] == '+'
}
