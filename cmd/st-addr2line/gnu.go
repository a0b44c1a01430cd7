package main

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
)

// This file has what differs under GNU's name, where no input is refused and every line is answered.

func isGNUName(name string) bool {
	return name == "addr2line" || strings.HasSuffix(name, "-addr2line") && name != ownName
}

// gnuTargets are the names that GNU's multiarch build takes for the formats which are read here.
const gnuTargets = `default ecoff-littlealpha ecoff-bigmips ecoff-littlemips
	elf32-little elf32-big elf64-little elf64-big elf64-x86-64 elf32-x86-64 elf32-i386 elf32-iamcu
	elf64-littleaarch64 elf64-bigaarch64 elf32-littleaarch64 elf32-bigaarch64 elf32-littlearm elf32-bigarm
	elf32-littlearm-fdpic elf32-bigarm-fdpic elf64-alpha elf32-hppa elf32-hppa-linux elf64-hppa
	elf64-ia64-little elf64-ia64-big elf32-ia64-hpux-big elf64-ia64-hpux-big elf32-loongarch elf64-loongarch
	elf32-m32r-linux elf32-m32rle-linux elf32-m68k elf32-tradbigmips elf32-tradlittlemips elf32-ntradbigmips
	elf32-ntradlittlemips elf64-tradbigmips elf64-tradlittlemips elf32-powerpc elf32-powerpcle elf64-powerpc
	elf64-powerpcle elf32-littleriscv elf32-bigriscv elf64-littleriscv elf64-bigriscv elf32-s390 elf64-s390
	elf32-sh-linux elf32-shbig-linux elf32-sh-fdpic elf32-shbig-fdpic elf32-sparc elf64-sparc`

func (s *settings) checkAsGNU() error {
	if _, known := demanglingStyle(s.style); !known {
		return fmt.Errorf("unknown demangling style %q", s.style)
	}
	isTriplet := strings.Contains(s.target, "-linux-")
	if !isTriplet && !slices.Contains(strings.Fields(gnuTargets), s.target) {
		return fmt.Errorf("unknown target %q", s.target)
	}
	return nil
}

// gnuRequest reads what it can of text, and ignores the rest. Unlike GNU's, it finds a symbol such
// as "counter", which only begins like a number.
func (p requestParser) gnuRequest(text []byte) request {
	address, length := leadingAddress(text)
	name, offset, hasOffset := cutOffset(text)
	if length < len(text) && !isDigit(text[0]) {
		distance, _ := leadingOffset(offset)
		firstWord, _, _ := bytes.Cut(name, []byte(" "))
		for _, name := range [][]byte{name, firstWord} {
			if start, ok := p.module.addressOf(string(name)); ok {
				return request{address: start + distance, kind: linkAddress}
			}
		}
		if length == 0 || hasOffset {
			return request{}
		}
	}
	if _, moreDigits := leadingAddress(text[length:]); moreDigits > 0 { // it overflows
		address = math.MaxUint64
	}
	return request{address, number}
}
