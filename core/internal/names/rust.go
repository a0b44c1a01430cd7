package names

import (
	"math"
	"strconv"
	"strings"
)

// Rust's names are read here because the demangling library misreads both schemes. In v0 it reads
// on past a number's leading 0 and prints :: before an empty name, and back references count bytes,
// so the name cannot be rewritten for it. In the older scheme it drops leading underscores.

// maxRustDepth limits how deep paths, types and constants lie within each other.
const maxRustDepth = 4096

// rustReader spells a name of the v0 scheme as it reads it.
type rustReader struct {
	// name is what follows _R, and back references count from its start.
	name string
	pos  int
	out  []byte
	// hidden is set within the parts that are read but not shown.
	hidden, hideArguments bool
	// lifetimes counts those that are bound at this point.
	lifetimes    uint64
	depth, steps int
	err          error
}

func looksRustV0(name string) bool {
	return len(name) > 2 && strings.HasPrefix(name, "_R") && strings.IndexByte("CMXYNI", name[2]) >= 0
}

// demangleRustV0 leaves out the crates' hashes, the instantiating crate and any suffix.
func demangleRustV0(name string, flags Flags) (string, error) {
	r := rustReader{name: name[len("_R"):rustV0Length(name)], hideArguments: flags&NoTemplateDetails != 0}
	if r.path(true); r.pos < len(r.name) {
		r.hiding(true, func() { r.path(false) })
	}
	if r.pos < len(r.name) {
		r.fail(errNotMangled)
	}
	return string(r.out), r.err
}

// rustV0Length relies on the scheme's identifiers having neither dots nor dollar signs.
func rustV0Length(name string) int {
	if end := strings.IndexAny(name, suffixStarts); end >= 0 {
		return end
	}
	return len(name)
}

// fail keeps the first error, and ends every loop.
func (r *rustReader) fail(err error) {
	if r.pos = len(r.name); r.err == nil {
		r.err = err
	}
}

func (r *rustReader) next() byte {
	if r.pos == len(r.name) || r.err != nil {
		r.fail(errNotMangled)
		return 0
	}
	r.pos++
	return r.name[r.pos-1]
}

func (r *rustReader) take(c byte) bool {
	found := r.pos < len(r.name) && r.name[r.pos] == c
	if found {
		r.pos++
	}
	return found
}

func (r *rustReader) write(parts ...string) {
	for i := 0; i < len(parts) && !r.hidden && r.err == nil; i++ {
		if r.out = append(r.out, parts[i]...); len(r.out) >= maxDemangled {
			r.fail(errSpelledTooLong)
		}
	}
}

func (r *rustReader) hiding(hide bool, read func()) {
	before := r.hidden
	r.hidden = before || hide
	read()
	r.hidden = before
}

// spend counts work, which back references can multiply even where nothing is written.
func (r *rustReader) spend(steps int) {
	const stepsPerByte = 16
	if r.steps += steps; r.steps > stepsPerByte*maxDemangled {
		r.fail(errTooInvolved)
	}
}

// enter begins a nested part and returns its tag. The caller defers leave.
func (r *rustReader) enter() byte {
	if r.depth++; r.depth > maxRustDepth {
		r.fail(errTooInvolved)
	}
	r.spend(1)
	return r.next()
}

func (r *rustReader) leave() { r.depth-- }

// list reads items up to an E, and returns how many there were.
func (r *rustReader) list(between string, item func()) (count int) {
	for ; r.err == nil && !r.take('E'); count++ {
		if count > 0 {
			r.write(between)
		}
		item()
	}
	return count
}

func (r *rustReader) base62() uint64 {
	const digits = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if r.take('_') {
		return 0
	}
	var value uint64
	for !r.take('_') {
		digit := strings.IndexByte(digits, r.next())
		if r.spend(1); digit < 0 || value > (math.MaxUint64-1-uint64(digit))/62 {
			r.fail(errNotMangled)
			return 0
		}
		value = value*62 + uint64(digit)
	}
	return value + 1
}

// optionalNumber returns 0 unless tag comes next.
func (r *rustReader) optionalNumber(tag byte) uint64 {
	if !r.take(tag) {
		return 0
	}
	return r.base62() + 1
}

func (r *rustReader) identifier() string {
	encoded, length := r.take('u'), 0
	if !r.take('0') { // which is a whole number, whatever follows
		var digits int
		if length, digits = leadingCount(r.name[r.pos:]); digits == 0 {
			r.fail(errNotMangled)
		}
		r.pos += digits
	}
	if r.take('_'); length > len(r.name)-r.pos {
		r.fail(errNotMangled)
		return ""
	}
	text := r.name[r.pos:][:length]
	r.pos += length
	if r.spend(length); !encoded {
		return text
	}
	if r.spend(length * length / 64); r.err != nil { // each decoded letter moves those after it
		return ""
	}
	decoded, ok := decodePunycode(text)
	if !ok {
		r.fail(errNotMangled)
	}
	return decoded
}

// again reads once more what a back reference points to. Its tag has been taken.
func (r *rustReader) again(read func()) {
	tag := r.pos - 1
	target := r.base62()
	if target >= uint64(tag) {
		r.fail(errNotMangled)
	}
	if after := r.pos; r.err == nil && !r.hidden {
		r.pos = int(target)
		read()
		r.pos = after
	}
}

// path reads a path. In that of a value, :: stands before the generic arguments.
func (r *rustReader) path(ofValue bool) {
	if r.openPath(ofValue) {
		r.write(">")
	}
}

// openPath reports whether the path ends in generic arguments, and leaves their bracket open.
func (r *rustReader) openPath(ofValue bool) (open bool) {
	defer r.leave()
	switch tag := r.enter(); tag {
	case 'C':
		r.optionalNumber('s')
		r.write(r.identifier())
	case 'M', 'X', 'Y':
		r.implementation(tag)
	case 'N':
		r.nestedPath(ofValue)
	case 'I':
		r.path(ofValue)
		r.hiding(r.hideArguments, func() {
			if ofValue {
				r.write("::")
			}
			r.write("<")
			r.list(", ", r.argument)
		})
		return !r.hideArguments
	case 'B':
		r.again(func() { open = r.openPath(ofValue) })
	default:
		r.fail(errNotMangled)
	}
	return open
}

// implementation reads <Type> (M), or <Type as Trait> for an impl (X) or a trait's own item (Y).
func (r *rustReader) implementation(tag byte) {
	if tag != 'Y' {
		r.optionalNumber('s')
		r.hiding(true, func() { r.path(false) })
	}
	r.write("<")
	if r.typ(); tag != 'M' {
		r.write(" as ")
		r.path(false)
	}
	r.write(">")
}

func (r *rustReader) nestedPath(ofValue bool) {
	namespace := r.next()
	r.path(ofValue)
	number := r.optionalNumber('s')
	name := r.identifier()
	switch {
	case isUpper(namespace):
		r.write("::{", specialNamespace(namespace))
		if name != "" {
			r.write(":", name)
		}
		r.write("#", strconv.FormatUint(number, 10), "}")
	case !isLower(namespace):
		r.fail(errNotMangled)
	case name != "":
		r.write("::", name)
	}
}

func specialNamespace(letter byte) string {
	switch letter {
	case 'C':
		return "closure"
	case 'S':
		return "shim"
	}
	return string(rune(letter))
}

func (r *rustReader) argument() {
	switch {
	case r.take('L'):
		r.lifetime(r.base62())
	case r.take('K'):
		r.constant(true)
	default:
		r.typ()
	}
}
