package unitindex

import (
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/unit"
)

// table leads from an address to the unit of a group with the tightest range around it.
type table struct {
	index.Table[uint64, piece]
	units []unit.Unit
	// overlaps is nil unless some address has more than one unit.
	overlaps *overlaps
}

// piece is the addresses from its entry's up to end, and the unit and key of the first.
type piece struct {
	end       uint64
	key, unit uint32
}

// unitAt returns the unit that answers first for an address, or nil, and the address's key in it.
func (t *table) unitAt(address uint64) (*unit.Unit, uint32) {
	return t.unitIn(t.FindFrom(t.Guess(address), address), address)
}

// unitIn is the end of unitAt, given the position that the search came to.
func (t *table) unitIn(i int, address uint64) (*unit.Unit, uint32) {
	if i >= 0 {
		if piece := &t.Entries[i]; address < piece.Value.end {
			return &t.units[piece.Value.unit], piece.Value.key + uint32(address-piece.Key)
		}
	}
	return nil, 0
}

// scansPerTable is about how many scans of a group take as long as making its table.
const scansPerTable = 48

// unitAt is table.unitAt for a group. The first few lookups do without the table, and so do those
// of other threads while one is making it.
func (x *Index) unitAt(l *listing, address uint64) (*unit.Unit, uint32) {
	if l.table.Peek() != nil || l.scans.Add(1) == scansPerTable {
		return x.tableOf(l).unitAt(address)
	}
	var best index.Span
	for i := range l.units {
		for _, r := range l.units[i].Listed() {
			if address-r.Start < r.Size() {
				if claim := index.Tightest(r.Start, r.End, uint32(i)); best.End == 0 || claim.Beats(best) {
					best = claim
				}
			}
		}
	}
	if best.End == 0 {
		return nil, 0
	}
	u := &l.units[best.Value]
	return u, keyIn(u, address)
}

// keyIn takes a unit that claims address.
func keyIn(u *unit.Unit, address uint64) uint32 {
	r, _ := u.Ranges().Around(address)
	return r.KeyOf(address)
}

func (x *Index) tableOf(l *listing) *table {
	if t := l.table.Peek(); t != nil {
		return t
	}
	t, _ := l.table.Ref(func() (table, error) { return makeTable(&x.object.Store.Arena, l.units), nil })
	if len(l.units) > 0 && l.units[0].Number() == 0 {
		x.first.Store(t)
		x.view.units.Store(l.views)
		x.view.pieces.Store(arena.Place(&x.object.Store.Arena, t.Table))
	}
	return t
}

func makeTable(a *arena.Arena, units []unit.Unit) table {
	total, claimed := 0, uint64(0)
	for i := range units {
		total += len(units[i].Listed())
	}
	list := index.TakeSpanList(total)
	defer list.GiveBack()
	// Each unit will meet its own ranges in ascending order.
	ahead := make([]unit.KeyedRanges, len(units))
	for i := range units {
		// The ranges compete as they were listed. Merged, those of the unit whose copies of inline
		// functions the linker kept side by side would lose to the discarded copies.
		for _, r := range units[i].Listed() {
			list.Add(index.Tightest(r.Start, r.End, uint32(i)))
		}
		ahead[i] = units[i].Ranges()
		for _, r := range ahead[i] {
			claimed += r.Size()
		}
	}
	flat := list.Flatten()
	pieces := index.MakeEntries[uint64, piece](a, len(flat))[:len(flat)]
	for i, won := range flat {
		own := ahead[won.Value]
		for own[0].End <= won.Start {
			own = own[1:]
		}
		ahead[won.Value] = own
		pieces[i].Key, pieces[i].Value = won.Start, piece{won.End, own[0].KeyOf(won.Start), won.Value}
		claimed -= won.End - won.Start
	}
	t := table{Table: index.NewTable(a, pieces), units: units}
	if claimed > 0 {
		t.overlaps = &overlaps{arena: a, units: units}
	}
	return t
}

// Stage begins a lookup in g for each of at most unit.GroupSize addresses, and advances them.
func (x *Index) Stage(g *unit.Group, addresses []uint64) {
	t := x.first.Load()
	if t == nil {
		t = new(table)
	}
	var guesses [unit.GroupSize]int
	for i, address := range addresses {
		guesses[i] = t.Guess(address)
	}
	for i, address := range addresses {
		u, key := t.unitIn(t.FindFrom(guesses[i], address), address)
		g.Begin(i, u, key)
	}
	g.Advance(len(addresses))
}
