package archive

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/status"
)

const fixtures = "../../../testdata/archive/"

var memberNames = []string{"one.o", "notes.txt", "fifteen_letters", "a_member_with_a_long_name.o"}

func read(t testing.TB, name string) []byte {
	data, err := os.ReadFile(fixtures + name)
	require.NoError(t, err)
	return data
}

func members(t *testing.T, data []byte) (list []Member) {
	require.True(t, Is(data))
	r := Open(data)
	for {
		member, err := r.Next()
		if err != nil {
			require.Equal(t, status.ArchiveEnd, err)
			return list
		}
		list = append(list, member)
	}
}

func TestMembersEqualTheirFiles(t *testing.T) {
	for _, name := range []string{"gnu.a", "gnu64.a", "bsd.a"} {
		var want []Member
		for _, member := range memberNames {
			want = append(want, Member{Name: member, Data: read(t, member)})
		}
		assert.Equal(t, want, members(t, read(t, name)), name)
	}
}

func TestThinMembersNameTheirFiles(t *testing.T) {
	thin, nested := members(t, read(t, "thin.a")), members(t, read(t, "nested.a"))
	require.Len(t, thin, len(memberNames))
	require.Len(t, nested, len(memberNames))
	for i, name := range memberNames {
		assert.Equal(t, Member{Name: name, Thin: true}, thin[i])
		inner, err := Open(read(t, nested[i].Name)).MemberAt(nested[i].Origin)
		require.NoError(t, err)
		assert.Equal(t, Member{Name: name, Data: read(t, name)}, inner)
	}
	for _, offset := range []uint64{8, 9, 1 << 63} {
		_, err := Open(read(t, "gnu.a")).MemberAt(offset)
		assert.Equal(t, status.ObjectInvalid, status.Of(err))
	}
}

func TestECOFFArchives(t *testing.T) {
	object := Member{Name: "program.o", Data: read(t, "../ecoff/program.o")}
	assert.Equal(t, []Member{object}, members(t, read(t, "gnu-ecoff.a")))
	list := members(t, read(t, "tru64.a"))
	require.Len(t, list, 4)
	assert.Equal(t, []Member{
		object, {Name: "notes.txt", Data: read(t, "notes.txt")}, {Name: "a_member_with_a_long_name.o", Data: object.Data},
	}, list[:3])
	assert.Equal(t, "compressed.o", list[3].Name)
}

func header(name, size string) string { return fmt.Sprintf("%-48s%-10s`\n", name, size) }

func TestEndsAndDamage(t *testing.T) {
	const ok, bad, end, empty = status.OK, status.ObjectInvalid, status.ArchiveEnd, status.ArchiveEmpty
	good := header("a.o/", "1") + "x\n"
	for name, c := range map[string]struct {
		body string
		want [3]status.Code
	}{
		"nothing":            {"", [3]status.Code{empty, empty, empty}},
		"only an index":      {header("__.SYMDEF SORTED", "0"), [3]status.Code{empty, empty, empty}},
		"no final padding":   {good[:len(good)-1], [3]status.Code{ok, end, end}},
		"half a header":      {good + good[:30], [3]status.Code{ok, bad, end}},
		"missing data":       {header("a.o/", "9999999999"), [3]status.Code{bad, end, end}},
		"negative size":      {header("a.o/", "-60") + good, [3]status.Code{bad, end, end}},
		"no name table":      {header("/0", "0") + good, [3]status.Code{bad, ok, end}},
		"name past the data": {header("#1/3", "2") + "xy" + good, [3]status.Code{bad, ok, end}},
	} {
		r := Open([]byte(magic + c.body))
		for _, want := range c.want {
			_, err := r.Next()
			assert.Equal(t, want, status.Of(err), name)
		}
	}
}

func FuzzWalk(f *testing.F) {
	paths, _ := filepath.Glob(fixtures + "*.a")
	for _, path := range paths {
		f.Add(read(f, filepath.Base(path)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r := Open(data)
		for range len(data)/headerSize + 2 {
			member, err := r.Next()
			if code := status.Of(err); code == status.ArchiveEnd || code == status.ArchiveEmpty {
				return
			}
			_, _ = r.MemberAt(member.Origin)
		}
		t.Fatal("the walk does not end")
	})
}

func TestLimitOnNames(t *testing.T) {
	_, err := Open([]byte(magic + header("//", "5002") + strings.Repeat("a", 5000) + "/\n" + header("/0", "0"))).Next()
	assert.ErrorContains(t, err, "limit of 4096 bytes")
}
