package main

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNumbersAreSpelledAsFmtDoes(t *testing.T) {
	for small := range uint32(11_000) {
		for _, value := range []uint32{small, small * 0x9e3779b9} {
			require.Equal(t, fmt.Sprintf("x%d", value), string(appendDecimal([]byte("x"), value)))
			require.Equal(t, fmt.Sprintf("x%08x", value), string(appendHex([]byte("x"), value)))
		}
	}
}
