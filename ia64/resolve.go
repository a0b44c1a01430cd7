package ia64

import (
	"libstuwx/ia64/internal/memo"
	"libstuwx/ia64/internal/reg"
	"libstuwx/ia64/internal/rules"
	"libstuwx/ia64/internal/table"
)

// Frame places the current frame in its code.
type Frame struct {
	IP            uint64 // as Lookup left it
	FunctionStart uint64 // 0 if unknown
	IsCaller      bool   // a step led here, so IP is a return address
	Narrow        bool   // only the low 32 bits of addresses count
}

// Frame resolves the current frame, if that has not been done, and says where it is.
func (u *Unwinder) Frame() (Frame, error) {
	if err := u.resolve(); err != nil {
		return Frame{}, err
	}
	return Frame{u.source.IP, u.source.FunctionStart, u.progress.depth > 0, u.source.Narrow}, nil
}

// resolve finds the rules of the current frame. A failure or an ABI frame is looked up each time.
func (u *Unwinder) resolve() error {
	if !u.has(frameSlots) {
		return ErrNoContext
	}
	if u.resolved {
		return nil
	}
	source := &u.source
	source.reset(u.word(IP))
	err := u.Target.Lookup(source)
	if source.Kind != UnwindTable {
		memo.Memo(u.Cache).Disown(source.IP)
	}
	if err != nil {
		return err
	}
	if source.HasGP {
		u.hold(reg.Slot(GP), Value{First: source.GP})
		u.ownGP = true
	}
	if source.Kind != UnwindTable {
		err = u.rulesWithoutTable()
	} else if start, remembered := memo.Memo(u.Cache).Rules(source.module(), source.IP, &source.rules); remembered {
		source.FunctionStart = start
		u.Target.Release()
	} else {
		err = u.decodeFromTable(source.module())
	}
	if err != nil {
		return err
	}
	if source.ABICode = source.rules.ABICode; source.rules.Outcome == rules.ABIFrame {
		return ABIFrame
	}
	u.resolved = true
	return nil
}

// reset clears every field but the bulk of the rules.
func (s *Source) reset(ip uint64) {
	s.IP, s.Kind, s.Narrow, s.HasGP, s.GP, s.ABICode = ip, 0, false, false, 0, 0
	s.TextBase, s.TableStart, s.TableEnd, s.Info, s.FunctionStart = 0, 0, 0, 0, 0
	s.rules.Saved = 0
}

// beginDescription starts from the rules of a leaf, unless a description has begun.
func (s *Source) beginDescription() {
	if s.rules.Saved == 0 {
		s.rules.Leaf(rules.Described)
	}
}

// module identifies the table. Each field is mixed by a bijection, so sources that differ in one
// field never collide.
func (s *Source) module() uint64 {
	mix := func(word, odd uint64) uint64 { return word*odd ^ word*odd>>32 }
	hash := mix(s.TextBase, 0x9e3779b97f4a7c15) + mix(s.TableStart, 0xc2b2ae3d27d4eb4f) +
		mix(s.TableEnd, 0x165667b19e3779f9) + mix(s.GP, 0xd6e8feb86659fd93)
	if s.Narrow {
		return ^hash
	}
	return hash
}

func (u *Unwinder) rulesWithoutTable() error {
	u.Target.Release()
	switch source := &u.source; source.Kind {
	case Description:
		source.beginDescription()
		return nil
	case InfoBlock:
		return u.decodeLoneBlock()
	case ABIContext:
		source.rules.Outcome, source.rules.ABICode = rules.ABIFrame, source.ABICode
		return nil
	}
	return ErrCannotUnwind
}

func (u *Unwinder) reader() table.Reader {
	return table.Reader{Memory: u.Target, BigEndian: u.BigEndian, Narrow: u.source.Narrow}
}

// decodeLoneBlock remembers nothing: such a block describes generated code, which is rewritten in
// place with nothing in the answer to show it.
func (u *Unwinder) decodeLoneBlock() error {
	var block table.Block
	reader := u.reader()
	if err := block.Open(reader, u.source.Info); err != nil {
		return err
	}
	_, err := u.interpret(&block, reader.Address(u.source.FunctionStart), reader.Address(u.source.IP))
	return err
}

func (u *Unwinder) decodeFromTable(module uint64) (err error) {
	var block table.Block
	source, cache, reader := &u.source, memo.Memo(u.Cache), u.reader()
	ip := reader.Address(source.IP)
	entry, remembered := cache.Function(module, ip, reader.Memory, &block)
	found, loaded := remembered, block.Loaded()
	if !remembered {
		entry, found, err = reader.Search(source.TextBase, source.TableStart, source.TableEnd, ip)
	}
	u.Target.Release()
	if err == nil && found && !remembered {
		err = block.Open(reader, entry.Info)
	}
	if err != nil {
		return err
	}
	source.FunctionStart = entry.Start
	conditional := false
	if !found {
		source.rules.Leaf(rules.Undescribed)
	} else if conditional, err = u.interpret(&block, entry.Start, ip); err != nil {
		return err
	}
	if block.Loaded() > loaded {
		cache.KeepFunction(module, entry, &block)
	}
	if !conditional {
		cache.KeepRules(module, source.IP, entry.Start, &source.rules)
	}
	return nil
}

// interpret asks the target for the predicates only if the rules turn out to depend on them.
func (u *Unwinder) interpret(block *table.Block, start, ip uint64) (conditional bool, err error) {
	slot := slotNumber(start, ip)
	if conditional, err = u.source.rules.At(block, slot, 0); err != nil || !conditional {
		return false, err
	}
	predicates, err := u.register(Preds)
	if err != nil {
		return true, err
	}
	return u.source.rules.At(block, slot, frameMarker(u.word(CFM)).renamed(predicates.First))
}
