package ia64_test

import (
	"errors"
	"fmt"

	"libstuwx/ia64"
)

// snapshot is a stopped program: its memory, by aligned 8-byte words.
type snapshot map[uint64]uint64

const (
	text, table, infoBlock = 0x4000, 0x5000, 0x5100
	stack, backingStore    = 0x7000, 0x9000
)

func (snapshot) Lookup(source *ia64.Source) error {
	source.Kind, source.TextBase, source.TableStart, source.TableEnd = ia64.UnwindTable, text, table, table+24
	return nil
}

func (snapshot) Release() {}

func (s snapshot) ReadUnwindData(address uint64, _ int) (uint64, bool) {
	word, ok := s[address&^7]
	return word >> (address % 8 * 8), ok
}

func (s snapshot) Read(_ ia64.Space, address uint64, _ int) (ia64.Value, error) {
	return ia64.Value{First: s[address]}, nil
}

func (s snapshot) ReadLinks(rpAddress, pfsAddress uint64) (rp, pfs uint64, count int) {
	return s[rpAddress], s[pfsAddress], 2
}

// A function has called itself once. It has 32 bytes of memory stack and three stacked registers,
// and keeps RP in r33 and PFS in r34.
func ExampleUnwinder_Step() {
	const marker = 3<<7 | 3 // three registers, all local
	program := snapshot{
		table: 0x100, table + 8: 0x200, table + 16: infoBlock - text,
		infoBlock:     1<<48 | 1,              // version 1, and one word of descriptors:
		infoBlock + 8: 0x29_02_00_e0_03_21_46, // prologue_gr, mem_stack_f and body, from the right

		backingStore + 8: 0, backingStore + 16: 0, // the outer frame's r33 and r34
		backingStore + 32: text + 0x130, backingStore + 40: marker, // the inner one's
	}
	u := ia64.Unwinder{Context: new(ia64.Context), Target: program, Cache: make(ia64.Cache, ia64.MinCacheWords)}
	u.Init(text+0x120, stack, backingStore+24, marker)
	var err error
	for ; err == nil; err = u.Step() {
		ip, _ := u.Peek(ia64.IP)
		sp, _ := u.Peek(ia64.SP)
		bsp, _ := u.Peek(ia64.BSP)
		fmt.Printf("ip %#x, sp %#x, bsp %#x\n", ip, sp, bsp)
	}
	fmt.Println("at the bottom:", errors.Is(err, ia64.Bottom))
	// Output:
	// ip 0x4120, sp 0x7000, bsp 0x9018
	// ip 0x4130, sp 0x7020, bsp 0x9000
	// at the bottom: true
}
