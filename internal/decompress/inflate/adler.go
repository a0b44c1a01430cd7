package inflate

const (
	adlerModulus = 65521
	// adlerRun is the most whole vectors of bytes that cannot overflow the sums.
	adlerRun    = 5536
	vectorBytes = 32
)

// adler32 adds data to a checksum. Package hash/adler32 cannot go on from a bare sum.
func adler32(sum uint32, data []byte, accelerated bool) uint32 {
	low, high := sum&0xffff, sum>>16
	for len(data) > 0 {
		run := data[:min(len(data), adlerRun)]
		data = data[len(run):]
		if whole := len(run) &^ (vectorBytes - 1); accelerated && whole > 0 {
			plain, weighted := sumVectors(run[:whole])
			low, high, run = low+plain, high+low*uint32(whole)+weighted, run[whole:]
		}
		for ; len(run) >= 4; run = run[4:] {
			a, b, c, d := uint32(run[0]), uint32(run[1]), uint32(run[2]), uint32(run[3])
			low, high = low+(a+b+c+d), high+4*low+(4*a+3*b+2*c+d)
		}
		for _, b := range run {
			low += uint32(b)
			high += low
		}
		low, high = low%adlerModulus, high%adlerModulus
	}
	return high<<16 | low
}
