package lz4

import (
	"encoding/binary"
	"encoding/hex"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/internal/decompress/lz"
	"libstuwx/internal/decompress/lz/lztest"
)

// Made by `lz4 -BD -B4 -BX` and by `lz4`.
const (
	linkedBlocks = "04224d185440ae23010000ff096120636f7265206973206d6f73746c79207a65726f733b201800ffffffffffffffffffffffffffffffffffffffffff" +
		"ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff" +
		"ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff" +
		"ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff" +
		"ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffd0506f7374" +
		"6c79c5f41641230000000ff0ffffffffffffffffffffffffffffffffffffffffffffffffffff4150726f733b20321457c700000000b1b4a328"
	storedBlock = "04224d186440a70f00008073746f72656420617320697420697300000000bbf718bd"
)

var plain = strings.Repeat("a core is mostly zeros; ", 3000) + "stored as it is"

func twoFrames(t testing.TB) []byte {
	packed, err := hex.DecodeString(linkedBlocks + storedBlock)
	require.NoError(t, err)
	return packed
}

func expand(packed []byte) (string, error) {
	out := make([]byte, Bound(packed)+lz.Slack)
	wrote, err := Expand(packed, out)
	return string(out[:wrote]), err
}

func TestExpand(t *testing.T) {
	got, err := expand(twoFrames(t))
	require.NoError(t, err)
	assert.Equal(t, plain, got)

	_, err = Expand(twoFrames(t), make([]byte, len(plain)-1+lz.Slack))
	assert.ErrorIs(t, err, lz.ErrSize)
}

func TestACutGivesWhatCameBefore(t *testing.T) {
	packed := twoFrames(t)
	for size := 1; size < len(linkedBlocks)/2; size++ {
		got, err := expand(packed[:size])
		require.ErrorIs(t, err, lz.ErrCorrupt, size)
		require.True(t, strings.HasPrefix(plain, got), size)
	}
}

func TestEveryChangedByteIsNoticed(t *testing.T) {
	packed := twoFrames(t)
	for i := range packed {
		packed[i] ^= 0x10
		_, err := expand(packed)
		require.Error(t, err, i)
		packed[i] ^= 0x10
	}
}

// withoutChecksums returns a frame of one block, whose header allows 64 KB for that.
func withoutChecksums(block string) []byte {
	packed := binary.LittleEndian.AppendUint32([]byte(magic+"\x60\x40\x82"), uint32(len(block)))
	return append(packed, block+"\x00\x00\x00\x00"...)
}

func TestABlockMayNotExceedItsFramesLimit(t *testing.T) {
	packed := withoutChecksums("\x1fa\x01\x00" + strings.Repeat("\xff", 257) + "\x00\x50aaaaa")
	_, err := Expand(packed, lztest.Buffer(1<<20))
	assert.ErrorIs(t, err, lz.ErrCorrupt)
}

func FuzzLZ4(f *testing.F) {
	const room = 1 << 17
	f.Add(twoFrames(f))
	f.Add(withoutChecksums("\x1fa\x01\x00\x08\x50aaaaa"))
	f.Fuzz(func(t *testing.T, packed []byte) {
		out := lztest.Buffer(room)
		wrote, _ := Expand(packed, out)
		lztest.CheckGuard(out)
		require.LessOrEqual(t, uint64(wrote), min(Bound(packed), room))
	})
}
