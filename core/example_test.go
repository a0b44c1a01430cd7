package core_test

import (
	"fmt"
	"log"

	"libstuwx/core"
	"libstuwx/core/status"
)

const exampleProgram = "../testdata/elf/built/gcc"

// From a source line to its code, and back to the calls that were inlined there.
func Example() {
	object, err := core.Open(exampleProgram, core.Options{})
	if err != nil {
		log.Fatal(err)
	}
	addresses, err := object.LineAddresses("main.cc", 29)
	if err != nil {
		log.Fatal(err)
	}
	frames, err := object.Frames(addresses[0], core.ShowDemangled, nil)
	if err != nil {
		log.Fatal(err)
	}
	_ = object.Close() // the frames outlast it
	for _, frame := range frames {
		fmt.Printf("%s at %s:%d\n", frame.Function, frame.File, frame.Line)
	}
	// Output:
	// local::{lambda}::operator() at /src/main.cc:29
	// local at /src/main.cc:32
}

func ExampleObject_Batch() {
	object, err := core.Open(exampleProgram, core.Options{Borrow: true})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = object.Close() }()
	symbol, _ := object.ExternalSymbol("start", 0)
	start, _ := object.SymbolInfo(symbol)
	err = object.Batch([]uint64{start.Value, 1 << 40}, core.ShowDemangled, 1, func(_, index int, frames []core.Frame, miss error) {
		if status.Of(miss) == status.TextAddr {
			fmt.Println(index, "is not in the text segment")
			return
		}
		fmt.Println(index, "is in", frames[0].Function, "at line", frames[0].Line)
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 is in start at line 36
	// 1 is not in the text segment
}

func ExampleObject_Procs() {
	object, err := core.Open(exampleProgram, core.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = object.Close() }()
	procs, err := object.Procs()
	if err != nil {
		log.Fatal(err)
	}
	for proc := range procs.All() {
		if name, _ := object.ProcName(proc); name == "start" {
			lines, _ := object.ProcLines(proc)
			fmt.Println(name, "has lines", lines.First, "to", lines.Last)
		}
	}
	// Output: start has lines 35 to 40
}
