package table

import "libstuwx/ia64/internal/status"

const (
	headerSize = 8
	// maxLength bounds the work on a block whose header claims gigabytes of readable zeros.
	maxLength = 1 << 20
)

// Block is the descriptor area of an info block. It reads no further than it is asked to.
type Block struct {
	memory  Memory
	address uint64
	length  int
	loaded  int
	// The bytes read so far, eight to a word. Few blocks outgrow head, so few allocate.
	head [64]uint64
	tail []uint64
}

// Open reads the header of the info block at an address.
func (b *Block) Open(r Reader, info uint64) error {
	header, ok := r.word(info)
	if ok && r.Narrow {
		var second uint64
		if second, ok = r.word(info + 4); r.BigEndian {
			header = second
		}
	}
	if !ok {
		return status.ReadInfo
	}
	// A word more than the limit, so that a reader which comes that far fails and does not just end.
	b.Resume(r.Memory, info, int(min(uint64(uint32(header))*r.wordSize(), maxLength+8)), 0, nil)
	return nil
}

// Resume opens a block of which the length and the first loaded bytes are known.
func (b *Block) Resume(memory Memory, info uint64, length, loaded int, words []uint64) {
	b.memory, b.address, b.length, b.loaded = memory, info+headerSize, length, loaded
	b.tail = append([]uint64(nil), words[copy(b.head[:], words):]...)
}

// Len returns the number of descriptor bytes.
func (b *Block) Len() int { return b.length }

// Loaded returns the number of bytes that have been read.
func (b *Block) Loaded() int { return b.loaded }

// CopyTo stores the bytes that have been read, in the form that Resume takes.
func (b *Block) CopyTo(words []uint64) { copy(words[copy(words, b.head[:]):], b.tail) }

// Byte returns the byte at an offset less than Len.
func (b *Block) Byte(offset int) (byte, status.Code) {
	for offset >= b.loaded {
		if b.loaded >= maxLength {
			return 0, status.BadDescriptor
		}
		if !b.load() {
			return 0, status.ReadInfo
		}
	}
	return byte(*b.word(offset) >> (offset % 8 * 8)), status.OK
}

func (b *Block) load() bool {
	address, size := b.address+uint64(b.loaded), 8
	if address%8 != 0 || b.length-b.loaded < 8 {
		size = 4
	}
	bytes, ok := b.memory.ReadUnwindData(address, size)
	if !ok {
		return false
	}
	for ; size > 0; size, bytes = size-4, bytes>>32 {
		if b.loaded%8 == 0 {
			*b.word(b.loaded) = 0
		}
		*b.word(b.loaded) |= uint64(uint32(bytes)) << (b.loaded % 8 * 8)
		b.loaded += 4
	}
	return true
}

func (b *Block) word(offset int) *uint64 {
	index := offset / 8
	if index < len(b.head) {
		return &b.head[index]
	}
	if index -= len(b.head); index == len(b.tail) {
		b.tail = append(b.tail, 0)
	}
	return &b.tail[index]
}
