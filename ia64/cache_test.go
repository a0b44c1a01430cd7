package ia64

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func allSlots(m *module) (ips []uint64) {
	for _, entry := range m.entries() {
		for slot := range int(entry.End-entry.Start) / 16 * 3 {
			ips = append(ips, slotAddress(entry.Start, slot))
		}
	}
	return ips
}

func TestAWarmStepReadsNoUnwindDataAndAllocatesNothing(t *testing.T) {
	m, _ := openModule(t, fixtures[0])
	context, cache, ips := new(Context), make(Cache, 1<<14), allSlots(m)
	allocations := testing.AllocsPerRun(1, func() {
		m.unwindReads = 0
		for _, ip := range ips {
			u := Unwinder{Context: context, Target: m, Cache: cache}
			u.Init(ip, testSP, testBSP, testCFM)
			_ = u.Step()
		}
	})
	assert.Zero(t, allocations)
	assert.Zero(t, m.unwindReads)
}

func TestAnotherSlotOfADecodedFunctionReadsNothing(t *testing.T) {
	m := moduleOf(0x03, 0xe4, 0, 0xb0, 0xa1, 0x26)
	u := startIn(m, 8)
	require.NoError(t, u.Step())
	m.unwindReads = 0
	m.checkStep(t, u, builtFunction+1, places{"rp": "r33"})
	assert.Zero(t, m.unwindReads)
}

// A cache that is too small, one that grows, and none at all must give the same steps.
func TestTheCacheNeverChangesAStep(t *testing.T) {
	m, _ := openModule(t, fixtures[1])
	small, growing, cold := m.unwinder(), m.unwinder(), m.unwinder()
	small.Cache, growing.Cache = make(Cache, MinCacheWords), make(Cache, MinCacheWords)
	random, ips := rand.New(rand.NewPCG(3, 4)), allSlots(m)
	for range 5000 {
		ip := ips[random.IntN(len(ips))]
		step := func(u *Unwinder) any {
			*u.Context = Context{}
			u.Init(ip, testSP, testBSP, testCFM)
			err := u.Step()
			return []any{err, u.held}
		}
		cold.Cache.Clear()
		want := step(cold)
		require.Equal(t, want, step(small))
		require.Equal(t, want, step(growing))
		if growing.Cache.Crowded() {
			larger := make(Cache, 2*len(growing.Cache))
			growing.Cache.CopyTo(larger)
			growing.Cache, m.unwindReads = larger, 0
			require.Equal(t, want, step(growing))
			require.Zero(t, m.unwindReads)
		}
	}
	assert.Greater(t, len(growing.Cache), MinCacheWords)
}
