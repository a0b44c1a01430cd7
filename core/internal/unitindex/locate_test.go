package unitindex

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/model"
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/internal/store"
	"libstuwx/core/internal/symtab"
	"libstuwx/core/internal/unit"
	"libstuwx/core/status"
)

// madeUnit claims one range, and has one row and one procedure in parts of it, which may be empty.
type madeUnit struct {
	model.Unit
	claim, row, proc model.Range
	moreProcs        int
	inlined          []model.Scope
	damage           error
}

func (u *madeUnit) ReadLines(lines *model.Lines) error {
	lines.Rows = append(lines.Rows, model.Row{Address: u.row.Start, File: model.NoFile, Line: 1})
	lines.EndSequence(u.row.End)
	return u.damage
}

func (u *madeUnit) ReadProcedures(scopes *model.Scopes) error {
	scopes.Scopes = append(scopes.Scopes, make([]model.Scope, 1+u.moreProcs)...)
	scopes.Scopes[0].HasInlines = u.inlined != nil
	scopes.Ranges = append(scopes.Ranges, model.ScopeRange{Range: u.proc})
	return nil
}

func (u *madeUnit) ReadInlines(_ model.ScopeRef, scopes *model.Scopes) error {
	scopes.Scopes = append(scopes.Scopes, u.inlined...)
	scopes.Ranges = append(scopes.Ranges, model.ScopeRange{Range: u.proc, Scope: int32(len(u.inlined) - 1)})
	return nil
}

func (u *madeUnit) Name(model.ScopeRef) (model.ScopeName, error) {
	return model.ScopeName{Text: "f"}, nil
}

type madeObject struct {
	model.Reader
	entries []model.UnitEntry
}

func (madeObject) Layout() *model.Layout { return &model.Layout{Text: model.Range{End: 1 << 40}} }

func (o madeObject) UnitGroups() []model.UnitGroup {
	return []model.UnitGroup{func() ([]model.UnitEntry, error) { return o.entries, nil }}
}

func indexOf(t *testing.T, units ...*madeUnit) *Index {
	var reader madeObject
	for _, u := range units {
		reader.entries = append(reader.entries, model.UnitEntry{Unit: u, Ranges: []model.Range{u.claim}})
	}
	s := new(store.Store)
	t.Cleanup(s.Release)
	object := &unit.Object{Store: s, Files: srcfile.NewTable(&s.Arena, new(srcfile.View)), Symbols: symtab.New(s, reader, new(symtab.View))}
	return New(object, reader, new(View))
}

func partOf(random *rand.Rand, whole model.Range, longest uint64) model.Range {
	start := whole.Start + random.Uint64N(whole.Size())
	return model.Range{Start: start, End: min(start+random.Uint64N(longest+1), whole.End)}
}

// tryEveryUnit is the rule, applied the slow way.
func tryEveryUnit(units []*madeUnit, address uint64) (answering *madeUnit, hasRow bool, damage error) {
	for _, u := range slices.SortedStableFunc(slices.Values(units), func(a, b *madeUnit) int { return cmp.Compare(a.claim.Size(), b.claim.Size()) }) {
		if u.row.Contains(address) {
			return u, true, nil
		}
		if answering == nil && u.proc.Contains(address) {
			answering = u
		}
		if u.claim.Contains(address) {
			damage = cmp.Or(damage, u.damage)
		}
	}
	return answering, false, damage
}

func TestTheTightestUnitWithARowAnswersHoweverManyOverlap(t *testing.T) {
	const addresses = 400
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{2, 10, 60, 150, 400} {
		units := make([]*madeUnit, count)
		for i := range units {
			claim := partOf(random, model.Range{End: addresses}, addresses)
			claim.End++
			units[i] = &madeUnit{claim: claim, row: partOf(random, claim, 2), proc: partOf(random, claim, 2)}
			if random.IntN(count) < 2 {
				units[i].damage = status.Errorf(status.ObjectInvalid, "damage in unit %d", i)
			}
		}
		x := indexOf(t, units...)
		for address := range uint64(addresses + 2) {
			want, hasRow, damage := tryEveryUnit(units, address)
			site, err := x.Locate(address)
			require.Equal(t, damage, err, "%d units, at %d", count, address)
			require.Equal(t, hasRow, site.HasRow(), "%d units, at %d", count, address)
			require.True(t, want == nil && site.Unit() == nil || site.Unit().IsFrom(want), "%d units, at %d", count, address)
		}
	}
}

func TestAMissDecodesOnlyTheUnitsThatClaimItsAddress(t *testing.T) {
	units := make([]*madeUnit, 1000)
	for i := range units {
		units[i] = &madeUnit{claim: model.Range{Start: uint64(16 * i), End: uint64(16*i + 24)}}
	}
	x := indexOf(t, units...)
	_, err := x.Locate(16*500 + 4)
	require.NoError(t, err)
	const listing, tablesOfAUnit = 1, 2
	assert.EqualValues(t, listing+2*tablesOfAUnit, x.object.Store.Decodings())
}

func TestEachLimitIsNamed(t *testing.T) {
	small := model.Range{End: 16}
	x := indexOf(t, &madeUnit{claim: small, row: small}, &madeUnit{claim: model.Range{Start: 32, End: 1 << 33}})
	_, err := x.Locate(1 << 32)
	assert.ErrorContains(t, err, "limit of 4 GB of code")
	for _, address := range []uint64{0, 20} {
		_, err = x.Locate(address)
		assert.NoError(t, err)
	}

	site, _ := indexOf(t, &madeUnit{claim: small, row: small, moreProcs: unit.MaxProcs}).Locate(0)
	_, ok := site.Proc()
	assert.False(t, ok)
	assert.ErrorContains(t, site.Unit().ProcsErr(), "limit of 1048576 procedures")

	_, err = indexOf(t, slices.Repeat([]*madeUnit{{}}, MaxUnits+1)...).Locate(0)
	assert.ErrorContains(t, err, "limit of 524288 units")
}

func TestDeepChainsKeepEveryCallAndColumn(t *testing.T) {
	const depth = 70_000
	code := model.Range{End: 16}
	u := &madeUnit{claim: code, row: code, proc: code}
	for i := range depth {
		u.inlined = append(u.inlined, model.Scope{Parent: int32(i - 1), CallFile: model.NoFile, CallLine: 1 << 31, CallColumn: uint32(i)})
	}
	site, _ := indexOf(t, u).Locate(0)
	p, _ := site.Proc()
	frames, err := site.AppendFrames(nil, p, unit.Form{})
	require.NoError(t, err)
	require.Len(t, frames, depth+1)
	assert.Equal(t, unit.Frame{Function: "f", RawName: "f", Line: 1 << 31, Column: depth - 1}, frames[1])
}
