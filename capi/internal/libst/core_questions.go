package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import "libstuwx/core"

// The shapes in which a libst call puts a question to package core. They and their callers write
// outputs whatever the outcome: after a failure the C half overwrites them.

// askObject asks about a whole object.
func askObject[T any](object C.uintptr_t, question func(*core.Object) (T, error)) (answer T, err error) {
	view, err := viewOf(object)
	if err != nil {
		return answer, err
	}
	return question(view.Object)
}

// askItem asks about the file, procedure or symbol behind a handle.
func askItem[I item, T any](object C.uintptr_t, handle C.ulong, question func(*core.Object, I) (T, error)) (answer T, err error) {
	view, err := viewOf(object)
	if err != nil {
		return answer, err
	}
	return question(view.Object, itemOf[I](view, handle))
}

// findItem writes the handle of the item that search returns.
func findItem[I item](object C.uintptr_t, found *C.ulong, search func(*objectView) (I, error)) C.int {
	view, err := viewOf(object)
	if err != nil {
		return stStatus(err)
	}
	id, err := search(view)
	*found = handleOf(view, id)
	return stStatus(err)
}

// followItem writes the handle of an item that another leads to.
func followItem[From, To item](object C.uintptr_t, handle C.ulong, found *C.ulong, question func(*core.Object, From) (To, error)) C.int {
	return findItem(object, found, func(view *objectView) (To, error) {
		return question(view.Object, itemOf[From](view, handle))
	})
}
