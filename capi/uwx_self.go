//go:build amd64 || arm64

package main

// #include "native_request.h"
import "C"

//export go_index_module
func go_index_module(request *C.struct_index_request) (result C.int) { return 0 }

//export go_name_address
func go_name_address(request *C.struct_names_request) (result C.int) { return 0 }
