package names

import "strings"

const (
	maxDECDepth = 64
	maxDECWork  = 4 * maxDemangled // bytes scanned or spelled, over all attempts at one name
	ellipsis    = "..."
)

// decParser reads DEC C++ classes and types. After a failure nothing is left to read.
type decParser struct {
	rest          string
	function      byte
	flags         Flags
	depth, budget int
	failed        bool
}

// decType is a type's spelling, split where a declarator would go.
type decType struct {
	left, right string
	form        decForm
}

type decForm int

const (
	formNamed decForm = iota
	formPointer
	formArray
	formFunction
)

// decClass is a qualified class name, and its last part without template arguments.
type decClass struct{ full, base string }

func (p *decParser) fail() string {
	p.rest, p.failed = "", true
	return ""
}

func (p *decParser) spend(work int) {
	if p.budget -= work; p.budget < 0 {
		p.fail()
	}
}

func (p *decParser) next() byte {
	if p.rest == "" {
		p.fail()
		return 0
	}
	c := p.rest[0]
	p.rest = p.rest[1:]
	return c
}

func (p *decParser) take(c byte) bool {
	if p.rest == "" || p.rest[0] != c {
		return false
	}
	p.rest = p.rest[1:]
	return true
}

func (p *decParser) expect(c byte) {
	if !p.take(c) {
		p.fail()
	}
}

// digit reads one digit other than 0.
func (p *decParser) digit() int {
	c := p.next()
	if c == '0' || !isDigit(c) {
		p.fail()
		return 0
	}
	return int(c - '0')
}

func (p *decParser) digits() string {
	all := p.rest
	p.rest = strings.TrimLeft(all, "0123456789")
	return all[:len(all)-len(p.rest)]
}

func (p *decParser) atClass() bool { return p.rest != "" && (p.rest[0] == 'Q' || isDigit(p.rest[0])) }

func (p *decParser) class() decClass {
	enclosing := 0
	if p.take('Q') {
		enclosing = p.digit()
	}
	class := p.countedName()
	for ; enclosing > 0 && !p.failed; enclosing-- {
		inner := p.countedName()
		class = decClass{class.full + "::" + inner.full, inner.base}
	}
	return class
}

func (p *decParser) countedName() decClass {
	const templateMark = "__T"
	length := p.digit()
	for _, c := range p.digits() {
		length = min(length*10+int(c-'0'), len(p.rest)+1)
	}
	if length > len(p.rest) {
		return decClass{full: p.fail()}
	}
	if p.spend(length); p.failed || !isIdentifier(p.rest[:length]) {
		p.fail()
		return decClass{}
	}
	name := p.rest[:length]
	p.rest = p.rest[length:]
	base, encoded, _ := strings.Cut(name, templateMark)
	arguments, isTemplate := p.within(encoded, true)
	switch {
	case !isTemplate || base == "":
		return decClass{name, name}
	case p.flags&NoTemplateDetails != 0:
		return decClass{base, base}
	case strings.HasSuffix(arguments, ">"):
		arguments += " "
	}
	return decClass{base + "<" + arguments + ">", base}
}

// within reads the whole of text as a type or a list of types, and leaves the parser where it was.
func (p *decParser) within(text string, list bool) (string, bool) {
	rest := p.rest
	if p.rest = text; list {
		text = p.typeList()
	} else {
		t := p.typ()
		text = t.left + t.right
	}
	ok := !p.failed && p.rest == ""
	p.rest, p.failed = rest, false
	p.spend(0)
	return text, ok
}

// typeList reads one or more types, up to the end or an underscore.
func (p *decParser) typeList() string {
	var room [8]string
	types := room[:0]
	for len(types) == 0 || p.rest != "" && p.rest[0] != '_' {
		text, count := ellipsis, 1
		switch {
		case len(types) > 0 && types[len(types)-1] == ellipsis:
			p.fail()
		case p.take('e'):
		case p.take('N'):
			count = p.digit()
			text = p.earlier(types)
		case p.take('T'):
			text = p.earlier(types)
		default:
			t := p.typ()
			text = t.left + t.right
		}
		if p.spend(count * len(text)); p.failed {
			return ""
		}
		for range count {
			types = append(types, text)
		}
	}
	return strings.Join(types, ", ")
}

// earlier reads the position, from 1, of a type that is repeated.
func (p *decParser) earlier(types []string) string {
	position := p.digit()
	if position == 0 || position > len(types) {
		return p.fail()
	}
	return types[position-1]
}

func (p *decParser) typ() decType {
	if p.depth == maxDECDepth {
		p.budget = -1
		return decType{left: p.fail()}
	}
	p.depth++
	t := p.typeAtDepth()
	p.depth--
	p.spend(1 + len(t.left) + len(t.right))
	return t
}

func (p *decParser) typeAtDepth() decType {
	if p.atClass() {
		return decType{left: p.class().full}
	}
	switch code := p.next(); code {
	case 'C':
		return p.qualified("const")
	case 'V':
		return p.qualified("volatile")
	case 'P':
		return p.pointer("*")
	case 'R':
		return p.pointer("&")
	case 'M':
		return p.pointer(" " + p.class().full + "::*")
	case 'A':
		bound := p.digits()
		p.expect('_')
		element := p.typ()
		return decType{element.left, "[" + bound + "]" + element.right, formArray}
	case p.function:
		parameters := p.typeList()
		p.expect('_')
		result := p.typ()
		return decType{result.left, "(" + parameters + ")" + result.right, formFunction}
	case 'U':
		return decType{left: p.integer("unsigned ")}
	case 'S':
		return decType{left: p.integer("signed ")}
	case 'j':
		return decType{left: p.basic("rwb", p.next(), "long double", "wchar_t", "bool")}
	default:
		return decType{left: p.basic("vcsilLfdr", code,
			"void", "char", "short", "int", "long", "long long", "float", "double", "long double")}
	}
}

func (p *decParser) integer(sign string) string {
	if name := p.basic("csilL", p.next(), "char", "short", "int", "long", "long long"); name != "" {
		return sign + name
	}
	return ""
}

// basic returns the name at the place that code has in codes.
func (p *decParser) basic(codes string, code byte, names ...string) string {
	if i := strings.IndexByte(codes, code); i >= 0 {
		return names[i]
	}
	return p.fail()
}

func (p *decParser) qualified(word string) decType {
	t := p.typ()
	switch {
	case p.failed:
	case t.form == formPointer:
		t.left += " " + word
	case t.form == formFunction:
		t.right += " " + word
	default:
		t.left = word + " " + t.left
	}
	return t
}

func (p *decParser) pointer(mark string) decType {
	t := p.typ()
	switch {
	case p.failed:
		return t
	case t.form == formArray || t.form == formFunction:
		if strings.Count(t.left, "(") == strings.Count(t.left, ")") {
			t.left += " "
		}
		return decType{t.left + "(" + strings.TrimPrefix(mark, " "), ")" + t.right, formPointer}
	}
	return decType{t.left + mark, t.right, formPointer}
}
