package traces

// parseLis reads "230027 8 0 0": a first block, a count, and two fields that
// are ignored.
func parseLis(b []byte, rec *record) (length int, expected string) {
	const expectFields = `four decimal numbers of at most 64 bits, as in "230027 8 0 0"`
	var fields [4]uint64
	i, ok := 0, false
	for f := range fields {
		if fields[f], i, ok = decimalField(b, skipGaps(b, i)); !ok {
			return 0, expectFields
		}
	}
	if length, ok = lineEnd(b, i); !ok {
		return 0, expectFields
	}
	if fields[1] < 1 || fields[1] > maxRecordSize {
		return 0, "a count of 1 to 16777216 blocks"
	}
	rec.address, rec.size = fields[0], uint32(fields[1])
	return length, ""
}
