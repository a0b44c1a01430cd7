package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"unsafe"

	"libstuwx/capi/internal/boundary"
	"libstuwx/capi/internal/tagged"
	"libstuwx/core/status"
)

var comments boundary.Registry[tagged.Comment]

func findCommentList(section C.st_cmscn_t) (*tagged.List, error) {
	comment := comments.Find(uintptr(section))
	if comment == nil {
		return nil, status.CMRange
	}
	return comment.List, nil
}

func useComment(section C.st_cmscn_t, action func(*tagged.Comment) error) C.int {
	return listFinder(findCommentList).use(section, func(*tagged.List) error {
		return action(comments.Find(uintptr(section)))
	})
}

func setUpComment(image []byte, section *C.st_cmscn_t) error {
	comment, err := tagged.ParseComment(image, cHeap{})
	if err != nil {
		return err
	}
	handle, err := comments.Add(comment)
	if err != nil {
		comment.Free()
	}
	*section = C.st_cmscn_t(handle)
	return err
}

//export go_st_obj_cm_setup
func go_st_obj_cm_setup(object C.uintptr_t, section *C.st_cmscn_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err != nil {
		return stStatus(err)
	}
	return stStatus(view.borrow(func() error {
		image, err := view.Comment()
		if err != nil {
			return err
		}
		return setUpComment(image, section)
	}))
}

//export go_st_cm_setup
func go_st_cm_setup(data unsafe.Pointer, size C.uint, section *C.st_cmscn_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	image, err := viewBytes(data, size)
	if err != nil {
		return stStatus(err)
	}
	return stStatus(setUpComment(image, section))
}

//export go_st_cm_cleanup
func go_st_cm_cleanup(section C.st_cmscn_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useComment(section, func(comment *tagged.Comment) error {
		comments.Remove(uintptr(section))
		comment.Free()
		return nil
	})
}

//export go_st_cm_start
func go_st_cm_start(section C.st_cmscn_t, first *C.st_cm_sscn_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findCommentList).start(section, first)
}

//export go_st_cm_next
func go_st_cm_next(section C.st_cmscn_t, subsection C.st_cm_sscn_t, next *C.st_cm_sscn_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findCommentList).next(section, subsection, next)
}

//export go_st_cm_find_sscn
func go_st_cm_find_sscn(section C.st_cmscn_t, tag C.uint, subsection *C.st_cm_sscn_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findCommentList).withTag(section, tag, subsection)
}

//export go_st_cm_tag
func go_st_cm_tag(section C.st_cmscn_t, subsection C.st_cm_sscn_t, tag *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findCommentList).tag(section, subsection, tag)
}

//export go_st_cm_data
func go_st_cm_data(section C.st_cmscn_t, subsection C.st_cm_sscn_t, length *C.uint, data *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findCommentList).data(section, subsection, length, data)
}

//export go_st_cm_add
func go_st_cm_add(section C.st_cmscn_t, tag, length C.uint, data unsafe.Pointer) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findCommentList).add(section, tag, length, data)
}

//export go_st_cm_append
func go_st_cm_append(section C.st_cmscn_t, subsection C.st_cm_sscn_t, length C.uint, data unsafe.Pointer) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findCommentList).extend(section, subsection, length, data)
}

//export go_st_cm_delete
func go_st_cm_delete(section C.st_cmscn_t, subsection C.st_cm_sscn_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findCommentList).remove(section, subsection)
}

//export go_st_cm_flags
func go_st_cm_flags(section C.st_cmscn_t, subsection C.st_cm_sscn_t, flags *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useComment(section, func(comment *tagged.Comment) error {
		entry, err := comment.Entry(tagged.ID(subsection))
		*flags = C.uint(comment.Flags(entry.Tag))
		return err
	})
}

//export go_st_cm_get_flags
func go_st_cm_get_flags(section C.st_cmscn_t, tag C.uint, flags *C.uint, isDefault *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useComment(section, func(comment *tagged.Comment) error {
		found := comment.Flags(uint32(tag))
		*flags, *isDefault = C.uint(found), stBool(found == tagged.DefaultFlags(uint32(tag)))
		return nil
	})
}

//export go_st_cm_set_flags
func go_st_cm_set_flags(section C.st_cmscn_t, tag, flags C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useComment(section, func(comment *tagged.Comment) error {
		return comment.SetFlags(uint32(tag), tagged.Flags(flags))
	})
}

//export go_st_cm_del_entry
func go_st_cm_del_entry(section C.st_cmscn_t, subsection C.st_cm_sscn_t, key unsafe.Pointer) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useComment(section, func(comment *tagged.Comment) error {
		entry, err := comment.Entry(tagged.ID(subsection))
		if err != nil {
			return err
		}
		return comment.DeleteRecord(entry.ID, recordKey(entry.Tag, key))
	})
}

// recordKey reads a key of the type that a tag's records have. For other tags it may point anywhere.
func recordKey(tag uint32, key unsafe.Pointer) []byte {
	switch tag {
	case tagged.TagDescriptors:
		return unsafe.Slice((*byte)(key), C.sizeof_uint)
	case tagged.TagIdent, tagged.TagToolVersions:
		text, _ := viewString((*C.char)(key))
		return []byte(text)
	}
	return nil
}

func printComment(section C.st_cmscn_t, format func(*tagged.Comment) ([]byte, error)) C.int {
	return listFinder(findCommentList).print(section, func(*tagged.List) ([]byte, error) {
		return format(comments.Find(uintptr(section)))
	})
}

//export go_st_cm_print
func go_st_cm_print(section C.st_cmscn_t, verbose C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return printComment(section, func(comment *tagged.Comment) (text []byte, _ error) {
		for _, entry := range comment.Entries() {
			text = comment.AppendSubsection(text, entry, verbose != C.False)
		}
		return text, nil
	})
}

//export go_st_cm_print_one
func go_st_cm_print_one(section C.st_cmscn_t, tag C.uint, verbose C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return printComment(section, func(comment *tagged.Comment) ([]byte, error) {
		entry, err := comment.Find(uint32(tag))
		return comment.AppendSubsection(nil, entry, verbose != C.False), err
	})
}

//export go_st_cm_layout
func go_st_cm_layout(section C.st_cmscn_t, data *C.uintptr_t, size *C.long) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useComment(section, func(comment *tagged.Comment) error {
		image, err := copyToCHeap(comment.AppendImage(nil))
		*data, *size = lendBytes(image), C.long(len(image))
		return err
	})
}
