package index

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/arena"
)

// clustered gives keys as real files have them: dense runs, repeats, and far outliers.
func clustered(random *rand.Rand) uint64 { return random.Uint64() >> (8 * random.IntN(8)) }

func TestFindAgreesWithBinarySearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var a arena.Arena
	defer a.Release()
	for count := range 200 {
		keys := make([]uint64, count)
		for i := range keys {
			keys[i] = clustered(random) >> (count % 64)
		}
		slices.Sort(keys)
		entries := MakeEntries[uint64, bool](&a, count)
		for _, key := range keys {
			entries = append(entries, Entry[uint64, bool]{Key: key})
		}
		sorted := NewTable(&a, entries)
		for _, near := range append(slices.Clone(keys), 0, clustered(random)) {
			for _, key := range []uint64{near - 1, near, near + 1} {
				require.Equal(t, sort.Search(count, func(i int) bool { return keys[i] > key })-1, sorted.Find(key))
			}
		}
	}
}

func TestSortIsStable(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var sorter Sorter
	for _, count := range []int{0, 1, 24, 25, 100, 5000} {
		spans := make([]Span, count)
		for i := range spans {
			spans[i] = Span{Start: clustered(random), Value: uint32(i)}
		}
		want := slices.Clone(spans)
		slices.SortStableFunc(want, func(a, b Span) int { return cmp.Compare(a.Start, b.Start) })
		sorter.Sort(spans)
		require.Equal(t, want, spans)
	}
}

func TestFlattenGivesEachAddressItsTightestSpan(t *testing.T) {
	const addresses, nobody = 64, -1
	random := rand.New(rand.NewPCG(3, 3))
	var sorter Sorter
	for range 500 {
		spans := make([]Span, random.IntN(20))
		for i := range spans {
			start := random.Uint64N(addresses / 2)
			spans[i] = Tightest(start, start+random.Uint64N(addresses/2), uint32(i))
		}
		want, got := slices.Repeat([]int{nobody}, addresses), slices.Repeat([]int{nobody}, addresses)
		for i, span := range spans {
			for address := span.Start; address < span.End; address++ {
				if best := want[address]; best == nobody || span.End-span.Start < spans[best].End-spans[best].Start {
					want[address] = i
				}
			}
		}
		sorter.Sort(spans)
		reached := uint64(0)
		for _, piece := range sorter.Flatten(nil, spans) {
			require.True(t, reached <= piece.Start && piece.Start < piece.End)
			for reached = piece.Start; reached < piece.End; reached++ {
				got[reached] = int(piece.Value)
			}
		}
		require.Equal(t, want, got)
	}
}

func TestRanksAgreeWithBinarySearch(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	var a arena.Arena
	defer a.Release()
	for count := range 200 {
		keys := make([]uint32, count)
		for i := range keys {
			keys[i] = random.Uint32() >> (count % 32)
		}
		slices.Sort(keys)
		keys = slices.Compact(keys)
		ranks := NewRanks(&a, keys)
		for _, near := range append(slices.Clone(keys), 0, random.Uint32()) {
			for _, key := range []uint32{near - 1, near, near + 1} {
				through := sort.Search(len(keys), func(i int) bool { return keys[i] > key })
				require.EqualValues(t, through, ranks.Through(key))
				require.Equal(t, append(keys, ^uint32(0))[through], ranks.After(key))
			}
		}
	}
}

func TestNotesHoldOnlyForTheirOwnKeys(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	var a arena.Arena
	defer a.Release()
	keys := make([]uint32, 2000)
	for i := range keys {
		keys[i] = 5 * uint32(i)
	}
	ranks, want := NewRanks(&a, keys), []uint32{}
	for len(want) < 10_100 {
		value, length := random.Uint32N(NoteLimit), 1+random.IntN(200)
		ranks.Note(uint32(len(want)), uint32(len(want)+length), value)
		want = append(want, slices.Repeat([]uint32{value}, length)...)
	}
	kept := 0
	for key, value := range want {
		if noted, ok := ranks.Noted(uint32(key)); ok {
			kept++
			require.Equal(t, value, noted)
		}
	}
	require.Greater(t, kept, 7500)
}
