package unitindex

import (
	"cmp"
	"slices"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/unit"
)

// overlaps finds the other units around an address for which the tightest has no row. A claim is
// a span whose value is a position in units.
type overlaps struct {
	arena  *arena.Arena
	units  []unit.Unit
	tree   lazy.Cell[claimTree]
	census lazy.Cell[census]
}

// fewClaims is how many units are tried one by one. Where more claim an address the census answers.
const fewClaims = 32

type claimRoom [fewClaims + 1]index.Span

// rivals returns the claims that are worth trying for an address, the tightest first.
func (o *overlaps) rivals(address uint64, room *claimRoom) []index.Span {
	tree, _ := o.tree.Get(o.plantTree)
	rivals := room[:tree.around(address, room[:])]
	if len(rivals) > fewClaims {
		c, _ := o.census.Ref(func() (census, error) { return o.takeCensus(tree), nil })
		rivals = appendPieceAt(appendPieceAt(room[:0], c.answering, address), c.damaged, address)
	}
	slices.SortFunc(rivals, tighter)
	return rivals
}

func appendPieceAt(into, pieces []index.Span, address uint64) []index.Span {
	i, _ := slices.BinarySearchFunc(pieces, address, func(piece index.Span, address uint64) int { return cmp.Compare(piece.End-1, address) })
	if i < len(pieces) && pieces[i].Start <= address {
		return append(into, pieces[i])
	}
	return into
}

func tighter(a, b index.Span) int {
	return cmp.Or(cmp.Compare(a.Rank, b.Rank), cmp.Compare(a.Value, b.Value))
}

// claimTree is claims in order of their starts. The middle one is the root, and each half a tree.
type claimTree []claimNode

type claimNode struct {
	index.Span
	// reach is the highest end in the tree that has this root.
	reach uint64
}

func (o *overlaps) plantTree() (claimTree, error) {
	list := index.TakeSpanList(len(o.units))
	defer list.GiveBack()
	for i := range o.units {
		for _, r := range o.units[i].Ranges() {
			list.Add(index.Tightest(r.Start, r.End, uint32(i)))
		}
	}
	tree := claimTree(arena.Make[claimNode](o.arena, len(list.Spans)))
	for i, claim := range list.Sort() {
		tree[i].Span = claim
	}
	tree.measure()
	return tree, nil
}

func (t claimTree) measure() (reach uint64) {
	if len(t) == 0 {
		return 0
	}
	root := len(t) / 2
	t[root].reach = max(t[root].End, t[:root].measure(), t[root+1:].measure())
	return t[root].reach
}

// around stores the claims on an address until room is full, and returns how many it stored.
func (t claimTree) around(address uint64, room []index.Span) (count int) {
	for len(t) > 0 && count < len(room) && address < t[len(t)/2].reach {
		root := len(t) / 2
		if count += t[:root].around(address, room[count:]); address < t[root].Start || count == len(room) {
			break
		}
		if address < t[root].End {
			room[count] = t[root].Span
			count++
		}
		t = t[root+1:]
	}
	return count
}

// census is what trying every claim would come to, for all addresses at once. Taking it decodes the
// whole group, but then a miss costs the same however many units claim its address.
type census struct {
	// answering has the tightest claim with a row, or else with a procedure, and damaged the
	// tightest with damaged lines. A piece has the rank of its claim among all.
	answering, damaged []index.Span
}

func (o *overlaps) takeCensus(tree claimTree) census {
	claims := slices.SortedFunc(slices.Values(tree), func(a, b claimNode) int { return tighter(a.Span, b.Span) })
	answering, damaged := index.TakeSpanList(len(claims)), index.TakeSpanList(0)
	defer answering.GiveBack()
	defer damaged.GiveBack()
	for rank, claim := range claims {
		u := &o.units[claim.Value]
		key := keyIn(u, claim.Start)
		for start := claim.Start; start < claim.End; {
			site := u.SiteAt(key + uint32(start-claim.Start))
			part := index.Span{Start: start, End: start + min(uint64(site.Extent()), claim.End-start), Rank: uint32(rank), Value: claim.Value}
			if site.HasRow() {
				answering.Extend(part)
			} else if _, ok := site.Proc(); ok {
				part.Rank += uint32(len(claims))
				answering.Extend(part)
			}
			start = part.End
		}
		if u.LinesErr() != nil {
			damaged.Add(index.Span{Start: claim.Start, End: claim.End, Rank: uint32(rank), Value: claim.Value})
		}
	}
	c := census{arena.Clone(o.arena, answering.Flatten()), arena.Clone(o.arena, damaged.Flatten())}
	for i := range c.answering {
		c.answering[i].Rank %= uint32(len(claims))
	}
	return c
}
