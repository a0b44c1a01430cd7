package main

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
)

func TestFindsWhatNothingNames(t *testing.T) {
	found, err := unused(fstest.MapFS{
		"a/a.go": {Data: []byte(`package a
import "C"
//export entry
func entry() { called() }
func called() {}
func forgotten() { forgotten() }
func Shared() {}
func Forgotten() {}`)},
		"b/b.go": {Data: []byte("package b\nfunc forgotten() { a.Shared() }\nvar _ = forgotten")},
	})
	require.NoError(t, err)
	var names []string
	for _, each := range found {
		names = append(names, each.name.text)
	}
	require.Equal(t, []string{"forgotten", "Forgotten"}, names)
}
