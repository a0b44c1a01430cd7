package core_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"libstuwx/core"
	"libstuwx/core/status"
)

func TestSectionsDivideAWritableCodeSegment(t *testing.T) {
	eachBuilt(t, "one-segment one-segment-data-first", func(t *testing.T, f elfFixture) {
		within := func(name string, segments core.Segments) status.Code {
			_, _, err := f.SymbolAt(f.at(name)+1, segments)
			return status.Of(err)
		}
		for _, name := range []string{"table", "zeros"} {
			assert.Equal(t, status.OK, within(name, core.DataSegment), name)
			assert.Equal(t, name+"+3", f.symbolAt(f.at(name)+3))
		}
		for _, name := range []string{"start", "greeting"} {
			assert.Equal(t, status.OK, within(name, core.TextSegment), name)
			assert.Equal(t, status.DataAddr, within(name, core.DataSegment), name)
		}
		assert.Equal(t, f.at("table"), must(f.Layout())(t).Data.Start)
	})
	f := openBuilt(t, "one-segment")
	layout := must(f.Layout())(t)
	assert.Equal(t, f.at("greeting")+16, layout.Text.End)
	assert.Equal(t, core.Range{Start: f.at("table") + 32, End: f.at("zeros") + 64}, layout.BSS)
}
