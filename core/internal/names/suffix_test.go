package names

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// suffixed has names, most with a dot or dollar sign of their own, and how each is spelled.
var suffixed = [][2]string{
	{"_ZL1fi", "f"},
	{"_ZN1a1xE", "a::x"},
	{"_Z4taskPZ4taskvE14_Z4taskv.Frame", "task"},
	{"_ZN8._anon_01fEv", "._anon_0::f"},
	{"_ZZ4mainENK3$_0clEv", "main::$_0::operator()"},
	{"_Z1fIiEvT_" + strings.Repeat("S0_", 12) + "3a.b", "f<int>"},
	{"_Z1fIiENSt9enable_ifIXsr3std9is_signedIT_EE5valueEvE4typeES1_", "f<int>"},
	{"_ZN29_$LT$a..E$u20$as$u20$b..T$GT$1f17h0123456789abcdefE", "<a::E as b::T>::f"},
	{"_ZN1m11file.rs.E.x17h0123456789abcdefE", "m::file.rs.E.x"},
	{"_RNvCs1_1m4main", "m::main"},
}

func TestSuffixBeginsWhereTheNameEnds(t *testing.T) {
	for _, suffix := range []string{
		"", ".actor", ".0", ".cold", ".constprop.0.isra.0", ".lto_priv.1", ".llvm.1234", ".llvm.A5E.2", ".__uniq.12.llvm.34",
		"._omp_fn.0", "._MaesMsve2", ".arch_x86-64-v3", ".sse4.2", ".Resume", "..omp_par", "$5f3a", "$local.cold",
	} {
		for _, c := range suffixed {
			assert.Equal(t, c[0], WithoutSuffix(c[0]+suffix), suffix)
			text, _ := Demangle(c[0]+suffix, ShowDemangled)
			assert.Equal(t, c[1], text)
		}
	}
}

func TestSuffixIsShownWithTheSignature(t *testing.T) {
	text, _ := Demangle("_Z1fv._Msve", full)
	assert.Equal(t, "f() [clone ._Msve]", text)
}

func TestOtherNamesKeepTheirDots(t *testing.T) {
	for _, name := range []string{"f.cold", "main.main", "_Reset.0", "_Z9a.b", "_Z!.cold"} {
		assert.Equal(t, name, WithoutSuffix(name))
	}
}
