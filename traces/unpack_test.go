package traces

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
)

// Go's libraries can write neither of these.
const (
	// bzip2Trace is "r 10\nw 2f\n".
	bzip2Trace = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xe7\xdf\xa6\x13\x00\x00\x04\x59\x80\x00\x10\x40\x00" +
		"\x70\x00\x01" +
		"\x00\x10\x80\x20\x00\x31\x0c\x08\x1a\x06\x6a\x3d\x84\x88\x17\x8b\xb9\x22\x9c\x28\x48\x73\xef\xd3\x09\x80"
	// xzWithDelta is "r 10\n".
	xzWithDelta = "\xfd\x37\x7a\x58\x5a\x00\x00\x04\xe6\xd6\xb4\x46\x02\x01\x03\x01\x00\x21\x01\x00\x28\x95\x10" +
		"\x1a\x01\x00" +
		"\x04\x72\xae\x11\xff\xda\x00\x00\x00\x00\x1c\xe2\xe4\x16\x66\x35\x5b\x3b\x00\x01\x1d\x05\xb8\x2d\x80\xaf" +
		"\x1f\xb6\xf3\x7d\x01\x00\x00\x00\x00\x04\x59\x5a"
)

func TestArchivesAsToolsLeaveThem(t *testing.T) {
	const twice = "0x10 w0x2f 0x10 w0x2f"
	gzip, zstd := compress(t, "gzip", "r 10\nw 2f\n"), compress(t, "zstd", "r 10\nw 2f\n")
	zeros := strings.Repeat("\x00", 70_000)
	assertReads(t, bzip2Trace+bzip2Trace, twice, "")
	assertReads(t, gzip+gzip+zeros, twice, "")
	assertReads(t, gzip+zeros+gzip+"\x00", twice, "")
	for _, magic := range "PS_" { // the first, one between and the last of sixteen
		skippable := string(magic) + "\x2a\x4d\x18\x02\x00\x00\x00hi"
		assertReads(t, skippable+zstd+skippable+zstd+skippable, twice, "")
	}
	for length := 4; length < len(bzip2Trace); length++ {
		assertRefused(t, bzip2Trace[:length], Options{}, "bzip2 data that is cut off")
	}
	assertRefused(t, gzip+"\x00\x00 and something else", Options{}, "damaged gzip")
	assertReads(t, "BZh1 BZh2 BZh1", "BZh1 BZh2 BZh1", "")
}

func TestTheCommandForWhatWeCannotUnpackWorks(t *testing.T) {
	testenv.NeedTools(t, "sh", "xz", "zstd")
	const zstdWithGigabyteWindow = "\x28\xb5\x2f\xfd\x00\xa0\x29\x00\x00" + "r 10\n"
	for _, content := range []string{xzWithDelta, zstdWithGigabyteWindow} {
		path := filepath.Join(t.TempDir(), "it's a trace")
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		_, err := Open(path, Options{})
		require.Error(t, err)
		_, command, _ := strings.Cut(err.Error(), "with: ")
		unpacked, err := exec.Command("sh", "-c", command).Output()
		require.NoError(t, err, command)
		assert.Equal(t, "r 10\n", string(unpacked))
	}
}
