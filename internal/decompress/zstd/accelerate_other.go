//go:build !amd64

package zstd

func runAllSequences(*Decoder, *sequenceReader, int, []byte) (used, failure int) {
	panic("not accelerated")
}
