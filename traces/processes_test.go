package traces

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/traces/internal/record"
)

func openAll(t *testing.T, contents ...string) []*Reader {
	t.Helper()
	var readers []*Reader
	for _, content := range contents {
		r, err := NewReader(strings.NewReader(content), "t", Options{})
		require.NoError(t, err)
		readers = append(readers, r)
	}
	return readers
}

func TestProcessesTakeTurns(t *testing.T) {
	for _, batch := range []int{1, 3, 100} {
		r, err := Interleave(2, openAll(t, "A B C D E", "10", "X Y X Y")...)
		require.NoError(t, err)
		require.NoError(t, r.SetCache(1, 8))
		accesses, err := drain(r, batch)
		require.NoError(t, err)
		assert.Equal(t, "A B 10 X Y C D X Y E", spell(r, accesses))
		assert.Equal(t, []Access{{Address: 1}, {Address: 0x10a}, {Address: 0x200}}, accesses[1:4])
		assert.Equal(t, []string{"t", "t#2", "t#3"}, r.Processes())
		assert.Equal(t, "t + t#2 + t#3", r.Name())
		assert.EqualValues(t, 10, r.Records())
		assert.Contains(t, r.Notes()[0], "t#2: numbers are read as decimal")
		read, total := r.Progress()
		assert.Equal(t, []int64{18, 18}, []int64{read, total})
		require.NoError(t, r.Close())
	}
}

func TestInterleaveRefuses(t *testing.T) {
	_, err := Interleave(0, openAll(t, "1", "2")...)
	assert.ErrorContains(t, err, "--quantum 0")
	_, err = Interleave(1, openAll(t, "1", "0x2")...)
	assert.ErrorContains(t, err, "block numbers in t and byte addresses in t")
	_, err = Interleave(1, openAll(t, "0x1", "pid,addr\n1,0x1\n2,0x1\n")...)
	assert.ErrorContains(t, err, "--csv-pid none")
	one := openAll(t, "1")[0]
	_, err = Interleave(1, one, one)
	assert.ErrorContains(t, err, "used")
}

func TestProcessesLeaveFewerAddressBits(t *testing.T) {
	r, err := Interleave(1, openAll(t, "0x1\n0x2\n", "0x1\n0x8000000000000000\n")...)
	require.NoError(t, err)
	assert.ErrorContains(t, r.SetCache(64, 64), "at most 63")
	assert.ErrorContains(t, r.SetCache(64, 5), "a line of 64 bytes")
	accesses, err := drain(r, 10)
	assert.Equal(t, []Access{{Address: 1}, {Address: 1<<63 | 1}, {Address: 2}}, accesses)
	assert.EqualError(t, err, "t:2: found 0x8000000000000000, which needs 64 bits, expected at most 63, as "+
		"numbering the processes takes 1 of the 64")
}

func TestProcessColumnFromFileAndPipe(t *testing.T) {
	spool := t.TempDir()
	path := filepath.Join(t.TempDir(), "t")
	t.Setenv("TMPDIR", spool)
	// The last process turns up long after the lines that detection sees.
	content := "pid,op,addr,size\n" + strings.Repeat("70,r,0x10,1\n9,w,0x10,1\n", 10_000) + "sh,m,0x3f,2\n"
	for _, content := range []string{content, compress(t, "gzip", content)} {
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		file, err := Open(path, Options{})
		require.NoError(t, err)
		pipe, err := NewReader(io.MultiReader(strings.NewReader(content)), "pipe", Options{})
		require.NoError(t, err)
		for _, r := range []*Reader{file, pipe} {
			assert.Equal(t, []string{"70", "9", "sh"}, r.Processes())
			require.NoError(t, r.SetCache(64, 8))
			accesses, err := drain(r, 7)
			require.NoError(t, err)
			require.Len(t, accesses, 20_004)
			assert.Equal(t, []Access{
				{Address: 0x10}, {Address: 0x110, Write: true}, {Address: 0x23f}, {Address: 0x240},
				{Address: 0x23f, Write: true}, {Address: 0x240, Write: true},
			}, accesses[19_998:])
			assert.Equal(t, "0x40", r.Label(0x240))
			require.NoError(t, r.Close())
		}
	}
	left, err := os.ReadDir(spool)
	require.NoError(t, err)
	assert.Empty(t, left)
}

func TestWhichColumnHoldsProcesses(t *testing.T) {
	for _, c := range []struct {
		content, option string
		want            []string
	}{
		{"process,pid,addr\nsh,1,0x1\nsh,2,0x1\n", "", []string{"1", "2"}},
		{"ASID,page\n4,A\n3,A\n", "", []string{"4", "3"}},
		{"job,addr\na,0x1\nb,0x1\n", "job", []string{"a", "b"}},
		{"pid,addr\n1,0x1\n1,0x2\n", "", nil},
		{"pid,addr\n1,0x1\n2,0x2\n", "none", nil},
		{"r 10\n", "none", nil},
	} {
		r, err := NewReader(strings.NewReader(c.content), "t", Options{CSVProcess: c.option})
		require.NoError(t, err)
		assert.Equal(t, c.want, r.Processes(), c.content)
	}
}

func TestProcessColumnRefuses(t *testing.T) {
	content := "pid,addr\n"
	for pid := range record.MaxProcesses {
		content += fmt.Sprintf("%d,0x10\n", pid)
	}
	assert.Len(t, openAll(t, content)[0].Processes(), record.MaxProcesses)
	_, err := tryRead(content+"999,0x10\n", Options{})
	assert.ErrorContains(t, err, `t:258: found "999", expected at most 256 processes`)
	_, err = tryRead("pid,addr\n1,0x10\n,0x10\n", Options{})
	assert.ErrorContains(t, err, "t:3: ")
	_, err = tryRead("pid,addr\n1,0x10\n", Options{CSVProcess: "addr"})
	assert.ErrorContains(t, err, "two roles")
}
