package core

import (
	"math"

	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
)

// A linker may fold identical functions into one, and leave the debugging information of each at
// the same address. One of them is chosen, so that name, file and line belong together.

// preferSurvivors lets the first procedure that still has a symbol win over those folded with it.
func (o *Object) preferSurvivors(u *unit, procs []procedure, sorted []index.Span) {
	for folded := range index.SameStart(sorted) {
		for i := 0; len(folded) > 1 && i < min(len(folded), maxCandidates) && folded[i].End == folded[0].End; i++ {
			name, _ := o.procedureName(u, &procs[folded[i].Value])
			if _, ok := o.aliasNamed(textOf(name), folded[i].Start); ok {
				folded[i].Rank--
				break
			}
		}
	}
}

// unfold keeps, of the sequences at one address, the one that belongs to the procedure that
// answers there: the one that begins soonest after that procedure's declaration.
func (o *Object) unfold(u *unit, w *workspace) {
	var whole model.Lines // has the first row of each sequence, even where inlined code shadows it
	for folded := range index.SameStart(w.spans) {
		if len(folded) == 1 {
			continue
		}
		if !whole.KeepShadowed {
			whole.KeepShadowed = true
			if _ = u.source.ReadLines(&whole); len(whole.Sequences) != len(w.lines.Sequences) {
				return
			}
		}
		file, line := o.declarationAt(u, folded[0].Start)
		best, nearest := -1, uint32(math.MaxUint32)
		for i, span := range folded {
			first := whole.Rows[whole.Sequences[span.Value].First]
			if first.Line >= line && first.Line-line < nearest && file != nil && o.unitFile(u, first.File) == file {
				best, nearest = i, first.Line-line
			}
		}
		if best >= 0 {
			folded[best].Rank = 0
		}
	}
}

// declarationAt returns where the unit's procedure at address is declared, if that is recorded.
func (o *Object) declarationAt(u *unit, address uint64) (*sourceFile, uint32) {
	r, ok := o.rangesOf(u).around(address)
	if !ok {
		return nil, 0
	}
	procs := o.procTable(u)
	number := procs.at(r.keyOf(address))
	if number < 0 {
		return nil, 0
	}
	described, _ := u.source.Describe(procs.procs[number].ref)
	return o.describedFile(u, described), uint32(max(described.FirstLine, 0))
}
