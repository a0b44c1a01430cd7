// The yardstick for loading: a Go library with nothing in it.
package main

import "C"

//export empty
func empty() {}

func main() {}
