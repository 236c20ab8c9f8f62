package traces

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestDetectionAndItsNotes(t *testing.T) {
	const decimal = "read as decimal block numbers; --format hex"
	for _, c := range []struct {
		content                string
		options                Options
		format, accesses, note string
	}{
		{"10 20 30", Options{}, "refs", "10 20 30", decimal},
		{"10 20 30", Options{Format: "hex"}, "hex", "0x10 0x20 0x30", ""},
		{"0x10, 0x20, 0x30", Options{}, "hex", "0x10 0x20 0x30", ""},
		{"a54f\n0xa54f\n", Options{}, "hex", "0xa54f 0xa54f", `hex byte address, because of "a54f"`},
		{"A\nB\nC\nA\n", Options{}, "refs", "A B C A", ""},
		{"C A B\nC B A\n", Options{}, "refs", "C A B C B A", ""},
		{"P1 P2 P1", Options{}, "refs", "P1 P2 P1", ""},
		{"cat,dog\ncat,bird\ndog,cat\n", Options{}, "refs", "cat dog cat bird dog cat", ""},
		{"cat\ndog\nox\n", Options{}, "refs", "cat dog ox", "name of a block"},
		{"user1\nk2\nuser1\nk3\n", Options{}, "refs", "user1 k2 user1 k3", "name of a block"},
		{"a A", Options{}, "refs", "a A", "case-sensitive"},
		{"Reference string: 7, 0, 1, 2", Options{}, "refs", "7 0 1 2", `"Reference string:"`},
		{"Page reference string\n7 0 1\n", Options{}, "refs", "7 0 1", "above the data"},
		{"Pets:\ncat dog cat\n", Options{}, "refs", "cat dog cat", "above the data"},
		{"1 2 3 4 1 2\n5 1 2 3 4 5\n", Options{}, "refs", "1 2 3 4 1 2 5 1 2 3 4 5", "--csv-address N"},
		{"7 0 1 2\n0 3 0 4\n2 3 0 3\n", Options{}, "refs", "7 0 1 2 0 3 0 4 2 3 0 3", "--csv-address N"},
		{"12,345\n6,789\n", Options{}, "refs", "12 345 6 789", "thousands"},
		{"5 2 0 0", Options{}, "refs", "5 2 0 0", ""},
		{"5 2 0 0\n9 1 0 1\n", Options{}, "lis", "5 6 9", "--format refs"},
		{"block,count,x,n\n5,2,0,0\n9,1,0,1\n", Options{}, "lis", "5 6 9", "above the data"},
		{"0 10\n1 20\n", Options{}, "din", "0x10 w0x20", "--format refs"},
		{"0 1f any words\n4 0\n5 0\n", Options{}, "din", "0x1f", "skipped 2 copy-back or invalidate records"},
		{"label,address\n0,10\n1,20\n", Options{}, "din", "0x10 w0x20", "above the data"},
		{"0 100 1.5\n1 200 2.5\n", Options{}, "din", "0x100 w0x200", "after the second field is ignored"},
		{"0 100 a\n1 200 b c\n", Options{}, "din", "0x100 w0x200", "a Dinero label and a hex address"},
		{"0\u00a0408ed8\n1\u30001f\n", Options{}, "din", "0x408ed8 w0x1f", ""},
		{"LD 0x10\nST 0x20\nrd 0x30\nwr 0x40\n", Options{}, "hex", "0x10 w0x20 0x30 w0x40", ""},
		{"a54f b000 a54f", Options{}, "refs", "a54f b000 a54f", "--format hex"},
		{"7\u20090\u20031", Options{}, "refs", "7 0 1", ""},
		{"r 31 10\n", Options{}, "xdin", "0x31 0x40", "--format hex reads the sizes as decimal"},
		{"r 31 10\n", Options{Format: "hex"}, "hex", "0x31", ""},
		{"l 0x3f 8\n", Options{}, "hex", "0x3f", "not read as a size"},
		{"Read 1f\nSTORE 2f\n3f load\n", Options{}, "hex", "0x1f w0x2f 0x3f", ""},
		{"0x10\nw 0x20\n", Options{}, "hex", "0x10 w0x20", "counted as reads"},
		{"op address\nr 1f\nw 20\n", Options{}, "hex", "0x1f w0x20", `"op address"`},
		{"op,where,size\nr,1f,a\nw,20,4\n", Options{}, "xdin", "0x1f w0x20", "above the data"},
		{"# op,address\nr,1f\nw,20\n", Options{}, "hex", "0x1f w0x20", ""},

		{"op,address\nr,10\nw,0x20\n", Options{}, "csv", "0xa w0x20", "--radix 16"},
		{"op,address\nr,10\nw,2f\n", Options{}, "csv", "0x10 w0x2f", ""},
		{"op,address\nr,0020\n", Options{}, "csv", "0x20", "padded with zeros; --radix 10"},
		{"Page No.\n10\n20.0\n", Options{}, "csv", "10 20", ""},
		{"time,key\n1,alpha\n2,beta\n", Options{}, "csv", "alpha beta", ""},
		{"# time,op,lbn\n1,28,5\n2,2A,6\n", Options{}, "csv", "5 w6", ""},
		{"time op lbn\n1 28 5\n2  2a\t6\n", Options{}, "csv", "5 w6", ""},
		{"sep=;\ntime;lbn;note\ns;;\n1;5;\"a;\"\"b\"\n2;6;\n", Options{}, "csv", "5 6", "skipped line 3"},
		{"pid,rw,addr\n1,0,0x10\n2,1,0x20\n", Options{CSVProcess: "none"}, "csv", "0x10 w0x20", "one address space"},
		{"access,op,address,result\n1,read,0x10,miss\n", Options{}, "csv", "0x10", ""},
		{"vaddr,paddr\n1,2\n", Options{CSVAddress: "PADDR"}, "csv", "0x2", ""},
		{"a,b,c\n63,w,2\n", Options{CSVAddress: "a", CSVOp: "2", CSVSize: "c"}, "csv", "w0x3f w0x40", "--unit block"},
		{"host,16,Read\nhost,32,Write\n", Options{CSVAddress: "2", CSVOp: "3"}, "csv", "0x10 w0x20", "column 2 is"},
		{"My trace\n1,16\n2,32\n", Options{CSVAddress: "2"}, "csv", "0x10 0x20", "above the data"},

		{"==7== Lackey\n==7== \nhello\n L 00000010,4\nsum: S 00000020,4\n==7== done\n", Options{}, "lackey",
			"0x10 w0x20",
			"skipped 2 lines of the traced program's own output"},
		{strings.Repeat("I  10,4\n", 500) + "I said hello\n L 20,4\n==7== done\n", Options{}, "lackey", "0x20",
			"skipped 1 line"},
	} {
		got, err := tryRead(c.content, c.options)
		if !assert.NoError(t, err, c.content) {
			continue
		}
		assert.Equal(t, []string{c.format, c.accesses}, []string{got.format, got.accesses}, c.content)
		assert.Contains(t, got.notes, c.note, c.content)
		assert.Equal(t, c.note == "", got.notes == "", "%q: %s", c.content, got.notes)
	}
}
