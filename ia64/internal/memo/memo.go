// Package memo remembers decoded unwind data in a flat array of words that its caller owns.
//
// It holds the rules at single addresses, found by hashing, and the descriptors of whole
// functions, found by binary search. Each record carries the identity of its module. A record
// from another module than the one now at its address shows that the target's memory map has
// changed, and everything is forgotten.
package memo

import (
	"math/bits"
	"sort"

	"libstuwx/ia64/internal/descriptor"
	"libstuwx/ia64/internal/reg"
	"libstuwx/ia64/internal/rules"
	"libstuwx/ia64/internal/table"
)

// Memo is a header, then the hash table, then records growing upwards and, growing downwards
// from the end, the offsets of the function records in order of address.
type Memo []uint64

// The words of the header.
const (
	usedWords = iota
	functionCount
	crowded
	headerWords
)

// The words of a record. The last of each kind begins an array.
const (
	recordModule = iota
	recordStart

	rulesIP, functionEnd       = 2, 2
	rulesSaved, functionInfo   = 3, 3
	rulesPlaces, functionSizes = 4, 4
	functionBytes              = 5
)

// The outcome shares a word with the set of saved slots.
const (
	outcomeShift = 46
	abiCodeShift = 48
	savedMask    = 1<<reg.Slots - 1
)

// MinWords is the least size of a Memo.
const MinWords = 128

// A record of rules is longer than 4 words, so the hash table cannot fill.
func (m Memo) hashTable() []uint64 { return m[headerWords : headerWords+len(m)/4] }
func (m Memo) records() []uint64   { return m[headerWords+len(m)/4:] }
func (m Memo) functions() []uint64 { return m[len(m)-int(m[functionCount]):] }

// Clear empties the memo. It also prepares memory of any content for use.
func (m Memo) Clear() { clear(m[:headerWords+len(m)/4]) }

// Crowded reports whether room has run short since it was last called.
func (m Memo) Crowded() bool {
	was := m[crowded] != 0
	if was {
		m[crowded] = 0
	}
	return was
}

// CopyTo fills a larger memo with the contents of this one.
func (m Memo) CopyTo(larger Memo) {
	larger.Clear()
	copy(larger[:crowded], m)
	copy(larger.records(), m.records()[:m[usedWords]])
	copy(larger.functions(), m.functions())
	for _, link := range m.hashTable() {
		if link != 0 {
			*larger.bucket(m.records()[link-1+rulesIP]) = link
		}
	}
}

// bucket returns the word that holds, or would hold, 1 + the offset of an address's rules.
func (m Memo) bucket(ip uint64) *uint64 {
	buckets, records := m.hashTable(), m.records()
	index, _ := bits.Mul64(ip*0x9e3779b97f4a7c15, uint64(len(buckets)))
	for buckets[index] != 0 && records[buckets[index]-1+rulesIP] != ip {
		if index++; index == uint64(len(buckets)) {
			index = 0
		}
	}
	return &buckets[index]
}

// allocate returns the offset of room for a record, forgetting everything if it must.
func (m Memo) allocate(words int) (offset uint64, ok bool) {
	room, needed := uint64(len(m.records())), uint64(words)+1
	taken := m[usedWords] + m[functionCount] + needed
	if taken > room && needed <= room/2 {
		m.Clear()
	}
	if taken > room-room/4 {
		m[crowded] = 1
	}
	if taken > room && needed > room/2 {
		return 0, false
	}
	m[usedWords] += uint64(words)
	return m[usedWords] - uint64(words), true
}

// Rules gives the rules at an address and the start of its function, if they are known.
func (m Memo) Rules(module, ip uint64, set *rules.Set) (start uint64, ok bool) {
	link := *m.bucket(ip)
	if link == 0 {
		return 0, false
	}
	record := m.records()[link-1:]
	if record[recordModule] != module {
		m.Clear()
		return 0, false
	}
	saved := record[rulesSaved]
	set.Saved, set.Outcome, set.ABICode = saved&savedMask, rules.Outcome(saved>>outcomeShift&3), int32(saved>>abiCodeShift)
	for mask, at := set.Saved, rulesPlaces; mask != 0; mask, at = mask&(mask-1), at+1 {
		set.Places[bits.TrailingZeros64(mask)] = descriptor.Place{Kind: descriptor.Kind(record[at]), Value: int64(record[at]) >> 8}
	}
	return record[recordStart], true
}

// KeepRules remembers the rules at an address, for which Rules has just had none.
func (m Memo) KeepRules(module, ip, start uint64, set *rules.Set) {
	offset, ok := m.allocate(rulesPlaces + bits.OnesCount64(set.Saved))
	if !ok {
		return
	}
	record := m.records()[offset:]
	record[recordModule], record[recordStart], record[rulesIP] = module, start, ip
	record[rulesSaved] = set.Saved | uint64(set.Outcome)<<outcomeShift | uint64(set.ABICode)<<abiCodeShift
	for mask, at := set.Saved, rulesPlaces; mask != 0; mask, at = mask&(mask-1), at+1 {
		place := set.Places[bits.TrailingZeros64(mask)]
		record[at] = uint64(place.Value)<<8 | uint64(place.Kind)
	}
	*m.bucket(ip) = offset + 1
}

// Disown notes that no table covers an address any longer.
func (m Memo) Disown(ip uint64) {
	if _, record := m.functionAt(ip); record != nil || *m.bucket(ip) != 0 {
		m.Clear()
	}
}

// functionAt returns the number of functions that start at or before an address, and the record
// of the last of them if it covers the address.
func (m Memo) functionAt(ip uint64) (before int, record []uint64) {
	functions, records := m.functions(), m.records()
	before = sort.Search(len(functions), func(i int) bool { return records[functions[i]+recordStart] > ip })
	if before == 0 || ip >= records[functions[before-1]+functionEnd] {
		return before, nil
	}
	return before, records[functions[before-1]:]
}

// Function gives the table entry that covers an address, if it is known, and opens its block.
func (m Memo) Function(module, ip uint64, memory table.Memory, block *table.Block) (table.Entry, bool) {
	_, record := m.functionAt(ip)
	if record == nil {
		return table.Entry{}, false
	}
	if record[recordModule] != module {
		m.Clear()
		return table.Entry{}, false
	}
	length, loaded := int(record[functionSizes]>>32), int(uint32(record[functionSizes]))
	block.Resume(memory, record[functionInfo], length, loaded, record[functionBytes:][:(loaded+7)/8])
	return table.Entry{Start: record[recordStart], End: record[functionEnd], Info: record[functionInfo]}, true
}

// KeepFunction remembers a table entry and as much of its block as has been read.
func (m Memo) KeepFunction(module uint64, entry table.Entry, block *table.Block) {
	words := functionBytes + (block.Loaded()+7)/8
	offset, ok := m.allocate(words)
	if !ok {
		return
	}
	record := m.records()[offset:][:words]
	record[recordModule], record[recordStart], record[functionEnd] = module, entry.Start, entry.End
	record[functionInfo], record[functionSizes] = entry.Info, uint64(block.Len())<<32|uint64(block.Loaded())
	block.CopyTo(record[functionBytes:])

	before, earlier := m.functionAt(entry.Start)
	if earlier == nil {
		m[functionCount]++
		copy(m.functions()[:before], m.functions()[1:])
		before++
	}
	m.functions()[before-1] = offset
}
