package traces

import "strconv"

// guessColumns recognises a table with no header whose columns give themselves
// away, as in "30 READ 0x1f40", and chooses them. Its rows may fit the format of
// that name, which would take another field for the address.
func (in *input) guessColumns(body []headLine, format string) bool {
	if isTwitter(body) {
		in.columns.address, in.columns.op = "2", "6"
		return true
	}
	const fewestRows, mostColumns = 3, 4
	width := len(body[0].fields)
	isLoose := format == "" || isOneOf(format, "hex xdin din")
	if !isLoose || !isTable(body) || len(body) < fewestRows || width < 3 || width > mostColumns ||
		isSpelledAsXdin(body) && len(body) < manyValues {
		return false
	}
	var ops, addresses, sizes, times []int
	for i := range width {
		switch values := column(body, i); {
		case all(values, isOperation):
			ops = append(ops, i)
		case areSizes(values, 10) && !some(values, isPrefixed):
			sizes = append(sizes, i)
		case areTimes(values):
			times = append(times, i)
		case all(values, isHex) && !areOftenZero(values):
			addresses = append(addresses, i)
		default:
			return false
		}
	}
	if len(ops) != 1 || len(addresses) != 1 || len(sizes) > 1 {
		return false
	}
	values := column(body, addresses[0])
	isUsual := format != "" && format != "din" && addresses[0] == addressField(body[0])
	// Times that are decimal could be the addresses of a scan, and these its data.
	if isUsual || len(times) > 0 && !some(values, hasHexLetters) {
		return false
	}
	number := func(column int) string { return strconv.Itoa(column + 1) }
	in.columns.address, in.columns.op = number(addresses[0]), number(ops[0])
	note := "there is no header, so column " + in.columns.address + " is read as addresses and " + in.columns.op + " as operations"
	if len(sizes) == 1 {
		in.columns.size = number(sizes[0])
		note += ", with sizes in " + in.columns.size
	}
	in.notes.add("%s; --csv-address N and --csv-op N choose others", note)
	return true
}

// isTwitter recognises Twitter's cache traces: a time, a key, two sizes, a client, memcached's command and a lifetime.
func isTwitter(body []headLine) bool {
	return most(body, func(l headLine) bool {
		if len(l.fields) < 7 || len(l.text) > 2*maxTokenBytes {
			return false
		}
		cells := cellsOf(l.text, tableAt(l, nil, nil).delimiter)
		return len(cells) == 7 && isDecimal(cells[0]) && isDecimal(cells[2]) && isDecimal(cells[3]) &&
			isOneOf(cells[5], "get gets set add replace cas append prepend delete incr decr")
	})
}
