package core_test

import (
	"encoding/hex"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
)

// outcomes returns what came of each place that was tried for a role.
func (f elfFixture) outcomes(role core.CompanionRole) map[string]core.CompanionOutcome {
	require.NoError(f.t, f.Prepare())
	outcomes := map[string]core.CompanionOutcome{}
	for _, c := range must(f.Companions())(f.t) {
		if c.Role == role {
			outcomes[c.Path] = c.Outcome
		}
	}
	return outcomes
}

func (f elfFixture) checkOutcome(role core.CompanionRole, path string, want core.CompanionOutcome) {
	f.t.Helper()
	if outcomes := f.outcomes(role); assert.Contains(f.t, outcomes, path) {
		assert.Equal(f.t, want, outcomes[path], path)
	}
}

func buildIDPath(t *testing.T, name string) string {
	const noteHeader = 16
	digits := hex.EncodeToString(must(openBuilt(t, name).oracle.Section(".note.gnu.build-id").Data())(t)[noteHeader:])
	return "/.build-id/" + digits[:2] + "/" + digits[2:] + ".debug"
}

// checkLinesAlone is for a file that has lost the names of its inlined calls, or the calls too.
func (f elfFixture) checkLinesAlone() {
	for number, chain := range markedChains() {
		assert.Equal(f.t, f.place(chain[0].file, chain[0].text), f.placeAt(f.mark(number)))
	}
	assert.Equal(f.t, "_Z5outeri", f.procAt(f.mark(1)))
}

func TestSeparateDebugFile(t *testing.T) {
	eachBuilt(t, "stripped anonymous no-locals", func(t *testing.T, f elfFixture) {
		twinOf("gcc")(t, f)
		assert.False(t, must(f.Stripped())(t))
		assert.Equal(t, must(f.oracle.Section(".text").Data())(t)[:16], must(f.Memory(f.oracle.Section(".text").Addr))(t)[:16])
	})
}

func TestWhereDebugFilesAreFound(t *testing.T) {
	for _, place := range []string{
		"/bin/stripped.debug", "/bin/.debug/stripped.debug", "/extra/stripped.debug", "/extra$top/bin/stripped.debug",
		"/extra" + buildIDPath(t, "stripped"),
	} {
		top := t.TempDir()
		debug := copyBuilt(t, "stripped.debug", top+os.Expand(place, func(string) string { return top }))
		f := openELF(t, copyBuilt(t, "stripped", top+"/bin/program"), top+"/absent", top+"/extra")
		checkMarks(t, f)
		f.checkOutcome(core.RoleDebug, debug, core.CompanionUsed)
	}
}

func TestDebugFileBesideTheTargetOfASymbolicLink(t *testing.T) {
	link := t.TempDir() + "/link"
	require.NoError(t, os.Symlink(must(filepath.Abs(elfBuilt+"stripped"))(t), link))
	checkMarks(t, openELF(t, link))
}

func TestDebugFileOfAFileWithoutSections(t *testing.T) {
	top := t.TempDir()
	copyBuilt(t, "base0.debug", top+buildIDPath(t, "base0.so"))
	f, plain := openELF(t, elfBuilt+"no-sections.so", top), openBuilt(t, "base0.so")
	assert.Equal(t, plain.story(plain.mark(1)), f.story(plain.mark(1)))
}

func TestBadDebugLinkIsNotFatal(t *testing.T) {
	for name, c := range map[string]struct {
		contents []byte
		want     core.CompanionOutcome
	}{
		"dangling": {nil, core.CompanionMissing},
		"stale":    {contentsOf(t, elfBuilt+"gcc-dwarf4"), core.CompanionMismatched},
		"itself":   {contentsOf(t, elfBuilt+"prelinked-stripped.so"), core.CompanionMismatched},
		"cut":      {contentsOf(t, elfBuilt+"base0.debug")[:1000], core.CompanionUnreadable},
		"text":     {[]byte("not an object"), core.CompanionUnreadable},
	} {
		t.Run(name, func(t *testing.T) {
			top := t.TempDir()
			if c.contents != nil {
				writeFile(t, top+"/base0.debug", c.contents)
			}
			f := openELF(t, copyBuilt(t, "prelinked-stripped.so", top+"/lib.so"))
			assert.Equal(t, "start", f.procAt(f.mark(7)))
			assert.Empty(t, f.placeAt(f.mark(7)))
			f.checkOutcome(core.RoleDebug, top+"/base0.debug", c.want)

			copyBuilt(t, "base0.debug", top+"/.debug/base0.debug")
			checkMarks(t, openELF(t, top+"/lib.so"))
		})
	}
}

func TestDebugFileWithoutABuildIDIsCheckedByItsSum(t *testing.T) {
	top := t.TempDir()
	writeFile(t, top+"/anonymous.debug", append(contentsOf(t, elfBuilt+"anonymous.debug"), 0))
	f := openELF(t, copyBuilt(t, "anonymous", top+"/program"))
	assert.Empty(t, f.placeAt(f.mark(7)))
	f.checkOutcome(core.RoleDebug, top+"/anonymous.debug", core.CompanionMismatched)
}

func TestMiniDebugInfo(t *testing.T) {
	f := openBuilt(t, "minidebug.so")
	assert.Equal(t, "_ZL5locali", f.procAt(f.mark(6)))
	assert.Equal(t, "start", f.procAt(f.mark(7)))
	assert.Empty(t, f.placeAt(f.mark(6)))
	f.checkOutcome(core.RoleEmbedded, f.Path(), core.CompanionUsed)
}

func TestAlternateFile(t *testing.T) { eachBuilt(t, "dwz dwz-dwarf4 dwz-standard", twinOf("gcc")) }

func TestAlternateFileByBuildID(t *testing.T) {
	top := t.TempDir()
	alternate := copyBuilt(t, "dwz.common", top+buildIDPath(t, "dwz.common"))
	f := openELF(t, copyBuilt(t, "dwz", top+"/program"), top)
	checkMarks(t, f)
	f.checkOutcome(core.RoleAlternate, alternate, core.CompanionUsed)
}

func TestMissingOrStaleAlternateFileLeavesLines(t *testing.T) {
	top := t.TempDir()
	for _, want := range []core.CompanionOutcome{core.CompanionMissing, core.CompanionMismatched} {
		f := openELF(t, copyBuilt(t, "dwz", top+"/program"))
		f.checkLinesAlone()
		frames := f.framesAt(f.mark(1))
		require.Len(t, frames, 3)
		assert.Empty(t, frames[0].RawName)
		f.checkOutcome(core.RoleAlternate, top+"/dwz.common", want)
		copyBuilt(t, "dwz-dwarf4.common", top+"/dwz.common")
	}
}

func TestSplitUnits(t *testing.T) {
	eachBuilt(t, "gcc-dwo4 gcc-dwo5", twinOf("gcc"))
	eachBuilt(t, "clang-dwo5", checkMarks)
}

func TestSplitUnitsInAPackage(t *testing.T) {
	eachBuilt(t, "gcc-dwp4", twinOf("gcc"))
	eachBuilt(t, "clang-dwp5", twinOf("clang-dwo5"))
}

func TestSplitUnitsInADebugDirectory(t *testing.T) {
	for _, name := range []string{"gcc-dwo5", "gcc-dwp4"} {
		checkMarks(t, openELF(t, copyBuilt(t, name, t.TempDir()+"/"+name), elfBuilt))
	}
}

func TestMissingOrStaleSplitUnitLeavesLines(t *testing.T) {
	top := t.TempDir()
	for _, want := range []core.CompanionOutcome{core.CompanionMissing, core.CompanionMismatched} {
		f := openELF(t, copyBuilt(t, "gcc-dwo5", top+"/program"))
		f.checkLinesAlone()
		assert.Len(t, f.framesAt(f.mark(1)), 1)
		f.checkOutcome(core.RoleSplit, top+"/gcc-dwo5-main.dwo", want)
		copyBuilt(t, "gcc-dwo5-other.dwo", top+"/gcc-dwo5-main.dwo")
		copyBuilt(t, "clang-dwp5.dwp", top+"/program.dwp")
	}
}
