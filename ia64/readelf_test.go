package ia64

import (
	"errors"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/ia64/internal/descriptor"
	"libstuwx/ia64/internal/reg"
	"libstuwx/ia64/internal/rules"
	"libstuwx/ia64/internal/status"
	"libstuwx/ia64/internal/table"
)

const sampleFolder = "../../shared/samples/"

var (
	fixtures = []string{"../testdata/ia64/rules-le", "../testdata/ia64/rules-be"}
	samples  = []string{
		sampleFolder + "hpux-ia64/PNG.so", sampleFolder + "hpux-ia64/gzip", sampleFolder + "hpux-ia64/hello",
		sampleFolder + "hpux-ia64/liblzma-5.0.5.so", sampleFolder + "linux-ia64/bash", sampleFolder + "linux-ia64/testfile32",
	}
)

func isSample(path string) bool { return strings.HasPrefix(path, sampleFolder) }

// listedEntry is an entry as readelf -u prints it. The marks of a P4 record stand in imasks.
type listedEntry struct {
	table.Entry
	records []descriptor.Record
	imasks  []string
}

var (
	entryLine  = regexp.MustCompile(`^<.*>: \[(\w+)-(\w+)\], info at \+(\w+)`)
	recordLine = regexp.MustCompile(`^\s+([RPBX]\d+):(\w+)\((.*)\)`)
	argument   = regexp.MustCompile(`(?:(\w+)=)?(?:\[([^]]*)\]|([^,]+))`)
)

func listEntries(t *testing.T, path string, base uint64) (entries []listedEntry, formats map[string]bool) {
	if _, err := exec.LookPath("readelf"); err != nil {
		t.Skip("readelf is not installed")
	}
	output, err := exec.Command("readelf", "-uW", path).Output()
	require.NoError(t, err)
	formats = map[string]bool{}
	for line := range strings.Lines(string(output)) {
		if match := entryLine.FindStringSubmatch(line); match != nil {
			address := func(i int) uint64 { return uint64(number(t, match[i])) }
			entries = append(entries, listedEntry{Entry: table.Entry{Start: address(1), End: address(2), Info: base + address(3)}})
		} else if match := recordLine.FindStringSubmatch(line); match != nil {
			formats[match[1]] = true
			entries[len(entries)-1].add(t, match[2], match[3])
		}
	}
	return entries, formats
}

func slotNamed(t *testing.T, name string) reg.Slot {
	slot, tracked := named(t, strings.TrimLeft(strings.TrimPrefix(name, "ar."), "@")).Slot()
	require.True(t, tracked, name)
	return slot
}

var opsByName = map[string]descriptor.Op{
	"prologue": descriptor.Prologue, "prologue_gr": descriptor.Prologue, "body": descriptor.Body,
	"br_mem": descriptor.SpillSet, "fr_mem": descriptor.SpillSet, "gr_mem": descriptor.SpillSet, "frgr_mem": descriptor.SpillSet,
	"br_gr": descriptor.RegisterSet, "gr_gr": descriptor.RegisterSet, "rp_br": descriptor.ReturnLink,
	"spill_mask": descriptor.SpillTimes, "mem_stack_f": descriptor.FixedFrame, "spill_base": descriptor.SpillBase,
	"priunat_when_mem": descriptor.PriUNaTStore, "unwabi": descriptor.ABIFrame, "epilogue": descriptor.Epilogue,
	"label_state": descriptor.LabelState, "copy_state": descriptor.CopyState,
}

func (e *listedEntry) add(t *testing.T, name, arguments string) {
	record := descriptor.Record{Op: opsByName[name]}
	subject, how, _ := strings.Cut(strings.Replace(name, "mem_stack_v", "psp_when", 1), "_")
	switch {
	case record.Op != 0:
	case subject == "spill" || subject == "restore":
		record.Op = descriptor.Spill
	case strings.HasPrefix(how, "when"):
		record.Op, record.Slot = descriptor.SaveWhen, slotNamed(t, subject)
	default:
		record.Op, record.Slot = descriptor.SaveAt, slotNamed(t, subject)
	}
	for _, match := range argument.FindAllStringSubmatch(arguments, -1) {
		if key, value := match[1], match[2]+match[3]; key == "imask" {
			e.imasks = append(e.imasks, strings.ReplaceAll(value, ",", ""))
		} else {
			setArgument(t, &record, key, value)
		}
	}
	e.records = append(e.records, record)
}

func setArgument(t *testing.T, record *descriptor.Record, key, value string) {
	switch key {
	case "t":
		record.Time = int64(number(t, value))
	case "rlen", "label", "ecount", "context":
		record.Count += int64(number(t, value))
	case "abi":
		record.Count = map[string]int64{"@hpux": 1}[value] << 8
	case "qp":
		record.Predicate = uint8(number(t, value[1:]))
	case "size":
		record.Place = descriptor.Place{Kind: descriptor.SPPlus, Value: int64(number(t, value))}
	case "spoff":
		record.Place = descriptor.Place{Kind: descriptor.AtSP, Value: int64(number(t, value))}
	case "pspoff":
		record.Place = descriptor.Place{Kind: descriptor.AtPSP, Value: 16 - int64(number(t, strings.TrimPrefix(value, "0x10-")))}
	case "mask", "grmask", "frmask", "brmask":
		for name := range strings.FieldsFuncSeq(value, func(r rune) bool { return r == ',' }) {
			if key == "mask" {
				record.Mask |= map[string]uint64{"rp": 8, "ar.pfs": 4, "psp": 2, "pr": 1}[name]
			} else {
				record.Mask |= slotNamed(t, name).Bit()
			}
		}
	case "reg", "treg", "gr", "grsave", "":
		if key == "reg" && record.Op == descriptor.Spill {
			record.Slot = slotNamed(t, value)
		} else {
			record.Place = descriptor.Register(named(t, value))
		}
	default:
		require.Fail(t, "unknown argument", key)
	}
}

// decodeEntry lists an entry with our own decoder.
func decodeEntry(t *testing.T, m *module, ip uint64) (listed listedEntry) {
	entry, found, err := m.reader().Search(m.base, m.tableStart, m.tableEnd, ip)
	require.NoError(t, err)
	require.True(t, found)
	var block table.Block
	require.NoError(t, block.Open(m.reader(), entry.Info))
	listed.Entry = entry
	decoder := descriptor.Decoder{Block: &block}
	for region, ok := decoder.Region(); ok; region, ok = decoder.Region() {
		listed.records = append(listed.records, region)
		for record, ok := decoder.Next(); ok; record, ok = decoder.Next() {
			if record.Op == descriptor.SpillTimes {
				var marks []byte
				for slot := range int(region.Count) {
					four, _ := block.Byte(int(record.Count) + slot/4)
					marks = append(marks, "-frb"[four>>(6-slot%4*2)&3])
				}
				listed.imasks, record.Count = append(listed.imasks, string(marks)), 0
			}
			if record.Op == descriptor.Spill && record.Place.Kind == descriptor.InRegister {
				record.Place.Value &^= 0x60 // readelf prints this register modulo 32
			}
			listed.records = append(listed.records, record)
		}
	}
	require.Equal(t, status.OK, decoder.Status)
	return listed
}

func TestRecordsAgreeWithReadelf(t *testing.T) {
	for _, path := range slices.Concat(fixtures, samples) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			m, _ := openModule(t, path)
			listed, _ := listEntries(t, path, m.base)
			require.Len(t, listed, len(m.entries()))
			for _, want := range listed {
				require.Equal(t, want, decodeEntry(t, m, want.End-1))
			}
		})
	}
}

func TestFixturesHaveEveryFormat(t *testing.T) {
	var want []string
	for family, count := range map[string]int{"R": 3, "P": 10, "B": 4, "X": 4} {
		for n := range count {
			want = append(want, family+strconv.Itoa(n+1))
		}
	}
	for _, path := range fixtures {
		_, formats := listEntries(t, path, 0)
		assert.ElementsMatch(t, want, slices.Collect(maps.Keys(formats)))
	}
}

func TestEverySlotOfTheSamplesHasRules(t *testing.T) {
	for _, path := range samples {
		t.Run(filepath.Base(path), func(t *testing.T) {
			m, _ := openModule(t, path)
			u := m.unwinder()
			for _, entry := range m.entries() {
				for slot := range int(entry.End-entry.Start) / 16 * 3 {
					ip := slotAddress(entry.Start, slot)
					u.Init(ip, testSP, testBSP, testCFM)
					frame, _ := u.Frame()
					// The regions of HP's compiler sometimes end a slot or two before the function.
					isDescribed := u.source.rules.Outcome == rules.Described || ip > entry.End-16
					err := u.Step()
					if frame.FunctionStart != entry.Start || !isDescribed || err != nil && !errors.Is(err, Bottom) {
						require.Fail(t, "no rules", "at %#x: %v", ip, err)
					}
				}
			}
		})
	}
}
