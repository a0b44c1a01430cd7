package names

import (
	"encoding/hex"
	"strconv"
	"strings"
	"unicode/utf8"
)

// basicRustTypes is indexed by letter.
var basicRustTypes = [...]string{
	'a': "i8", 'b': "bool", 'c': "char", 'd': "f64", 'e': "str", 'f': "f32", 'h': "u8", 'i': "isize", 'j': "usize",
	'l': "i32", 'm': "u32", 'n': "i128", 'o': "u128", 'p': "_", 's': "i16", 't': "u16", 'u': "()", 'v': "...",
	'x': "i64", 'y': "u64", 'z': "!",
}

func (r *rustReader) typ() {
	defer r.leave()
	switch tag := r.enter(); tag {
	case 'A', 'S':
		r.write("[")
		if r.typ(); tag == 'A' {
			r.write("; ")
			r.constant(false)
		}
		r.write("]")
	case 'T':
		r.tuple(r.typ)
	case 'R', 'Q':
		r.reference(tag == 'Q')
	case 'P':
		r.write("*const ")
		r.typ()
	case 'O':
		r.write("*mut ")
		r.typ()
	case 'F':
		r.binding(r.signature)
	case 'D':
		r.traitObject()
	case 'W':
		r.typ()
		r.write(" is ")
		r.pattern()
	case 'B':
		r.again(r.typ)
	case 'C', 'M', 'X', 'Y', 'N', 'I':
		r.pos--
		r.path(false)
	default:
		if int(tag) >= len(basicRustTypes) || basicRustTypes[tag] == "" {
			r.fail(errNotMangled)
			return
		}
		r.write(basicRustTypes[tag])
	}
}

func (r *rustReader) tuple(item func()) {
	if r.write("("); r.list(", ", item) == 1 {
		r.write(",")
	}
	r.write(")")
}

func (r *rustReader) reference(mutable bool) {
	if r.write("&"); r.take('L') {
		if index := r.base62(); index != 0 {
			r.lifetime(index)
			r.write(" ")
		}
	}
	if mutable {
		r.write("mut ")
	}
	r.typ()
}

// lifetime spells one by how many bindings back it was bound.
func (r *rustReader) lifetime(index uint64) {
	const letters = 26
	switch number := r.lifetimes - index; {
	case index == 0:
		r.write("'_")
	case index > r.lifetimes:
		r.fail(errNotMangled)
	case number < letters:
		r.write("'", string(rune('a'+number)))
	default:
		r.write("'z", strconv.FormatUint(number-letters+1, 10))
	}
}

// binding reads any for<...>, and then what its lifetimes are bound in.
func (r *rustReader) binding(read func()) {
	outer, count := r.lifetimes, r.optionalNumber('G')
	if count > uint64(len(r.name)) { // each is bound in order to be used
		r.fail(errNotMangled)
	}
	for before := "for<"; r.lifetimes-outer < count && r.err == nil; before = ", " {
		r.lifetimes++
		r.spend(1)
		r.write(before)
		r.lifetime(1)
	}
	if count > 0 {
		r.write("> ")
	}
	read()
	r.lifetimes = outer
}

func (r *rustReader) signature() {
	if r.take('U') {
		r.write("unsafe ")
	}
	if r.take('K') {
		convention := "C"
		if !r.take('C') {
			convention = strings.ReplaceAll(r.identifier(), "_", "-")
		}
		r.write(`extern "`, convention, `" `)
	}
	r.write("fn(")
	r.list(", ", r.typ)
	if r.write(")"); !r.take('u') {
		r.write(" -> ")
		r.typ()
	}
}

func (r *rustReader) traitObject() {
	r.write("dyn ")
	r.binding(func() { r.list(" + ", r.trait) })
	if !r.take('L') {
		r.fail(errNotMangled)
	} else if index := r.base62(); index != 0 {
		r.write(" + ")
		r.lifetime(index)
	}
}

// trait puts a trait's associated items in the brackets of its arguments.
func (r *rustReader) trait() {
	open := r.openPath(false)
	r.hiding(r.hideArguments, func() {
		for ; r.take('p'); open = true {
			if open {
				r.write(", ")
			} else {
				r.write("<")
			}
			r.write(r.identifier(), " = ")
			r.argument()
		}
		if open {
			r.write(">")
		}
	})
}

func (r *rustReader) pattern() {
	defer r.leave()
	switch r.enter() {
	case 'R':
		r.constant(false)
		r.write("..=")
		r.constant(false)
	case 'O':
		r.list(" | ", r.pattern)
	case 'N':
		r.write("!null")
	default:
		r.fail(errNotMangled)
	}
}

// constant reads a value. As a generic argument, any but a literal stands in braces.
func (r *rustReader) constant(isArgument bool) {
	defer r.leave()
	switch tag := r.enter(); {
	case tag == 'B':
		r.again(func() { r.constant(isArgument) })
	case tag == 'p':
		r.write("_")
	case tag == 'R' && r.take('e'):
		r.text()
	case strings.IndexByte("ahstlmxynoijbc", tag) >= 0:
		r.scalar(tag)
	case isArgument:
		r.write("{")
		r.compound(tag)
		r.write("}")
	default:
		r.compound(tag)
	}
}

func (r *rustReader) element() { r.constant(false) }

func (r *rustReader) compound(tag byte) {
	switch tag {
	case 'e':
		r.write("*")
		r.text()
	case 'R':
		r.write("&")
		r.element()
	case 'Q':
		r.write("&mut ")
		r.element()
	case 'A':
		r.write("[")
		r.list(", ", r.element)
		r.write("]")
	case 'T':
		r.tuple(r.element)
	case 'V':
		r.path(true)
		r.fields()
	default:
		r.fail(errNotMangled)
	}
}

func (r *rustReader) fields() {
	switch r.next() {
	case 'U':
	case 'T':
		r.write("(")
		r.list(", ", r.element)
		r.write(")")
	case 'S':
		r.write(" { ")
		r.list(", ", func() {
			r.optionalNumber('s')
			r.write(r.identifier(), ": ")
			r.element()
		})
		r.write(" }")
	default:
		r.fail(errNotMangled)
	}
}

func (r *rustReader) hexDigits() string {
	start := r.pos
	for r.pos < len(r.name) && isLowerHex(r.name[r.pos]) {
		r.pos++
	}
	digits := r.name[start:r.pos]
	if r.spend(len(digits)); !r.take('_') {
		r.fail(errNotMangled)
	}
	return digits
}

func (r *rustReader) text() {
	bytes, err := hex.DecodeString(r.hexDigits())
	if err != nil {
		r.fail(errNotMangled)
	}
	r.write(strconv.Quote(string(bytes)))
}

func (r *rustReader) scalar(tag byte) {
	if r.take('n') {
		r.write("-")
	}
	digits := r.hexDigits()
	value, err := strconv.ParseUint(digits, 16, 64)
	switch {
	case digits == "", tag == 'b' && value > 1, tag == 'c' && value > utf8.MaxRune:
		r.fail(errNotMangled)
	case tag == 'b':
		r.write(strconv.FormatBool(value == 1))
	case tag == 'c':
		r.write("'", rustCharacter(rune(value)), "'")
	case err != nil: // wider than 64 bits
		r.write("0x", digits)
	default:
		r.write(strconv.FormatUint(value, 10))
	}
}

func rustCharacter(c rune) string {
	if at := strings.IndexRune("\t\r\n\\'", c); at >= 0 {
		return `\` + `trn\'`[at:at+1]
	}
	if c < ' ' || c > '~' {
		return `\u{` + strconv.FormatInt(int64(c), 16) + "}"
	}
	return string(c)
}
