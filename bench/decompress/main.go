//go:build libdeflate

// Command decompress times our decompressors beside their peers, on the zlib sections of the debug
// files that it is given. Each expands into the same buffer, whose pages are there, and verifies the
// checksum.
package main

// #cgo LDFLAGS: -ldeflate
// #include <libdeflate.h>
// #include <time.h>
import "C"

import (
	"bytes"
	"debug/elf"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"
	"unsafe"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"libstuwx/internal/decompress"
	"libstuwx/internal/decompress/inflate"
	"libstuwx/internal/decompress/lz"
)

const (
	libdeflateTarget = 1.25
	smallestSection  = 256 << 10
	// Rounds go on until the slowest contestant has had this long, or there have been mostRounds.
	timePerSection          = time.Second
	leastRounds, mostRounds = 2, 30
)

// contestant expands packed into out, which has slack behind it.
type contestant struct {
	name   string
	expand func(packed, out []byte) error
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ourInflater(packed, out []byte) error {
	d := new(inflate.Decoder)
	err := d.Start(packed, out[:len(out)+lz.Slack])
	if err == nil {
		_, err = d.Expand(len(out))
	}
	return err
}

func ourFile(packed, out []byte) error {
	_, err := decompress.File(packed, len(out), func(size int) []byte { return out[:size] })
	return err
}

func libdeflate(packed, out []byte) error {
	d := C.libdeflate_alloc_decompressor()
	defer C.libdeflate_free_decompressor(d)
	if result := C.libdeflate_zlib_decompress(d, unsafe.Pointer(&packed[0]), C.size_t(len(packed)),
		unsafe.Pointer(&out[0]), C.size_t(len(out)), nil); result != C.LIBDEFLATE_SUCCESS {
		return fmt.Errorf("libdeflate gives %d", result)
	}
	return nil
}

func streaming[R io.Reader](open func(io.Reader) (R, error)) func(packed, out []byte) error {
	return func(packed, out []byte) error {
		r := must(open(bytes.NewReader(packed)))
		must(io.ReadFull(r, out))
		_, err := io.Copy(io.Discard, r)
		return err
	}
}

func klauspostZstd(packed, out []byte) error {
	d := must(zstd.NewReader(nil, zstd.WithDecoderConcurrency(1)))
	defer d.Close()
	_, err := d.DecodeAll(packed, out[:0])
	return err
}

func threadTime() time.Duration {
	var now C.struct_timespec
	C.clock_gettime(C.CLOCK_THREAD_CPUTIME_ID, &now)
	return time.Duration(now.tv_sec)*time.Second + time.Duration(now.tv_nsec)
}

// race prints each contestant's best speed, and returns the first one's time over the second's.
func race(title string, packed, want []byte, field ...contestant) float64 {
	out := make([]byte, len(want), len(want)+lz.Slack)
	best := make([]time.Duration, len(field))
	var slowest time.Duration
	for round := 0; round < leastRounds || round < mostRounds && time.Duration(round)*slowest < timePerSection; round++ {
		for i, c := range field {
			clear(out)
			start := threadTime()
			err := c.expand(packed, out)
			took := threadTime() - start
			if err != nil || !bytes.Equal(out, want) {
				log.Fatalf("%s is wrong on %s: %v", c.name, title, err)
			}
			if slowest = max(slowest, took); round == 0 || took < best[i] {
				best[i] = took
			}
		}
	}
	fmt.Printf("%-34s %6.1f MB:", title, float64(len(want))/1e6)
	for i, c := range field {
		fmt.Printf("  %s %4.0f MB/s", c.name, float64(len(want))/1e6/best[i].Seconds())
		if i > 0 {
			fmt.Printf(" (%.2f)", float64(best[0])/float64(best[i]))
		}
	}
	fmt.Println()
	return float64(best[0]) / float64(best[1])
}

func packedBy(tool string, data []byte) []byte {
	command := exec.Command(tool, "-c")
	command.Stdin = bytes.NewReader(data)
	return must(command.Output())
}

// raceFile returns the worst ratio to libdeflate.
func raceFile(name, path string) (worst float64) {
	const headerSize, zstdSample, xzSample = 24, 32 << 20, 4 << 20
	image := must(os.ReadFile(path))
	for _, s := range must(elf.NewFile(bytes.NewReader(image))).Sections {
		if s.Flags&elf.SHF_COMPRESSED == 0 || s.Size < smallestSection || strings.HasPrefix(s.Name, ".debug_loc") {
			continue
		}
		title, want := name+" "+s.Name, must(s.Data())
		worst = max(worst, race(title+", zlib", image[s.Offset+headerSize:s.Offset+s.FileSize], want,
			contestant{"ours", ourInflater}, contestant{"libdeflate", libdeflate}, contestant{"klauspost", streaming(zlib.NewReader)}))
		if s.Name == ".debug_info" {
			sample := want[:min(len(want), zstdSample)]
			race(title+", zstd", packedBy("zstd", sample), sample, contestant{"ours", ourFile}, contestant{"klauspost", klauspostZstd})
			sample = want[:min(len(want), xzSample)]
			race(title+", xz", packedBy("xz", sample), sample, contestant{"ours", ourFile}, contestant{"ulikunitz", streaming(xz.NewReader)})
		}
	}
	return worst
}

// The arguments are NAME=PATH.
func main() {
	runtime.LockOSThread()
	fmt.Println("In brackets: our time over the peer's.")
	worst := 0.0
	for _, argument := range os.Args[1:] {
		name, path, _ := strings.Cut(argument, "=")
		worst = max(worst, raceFile(name, path))
	}
	verdict := "ok"
	if worst == 0 || worst > libdeflateTarget {
		verdict = "MISS"
	}
	fmt.Printf("Inflating, the worst section: %.2f of libdeflate's time; target %.2f: %s\n", worst, libdeflateTarget, verdict)
}
