package core_test

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"debug/elf"
	"io"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"libstuwx/core"
	"libstuwx/core/status"
)

func packedBy(t *testing.T, method string, data []byte) []byte {
	var packed bytes.Buffer
	var w io.WriteCloser
	switch method {
	case "zlib":
		w = zlib.NewWriter(&packed)
	case "gzip":
		w = gzip.NewWriter(&packed)
	case "zstd":
		w = must(zstd.NewWriter(&packed, zstd.WithEncoderConcurrency(1)))(t)
	case "xz":
		w = must(xz.WriterConfig{DictCap: 1 << 16}.NewWriter(&packed))(t)
	}
	must(w.Write(data))(t)
	require.NoError(t, w.Close())
	return packed.Bytes()
}

func withZlibSection(t *testing.T, image []byte, name string, contents []byte) []byte {
	header := compressionHeader(elf.COMPRESS_ZLIB, uint64(len(contents)))
	return withSection(t, image, name, elf.SHF_COMPRESSED, append(header, packedBy(t, "zlib", contents)...))
}

// compressedThroughout returns a fixture in which every section that is not loaded is compressed,
// and where those sections lie.
func compressedThroughout(t *testing.T, name string) (image []byte, places map[string][2]int) {
	image, places = contentsOf(t, elfBuilt+name), map[string][2]int{}
	sections := slices.Clone(must(elf.NewFile(bytes.NewReader(image)))(t).Sections)
	// debug/elf, by which the sections are found, must be able to read their names until the end.
	names := slices.IndexFunc(sections, func(s *elf.Section) bool { return s.Name == ".shstrtab" })
	if names >= 0 {
		sections[names], sections[len(sections)-1] = sections[len(sections)-1], sections[names]
	}
	for _, s := range sections {
		if s.Flags&elf.SHF_ALLOC == 0 && s.Size > 0 && s.Type != elf.SHT_GROUP {
			start := len(image) | 1
			image = withZlibSection(t, image, s.Name, must(s.Data())(t))
			places[s.Name] = [2]int{start, len(image)}
		}
	}
	return image, places
}

// like opens another form of the fixture, which debug/elf need not be able to read.
func (f elfFixture) like(path string) elfFixture {
	o := must(core.Open(path, core.Options{}))(f.t)
	f.t.Cleanup(func() { _ = o.Close() })
	return elfFixture{o, f.t, f.oracle}
}

func TestEverySectionThatIsNotLoadedMayBeCompressed(t *testing.T) {
	for _, name := range []string{"gcc", "module.ko", "crel-x86_64.o"} {
		image, places := compressedThroughout(t, name)
		require.Contains(t, places, ".symtab")
		plain := openBuilt(t, name)
		f := plain.like(writeFile(t, t.TempDir()+"/"+name, image))
		checkMarks(t, f)
		assert.Equal(t, plain.symbolAt(plain.mark(7)), f.symbolAt(f.mark(7)))
		assert.NoError(t, f.Prepare())
	}
}

func TestWholeFileCompressed(t *testing.T) {
	for _, method := range []string{"xz", "zstd", "gzip"} {
		t.Run(method, func(t *testing.T) {
			top, plain := t.TempDir(), openBuilt(t, "module.ko")
			packed := packedBy(t, method, contentsOf(t, elfBuilt+"module.ko"))
			checkMarks(t, plain.like(writeFile(t, top+"/module.ko.z", packed)))
			assert.Equal(t, core.KindOMAGIC, must(core.Classify(top+"/module.ko.z"))(t))

			writeFile(t, top+"/stripped.debug", packedBy(t, method, contentsOf(t, elfBuilt+"stripped.debug")))
			checkMarks(t, openELF(t, copyBuilt(t, "stripped", top+"/stripped")))

			assert.Equal(t, status.Decompress, codeOf(core.OpenImage("cut", packed[:len(packed)/2], core.Options{})))
			packed[len(packed)/2]++
			assert.Equal(t, status.Decompress, codeOf(core.OpenImage("damaged", packed, core.Options{})))
			assert.Equal(t, status.File, codeOf(core.OpenImage("text", packedBy(t, method, []byte("text")), core.Options{})))
		})
	}
}

func TestLimitOnAWholeFile(t *testing.T) {
	_, err := core.OpenImage("bomb", packedBy(t, "zstd", make([]byte, 16<<20)), core.Options{})
	assert.Equal(t, status.Decompress, status.Of(err))
	assert.ErrorContains(t, err, "limit on decompressed size")
}

func TestDamagedMiniDebugInfoIsReported(t *testing.T) {
	image := contentsOf(t, elfBuilt+"minidebug.so")
	embedded := openBuilt(t, "minidebug.so").oracle.Section(".gnu_debugdata")
	image[embedded.Offset+embedded.Size/2]++
	f := openELF(t, writeFile(t, t.TempDir()+"/damaged.so", image))
	assert.Equal(t, status.Decompress, codeOf(f.ProcAt(f.mark(6))))
	assert.Equal(t, "start", f.procAt(f.mark(7)))
	assert.Contains(t, must(f.Companions())(t), core.Companion{Path: f.Path(), Role: core.RoleEmbedded, Outcome: core.CompanionUnreadable})
}
