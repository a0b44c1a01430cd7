package tagged

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/status"
)

const userTag = 0x80000001

// ledger is a Memory that fails its test on a leak or a wrong free, and scribbles on freed blocks.
type ledger struct {
	t      testing.TB
	blocks map[*byte]bool
	refuse bool
}

func newLedger(t testing.TB) *ledger {
	l := &ledger{t: t, blocks: map[*byte]bool{}}
	t.Cleanup(func() { assert.Empty(t, l.blocks, "blocks were not freed") })
	return l
}

func (l *ledger) Allocate(size int) []byte {
	if l.refuse {
		return nil
	}
	block := make([]byte, size)
	l.blocks[&block[0]] = true
	return block
}

func (l *ledger) Free(block []byte) {
	require.True(l.t, l.blocks[&block[0]], "not a live block")
	delete(l.blocks, &block[0])
	copy(block, bytes.Repeat([]byte{0xdd}, len(block)))
}

// words makes little-endian bytes of 32-bit words. A header is four: tag, length, value low, value high.
func words(values ...uint32) (image []byte) {
	for _, value := range values {
		image = le.AppendUint32(image, value)
	}
	return image
}

func sampleComment() []byte {
	return slices.Concat(words(3, 0, 0, 0, 7, 7, 80, 0, 6, 0, 15, 0x121, 8, 16, 96, 0, 0, 0, 0, 0),
		[]byte("ab\x00cde\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00"), []byte("cc\x00\x02\x01\x00\x00\x00\x00\x00\x00V6.5\x00"))
}

func parseComment(t *testing.T, image []byte) *Comment {
	comment, err := ParseComment(image, newLedger(t))
	require.NoError(t, err)
	t.Cleanup(comment.Free)
	return comment
}

func TestCommentIsReadAndLaidOutAgain(t *testing.T) {
	comment := parseComment(t, sampleComment())
	assert.Equal(t, sampleComment(), comment.AppendImage(nil))
	number, text, err := comment.ToolVersion([]byte("cc"))
	require.NoError(t, err)
	assert.Equal(t, uint64(0x102), number)
	assert.Equal(t, "V6.5", string(text))
	_, _, err = comment.ToolVersion([]byte("c"))
	assert.Equal(t, status.InvalidTag, err)
	assert.Equal(t, "strip STRIP, combine ERROR, modify DELETE", comment.Flags(15).String())
	assert.Equal(t, words(3, 0, 0, 0, 0, 0, 0, 0), parseComment(t, nil).AppendImage(nil))
}

func TestDamagedComments(t *testing.T) {
	stamp, end, data := words(3, 0, 0, 0), words(0, 0, 0, 0), make([]byte, 16)
	for name, c := range map[string]struct {
		image []byte
		want  status.Code
	}{
		"shorter than a header": {stamp[:15], status.CMData},
		"no stamp":              {slices.Concat(end, end), status.CMVer},
		"newer version":         {slices.Concat(words(3, 0, 1, 0), end), status.CMVer},
		"stamp with data":       {slices.Concat(words(3, 8, 32, 0), end, data), status.CommentSection},
		"no end":                {slices.Concat(stamp, words(7, 0, 0, 0)), status.CMData},
		"second stamp":          {slices.Concat(stamp, stamp, end), status.CMData},
		"repeated tag":          {slices.Concat(stamp, words(7, 0, 0, 0, 7, 0, 0, 0), end), status.CMData},
		"offset outside":        {slices.Concat(stamp, words(7, 4, 48, 1<<31), end, data), status.CMData},
		"data in the headers":   {slices.Concat(stamp, words(7, 4, 32, 0), end, data), status.CMData},
		"shared data":           {slices.Concat(stamp, words(7, 4, 64, 0, 5, 4, 66, 0), end, data), status.CMData},
		"too long":              {slices.Concat(stamp, words(7, 17, 48, 0), end, data), status.CommentSection},
		"half a descriptor":     {slices.Concat(stamp, words(6, 12, 48, 0), end, data), status.CommentSection},
	} {
		_, err := ParseComment(c.image, newLedger(t))
		assert.Equal(t, c.want, err, name)
	}
}

func TestCommentText(t *testing.T) {
	comment := parseComment(t, sampleComment())
	require.NoError(t, comment.Add(userTag, []byte(strings.Repeat("A", 17))))
	var text []byte
	for _, entry := range comment.Entries() {
		text = comment.AppendSubsection(text, entry, entry.ID != StampID)
	}
	assert.Equal(t, `CM_CMSTAMP: length 0, value 0x0
CM_IDENT: length 7
    flags: strip KEEP, combine APPEND, modify COPY
    "ab"
    "cde"
CM_TAGDESC: length 0, value 0x1210000000f
    flags: strip KEEP, combine CHOOSE, modify COPY
    CM_LINKERDEF: strip STRIP, combine ERROR, modify DELETE
CM_TOOLVER: length 16
    flags: strip KEEP, combine CHOOSE, modify COPY
    "cc": version 0x102, "V6.5"
0x80000001: length 17
    flags: strip KEEP, combine APPEND, modify COPY
    41 41 41 41 41 41 41 41 41 41 41 41 41 41 41 41
    41
`, string(text))
}

func TestEditWithoutMemoryChangesNothing(t *testing.T) {
	comment := parseComment(t, sampleComment())
	comment.memory.(*ledger).refuse = true
	assert.Equal(t, syscall.ENOMEM, comment.Add(userTag, []byte("x")))
	assert.Equal(t, syscall.ENOMEM, comment.Append(1, []byte("x")))
	assert.Equal(t, syscall.ENOMEM, comment.SetFlags(userTag, 1))
	assert.Equal(t, sampleComment(), comment.AppendImage(nil))
}

func TestRandomEditsMatchAPlainMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	comment, want := parseComment(t, nil), map[uint32]string{tagStamp: string(make([]byte, 8))}
	for step := range 2000 {
		tag, data := userTag+random.Uint32N(6), bytes.Repeat([]byte{byte(step)}, 1+random.IntN(40))
		entry, err := comment.Find(tag)
		switch choice := random.IntN(4); {
		case err != nil && choice == 0:
			want[tag], err = string(words(uint32(step), 1)), comment.AddImmediate(tag, [8]byte(words(uint32(step), 1)))
		case err != nil:
			want[tag], err = string(data), comment.Add(tag, data)
		case choice == 0:
			delete(want, tag)
			err = comment.Delete(entry.ID)
		case choice == 1:
			want[tag], err = want[tag]+want[tag][:1], comment.Append(entry.ID, entry.Data[:1])
		default:
			want[tag], err = want[tag]+string(data), comment.Append(entry.ID, data)
		}
		require.NoError(t, err)
		got := map[uint32]string{}
		for _, entry := range parseComment(t, comment.AppendImage(nil)).Entries() {
			got[entry.Tag] = string(entry.Data)
		}
		require.Equal(t, want, got)
	}
}

func fileDescriptor(optBase, optSize, firstProc, procCount uint32) []byte {
	return slices.Concat(make([]byte, 56), words(optBase, optSize, firstProc, procCount), make([]byte, 24))
}

func procDescriptors(offsets ...int32) (image []byte) {
	for _, offset := range offsets {
		image = slices.Concat(image, make([]byte, 32), words(uint32(offset)), make([]byte, 28))
	}
	return image
}

func samplePart() []byte { return words(1, 0, 1, 0, 3, 2, 48, 0, 2, 0, 0, 0, 0x3004, 0, 0, 0) }

// The first file has no parts, in the manner of GNU as. In the second, two procedures share one.
func sampleTable() (files, procs, opts []byte) {
	return slices.Concat(fileDescriptor(0, 0, 0, 2), fileDescriptor(0, 64, 2, 3)), procDescriptors(0, 0, -1, 0, 0), samplePart()
}

func parseTable(t *testing.T, files, procs, opts []byte) *Table {
	table, err := ParseTable(files, procs, opts, newLedger(t))
	require.NoError(t, err)
	t.Cleanup(table.Free)
	return table
}

func assertLayout(t *testing.T, table *Table, wantFiles, wantProcs, wantOpts []byte) {
	files, procs, opts, err := table.Layout()
	require.NoError(t, err)
	assert.Equal(t, [][]byte{wantFiles, wantProcs, wantOpts}, [][]byte{files, procs, opts})
}

func TestTableLayoutFollowsEdits(t *testing.T) {
	files, procs, opts := sampleTable()
	table := parseTable(t, files, procs, opts)
	added, err := table.Part(1)
	require.NoError(t, err)
	assertLayout(t, table, files, procs, opts)

	require.NoError(t, added.AddImmediate(64, [8]byte{9}))
	addedImage := words(1, 0, 1, 0, 64, 0, 9, 0, 2, 0, 0, 0)
	assertLayout(t, table, slices.Concat(fileDescriptor(0, 48, 0, 2), fileDescriptor(48, 64, 2, 3)),
		procDescriptors(-1, 0, -1, 0, 0), slices.Concat(addedImage, opts))

	shared, err := table.Part(4)
	require.NoError(t, err)
	assert.Equal(t, "PPODE_EXT_SRC: length 2\n    04 30\n", string(shared.AppendText(nil, shared.Entries()[1])))
	require.NoError(t, shared.Delete(1))
	assertLayout(t, table, slices.Concat(fileDescriptor(0, 48, 0, 2), fileDescriptor(48, 0, 2, 3)),
		procDescriptors(-1, 0, -1, -1, -1), addedImage)
}

func TestDamagedPartFailsAlone(t *testing.T) {
	table := parseTable(t, fileDescriptor(0, 96, 0, 3), procDescriptors(0, 4096, 32, 0),
		slices.Concat(words(1, 0, 1, 0, 4, 0, 0, 0), samplePart()))
	for index, want := range []error{status.PPODEData, status.PPODEData, nil, status.PPODEData, status.ProcRange} {
		_, err := table.Part(index)
		assert.Equal(t, want, err, "procedure %d", index)
	}
	_, _, _, err := table.Layout()
	assert.Equal(t, status.PPODEData, err)
}

func TestOverlappingFilesCannotMultiplyTheLayout(t *testing.T) {
	opts := slices.Concat(words(1, 0, 1, 0, 3, 4096, 48, 0, 2, 0, 0, 0), make([]byte, 4096))
	var files []byte
	for index := range uint32(50) {
		files = append(files, fileDescriptor(0, uint32(len(opts)), index, 1)...)
	}
	_, _, _, err := parseTable(t, files, make([]byte, 50*procSize), opts).Layout()
	assert.Equal(t, status.PPODEData, err)
}

func FuzzComment(f *testing.F) {
	f.Add(sampleComment())
	f.Fuzz(func(t *testing.T, image []byte) {
		comment, err := ParseComment(image, newLedger(t))
		if err != nil {
			return
		}
		defer comment.Free()
		_, _, _ = comment.ToolVersion([]byte("cc"))
		for _, entry := range slices.Clone(comment.Entries()) {
			comment.AppendSubsection(nil, entry, true)
			_ = comment.DeleteRecord(entry.ID, []byte("ab"))
		}
		require.NoError(t, comment.SetFlags(userTag, 1))
		laidOut := comment.AppendImage(nil)
		require.Equal(t, laidOut, parseComment(t, laidOut).AppendImage(nil))
	})
}

func FuzzTable(f *testing.F) {
	files, procs, opts := sampleTable()
	f.Add(files, procs, opts)
	f.Fuzz(func(t *testing.T, files, procs, opts []byte) {
		files, procs = files[:len(files)/fileSize*fileSize], procs[:len(procs)/procSize*procSize]
		files, procs, opts, err := parseTable(t, files, procs, opts).Layout()
		if err == nil {
			assertLayout(t, parseTable(t, files, procs, opts), files, procs, opts)
		}
	})
}
