package ecoff

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/model"
)

// sequences spells each sequence as its rows' instruction counts and file:line:column.
func sequences(t *testing.T, f *File) map[uint64]string {
	var lines model.Lines
	require.NoError(t, f.tables.Unit().ReadLines(&lines))
	spelled := map[uint64]string{}
	for _, s := range lines.Sequences {
		var words []string
		rows := append(lines.Rows[s.First:s.Limit:s.Limit], model.Row{Address: s.End})
		for i, row := range rows[:len(rows)-1] {
			word := fmt.Sprintf("%dx%d:%d:%d", (rows[i+1].Address-row.Address)/4, row.File, row.Line, row.Column)
			words = append(words, strings.TrimSuffix(word, ":0"))
		}
		spelled[rows[0].Address-text] = strings.Join(words, " ")
	}
	return spelled
}

func programLines() map[uint64]string {
	return map[uint64]string{
		0x000: "1x0:10 2x0:12 1x0:312 1x0:11 11x0:13",
		0x040: "2x0:20 2x0:22",
		0x080: "2x2:1 2x2:2 4x2:6 8x2:9",
		0x0c0: "8x2:24",
		0x0e0: "8x2:20",
		0x100: "5x3:3 1x3:6 6x4:1 6x4:11 7x3:10 7x3:11",
		0x180: "2x3:40:5 1x3:41:9",
		0x194: "1x3:43:12 2x3:52:4",
		0x1a0: "4x5:7 4x5:9",
		0x1c0: "8x5:3",
	}
}

func TestLines(t *testing.T) {
	for _, name := range []string{"program", "compressed", "nmagic", "ancient"} {
		assert.Equal(t, programLines(), sequences(t, open(t, read(t, name))), name)
	}
	assert.Empty(t, sequences(t, open(t, read(t, "locally-stripped"))))
}

func TestDamagedESLIYieldsToPackedLines(t *testing.T) {
	data := bytes.Replace(read(t, "program"), []byte("\x86\x0a\x06\x04\x00"), []byte("\x86\x0a\x06\x3f\x00"), 1)
	want := programLines()
	want[0x100] = "32x3:3"
	assert.Equal(t, want, sequences(t, open(t, data)))
}

func TestDamagedDescriptorsFailAlone(t *testing.T) {
	f := open(t, read(t, "program"))
	binary.LittleEndian.PutUint64(f.tables.procedure(10)[8:], 1<<62) // its lines
	binary.LittleEndian.PutUint32(f.tables.file(0)[68:], 1<<30)      // its count of procedures
	want := programLines()
	delete(want, 0x1c0)
	assert.Equal(t, want, sequences(t, f))
}

func TestLostTableFailsAlone(t *testing.T) {
	data := read(t, "program")
	binary.LittleEndian.PutUint64(data[u64(data, 8)+80:], 1<<40) // the local symbols
	f := open(t, data)
	assert.Equal(t, programLines(), sequences(t, f))
	assert.Len(t, named(t, f.tables, "main"), 1)
}

func TestProcedures(t *testing.T) {
	u := open(t, read(t, "program")).tables.Unit()
	var scopes model.Scopes
	require.NoError(t, u.ReadProcedures(&scopes))
	ranges := map[int32]model.Range{}
	for _, r := range scopes.Ranges {
		ranges[r.Scope] = model.Range{Start: r.Start - text, End: r.End - text}
	}
	var got []string
	for i, scope := range scopes.Scopes {
		name, _ := u.Name(scope.Ref)
		p, _ := u.Describe(scope.Ref)
		got = append(got, fmt.Sprintf("%s %x %d %d %d %d %t", name.Text, ranges[int32(i)], p.File, p.FirstLine, p.LastLine, p.OuterLastLine, p.Alternate))
	}
	assert.Equal(t, []string{
		"main {0 40} 0 10 312 312 false",
		"helper {40 60} 0 20 22 22 false",
		"unlined {60 80} 0 30 31 31 false",
		"solve_ {80 90} 2 1 9 9 false",
		"resolve_ {90 c0} 2 6 -1 9 true",
		"outer_ {e0 100} 2 20 30 30 false",
		"inner_ {c0 e0} 2 24 26 30 true",
		"expanded {100 180} 3 3 11 11 false",
		"columns {180 1a0} 3 40 52 52 false",
		"area__C5ShapeXi {1a0 1c0} 5 7 9 9 false",
		"__ct__5ShapeXv {1c0 1e0} 5 3 4 4 false",
		"unused__5ShapeXv {0 0} 5 12 13 13 false",
		"__start {1e0 1f0} 6 5 9 9 false",
		" {1f0 200} 6 11 14 14 false",
	}, got)
	assert.Equal(t, model.NoAddress, scopes.Scopes[11].Entry)
}
