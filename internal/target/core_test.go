package target

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
	"libstuwx/internal/regset"
)

const (
	moduleAt, stackAt = 0x10000, 0x7f000
	innerIP, outerIP  = moduleAt + 0x310, moduleAt + 0x390
)

func encode(values ...any) (data []byte) {
	for _, value := range values {
		data, _ = binary.Append(data, binary.LittleEndian, value)
	}
	return data
}

func padded(data []byte, size int) []byte { return append(data, make([]byte, size-len(data))...) }

func note(owner string, kind uint32, data []byte) []byte {
	name := []byte(owner + "\x00")
	return encode(uint32(len(name)), uint32(len(data)), kind, padded(name, (len(name)+3)&^3), padded(data, (len(data)+3)&^3))
}

func fileHeader(kind elf.Type, segments int) elf.Header64 {
	header := elf.Header64{Type: uint16(kind), Machine: regset.Machine(), Phoff: 64, Phentsize: 56, Phnum: uint16(segments)}
	copy(header.Ident[:], elf.ELFMAG+"\x02\x01\x01")
	return header
}

func segment(kind elf.ProgType, flags elf.ProgFlag, offset, address uint64, size int) elf.Prog64 {
	return elf.Prog64{Type: uint32(kind), Flags: uint32(flags), Off: offset, Vaddr: address, Filesz: uint64(size), Memsz: uint64(size)}
}

// tinyModule has one function at 0x300, whose frame is two words with the return address in the second.
func tinyModule() []byte {
	sp, returnAddress := uint8(7), uint8(16)
	if elf.Machine(regset.Machine()) == elf.EM_AARCH64 {
		sp, returnAddress = 31, 30
	}
	id := note("GNU", 3, []byte("build id"))
	headers := encode(fileHeader(elf.ET_DYN, 3), segment(elf.PT_LOAD, elf.PF_R|elf.PF_X, 0, 0, 0x400),
		segment(elf.PT_NOTE, elf.PF_R, 0x100, 0x100, len(id)), segment(elf.PT_GNU_EH_FRAME, elf.PF_R, 0x200, 0x200, 20))
	search := encode([]byte{1, 0x1b, 3, 0x3b}, []int32{0x14, 1, 0x100, 0x30, 0})
	cie := encode([]uint32{20, 0}, padded([]byte{1, 'z', 'R', 0, 1, 0x78, returnAddress, 1, 0x1b, 0x0c, sp, 16, 0x80 + returnAddress, 1}, 16))
	fde := encode([]int32{16, 28, 0x300 - 0x238, 0x100, 0})
	return padded(encode(padded(encode(padded(headers, 0x100), id), 0x200), search, cie, fde), 0x400)
}

// tinyCore has one thread, with two frames in tinyModule.
func tinyCore() []byte {
	const registersAt = 14
	state := make([]uint64, 49)
	state[1], state[4] = uint64(syscall.SIGSEGV)<<32, 42
	if elf.Machine(regset.Machine()) == elf.EM_AARCH64 {
		state[registersAt+31], state[registersAt+32] = stackAt, innerIP
	} else {
		state[registersAt+19], state[registersAt+16] = stackAt, innerIP
	}
	notes := encode(note("CORE", 1, encode(state)), note("CORE", 6, encode([]uint64{9, innerIP, 0, 0})),
		note("CORE", 3, padded(encode(make([]byte, 24), uint32(41), make([]byte, 12), []byte("tiny")), 136)),
		note("CORE", 0x46494c45, encode([]uint64{1, 4096, moduleAt, moduleAt + 0x400, 0}, []byte("/nonexistent/tiny.so\x00"))))
	headers := encode(fileHeader(elf.ET_CORE, 3), segment(elf.PT_NOTE, 0, 0x100, 0, len(notes)),
		segment(elf.PT_LOAD, elf.PF_R|elf.PF_X, 0x400, moduleAt, 0x400), segment(elf.PT_LOAD, elf.PF_R|elf.PF_W, 0x800, stackAt, 32))
	return encode(padded(encode(padded(headers, 0x100), notes), 0x400), tinyModule(), []uint64{0, outerIP, 0, 0})
}

func openTiny(t testing.TB, data []byte) (*Process, error) {
	if elf.Machine(regset.Machine()) == elf.EM_NONE {
		t.Skip("cores are read only on x86-64 and AArch64")
	}
	p, err := openCore(data, func() {}, Options{})
	if err == nil {
		t.Cleanup(func() { _ = p.Close() })
	}
	return p, err
}

func TestCore(t *testing.T) {
	p, err := openTiny(t, tinyCore())
	require.NoError(t, err)
	modules, _ := p.Modules()
	require.Len(t, modules, 1)
	assert.Equal(t, []any{41, "/nonexistent/tiny.so", "build id", uint64(moduleAt), "", status.Code(syscall.ENOENT)},
		[]any{p.PID, modules[0].Name, modules[0].BuildID, modules[0].Bias, modules[0].Path, status.Of(modules[0].Err)})

	threads, err := p.Threads()
	require.NoError(t, err)
	require.Len(t, threads, 1)
	thread := threads[0]
	require.NoError(t, thread.Err)
	require.Len(t, thread.Frames, 2)
	assert.Equal(t, []any{42, "tiny", syscall.SIGSEGV, uint64(innerIP), uint64(outerIP), uint64(stackAt + 16)},
		[]any{thread.ID, thread.Name, thread.Signal, thread.Frames[0].IP, thread.Frames[1].IP, thread.Frames[1].SP})
}

func TestEveryTruncationIsToldOf(t *testing.T) {
	whole := tinyCore()
	for size := 20; size < len(whole); size++ {
		p, err := openTiny(t, whole[:size])
		if err == nil {
			threads, _ := p.Threads()
			require.Equal(t, uint64(innerIP), threads[0].Frames[0].IP)
			require.Error(t, threads[0].Err, size)
			err = p.Truncation()
		}
		require.Equal(t, status.Code(syscall.ENODATA), status.Of(err), "%d: %v", size, err)
	}
}

func TestMoreSegmentsThanTheHeaderCanCount(t *testing.T) {
	data := tinyCore()
	header := fileHeader(elf.ET_CORE, 0xffff)
	header.Shoff = uint64(len(data))
	copy(data, encode(header))
	for _, data := range [][]byte{encode(data, elf.Section64{Info: 3}), data} {
		p, err := openTiny(t, data)
		require.NoError(t, err)
		threads, _ := p.Threads()
		assert.Len(t, threads[0].Frames, 2)
	}
}

func TestALimitIsNamed(t *testing.T) {
	notes := func(size int) []byte { return encode(segment(elf.PT_NOTE, elf.PF_R, 0x100, 0x100, size)) }
	p, err := openTiny(t, bytes.Replace(tinyCore(), notes(24), notes(1<<20), 1))
	require.NoError(t, err)
	modules, _ := p.Modules()
	assert.ErrorContains(t, modules[0].Err, "limit of 16384 bytes of notes")
}

func FuzzCore(f *testing.F) {
	f.Add(tinyCore())
	f.Add(bytes.ReplaceAll(tinyCore(), []byte("/nonexistent/tiny.so"), []byte("/libgcc_s.so.1\x00     ")))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := openTiny(t, data)
		if err != nil {
			return
		}
		threads, err := p.Threads()
		require.NoError(t, err)
		for _, thread := range threads {
			var ips []uint64
			for _, frame := range thread.Frames {
				ips = append(ips, frame.IP)
			}
			reported := 0
			require.NoError(t, p.Batch(ips, 0, 1, func(int, int, []core.Frame, error) { reported++ }))
			require.Len(t, ips, reported)
		}
	})
}
