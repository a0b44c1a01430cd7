package xz

// chunk is a piece of LZMA2 data. Its control byte says what it is, and what starts afresh.
type chunk struct {
	control, properties byte
	size                int
	data                []byte
}

// Control bytes. From compressed on, each also does what those before it do.
const (
	storedAfresh     = 0x01
	stored           = 0x02
	compressed       = 0x80
	resetsState      = 0xa0
	setsProperties   = 0xc0
	resetsDictionary = 0xe0
)

// chunk has control byte 0 at the end of a block, and after a failure.
func (r *reader) chunk() (c chunk) {
	if c.control = byte(r.bigEndian(1)); c.control == 0 {
		return c
	}
	c.size = int(r.bigEndian(2)) + 1
	storedSize := uint64(c.size)
	if c.control >= compressed {
		c.size, storedSize = c.size+int(c.control&0x1f)<<16, r.bigEndian(2)+1
	}
	if c.control >= setsProperties {
		c.properties = byte(r.bigEndian(1))
	}
	if c.data = r.bytes(storedSize); r.failed || c.control > stored && c.control < compressed {
		r.failed = true
		return chunk{}
	}
	return c
}

// expand fills out, which has slack behind it, from the chunks of a block.
func (d *lzmaDecoder) expand(chunks, out []byte) bool {
	r := reader{rest: chunks}
	dictionary, wrote, hasProperties := -1, 0, false
	for c := r.chunk(); c.control != 0; c = r.chunk() {
		if c.control == storedAfresh || c.control >= resetsDictionary {
			dictionary, hasProperties = wrote, false
		}
		if c.control >= setsProperties {
			hasProperties = d.setProperties(c.properties)
		}
		switch {
		case dictionary < 0 || c.size > len(out)-wrote || c.control >= compressed && !hasProperties:
			return false
		case c.control < compressed:
			copy(out[wrote:], c.data)
		default:
			if c.control >= resetsState {
				d.reset()
			}
			if !d.decode(c.data, out[dictionary:wrote+c.size], wrote-dictionary) {
				return false
			}
		}
		wrote += c.size
	}
	return wrote == len(out)
}
