package main

// // See runtime_hooks.c. Binding at load keeps the loader's large frames off small signal stacks.
// #cgo LDFLAGS: -Wl,--wrap=pthread_create -Wl,--wrap=pthread_getattr_np -Wl,-z,now
// #include "gate.h"
import "C"

func init() { C.gate_runtime_ready() }
