package names

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

var rustReadings = [][2]string{
	// As llvm-cxxfilt prints them.
	{"_RNvNCNvCs1_1m4main05inner", "m::main::{closure#0}::inner"},
	{"_RNCNCNvCs1_1m4mains_00B5_", "m::main::{closure#1}::{closure#0}"},
	{"_RNcNtNtCs1_1m4Kind4Wrap0", "m::Kind::Wrap"},
	{"_RNSNvYNtC1m1SNtC1m1T4call6vtable", "<m::S as m::T>::call::{shim:vtable#0}"},
	{"_RNvMs_C1mINtB4_1SAhj4_E3__go", "<m::S<[u8; 4]>>::_go"},
	{"_RINvC1m1fTlETRSeQPOuEKan7f_Kb1_Kc27_KpE", "m::f::<(i32,), (&[str], &mut *const *mut ()), -127, true, '\\'', _>"},
	{"_RINvC1m1fFG0_UKCRL1_hRL0_hEzFK8C_unwindEuE", `m::f::<for<'a, 'b> unsafe extern "C" fn(&'a u8, &'b u8) -> !, extern "C-unwind" fn()>`},
	{"_RINvC1m1fDINtC1m2FnThEEp6OutputuNtC1m4SendEL_E", "m::f::<dyn m::Fn<(u8,), Output = ()> + m::Send>"},
	{"_RINvC1m1fKo123456789abcdef01_E", "m::f::<0x123456789abcdef01>"},
	{"_RNvNtC1mu8gdel_5qau6f_5gaa", "m::gödel::føø"},
	{"_RC9000" + strings.Repeat("a", 9000), strings.Repeat("a", 9000)},
	// Worked from the grammar: neither peer reads these.
	{"_RINvC1m1fKRe616263_KAh1_h2_EKVNtC1m1PS1xRTb0_EEE", `m::f::<"abc", {[1, 2]}, {m::P { x: &(false,) }}>`},
	{"_RINvC1m1fWmRm1_m9_E", "m::f::<u32 is 1..=9>"},
	// As c++filt prints them, but for the hash and the letter outside ASCII.
	{"_ZN3std2io5stdio6_print17h0123456789abcdefE", "std::io::stdio::_print"},
	{"_ZN3std9__private17h0123456789abcdefE", "std::__private"},
	{"_ZN29_$LT$a..E$u20$as$u20$b..T$GT$1f17h0123456789abcdefE", "<a::E as b::T>::f"},
	{"_ZN1m9$u20ac$$x17h0123456789abcdefE", "m::€$x"},
	{"_ZN1m17h0000000000000000E", "m::h0000000000000000"},
}

func TestRustReadings(t *testing.T) {
	for _, reading := range rustReadings {
		text, _ := Demangle(reading[0], full)
		assert.Equal(t, reading[1], text)
	}
}

func TestRustWithoutArguments(t *testing.T) {
	text, _ := Demangle("_RINvMC1mINtB3_1ShE2goDNtC1m1Tp1AuEL_E", full|NoTemplateDetails)
	assert.Equal(t, "<m::S>::go", text)
}

func TestMalformedRustComesBackAsItIs(t *testing.T) {
	for _, name := range []string{"_RNvC1m", "_RNvC1m9a", "_RC1mC1mC1m", "_RNvB9_1a", "_RINvC1m1fRL1_hE", "_RINvC1m1fKb2_E", "_RCu2a9", "_RINvC1m1f"} {
		text, err := Spell(name, full)
		assert.ErrorIs(t, err, errNotMangled, name)
		assert.Equal(t, name, text)
	}
}
