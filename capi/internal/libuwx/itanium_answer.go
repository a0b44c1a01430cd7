package libuwx

// #include "env.h"
import "C"

import (
	"unsafe"

	"libstuwx/ia64"
)

type keyValue struct{ key, value uint64 }

// answerPairs returns the pairs of the lookup callback's result, without the end.
func (t callbackTarget) answerPairs() ([]keyValue, error) {
	if t.env.walk.answer == nil {
		return nil, nil
	}
	pairs := (*[C.MAX_VECTOR_PAIRS]keyValue)(unsafe.Pointer(t.env.walk.answer))
	for i := range pairs {
		if pairs[i].key == C.UWX_KEY_END {
			return pairs[:i], nil
		}
	}
	return nil, errBadKey
}

func isNarrow(flags uint64) bool { return flags>>63 == 1 }

func (t callbackTarget) readRemap(source *ia64.Source) error {
	pairs, err := t.answerPairs()
	for _, pair := range pairs {
		if pair.key == C.UWX_KEY_NEWIP {
			source.IP = pair.value
		}
	}
	return err
}

// readTable is on the path of every step, so it reads the vector in one pass.
func (t callbackTarget) readTable(source *ia64.Source) error {
	const required = 1<<C.UWX_KEY_TBASE | 1<<C.UWX_KEY_USTART | 1<<C.UWX_KEY_UEND
	const allowed = required | 1<<C.UWX_KEY_UFLAGS | 1<<C.UWX_KEY_GP
	pairs := (*[C.MAX_VECTOR_PAIRS]keyValue)(unsafe.Pointer(t.env.walk.answer))
	if pairs == nil {
		return errBadKey
	}
	var values [8]uint64
	seen := 0
	for i := 0; pairs[i].key != C.UWX_KEY_END; i++ {
		key := pairs[i].key
		if key >= uint64(len(values)) || i == len(pairs)-1 {
			return errBadKey
		}
		values[key] = pairs[i].value
		seen |= 1 << key
	}
	if seen&required != required || seen&^allowed != 0 {
		return errBadKey
	}
	source.Kind, source.Narrow = ia64.UnwindTable, isNarrow(values[C.UWX_KEY_UFLAGS])
	source.TextBase, source.TableStart, source.TableEnd = values[C.UWX_KEY_TBASE], values[C.UWX_KEY_USTART], values[C.UWX_KEY_UEND]
	source.GP, source.HasGP = values[C.UWX_KEY_GP], seen&(1<<C.UWX_KEY_GP) != 0
	t.env.text_base, t.env.walk.base_serial = C.uint64_t(source.TextBase), t.env.walk.serial+1
	return nil
}

func (t callbackTarget) readInfoBlock(source *ia64.Source) error {
	source.Kind = ia64.InfoBlock
	pairs, err := t.answerPairs()
	for i := 0; i < len(pairs) && err == nil; i++ {
		switch pair := pairs[i]; pair.key {
		case C.UWX_KEY_UINFO:
			source.Info = pair.value
		case C.UWX_KEY_UFLAGS:
			source.Narrow = isNarrow(pair.value)
		default:
			_, err = t.readFunctionKey(source, pair)
		}
	}
	return err
}

func (t callbackTarget) readDescription(source *ia64.Source) error {
	pairs, err := t.answerPairs()
	for i := 0; i < len(pairs) && err == nil; i++ {
		var isValid bool
		if isValid, err = t.readFunctionKey(source, pairs[i]); !isValid && !readFrameKey(source, pairs[i]) {
			err = ia64.ErrCannotUnwind
		}
	}
	if source.Kind != ia64.ABIContext {
		source.Kind = ia64.Description
	}
	return err
}

// readFrameKey takes a pair that describes a frame, and reports whether it is a valid one. An ABI
// context and rules exclude each other.
func readFrameKey(source *ia64.Source, pair keyValue) bool {
	const spillCode, registerShift, keyLimit = 2, 4, 1 << 16
	kindSoFar := source.Kind
	source.Kind = ia64.Description
	var isValid bool
	switch {
	case pair.key == C.UWX_KEY_CONTEXT:
		source.Kind, source.ABICode, isValid = ia64.ABIContext, int32(pair.value), true
	case pair.key == C.UWX_KEY_FSIZE:
		isValid = pair.value%8 == 0 && source.Describe(ia64.PSP, ia64.SPPlus|ia64.Location(pair.value))
	case pair.key%(1<<registerShift) == spillCode && pair.key < keyLimit:
		isValid = source.Describe(ia64.Reg(pair.key>>registerShift), ia64.Location(pair.value))
	}
	return isValid && (kindSoFar == 0 || kindSoFar == source.Kind)
}

// readFunctionKey takes a pair that UINFO and FDESC answers share, and reports whether it is one.
func (t callbackTarget) readFunctionKey(source *ia64.Source, pair keyValue) (bool, error) {
	names, status := &t.env.names.frame, C.int(C.UWX_OK)
	switch pair.key {
	case C.UWX_KEY_GP:
		source.GP, source.HasGP = pair.value, true
	case C.UWX_KEY_FUNCSTART:
		source.FunctionStart = pair.value
	case C.UWX_KEY_MODULE:
		status = C.frame_names_keep(t.env, &names.module, C.uint64_t(pair.value))
	case C.UWX_KEY_FUNC:
		status = C.frame_names_keep(t.env, &names.function, C.uint64_t(pair.value))
	default:
		return false, nil
	}
	return true, ia64.Status(status).Err()
}
