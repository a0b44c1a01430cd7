package ia64

const (
	// maxDepth ends a walk through endless readable memory.
	maxDepth = 1 << 22
	// maxIdleSteps bounds a run of steps that take nothing from a stack. Each needs a register of
	// its own for the return address, and few registers survive a call.
	maxIdleSteps = 16
)

// position identifies a frame.
type position struct {
	ip, sp, bsp uint64
}

// progress tells a walk that loops from one that is deep. Stacks may be switched, so the direction
// of a step proves nothing.
type progress struct {
	depth, idleSteps uint32
	landmark         position // moved at each power of two, as in Brent's search for cycles
}

// advance records a step, or reports false and records nothing if the walk would never end.
func (p *progress) advance(from, to position, readAStack bool) bool {
	idleSteps := p.idleSteps + 1
	if readAStack {
		idleSteps = 0
	}
	if to == from || to == p.landmark || idleSteps > maxIdleSteps || p.depth >= maxDepth {
		return false
	}
	if p.depth&(p.depth-1) == 0 {
		p.landmark = from
	}
	p.depth, p.idleSteps = p.depth+1, idleSteps
	return true
}
