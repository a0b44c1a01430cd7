package ecoff

import (
	"testing"

	"libstuwx/core/internal/model"
)

func FuzzFile(f *testing.F) {
	for _, name := range []string{"program", "program.o", "locally-stripped", "compressed", "ancient", "gnu-ld", "stabs", "exports-only"} {
		f.Add(read(f, name))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		a := newArena(t)
		_, _ = Comment(data)
		file, err := Open(data, a, true)
		if err != nil {
			return
		}
		_, _ = file.Dynamic()
		if file.Stripped() {
			askDynamicSymbols(file)
			return
		}
		askEverything(t, file.tables)
		// The same tables as .mdebug, with themselves for the ELF symbols.
		embedded, err := OpenMDebug(Host{file.data, file.Layout(), file.tables}, u64(file.data, 8), a)
		if err != nil {
			t.Fatal(err)
		}
		askEverything(t, embedded)
	})
}

func askDynamicSymbols(file *File) {
	symbols, err := file.Symbols()
	if err != nil {
		return
	}
	locals, externals := symbols.Counts()
	for i := range locals + externals {
		_, _ = symbols.Name(i)
		_, _ = symbols.Size(i)
	}
}

// askEverything checks that whatever the tables answer can be handed back to them.
func askEverything(t *testing.T, tables *Tables) {
	locals, externals := tables.Counts()
	checkSymbol := func(symbol int, err error) {
		if err == nil && (symbol < 0 || symbol >= locals+externals) {
			t.Fatalf("symbol %d of %d", symbol, locals+externals)
		}
	}
	for i := range locals + externals {
		tables.Symbol(i)
		_, _ = tables.Name(i)
		_, _ = tables.Size(i)
		checkSymbol(tables.OuterScope(i))
		checkSymbol(tables.EndSymbol(i))
		checkSymbol(tables.ProcEndSymbol(i))
		if file, err := tables.SymbolFile(i); err == nil {
			checkSymbol(tables.FileSymbol(file))
		}
	}
	units, _ := tables.Units()
	u := units[0].Unit
	files, _ := u.FileCount()
	for i := range files {
		_, _ = u.File(i)
	}
	var scopes model.Scopes
	_ = u.ReadProcedures(&scopes)
	for i, scope := range scopes.Scopes {
		_, _ = u.Name(scope.Ref)
		if p, err := u.Describe(scope.Ref); p.Symbol != model.NoSymbol {
			checkSymbol(p.Symbol, err)
		}
		symbol, _, err := tables.FrameSymbol(i, 24)
		checkSymbol(symbol, err)
	}
	var lines model.Lines
	_ = u.ReadLines(&lines)
	for _, s := range lines.Sequences {
		next := s.End
		for i := s.Limit - 1; i >= s.First; i-- {
			row := lines.Rows[i]
			if row.Address >= next || row.File >= files {
				t.Fatalf("row %+v before %#x", row, next)
			}
			next = row.Address
		}
	}
}
