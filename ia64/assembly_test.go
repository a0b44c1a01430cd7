package ia64

import (
	"fmt"
	"maps"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// places maps a register's name to its place, in the notation of rules.s.
type places map[string]string

// annotatedSlots returns the places at each slot of each function of rules.s.
func annotatedSlots(t *testing.T, predicates uint64) map[string][]places {
	source, err := os.ReadFile("../testdata/ia64/rules.s")
	require.NoError(t, err)
	functions, current := map[string][]places{}, places{}
	var name string
	var inBundle bool
	for line := range strings.Lines(string(source)) {
		code, comment, _ := strings.Cut(line, "//")
		fields, slots := append(strings.Fields(code), ""), 0
		switch first := fields[0]; {
		case first == ".proc":
			name, current = fields[1], places{}
		case name == "":
		case first == "{" || first == "}":
			inBundle = first == "{"
		case first == "idle":
			slots = 3 * number(t, fields[1])
		case inBundle && first != "" && first[0] != '.':
			slots = 1
		}
		for range slots {
			functions[name] = append(functions[name], maps.Clone(current))
		}
		if changes, isAnnotation := strings.CutPrefix(comment, " => "); isAnnotation {
			current.apply(t, changes, predicates)
		}
	}
	return functions
}

func (p places) apply(t *testing.T, changes string, predicates uint64) {
	for _, change := range strings.Fields(changes) {
		if predicate, rest, isConditional := strings.Cut(change, "?"); isConditional {
			if change = rest; predicates>>number(t, predicate[1:])&1 == 0 {
				continue
			}
		}
		if name, place, _ := strings.Cut(change, "="); place == "home" {
			delete(p, name)
		} else {
			p[name] = place
		}
	}
}

func number(t *testing.T, text string) int {
	value, err := strconv.ParseInt(text, 0, 64)
	require.NoError(t, err)
	return int(value)
}

var specialNames = map[string]Reg{
	"rp": RP, "psp": PSP, "pfs": PFS, "ar.pfs": ARPFS, "pr": Preds, "priunat": PriUNaT, "bsp": BSP,
	"bspstore": BSPStore, "rnat": RNaT, "unat": UNaT, "fpsr": FPSR, "lc": LC,
}

func named(t *testing.T, name string) Reg {
	if id, isSpecial := specialNames[name]; isSpecial {
		return id
	}
	return map[byte]Reg{'r': R0, 'f': F0, 'b': B0}[name[0]] + Reg(number(t, name[1:]))
}

// countRegisters moves through the backing store one word at a time.
func countRegisters(address uint64, registers int) uint64 {
	stride := uint64(8)
	if registers < 0 {
		registers, stride = -registers, -stride
	}
	for ; registers > 0; registers-- {
		if address += stride; address%512 == 504 {
			address += stride
		}
	}
	return address
}

var memoryPlace = regexp.MustCompile(`^\[(p?sp)([-+]\d+)\]$`)

// expected is the value and location that a place in the notation of rules.s stands for.
func (m *module) expected(t *testing.T, place string, size int, psp uint64) held {
	if offset, isComputed := strings.CutPrefix(place, "sp+"); isComputed {
		return held{Value{First: testSP + uint64(number(t, offset))}, Nowhere}
	}
	var space Space
	var address uint64
	var location Location
	if match := memoryPlace.FindStringSubmatch(place); match != nil {
		space, address = MemoryStack, map[string]uint64{"sp": testSP, "psp": psp}[match[1]]+uint64(number(t, match[2]))
		location = OnMemoryStack | Location(address)
	} else if id := named(t, place); id >= R0+32 && id < F0 {
		space, address = BackingStore, countRegisters(testBSP, int(id-R0-32))
		location = InBackingStore | Location(address)
	} else {
		space, address, location = Registers, uint64(id), InRegister|Location(id)<<4
	}
	value, err := m.Read(space, address, size)
	require.NoError(t, err)
	return held{value, location}
}

func (p places) or(name, home string) string {
	if place, isSaved := p[name]; isSaved {
		return place
	}
	return home
}

// checkStep steps from one slot, and compares every tracked register with the annotations.
func (m *module) checkStep(t *testing.T, u *Unwinder, ip uint64, want places) {
	u.Init(ip, testSP, testBSP, testCFM)
	if code, isABIFrame := want["abi"]; isABIFrame {
		require.Equal(t, ABIFrame, u.Step())
		assert.Equal(t, number(t, code), u.ABICode())
		return
	}
	require.NoError(t, u.Step())
	psp := m.expected(t, want.or("psp", "sp+0"), 8, 0).First
	check := func(id Reg, place string) held {
		value, err := u.Get(id)
		require.NoError(t, err)
		location, err := u.Locate(id)
		require.NoError(t, err)
		expected := m.expected(t, place, sizeOf(id.IsFloat()), psp)
		assert.Equal(t, expected, held{value, location}, "register %#x at %#x should be in %s", id, ip, place)
		return expected
	}
	check(SP, want.or("psp", "sp+0"))
	check(IP, want.or("rp", "b0"))
	cfm := check(CFM, want.or("pfs", "ar.pfs")).First
	for _, name := range preservedNames() {
		check(named(t, name), want.or(name, name))
	}

	base := uint64(testBSP)
	if place, isSwitched := want["bsp"]; isSwitched {
		base = m.expected(t, place, 8, psp).First
	}
	bsp, _ := u.Peek(BSP)
	assert.Equal(t, countRegisters(base, -int(cfm>>7&127)), bsp, "bsp at %#x", ip)

	unat := m.expected(t, want.or("priunat", "unat"), 8, psp).First
	for _, name := range []string{"r4", "r5", "r6", "r7"} {
		isNaT, err := u.NaT(named(t, name))
		if _, isSaved := want[name]; !isSaved {
			assert.Equal(t, ErrBadRegister, err)
			continue
		}
		location := m.expected(t, want[name], 8, psp).location
		collection := map[Location]uint64{
			OnMemoryStack: unat, InBackingStore: marked(BackingStore, uint64(location)&^7|0x1f8),
		}[location&7]
		assert.Equal(t, collection>>(location/8%64)&1 == 1, isNaT, "NaT of %s at %#x", name, ip)
	}
}

func preservedNames() []string {
	names := strings.Fields("pr bspstore rnat unat fpsr lc r4 r5 r6 r7 b1 b2 b3 b4 b5 f2 f3 f4 f5")
	for n := 16; n < 32; n++ {
		names = append(names, fmt.Sprint("f", n))
	}
	return names
}

func TestEveryRegisterAtEverySlotIsWhereTheAssemblyPutsIt(t *testing.T) {
	for _, path := range fixtures {
		m, file := openModule(t, path)
		symbols, err := file.Symbols()
		require.NoError(t, err)
		// One unwinder serves every pass, so the later ones check what it remembered.
		u := m.unwinder()
		for _, predicates := range []uint64{1, 1<<64 - 1, 1<<7 | 1, 1<<20 | 1<<9 | 1} {
			m.predicates = predicates
			functions := annotatedSlots(t, predicates)
			for _, symbol := range symbols {
				slots, isFunction := functions[symbol.Name]
				if !isFunction {
					continue
				}
				require.Len(t, slots, int(symbol.Size/16*3), symbol.Name)
				for slot, want := range slots {
					m.checkStep(t, u, slotAddress(symbol.Value, slot), want)
				}
				delete(functions, symbol.Name)
			}
			assert.Empty(t, functions, "functions missing from %s", path)
		}
	}
}
