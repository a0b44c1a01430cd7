package ia64

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func startIn(m *module, slot int) *Unwinder {
	u := m.unwinder()
	u.Init(slotAddress(builtFunction, slot), testSP, testBSP, testCFM)
	return u
}

// The assembler cannot be made to write these.
func TestRulesOfUnusualRecords(t *testing.T) {
	for name, test := range map[string]struct {
		descriptors []byte
		slot        int
		want        places
	}{
		"times without places take registers in a fixed order": {
			[]byte{0x03, 0xea, 0, 0xe1, 0, 0xe6, 0, 0xe4, 0, 0xee, 0, 0xec, 0, 0xe8, 0, 0x23}, 3,
			places{"rp": "r32", "pfs": "r33", "psp": "r34", "pr": "r35", "unat": "r36", "lc": "r37", "fpsr": "r38"},
		},
		"and follow those of R2": {
			[]byte{0x44, 40, 3, 0xe8, 0, 0x23}, 3, places{"rp": "r40", "pr": "r41"},
		},
		"masks without P4 wait for the end of the prologue": {[]byte{0x03, 0xd1, 0x23}, 2, places{}},
		"repeated masks add up":                             {[]byte{0x03, 0xd1, 0xd4, 0x23}, 3, places{"r4": "[psp+0]", "r6": "[psp+8]"}},
		"an empty prologue acts at once":                    {[]byte{0x00, 0xb0, 0xa1, 0x23}, 0, places{"rp": "r33"}},
		"a time past the region counts once it is left":     {[]byte{0x03, 0xe4, 9, 0xb0, 0xa1, 0x23}, 3, places{"rp": "r33"}},
		"a later P save overtakes an X record":              {[]byte{0x03, 0xfa, 0x63, 40, 0, 0xe4, 1, 0xb0, 0xa1, 0x23}, 2, places{"rp": "r33"}},
		"a label does not hold its own body's spills":       {[]byte{0x23, 0xfa, 0x04, 40, 0, 0x81, 0x23, 0xa1}, 3, places{}},
		"the latest definition of a label wins":             {[]byte{0x21, 0x81, 0x01, 0xb0, 0xa1, 0x21, 0x81, 0xc0, 0, 0x21, 0xa1}, 3, places{"rp": "r33"}},
		"records after the slot's region are never read":    {[]byte{0x03, 0x23, 0x7f}, 5, places{}},
		"descriptors that end before the slot leave a leaf": {[]byte{0x03, 0xb0, 0xa1}, 3, places{}},
		"a block may be long and deep":                      {slices.Concat([]byte{0x00, 0xb0, 0xa1}, bytes.Repeat([]byte{0x00, 0xb0, 0xa2}, 1000), []byte{0x21, 0xe0, 0, 0xe7, 0x07, 0x21}), 1, places{"rp": "r33"}},
		"a register saved after the primary UNaT's store":   {[]byte{0x03, 0xd1, 0xf0, 19, 0, 0xf0, 18, 4, 0xf0, 16, 1, 0xb5, 0xa8, 0x23}, 3, places{"r4": "[psp+8]", "priunat": "r40"}},
	} {
		t.Run(name, func(t *testing.T) {
			m := moduleOf(test.descriptors...)
			u := m.unwinder()
			for range 2 {
				m.checkStep(t, u, slotAddress(builtFunction, test.slot), test.want)
			}
		})
	}
}

func TestBadDescriptorsGiveTheirStatus(t *testing.T) {
	padded := func(last ...byte) []byte { return append(make([]byte, 8-len(last)), last...) }
	quadratic := slices.Concat([]byte{0x20, 0x81}, bytes.Repeat([]byte{0x82}, 5000), bytes.Repeat([]byte{0xa1}, 5000))
	for name, test := range map[string]struct {
		descriptors []byte
		want        Status
	}{
		"a record before any region":        {[]byte{0xe4, 0}, ErrBadDescriptor},
		"an unknown region":                 {[]byte{0x48}, ErrBadDescriptor},
		"R3 of an unknown kind":             {[]byte{0x62, 3}, ErrBadDescriptor},
		"R2 past r127":                      {[]byte{0x47, 0xff, 3}, ErrBadDescriptor},
		"an unknown prologue record":        {[]byte{0x03, 0xba}, ErrBadDescriptor},
		"an unknown body record":            {[]byte{0x23, 0xe1}, ErrBadDescriptor},
		"P3 of an unknown item":             {[]byte{0x03, 0xb6, 0x20}, ErrBadDescriptor},
		"rp in b8":                          {[]byte{0x03, 0xb3, 0x08}, ErrBadDescriptor},
		"P8 of item 0":                      {[]byte{0x03, 0xf0, 0, 0}, ErrBadDescriptor},
		"P8 of item 20":                     {[]byte{0x03, 0xf0, 20, 0}, ErrBadDescriptor},
		"X1 of a scratch register":          {[]byte{0x03, 0xf9, 0x08, 0, 0}, ErrBadDescriptor},
		"X1 of r12":                         {[]byte{0x03, 0xf9, 0x0c, 0, 0}, ErrBadDescriptor},
		"X1 of an unknown special register": {[]byte{0x03, 0xf9, 0x6b, 0, 0}, ErrBadDescriptor},
		"psp relative to itself":            {[]byte{0x03, 0xf9, 0x61, 0, 0}, ErrBadDescriptor},
		"f2 in a general register":          {[]byte{0x03, 0xfa, 0x22, 40, 0}, ErrBadDescriptor},
		"X2 into an unknown file":           {[]byte{0x03, 0xfa, 0x84, 0x81, 0}, ErrBadDescriptor},
		"a number that overflows":           {slices.Concat([]byte{0x03, 0xe4}, bytes.Repeat([]byte{0xff}, 10), []byte{1}), ErrBadDescriptor},
		"a number cut short":                {padded(0x03, 0xe4, 0x80), ErrBadDescriptor},
		"P5 cut short":                      {padded(0x03, 0xb9, 0, 0), ErrBadDescriptor},
		"P4 cut short":                      {padded(0x1f, 0xb8, 0), ErrBadDescriptor},
		"one epilogue too many":             {[]byte{0x00, 0x20, 0xc1, 0, 0x23}, ErrUnderflow},
		"more than a megabyte":              {make([]byte, 1<<20+64), ErrBadDescriptor},
		"a label never set":                 {[]byte{0x23, 0x81, 0xa2}, ErrUndefinedLabel},
		"endless searches for a label":      {quadratic, ErrCannotUnwind},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, test.want, startIn(moduleOf(test.descriptors...), 0).Step())
		})
	}
}

func TestAFailedStepChangesNothing(t *testing.T) {
	// r4 and r5 in the spill area, then lc in r40.
	m := moduleOf(0x00, 0xd3, 0xb2, 0xa8, 0x23)
	for address, want := range map[uint64]Status{
		uint64(UNaT): ErrReadRegister, testSP: ErrReadStack, testSP + 8: ErrReadStack, testBSP + 64: ErrReadBacking,
	} {
		u := startIn(m, 0)
		_, err := u.Get(RP)
		require.NoError(t, err)
		before := *u.Context
		m.failAt = address
		assert.Equal(t, want, u.Step())
		assert.Equal(t, before, *u.Context)
		m.failAt = 0
		assert.NoError(t, u.Step())
	}
}

func TestRotationRenamesRegistersAndPredicates(t *testing.T) {
	// lc is in r33 if p20 holds. Eight registers rotate by 7, and the predicates by 45.
	m := moduleOf(0x23, 0xfc, 20, 0x6a, 33, 0)
	const cfm = testCFM | 1<<14 | 7<<18 | 45<<32
	for predicates, want := range map[uint64]Location{1 << 17: InBackingStore | testBSP, 1 << 20: inRegister(LC)} {
		m.predicates = predicates
		u := m.unwinder()
		u.Init(builtFunction+1, testSP, testBSP, cfm)
		unrotated, _ := u.Locate(R0 + 40)
		assert.Equal(t, InBackingStore|testBSP+64, unrotated)
		require.NoError(t, u.Step())
		location, _ := u.Locate(LC)
		assert.Equal(t, want, location)
	}
}

func TestAnIntegerInAFloatIsItsSignificand(t *testing.T) {
	u := startIn(moduleOf(0x23, 0xfa, 0x04, 0x80|9, 0), 1)
	require.NoError(t, u.Step())
	value, err := u.Get(R0 + 4)
	require.NoError(t, err)
	assert.Equal(t, Value{First: marked(Registers, uint64(F0+9))}, value)
}

func TestAddToBSPAgreesWithCounting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		bsp, registers := countRegisters(testBSP, random.IntN(63)), random.IntN(2000)-1000
		require.Equal(t, countRegisters(bsp, registers), AddToBSP(bsp, registers), "%#x%+d", bsp, registers)
	}
}

func TestProgressEndsEveryEndlessWalk(t *testing.T) {
	stepsUntilRefused := func(readsAStack bool, at func(depth uint64) position) (depth uint64) {
		for walk := new(progress); walk.advance(at(depth), at(depth+1), readsAStack); {
			depth++
		}
		return depth
	}
	rising := func(depth uint64) position { return position{sp: depth * 16} }
	assert.Zero(t, stepsUntilRefused(true, func(uint64) position { return position{ip: 16} }))
	assert.InDelta(t, 200, stepsUntilRefused(true, func(depth uint64) position { return position{ip: depth%100 + 1} }), 100)
	assert.EqualValues(t, maxIdleSteps, stepsUntilRefused(false, rising))
	assert.EqualValues(t, maxDepth, stepsUntilRefused(true, rising))
}
