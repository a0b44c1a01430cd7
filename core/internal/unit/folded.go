package unit

import (
	"math"

	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/internal/store"
)

// A linker may fold identical functions into one, and leave the debugging information of each at
// the same address. One of them is chosen, so that name, file and line belong together.

// preferSurvivors lets the first procedure that still has a symbol win over those folded with it.
func (u *Unit) preferSurvivors(procs []procedure, sorted []index.Span) {
	for folded := range index.SameStart(sorted) {
		if len(folded) == 1 {
			continue
		}
		hasSymbol := u.object.Symbols.AliasMatcher(folded[0].Start)
		for i := 0; i < len(folded) && folded[i].End == folded[0].End; i++ {
			if name, _ := u.procedureName(&procs[folded[i].Value]); hasSymbol(store.TextOf(name)) {
				folded[i].Rank--
				break
			}
		}
	}
}

// unfold keeps, of the sequences at one address, the one that belongs to the procedure that
// answers there: the one that begins soonest after that procedure's declaration.
func (u *Unit) unfold(lines *model.Lines, sorted []index.Span) {
	var whole *model.Lines // has the first row of each sequence, even where inlined code shadows it
	for folded := range index.SameStart(sorted) {
		if len(folded) == 1 {
			continue
		}
		if whole == nil {
			whole = &model.Lines{KeepShadowed: true}
			if _ = u.source.ReadLines(whole); len(whole.Sequences) != len(lines.Sequences) {
				return
			}
		}
		file, line := u.declarationAt(folded[0].Start)
		best, nearest := -1, uint32(math.MaxUint32)
		for i, span := range folded {
			first := whole.Rows[whole.Sequences[span.Value].First]
			if first.Line >= line && first.Line-line < nearest && file != nil && u.File(first.File) == file {
				best, nearest = i, first.Line-line
			}
		}
		if best >= 0 {
			folded[best].Rank = 0
		}
	}
}

// declarationAt returns where the unit's procedure at address is declared, if that is recorded.
func (u *Unit) declarationAt(address uint64) (*srcfile.File, uint32) {
	r, ok := u.Ranges().Around(address)
	if !ok {
		return nil, 0
	}
	procs := u.procTable()
	number := procs.at(r.KeyOf(address))
	if number < 0 {
		return nil, 0
	}
	described, _ := u.source.Describe(procs.procs[number].ref)
	return u.DescribedFile(described), uint32(max(described.FirstLine, 0))
}
