//go:build !amd64

package inflate

func decodeAwayFromEnds(*Decoder) outcome { panic("not accelerated") }

func sumVectors([]byte) (plain, weighted uint32) { panic("not accelerated") }
