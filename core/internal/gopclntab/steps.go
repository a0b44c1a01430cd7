package gopclntab

import "sort"

// step gives a value to a function's bytes from the end of the step before up to its own.
type step struct {
	end   uint64
	value int32
}

// steps is a table of one value for each instruction: its file, its line or its inlined call.
type steps []step

// readSteps decodes the table at offset, pairs of a change in value and a length, into storage.
func (t *Table) readSteps(storage steps, offset uint32, f *function) (steps, error) {
	table, c := storage[:0], t.at(t.steps, uint64(offset))
	for last := (step{value: -1}); offset != 0; table = append(table, last) {
		zigzag := uint32(c.ULEB())
		if zigzag == 0 && len(table) > 0 {
			break
		}
		length := uint64(uint32(c.ULEB())) * t.quantum
		if last.end += length; length == 0 || last.end > f.limit-f.start {
			// A function without instructions has one empty step.
			if last.end == 0 && !c.Failed() {
				break
			}
			return nil, damaged("a function's table")
		}
		last.value += int32(zigzag>>1) ^ -int32(zigzag&1)
	}
	return table, nil
}

// at returns -1 past the end.
func (s steps) at(offset uint64) int32 {
	if i := sort.Search(len(s), func(i int) bool { return s[i].end > offset }); i < len(s) {
		return s[i].value
	}
	return -1
}
