package zstd

// runAllSequences is decodeSequences and copySequences in one loop. It returns how many literals it
// used, and leaves the reader's position after the last sequence's own bits.
//
//go:noescape
func runAllSequences(d *Decoder, r *sequenceReader, count int, literals []byte) (used, failure int)
