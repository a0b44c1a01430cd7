package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"strings"

	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
	"libstuwx/core/status"
)

//export go_st_obj_open
func go_st_obj_open(object *C.uintptr_t, path *C.char, flags C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	handle, err := openPath(path, flags, core.Open)
	*object = C.uintptr_t(handle)
	return stStatus(err)
}

func openPath(cPath *C.char, flags C.uint, openFile func(string, core.Options) (*core.Object, error)) (uintptr, error) {
	path, err := viewString(cPath)
	if err != nil {
		return 0, err
	}
	object, err := openFile(strings.Clone(path), boundary.OpenOptions(flags&C.ST_FORCE != 0))
	if err != nil {
		return 0, err
	}
	open := &openObject{}
	if open.whole, err = newView(object, open); err != nil {
		return 0, err
	}
	open.current.Store(open.whole)
	open.nameFlags.Store(uint32(core.ShowDemangled))
	if flags&C.ST_MANGLE_NAMES != 0 {
		open.nameFlags.Store(uint32(core.ShowMangled))
	}
	handle, err := openObjects.Add(open)
	if err != nil {
		open.close()
		return 0, err
	}
	open.beginOffers(handle)
	return handle, nil
}

//export go_st_obj_close
func go_st_obj_close(object C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	open, err := withdrawUnlisted(uintptr(object))
	if err == nil {
		open.close()
	}
	return stStatus(err)
}

func (o *openObject) close() {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.closed = true
	o.leaveMember()
	o.whole.close()
}

func (o *openObject) leaveMember() {
	o.withdrawOffer()
	if view := o.current.Swap(o.whole); view != o.whole {
		view.close()
	}
}

//export go_st_ar_member_next
func go_st_ar_member_next(object C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err == nil {
		err = view.owner.nextMember()
	}
	return stStatus(err)
}

func (o *openObject) nextMember() (err error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.closed {
		return status.InvalidObj
	}
	if o.members == nil {
		if o.members, err = o.whole.Members(); err != nil {
			return err
		}
	}
	o.leaveMember()
	member, err := o.members.Next()
	if err != nil {
		return err
	}
	view, err := newView(member, o)
	if err == nil {
		o.current.Store(view)
		o.offer()
	}
	return err
}

//export go_st_is_obj_archive
func go_st_is_obj_archive(object C.uintptr_t, isArchive *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	*isArchive = stBool(err == nil && view.owner.whole.IsArchive())
	return stStatus(err)
}

//export go_st_object_type
func go_st_object_type(path *C.char, objectType *C.st_object_type_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	kind, err := classify(path)
	*objectType = C.st_object_type_t(kind)
	if err == nil && kind == core.KindUnknown {
		err = status.ObjectType
	}
	return stStatus(err)
}

//export go_st_file_is_archive
func go_st_file_is_archive(path *C.char, isArchive *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	kind, err := classify(path)
	*isArchive = stBool(kind == core.KindArchive)
	return stStatus(err)
}

// classify fails only if the file cannot be reached. A foreign or damaged one is of unknown kind.
func classify(cPath *C.char) (core.Kind, error) {
	path, err := viewString(cPath)
	if err != nil {
		return core.KindUnknown, err
	}
	kind, err := core.Classify(path)
	if code := status.Of(err); code < 0 && code != status.FileNameLength {
		return core.KindUnknown, nil
	}
	return kind, err
}
