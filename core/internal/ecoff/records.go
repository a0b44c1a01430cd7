package ecoff

import (
	"libstuwx/core/internal/model"
)

// The sizes of records.
const (
	fdrSize  = 96
	pdrSize  = 64
	symrSize = 16
	extrSize = 24
	auxSize  = 4
	rfdSize  = 4
)

// classCount bounds the storage classes.
const classCount = 32

const (
	none     = -1      // in a field of 32 bits
	indexNil = 0xfffff // in one of 20
)

// run is a file's share of a table.
type run struct{ first, count int }

func (r run) at(relative int) (int, bool) {
	return r.first + relative, r.first >= 0 && 0 <= relative && relative < r.count
}

// fdr is a file descriptor.
type fdr []byte

func (f fdr) run(at int) run     { return run{i32(f, at), i32(f, at+4)} }
func (f fdr) address() uint64    { return u64(f, 0) }
func (f fdr) lines() place       { return place{u64(f, 8), u64(f, 16)} }
func (f fdr) name() int          { return i32(f, 32) }
func (f fdr) stringBase() int    { return i32(f, 36) }
func (f fdr) locals() run        { return f.run(40) }
func (f fdr) optimization() run  { return f.run(56) }
func (f fdr) procedures() run    { return f.run(64) }
func (f fdr) auxiliaries() run   { return f.run(72) }
func (f fdr) relativeFiles() run { return f.run(80) }
func (f fdr) language() uint8    { return f[88] & 0x1f }
func (f fdr) stripped() bool     { return f.locals().count == 0 }

// pdr is a procedure descriptor. Its indexes and offsets count from its file's.
type pdr []byte

func (p pdr) address() uint64    { return u64(p, 0) }
func (p pdr) lineOffset() uint64 { return u64(p, 8) }
func (p pdr) symbol() int        { return i32(p, 16) }
func (p pdr) optimization() int  { return i32(p, 32) }
func (p pdr) frameSize() int     { return i32(p, 44) }
func (p pdr) firstLine() int     { return i32(p, 48) }
func (p pdr) lastLine() int      { return i32(p, 52) }
func (p pdr) localsOffset() int  { return int(p[59]) }

func (p pdr) hasLines(file fdr) bool {
	return file != nil && file.lines().size != 0 && i32(p, 20) != none
}

// symr is a local symbol, or an external one, which starts alike.
type symr []byte

func (s symr) value() uint64 { return u64(s, 0) }
func (s symr) name() int     { return i32(s, 8) }
func (s symr) kind() uint8   { return s[12] & 0x3f }
func (s symr) class() uint8  { return uint8(u16(s, 12) >> 6 & 0x1f) }
func (s symr) index() int    { return int(u32(s, 12) >> 12) }

func (s symr) external() bool    { return len(s) == extrSize }
func (s symr) weak() bool        { return s.external() && s[16]&4 != 0 }
func (s symr) externalFile() int { return i32(s, 20) }

// stab reports whether the record is one of GCC's stabs, whose fields mean other things.
func (s symr) stab() bool { return s.index()&0xfff00 == 0x8f300 }

func (s symr) procedure() bool {
	return (s.kind() == model.StProc || s.kind() == model.StStaticProc) && !s.stab()
}
func (s symr) code() bool {
	return s.class() == model.ScText || s.class() == model.ScInit || s.class() == model.ScFini
}

func (s symr) undefined() bool {
	switch s.class() {
	case model.ScNil, model.ScUndefined, model.ScSUndefined, model.ScTLSUndefined:
		return true
	}
	return false
}

// located reports whether the value is an address.
func (s symr) located() bool {
	switch s.kind() {
	case model.StGlobal, model.StStatic, model.StLabel, model.StProc, model.StStaticProc:
	case model.StLocal:
		if !s.external() { // An external of this type names a section.
			return false
		}
	default:
		return false
	}
	return classSection(s.class()) != "" && !s.stab() && s.value() != ^uint64(0)
}

// classSection names the section whose addresses a storage class stands for, if any.
func classSection(class uint8) string {
	return [classCount]string{
		model.ScText: ".text", model.ScInit: ".init", model.ScFini: ".fini", model.ScData: ".data", model.ScSData: ".sdata", model.ScRData: ".rodata",
		model.ScRConst: ".rconst", model.ScBss: ".bss", model.ScSBss: ".sbss", model.ScXData: ".xdata", model.ScPData: ".pdata",
	}[class]
}
