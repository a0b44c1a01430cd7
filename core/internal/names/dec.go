package names

import "strings"

// A DEC C++ name is the source name, two underscores, and then a method's qualifiers, its class
// and its parameters. A letter opens the parameters: X in the ARM model and F in the ANSI one.
const (
	separator  = "__"
	ansiPrefix = "__7"
)

func demangleDEC(name string, flags Flags) (string, error) {
	if !strings.Contains(name, separator) || madeByCompiler(name) {
		return "", errNotMangled
	}
	p := decParser{function: 'X', flags: flags, budget: maxDECWork}
	if rest, ok := strings.CutPrefix(name, ansiPrefix); ok {
		name, p.function = rest, 'F'
	}
	// The source name may hold underscores too, so each place is tried.
	for at := 1; at+len(separator) < len(name) && p.budget >= 0; at++ {
		if !strings.HasPrefix(name[at:], separator) {
			continue
		}
		p.rest, p.failed = name[at+len(separator):], false
		if text := p.entity(name[:at]); !p.failed {
			return text, nil
		}
	}
	if p.budget < 0 {
		return "", errTooInvolved
	}
	return "", errNotMangled
}

// madeByCompiler reports whether name is that of a table or stub, which has no name in the source.
func madeByCompiler(name string) bool {
	for _, prefix := range [...]string{"__vtbl_", "__btbl_", "__T_", "__init_", "__INTER__", "__cxxexsig"} {
		if strings.HasPrefix(name, prefix) {
			return true
		}
	}
	return false
}

// entity reads all that follows the separator, and spells the function or static member.
func (p *decParser) entity(name string) string {
	isConst, isVolatile := p.take('C'), p.take('V')
	var class decClass
	if p.atClass() {
		class = p.class()
	}
	isMember, isFunction := class.full != "", p.take(p.function)
	if p.failed || !isMember && !isFunction || (isConst || isVolatile) && (!isMember || !isFunction) {
		return p.fail()
	}
	if p.spend(len(name)); p.failed || !isIdentifier(name) {
		return p.fail()
	}
	var parameters string
	if isFunction {
		parameters = p.typeList()
	}
	if p.failed || p.rest != "" {
		return p.fail()
	}
	if isFunction {
		name = p.functionName(name, class.base)
	}
	if isMember {
		name = class.full + "::" + name
	}
	if isFunction && p.flags&ShowInfo != 0 {
		name += "(" + parameters + ")"
		if isConst {
			name += " const"
		}
		if isVolatile {
			name += " volatile"
		}
	}
	return name
}

// functionName spells constructors, destructors, conversions and operators.
func (p *decParser) functionName(name, class string) string {
	code, special := strings.CutPrefix(name, separator)
	switch {
	case !special:
		return name
	case code == "ct" && class != "":
		return class
	case code == "dt" && class != "":
		return "~" + class
	}
	if target, ok := strings.CutPrefix(code, "op"); ok && class != "" {
		if text, ok := p.within(target, false); ok {
			return "operator " + text
		}
	}
	if symbol := decOperator(code); symbol != "" {
		return "operator " + symbol
	}
	return name
}

func decOperator(code string) string {
	for _, operator := range [...]struct{ code, symbol string }{
		{"nw", "new"}, {"dl", "delete"}, {"nwa", "new[]"}, {"dla", "delete[]"},
		{"pl", "+"}, {"mi", "-"}, {"ml", "*"}, {"dv", "/"}, {"md", "%"},
		{"apl", "+="}, {"ami", "-="}, {"amu", "*="}, {"adv", "/="}, {"amd", "%="},
		{"ls", "<<"}, {"rs", ">>"}, {"ad", "&"}, {"or", "|"}, {"er", "^"},
		{"als", "<<="}, {"ars", ">>="}, {"aad", "&="}, {"aor", "|="}, {"aer", "^="},
		{"eq", "=="}, {"ne", "!="}, {"lt", "<"}, {"gt", ">"}, {"le", "<="}, {"ge", ">="},
		{"as", "="}, {"aa", "&&"}, {"oo", "||"}, {"nt", "!"}, {"co", "~"}, {"pp", "++"}, {"mm", "--"},
		{"rf", "->"}, {"rm", "->*"}, {"cm", ","}, {"cl", "()"}, {"vc", "[]"},
	} {
		if operator.code == code {
			return operator.symbol
		}
	}
	return ""
}

func isIdentifier(text string) bool {
	for i := range len(text) {
		if c := text[i]; !isUpper(c&^0x20) && c != '_' && c != '$' && (i == 0 || !isDigit(c)) {
			return false
		}
	}
	return text != ""
}
