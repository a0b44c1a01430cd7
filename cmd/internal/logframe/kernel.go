package logframe

import "bytes"

// oops reads: name+0x15/0x18 [module], where a build ID may follow the module's name.
func (f *Frame) oops(before, after []byte) bool {
	s := scanner{rest: after}
	s.expect("0x")
	offset := s.hex()
	if s.expect("/0x"); s.failed {
		return false
	}
	size := s.hex()
	lead, symbol := cutRun(before, isInName)
	if s.failed || len(symbol) == 0 {
		return false
	}
	// No call returns to the start of a function.
	*f = Frame{Form: Oops, Base: FromSymbol, Symbol: symbol, Offset: offset, Size: size, Returns: offset > 0 && !namesPC(lead)}
	if s.accept(" [") {
		module := s.run(func(c byte) bool { return isInName(c) || c == '-' })
		s.run(isBlank)
		if id := s.run(isHex); s.accept("]") {
			f.Module, f.BuildID = module, id
		}
	}
	return true
}

// namesPC knows how each machine's oops, and a warning, bring in the instruction that was running.
func namesPC(lead []byte) bool {
	for _, label := range [...]string{"IP: ", "IP  [", "IP is at ", "NIP [", "pc : ", "PC is at ", "PSW :", "WARNING: CPU: "} {
		if contains(lead, label) {
			return true
		}
	}
	return contains(lead, "WARNING: ") && hasSuffix(lead, " at ")
}

// segfault reads: ip 55c69429f1cd sp 7ffd0c0de000 error 6 in p[11cd,55c69429f000+1000]
// A line about a trap has "ip:", and older kernels leave out the first number in brackets.
func (f *Frame) segfault(before, after []byte) bool {
	size := scanner{rest: after}
	*f = Frame{Form: Segfault, Size: size.hex()}
	size.expect("]")
	open := bytes.LastIndexByte(before, '[')
	if size.failed || open < 0 {
		return false
	}
	at := max(bytes.LastIndex(before[:open], []byte(" ip ")), bytes.LastIndex(before[:open], []byte(" ip:")))
	if at < 0 {
		return false
	}
	ip, numbers := scanner{rest: before[at+len(" ip ") : open]}, scanner{rest: before[open+1:]}
	f.IP = ip.hex()
	_, f.Module, _ = bytes.Cut(ip.rest, []byte(" in "))
	if first := numbers.hex(); numbers.accept(",") {
		numbers.hex()
		f.Base, f.Offset = FromFile, first
	} else {
		f.Base, f.Offset = FromMapping, f.IP-first
	}
	return !ip.failed && !numbers.failed && len(numbers.rest) == 0 && len(f.Module) > 0
}
