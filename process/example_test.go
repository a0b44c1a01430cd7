package process_test

import (
	"fmt"
	"log"

	"libstuwx/process"
)

func ExampleProcess_Threads() {
	p, err := process.OpenCore("core", process.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = p.Close() }()
	threads, _ := p.Threads()
	for _, thread := range threads {
		fmt.Println("thread", thread.ID)
		for _, frame := range thread.Frames {
			if frame.Module == nil || frame.Module.Object == nil {
				continue
			}
			calls, _ := frame.Module.Object.Frames(frame.Address, 0, nil)
			for _, call := range calls {
				fmt.Printf("  %s at %s:%d\n", call.Function, call.File, call.Line)
			}
		}
	}
}
