package modules

import (
	"strings"

	"libstuwx/internal/hostelf"
	"libstuwx/internal/procmaps"
)

// Space is an address space, and the places where its files may be.
type Space struct {
	Maps   procmaps.Maps
	Memory Memory
	// Directory is that of a running process in /proc, and empty for a core.
	Directory string
	// Sysroot is a copy of the process's root directory, if the user has named one.
	Sysroot string
	// Program is the user's path for the module that holds the address Entry.
	Program string
	Entry   uint64
	// DebugDirs may have a module's file under its build ID.
	DebugDirs []string
}

// anonymous is the name of a module of which no file is mapped.
const anonymous = "[anonymous]"

// Live returns the address space of a running process.
func Live(process procmaps.Task) (*Space, error) {
	maps, task, err := process.Maps()
	return &Space{Maps: maps, Memory: task, Directory: task.Directory()}, err
}

// Modules yields the modules in ascending order.
func (s *Space) Modules(yield func(*Module) bool) {
	covered := uint64(0)
	for i := range s.Maps {
		if s.Maps[i].Start < covered || !s.mayBeginModule(i) {
			continue
		}
		if m := s.moduleAt(&s.Maps[i]); m != nil {
			if _, covered = m.Extent(); !yield(m) {
				return
			}
		}
	}
}

// mayBeginModule spares the process a read of each of its mappings. Headers that are not at the
// start of a file, because they were copied or lie in an archive, are in code or just before it.
func (s *Space) mayBeginModule(i int) bool {
	m := &s.Maps[i]
	return m.IsFile() && m.FileOffset == 0 && !m.Shared || m.Executable ||
		i+1 < len(s.Maps) && s.Maps[i+1].Start == m.End && s.Maps[i+1].Executable
}

// moduleAt returns the module whose headers are at the start of a mapping, or nil.
func (s *Space) moduleAt(first *procmaps.Mapping) *Module {
	m := &Module{Segments: readSegments(s.Memory, first.Start)}
	if m.Segments == nil && first.IsFile() && first.FileOffset == 0 && s.Memory.Read(first.Start, make([]byte, 1)) == 0 {
		// A core may lack the page, and a map may be open to those who cannot read the memory.
		m.Segments = s.segmentsInFile(first)
	}
	load := m.Segment(hostelf.Load)
	if load == nil {
		return nil
	}
	m.Bias = first.Start - (load.Vaddr - load.Off)
	if start, end := m.Extent(); start < first.Start || end <= start || !s.isLoaded(m, first) {
		return nil
	}
	s.Identify(m)
	return m
}

// isLoaded tells a module from an ELF file that is mapped to be read, as a symbolizer's are.
func (s *Space) isLoaded(m *Module, first *procmaps.Mapping) bool {
	end := uint64(0)
	for load := range m.Loads {
		isInOrder := load.Vaddr >= end && load.Filesz <= load.Memsz && load.Vaddr+load.Memsz >= load.Vaddr
		end = load.Vaddr + load.Memsz
		switch mapped := s.Maps.At(m.address(load)); {
		case !isInOrder:
			return false
		case load.Filesz == 0 || mapped == nil && s.Directory == "": // a core may leave out a whole mapping
		case mapped == nil, load.Has(hostelf.Execute) && !s.hasCode(m.address(load), load.Filesz):
			return false
		case mapped.IsFile() && mapped.Path == first.Path && first.FileOffset == 0 && !showsSegment(mapped, m, load):
			return false
		}
	}
	return true
}

func (s *Space) hasCode(address, size uint64) bool {
	for _, mapped := range s.Maps.From(address) {
		if mapped.Executable || mapped.Start >= address+size {
			return mapped.Start < address+size
		}
	}
	return false
}

// showsSegment reports whether a mapping puts a segment's offset in the file at the segment's address.
func showsSegment(mapped *procmaps.Mapping, m *Module, load *hostelf.Segment) bool {
	return mapped.Start-mapped.FileOffset == m.address(load)-load.Off
}

// Identify completes a module of which the segments and the bias are known. It keeps a name that
// the module has.
func (s *Space) Identify(m *Module) {
	m.BuildID = readBuildID(s.Memory, m.Segments, m.address)
	m.file = s.fileOf(m)
	start, _ := m.Extent()
	switch first := s.Maps.At(start); {
	case m.Name != "":
	case m.file.Path != "":
		m.Name = m.file.Path
	case first != nil && first.Path != "":
		m.Name = first.Path
	default:
		m.Name = anonymous
	}
	m.Excess = m.excess()
}

// fileOf prefers the last segment: programs that move their code to huge pages leave their data.
func (s *Space) fileOf(m *Module) (file procmaps.Mapping) {
	for load := range m.Loads {
		for _, address := range [...]uint64{m.address(load), m.address(load) + load.Filesz - 1} {
			mapped := s.Maps.At(address)
			if load.Filesz > 0 && mapped != nil && mapped.IsFile() && showsSegment(mapped, m, load) && !isAnonymousFile(mapped.Path) {
				file = *mapped
			}
		}
	}
	return file
}

// isAnonymousFile knows the files that the kernel makes up for some kinds of anonymous memory.
func isAnonymousFile(path string) bool {
	return strings.HasPrefix(path, "/anon_hugepage ") || strings.HasPrefix(path, "/dev/zero")
}

// ModuleAt returns the module with a segment that holds address, or nil.
func (s *Space) ModuleAt(address uint64) *Module {
	for m := range s.Modules {
		if m.LoadAt(address-m.Bias, 1) != nil {
			return m
		} else if start, _ := m.Extent(); start > address {
			break
		}
	}
	return nil
}

// Unloaded returns a module without segments, by which to find the file that a mapping shows.
func Unloaded(mapped *procmaps.Mapping) *Module { return &Module{Name: mapped.Path, file: *mapped} }

// PathOf returns the path of the module's file if that can be found, and otherwise a name that
// leads to no other file.
func (s *Space) PathOf(m *Module) string {
	if path, _ := s.Find(m); path != "" {
		return path
	}
	if !strings.HasPrefix(m.Name, "/") || strings.HasSuffix(m.Name, procmaps.DeletedSuffix) {
		return m.Name
	}
	return "[" + m.Name + "]"
}

// ProgramMappings returns how the program at path was mapped if it began at entry, for a core that
// lists no files.
func ProgramMappings(path string, entry uint64) (maps procmaps.Maps) {
	const page = 4096
	segments, err := fileSegments(path)
	if err != nil {
		return nil
	}
	header := readArray[hostelf.Header[uint64]](fileAt(path), 0, 1)
	if header == nil {
		return nil
	}
	m := Module{Segments: segments, Bias: entry - header[0].Entry}
	for load := range m.Loads {
		start, end := m.address(load), m.address(load)+load.Filesz
		maps = append(maps, procmaps.Mapping{
			Start: start &^ (page - 1), End: (end + page - 1) &^ (page - 1), FileOffset: load.Off &^ (page - 1), Path: path,
		})
	}
	return maps
}
