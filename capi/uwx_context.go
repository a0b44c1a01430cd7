package main

// #include "uwx_itanium.h"
import "C"

import (
	"math"
	"unsafe"

	"libstuwx/ia64"
)

// The conversion does not compile if a context outgrows its room in the environment.
const _ = uint(C.ENV_CONTEXT_WORDS*8 - unsafe.Sizeof(ia64.Context{}))

func itaniumContext(env *C.struct_uwx_env) *ia64.Context {
	return (*ia64.Context)(unsafe.Pointer(&env.context))
}

// unwind runs a job on the environment's context, and then makes room for the next one.
func unwind(env *C.struct_uwx_env, job func(ia64.Unwinder) error) C.int {
	cache := ruleCache(env)
	err := job(ia64.Unwinder{
		Context: itaniumContext(env), Target: callbackTarget{env}, Cache: cache,
		BigEndian: bool(env.big_endian), SkipFloats: bool(env.skip_fr),
	})
	if !bool(env.in_callback) && cache.Crowded() {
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

// beginWalk drops what may have changed since the last walk. In local mode that includes the
// unwind data, which costs no callback to read again.
func beginWalk(env *C.struct_uwx_env) {
	env.frame_serial++
	env.readable_page = 0
	env.target_changed = env.target_changed || !env.remote
}

//export go_uwx_init_context
func go_uwx_init_context(env *C.struct_uwx_env, ip, sp, bsp, cfm C.uint64_t) (result C.int) {
	defer contain(catchFaults(), &result, C.UWX_ERR_NOENV)
	itaniumContext(env).Init(uint64(ip), uint64(sp), uint64(bsp), uint64(cfm))
	env.native.active = 0
	beginWalk(env)
	return C.UWX_OK
}

//export go_uwx_init_history
func go_uwx_init_history(env *C.struct_uwx_env) (result C.int) {
	defer contain(catchFaults(), &result, C.UWX_ERR_NOENV)
	itaniumContext(env).ResetLocations()
	return C.UWX_OK
}

//export go_uwx_step
func go_uwx_step(env *C.struct_uwx_env) (result C.int) {
	defer contain(catchFaults(), &result, C.UWX_ERR_CANTUNWIND)
	if result = unwind(env, func(u ia64.Unwinder) error { return u.Step() }); result == C.UWX_OK {
		env.frame_serial++
	}
	return result
}

//export go_uwx_resolve
func go_uwx_resolve(env *C.struct_uwx_env, place *C.struct_frame_place) (result C.int) {
	defer contain(catchFaults(), &result, C.UWX_ERR_CANTUNWIND)
	return unwind(env, func(u ia64.Unwinder) error {
		frame, err := u.Frame()
		place.ip, place.function_start = C.uint64_t(frame.IP), C.uint64_t(frame.FunctionStart)
		place.is_caller, place.address_mask = C.bool(frame.IsCaller), math.MaxUint64
		if frame.Narrow {
			place.address_mask = math.MaxUint32
		}
		return err
	})
}

//export go_uwx_get_abi_context_code
func go_uwx_get_abi_context_code(env *C.struct_uwx_env) (result C.int) {
	defer contain(catchFaults(), &result, C.UWX_ERR_NOENV)
	return C.int(itaniumContext(env).ABICode())
}

//export go_uwx_get_reg
func go_uwx_get_reg(env *C.struct_uwx_env, regid C.int, valp *C.uint64_t) (result C.int) {
	defer contain(catchFaults(), &result, C.UWX_ERR_CANTUNWIND)
	return unwind(env, func(u ia64.Unwinder) error {
		value, err := u.Get(ia64.Reg(regid))
		if err != nil {
			return err
		}
		if *valp = C.uint64_t(value.First); ia64.Reg(regid).IsFloat() {
			unsafe.Slice(valp, 2)[1] = C.uint64_t(value.Second)
		}
		return nil
	})
}

//export go_uwx_set_reg
func go_uwx_set_reg(env *C.struct_uwx_env, regid C.int, val C.uint64_t) (result C.int) {
	defer contain(catchFaults(), &result, C.UWX_ERR_NOENV)
	if regid == C.UWX_REG_IP {
		beginWalk(env)
	}
	return unwindStatus(itaniumContext(env).Set(ia64.Reg(regid), uint64(val)))
}

//export go_uwx_set_fr
func go_uwx_set_fr(env *C.struct_uwx_env, regid C.int, first, second C.uint64_t) (result C.int) {
	defer contain(catchFaults(), &result, C.UWX_ERR_NOENV)
	err := itaniumContext(env).SetFloat(ia64.Reg(regid), ia64.Value{First: uint64(first), Second: uint64(second)})
	if err == nil {
		env.skip_fr = false
	}
	return unwindStatus(err)
}

//export go_uwx_get_nat
func go_uwx_get_nat(env *C.struct_uwx_env, regid C.int, natp *C.int) (result C.int) {
	defer contain(catchFaults(), &result, C.UWX_ERR_CANTUNWIND)
	return unwind(env, func(u ia64.Unwinder) error {
		isNaT, err := u.NaT(ia64.Reg(regid))
		if err != nil {
			return err
		}
		if *natp = 0; isNaT {
			*natp = 1
		}
		return nil
	})
}

//export go_uwx_get_spill_loc
func go_uwx_get_spill_loc(env *C.struct_uwx_env, regid C.int, dispp *C.uint64_t) (result C.int) {
	defer contain(catchFaults(), &result, C.UWX_ERR_CANTUNWIND)
	return unwind(env, func(u ia64.Unwinder) error {
		location, err := u.Locate(ia64.Reg(regid))
		if err == nil {
			*dispp = C.uint64_t(location)
		}
		return err
	})
}
