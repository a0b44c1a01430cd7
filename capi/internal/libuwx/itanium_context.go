package libuwx

// #include "env.h"
import "C"

import (
	"math"
	"unsafe"

	"libstuwx/capi/internal/boundary"
	"libstuwx/ia64"
)

// The conversion does not compile if a context outgrows its room in the environment.
const _ = uint(C.ENV_CONTEXT_WORDS*8 - unsafe.Sizeof(ia64.Context{}))

// itaniumContext returns the environment's context, first catching up with uwx_init_context.
func itaniumContext(env *C.struct_uwx_env) *ia64.Context {
	context := (*ia64.Context)(unsafe.Pointer(&env.context))
	if frame := &env.walk.frame; env.walk.is_new {
		context.Init(uint64(frame[ia64.IP]), uint64(frame[ia64.SP]), uint64(frame[ia64.BSP]), uint64(frame[ia64.CFM]))
		env.walk.is_new = false
	}
	return context
}

// copyRegisters brings C's copies up to date.
func copyRegisters(walk *C.struct_itanium_walk, context *ia64.Context) {
	ip, hasIP := context.Peek(ia64.IP)
	sp, hasSP := context.Peek(ia64.SP)
	bsp, hasBSP := context.Peek(ia64.BSP)
	cfm, hasCFM := context.Peek(ia64.CFM)
	walk.frame[ia64.IP], walk.frame[ia64.SP] = C.uint64_t(ip), C.uint64_t(sp)
	walk.frame[ia64.BSP], walk.frame[ia64.CFM] = C.uint64_t(bsp), C.uint64_t(cfm)
	walk.has_frame = C.bool(hasIP && hasSP && hasBSP && hasCFM)
	predicates, hasPredicates := context.Peek(ia64.Preds)
	walk.predicates, walk.has_predicates = C.uint64_t(predicates), C.bool(hasPredicates)
}

// attach makes u the environment's unwinder, for one call that ends with finish.
func attach(u *ia64.Unwinder, env *C.struct_uwx_env) *ia64.Unwinder {
	u.Context, u.Target, u.Cache = itaniumContext(env), callbackTarget{env}, ruleCache(env)
	u.BigEndian, u.SkipFloats = bool(env.big_endian), bool(env.skip_fr)
	return u
}

// finish makes room for the next call's rules, and returns the status of this one.
func finish(env *C.struct_uwx_env, err error) C.int {
	if !bool(env.walk.in_callback) && cacheAt(env.cache, env.cache_words).Crowded() {
		growRuleCache(env)
	}
	return unwindStatus(err)
}

// unwindStatus returns the status for an error of the unwinder or of a callbackTarget.
func unwindStatus(err error) C.int {
	if err == nil {
		return C.UWX_OK
	}
	return C.int(err.(ia64.Status)) //nolint:errorlint // never wrapped, and errors.As allocates
}

//export go_uwx_init_history
func go_uwx_init_history(env *C.struct_uwx_env) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_ERR_NOENV)
	itaniumContext(env).ResetLocations()
	return C.UWX_OK
}

//export go_uwx_step
func go_uwx_step(env *C.struct_uwx_env) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_ERR_CANTUNWIND)
	u := attach(new(ia64.Unwinder), env)
	err := u.Step()
	if err == nil {
		copyRegisters(&env.walk, u.Context)
		env.walk.lookup_due = true
		env.walk.serial++
	}
	return finish(env, err)
}

//export go_uwx_resolve
func go_uwx_resolve(env *C.struct_uwx_env, place *C.struct_frame_place) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_ERR_CANTUNWIND)
	frame, err := attach(new(ia64.Unwinder), env).Frame()
	place.ip, place.function_start = C.uint64_t(frame.IP), C.uint64_t(frame.FunctionStart)
	place.is_caller, place.address_mask = C.bool(frame.IsCaller), math.MaxUint64
	if frame.Narrow {
		place.address_mask = math.MaxUint32
	}
	return finish(env, err)
}

//export go_uwx_get_abi_context_code
func go_uwx_get_abi_context_code(env *C.struct_uwx_env) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_ERR_NOENV)
	return C.int(itaniumContext(env).ABICode())
}

//export go_uwx_get_reg
func go_uwx_get_reg(env *C.struct_uwx_env, regid C.int, valp *C.uint64_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_ERR_CANTUNWIND)
	value, err := attach(new(ia64.Unwinder), env).Get(ia64.Reg(regid))
	if err == nil {
		if *valp = C.uint64_t(value.First); ia64.Reg(regid).IsFloat() {
			unsafe.Slice(valp, 2)[1] = C.uint64_t(value.Second)
		}
	}
	return finish(env, err)
}

//export go_uwx_set_reg
func go_uwx_set_reg(env *C.struct_uwx_env, regid C.int, val C.uint64_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_ERR_NOENV)
	context := itaniumContext(env)
	err := context.Set(ia64.Reg(regid), uint64(val))
	copyRegisters(&env.walk, context)
	return unwindStatus(err)
}

//export go_uwx_set_fr
func go_uwx_set_fr(env *C.struct_uwx_env, regid C.int, first, second C.uint64_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_ERR_NOENV)
	err := itaniumContext(env).SetFloat(ia64.Reg(regid), ia64.Value{First: uint64(first), Second: uint64(second)})
	if err == nil {
		env.skip_fr = false
	}
	return unwindStatus(err)
}

//export go_uwx_get_nat
func go_uwx_get_nat(env *C.struct_uwx_env, regid C.int, natp *C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_ERR_CANTUNWIND)
	isNaT, err := attach(new(ia64.Unwinder), env).NaT(ia64.Reg(regid))
	if err == nil {
		if *natp = 0; isNaT {
			*natp = 1
		}
	}
	return finish(env, err)
}

//export go_uwx_get_spill_loc
func go_uwx_get_spill_loc(env *C.struct_uwx_env, regid C.int, dispp *C.uint64_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_ERR_CANTUNWIND)
	location, err := attach(new(ia64.Unwinder), env).Locate(ia64.Reg(regid))
	if err == nil {
		*dispp = C.uint64_t(location)
	}
	return finish(env, err)
}
