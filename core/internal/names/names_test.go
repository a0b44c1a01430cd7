package names

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

const full = ShowDemangled | ShowInfo

var readings = [][2]string{
	// Found in Tru64 binaries.
	{"__ct__3iosXP9streambuf", "ios::ios(streambuf*)"},
	{"__dt__Q13std8bad_castXv", "std::bad_cast::~bad_cast(void)"},
	{"match__C6StringXRC6String", "String::match(const String&) const"},
	{"seekp__7ostreamXlQ13ios8seek_dir", "ostream::seekp(long, ios::seek_dir)"},
	{"__nw__XUl", "operator new(unsigned long)"},
	{"form__XPCce", "form(const char*, ...)"},
	{"set_terminate__3stdXPXv_v", "std::set_terminate(void (*)(void))"},
	{"ggInvertMatrix__XPA3_d", "ggInvertMatrix(double (*)[3])"},
	{"ggAverage__XRC22ggTrain__T10ggSpectrum", "ggAverage(const ggTrain<ggSpectrum>&)"},
	{"openprot__7filebuf", "filebuf::openprot"},
	{"__opfx__7ostreamXv", "ostream::__opfx(void)"},
	{"__open__7filebufXPCcii", "filebuf::__open(const char*, int, int)"},
	// Worked from the encoding.
	{"h__Xic", "h(int, char)"},
	{"__7h__Fic", "h(int, char)"},
	{"__7__ct__1AFPFi_v", "A::A(void (*)(int))"},
	{"__as__8employeeXRC8employee", "employee::operator =(const employee&)"},
	{"__dla__XPv", "operator delete[](void*)"},
	{"__opPCc__C6StringXv", "String::operator const char*(void) const"},
	{"__op7Box__Ti__1AXv", "A::operator Box<int>(void)"},
	{"__ct__14Box__T7Box__TiXv", "Box<Box<int> >::Box(void)"},
	{"f__XScUsLULrjrjwjbf", "f(signed char, unsigned short, long long, unsigned long long, long double, long double, wchar_t, bool, float)"},
	{"f__XCPcPVCiRA2_A3_i", "f(char* const, volatile const int*, int (&)[2][3])"},
	{"f__XM1AiM1ACXi_v", "f(int A::*, void (A::*)(int) const)"},
	{"f__XPXi_PXc_v", "f(void (*(*)(int))(char))"},
	{"f__XPc1AT1N22", "f(char*, A, char*, A, A)"},
	{"a__b___Q21A1B1CXv", "A::B::C::a__b_(void)"},
	// As GNU c++filt -i prints them.
	{"_ZNK1A1fEic", "A::f(int, char) const"},
	{"_Z3maxIiET_S0_S0_", "int max<int>(int, int)"},
	{"_Z1fIiENSt9enable_ifIXsr3std9is_signedIT_EE5valueEvE4typeES1_", "std::enable_if<std::is_signed<int>::value, void>::type f<int>(int)"},
	{"_Z1fI1AIiEJEEvv", "void f<A<int>>()"},
	{"_ZN1BCI11AEi", "B::A(int)"},
	{"_Z1fIXadL_Z1giEEXadL_ZN1A1hEiEEEvv", "void f<&(g(int)), &A::h>()"},
	{"_Z1fv.cold", "f() [clone .cold]"},
	{"_ZNSs4swapERSs@@GLIBCXX_3.4", "std::string::swap(std::string&)@@GLIBCXX_3.4"},
	{"_Znwm@plt", "operator new(unsigned long)@plt"},
	{"._Z1fv", ".f()"},
	{"_ZN4core3ptr13drop_in_place17h0123456789abcdefE", "core::ptr::drop_in_place"},
	{"_RNvCs1234_7mycrate4main", "mycrate::main"},
}

func TestReadings(t *testing.T) {
	for _, reading := range readings {
		text, ok := Demangle(reading[0], full)
		assert.True(t, ok, reading[0])
		assert.Equal(t, reading[1], text)
	}
}

func TestFlags(t *testing.T) {
	for _, c := range []struct {
		name  string
		flags Flags
		want  string
	}{
		{"f__1AXic", ShowDemangled, "A::f"},
		{"f__1AXic", full | ShowMangled, "A::f(int, char) (f__1AXic)"},
		{"f__1AXic", full | NoSpaces, "A::f(int,char)"},
		{"f__1AXic", ShowMangled | ShowInfo, "f__1AXic"},
		{"f__C7Box__TiXv", ShowDemangled | NoTemplateDetails, "Box::f"},
		{"_ZNK1A1fEic", ShowDemangled, "A::f"},
		{"_Z3maxIiET_S0_S0_.cold", ShowDemangled, "max<int>"},
		{"_ZN3BoxIiE1fEi", full | NoTemplateDetails, "Box::f(int)"},
		{"_ZN1A1fEic", full | ShowMangled | NoSpaces, "A::f(int,char)(_ZN1A1fEic)"},
		{"_Z3foo_bar", ShowDemangled, "_Z3foo_bar"},
	} {
		text, ok := Demangle(c.name, c.flags)
		assert.Equal(t, c.want, text)
		assert.Equal(t, c.want != c.name, ok, c.name)
	}
}

func TestPlainNamesCostNothing(t *testing.T) {
	for _, name := range []string{
		"", "main", "__", "____", "__libc_start_main", "a__b", "uv__close", "memcpy@GLIBC_2.2.5", "state__1", "point__2d",
		"lib__Close", "lib__Xfer", "lib__X", "lib__Queue", "lib__Cv", "v__1_0", "__func__.0", "_GLOBAL_OFFSET_TABLE_", "_Reset",
		"__vtbl_3ios__7ostream", "__INTER__f__1AXv", "__7", "mod__C3abc",
	} {
		assert.Zero(t, testing.AllocsPerRun(1, func() { Demangle(name, full) }), name)
		text, ok := Demangle(name, full)
		assert.False(t, ok, name)
		assert.Equal(t, name, text)
	}
}

// doubling returns a name in which each step refers twice to the substitution made by the one before.
func doubling(start, open, closing string) string {
	name := start
	for i := range 60 {
		reference := "S" + strings.ToUpper(strconv.FormatInt(int64(i), 36)) + "_"
		name += open + reference + reference + closing
	}
	return name
}

func TestExplosiveNamesComeBackAsTheyAre(t *testing.T) {
	for _, name := range []string{
		doubling("_Z1f1a1b", "Fv", "E"),
		doubling("_Z1fIiEvT_", "Fv", "E"),
		doubling("_Z1f1a1b", "Ul", "E_"),
		"_Z" + strings.Repeat("N1acvT_I", 60) + "i" + strings.Repeat("EE", 60) + "v",
		"_Z1f" + strings.Repeat("P", 1<<20) + "i",
		"f__X" + strings.Repeat("P", 1000) + "i",
		"f__X" + strings.Repeat("PX", 25) + "i" + strings.Repeat("N91_v", 25),
	} {
		for _, flags := range []Flags{full, ShowDemangled | NoTemplateDetails} {
			text, ok := Demangle(name, flags)
			assert.False(t, ok, name)
			assert.Equal(t, name, text)
		}
	}
}

func TestLimitsAreNamed(t *testing.T) {
	for name, want := range map[string]error{
		"_Z9000" + strings.Repeat("a", 9000) + "v":  errTooLong,
		"_RC300000" + strings.Repeat("a", 300000):   errSpelledTooLong,
		doubling("_Z1f1a1b", "Fv", "E"):             errTooInvolved,
		"_RIC1a" + strings.Repeat("R", 5000) + "hE": errTooInvolved,
		"_RNvB_1a":                                     errTooInvolved,
		"_RIC1aFGzzzzzzzz_EuE":                         errNotMangled,
		"f__X" + strings.Repeat("P", 1000) + "i":       errTooInvolved,
		strings.Repeat("a_", 300000):                   errNotMangled,
		"_Z1fIiEvT_" + strings.Repeat("S_", 20) + "!!": errNotMangled,
	} {
		text, err := Spell(name, full)
		assert.Equal(t, want, err, name[:8])
		assert.Len(t, text, len(name))
	}
}

func TestQualify(t *testing.T) {
	scopes := []string{"(anonymous namespace)", "Box<Pair<int, int> >"}
	assert.Equal(t, "(anonymous namespace)::Box<Pair<int, int> >::get<int>", Qualify(scopes, "get<int>", full))
	assert.Equal(t, "(anonymousnamespace)::Box::get(get<int>)", Qualify(scopes, "get<int>", full|NoTemplateDetails|NoSpaces|ShowMangled))
	assert.Equal(t, "get", Qualify(nil, "get", full|ShowMangled))
	for name, want := range map[string]string{
		"operator<< <int>": "operator<<", "operator< <int>": "operator<", "operator->": "operator->", "operator<=>": "operator<=>",
	} {
		assert.Equal(t, want, Qualify(nil, name, full|NoTemplateDetails))
	}
}

func FuzzDemangle(f *testing.F) {
	for _, reading := range readings {
		f.Add(reading[0], uint32(full))
	}
	for _, reading := range slices.Concat(rustReadings, suffixed) {
		f.Add(reading[0], uint32(full))
	}
	f.Fuzz(func(t *testing.T, name string, flags uint32) {
		if text, ok := Demangle(name, Flags(flags)); ok {
			assert.Less(t, len(text), maxDemangled+3*len(name))
		} else {
			assert.Equal(t, name, text)
		}
		assert.True(t, strings.HasPrefix(name, WithoutSuffix(name)))
	})
}
