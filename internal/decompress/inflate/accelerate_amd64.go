package inflate

// decodeAwayFromEnds is codedBlock's loop, for as long as neither buffer is near its end.
//
//go:noescape
func decodeAwayFromEnds(d *Decoder) outcome

// sumVectors returns the sum of the bytes, and the sum of each times its distance from the end.
//
//go:noescape
func sumVectors(data []byte) (plain, weighted uint32)
