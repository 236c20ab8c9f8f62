package detect

import (
	"fmt"
	"strconv"

	"github.com/wayout/wayout/traces/internal/csv"
	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// guessColumns recognises a table with no header whose columns give themselves
// away, as in "30 READ 0x1f40", and chooses them. Its rows may fit the format of
// that name, which would take another field for the address.
func guessColumns(in *formats.Input, body scan.Lines, format string) bool {
	if isTwitter(body) {
		in.Columns.Address, in.Columns.Op = "2", "6"
		return true
	}
	const fewestRows, mostColumns = 3, 4
	width := len(body[0].Fields)
	isLoose := format == "" || scan.IsOneOf(format, "hex xdin din")
	if !isLoose || !scan.IsTable(body) || len(body) < fewestRows || width < 3 || width > mostColumns ||
		formats.IsSpelledAsXdin(body) && len(body) < scan.ManyValues {
		return false
	}
	var ops, addresses, sizes, times []int
	for i := range width {
		switch values := scan.Column(body, i); {
		case values.All(scan.IsOperation):
			ops = append(ops, i)
		case scan.AreSizes(values, 10) && !values.Some(scan.IsPrefixed):
			sizes = append(sizes, i)
		case scan.AreTimes(values):
			times = append(times, i)
		case values.All(scan.IsHex) && !scan.AreOftenZero(values):
			addresses = append(addresses, i)
		default:
			return false
		}
	}
	if len(ops) != 1 || len(addresses) != 1 || len(sizes) > 1 {
		return false
	}
	values := scan.Column(body, addresses[0])
	isUsual := format != "" && format != "din" && addresses[0] == formats.AddressField(body[0])
	// Times that are decimal could be the addresses of a scan, and these its data.
	if isUsual || len(times) > 0 && !values.Some(scan.HasHexLetters) {
		return false
	}
	number := func(column int) string { return strconv.Itoa(column + 1) }
	in.Columns.Address, in.Columns.Op = number(addresses[0]), number(ops[0])
	note := fmt.Sprintf("there is no header, so column %d is read as addresses and %d as operations",
		addresses[0]+1, ops[0]+1)
	if len(sizes) == 1 {
		in.Columns.Size = number(sizes[0])
		note += ", with sizes in " + in.Columns.Size
	}
	in.Notes.Add("%s; --csv-address N and --csv-op N choose others", note)
	return true
}

// isTwitter recognises Twitter's cache traces: a time, a key, two sizes, a client, memcached's command and a lifetime.
func isTwitter(body scan.Lines) bool {
	return body.Most(func(l scan.Line) bool {
		if len(l.Fields) < 7 || len(l.Text) > 2*record.MaxTokenBytes {
			return false
		}
		cells := csv.Cells(l)
		return len(cells) == 7 && scan.IsDecimal(cells[0]) && scan.IsDecimal(cells[2]) && scan.IsDecimal(cells[3]) &&
			scan.IsOneOf(cells[5], "get gets set add replace cas append prepend delete incr decr")
	})

}
