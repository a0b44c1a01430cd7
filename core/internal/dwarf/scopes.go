package dwarf

import (
	"libstuwx/core/internal/idle"
	"libstuwx/core/internal/model"
)

// ReadProcedures implements model.Unit.
func (u *unit) ReadProcedures(into *model.Scopes) (firstErr error) {
	o, err := u.withEntries()
	if err != nil {
		return err
	}
	var e entry
	w, open := o.walkFrom(o.rootOffset), make(enclosing, 0, 16)
	for ok := w.enterFirst(&e); ok; {
		a, offset := w.next()
		if a == nil {
			break
		}
		depth := w.depth
		open = open.at(w.shallowest)
		if a.role == roleInline {
			if scope := open.innermost(); scope != noScope {
				into.Scopes[scope].HasInlines = true
			}
			w.skip(a)
		} else if ok = w.enter(a, &e); ok {
			scope, err := o.addProcedure(&e, offset, into)
			open, firstErr = open.with(depth, scope), either(firstErr, err)
		}
	}
	// Where the walk broke off there may be calls, and looking for them will give the reason.
	for i := 0; w.err != nil && i < len(open); i++ {
		if scope := open[i].scope; scope != noScope {
			into.Scopes[scope].HasInlines = true
		}
	}
	return either(firstErr, w.err)
}

func (u *openUnit) addProcedure(e *entry, offset int, into *model.Scopes) (scope int32, err error) {
	// HP's summary has nameless procedures, to which the symbols add all that is missing.
	if u.actualLines != absent && !e.has(slotName) && !e.has(slotOrigin) && !e.has(slotSpecification) {
		return noScope, nil
	}
	scope, first := int32(len(into.Scopes)), len(into.Ranges)
	err = u.eachRange(e, func(start, end uint64) {
		if r, ok := u.data.live(start, end); ok {
			into.Ranges = idle.Append(into.Ranges, model.ScopeRange{Range: r, Scope: scope})
		}
	})
	if len(into.Ranges) == first {
		return noScope, err
	}
	// Compilers list the part with the entry point first, wherever the cold part ends up.
	entry := into.Ranges[first].Start
	if stated := e.get(slotEntryPC); stated.class == classConstant {
		entry += stated.number
	} else if stated.class != classAbsent {
		address, statedErr := u.address(stated)
		if err = either(err, statedErr); statedErr == nil {
			entry = address + u.data.Bias
		}
	}
	into.Scopes = idle.Append(into.Scopes, model.Scope{Ref: model.ScopeRef(offset), Entry: entry})
	return scope, err
}

// ReadInlines implements model.Unit.
func (u *unit) ReadInlines(procedure model.ScopeRef, into *model.Scopes) (firstErr error) {
	o, err := u.withEntries()
	if err != nil {
		return err
	}
	var e entry
	w, open := o.walkFrom(uint64(procedure)), make(enclosing, 0, 64)
	for ok := w.enterFirst(&e); ok; {
		a, offset := w.next()
		if a == nil {
			break
		}
		depth := w.depth
		open = open.at(w.shallowest)
		if ok = w.enter(a, &e); !ok || a.role == roleProcedure || open.innermost() == foreignScope {
			open = open.with(depth, foreignScope)
			continue
		}
		scope := int32(len(into.Scopes))
		into.Scopes = append(into.Scopes, model.Scope{
			Ref: o.namingEntry(&e, offset), Parent: open.innermost(),
			// An absent file is not 0, which is a real file from version 5 on.
			CallFile: e.position(slotCallFile, model.NoFile, &firstErr),
			CallLine: e.position(slotCallLine, 0, &firstErr), CallColumn: e.position(slotCallColumn, 0, &firstErr),
		})
		open = open.with(depth, scope)
		err := o.eachRange(&e, func(start, end uint64) {
			into.Ranges = append(into.Ranges, model.ScopeRange{Range: o.data.biased(start, end), Scope: scope})
		})
		firstErr = either(firstErr, err)
	}
	return either(firstErr, w.err)
}

// namingEntry skips the first step towards an inlined call's name, so that calls of one function
// have one ScopeRef.
func (u *openUnit) namingEntry(e *entry, offset int) model.ScopeRef {
	if origin := e.get(slotOrigin); origin.class == classUnitReference && !e.has(slotName) && !e.has(slotLinkageName) {
		return model.ScopeRef(u.offset + origin.number)
	}
	return model.ScopeRef(offset)
}
