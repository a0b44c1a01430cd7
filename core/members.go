package core

import (
	"path/filepath"
	"sync"

	"libstuwx/core/internal/archive"
	"libstuwx/core/status"
)

// Members is a position among the members of an archive.
type Members struct {
	archive *Object
	mu      sync.Mutex
	reader  *archive.Reader
	broken  bool
}

// maxArchiveIndirection limits how many thin archives may lie between a member and its bytes.
const maxArchiveIndirection = 8

// Members returns a position before the first member.
func (o *Object) Members() (*Members, error) {
	if !o.IsArchive() {
		return nil, status.NotArchive
	}
	return &Members{archive: o}, nil
}

// Next opens the next member, which the caller must close. After the last it fails with
// status.ArchiveEnd, or status.ArchiveEmpty if there were none. After any other failure, such as
// status.File for a member that is no object, the walk can go on.
func (m *Members) Next() (_ *Object, err error) {
	o := m.archive
	if !o.hold() {
		return nil, status.InvalidObj
	}
	defer o.leave(catchFaults(), &err)
	member, err := m.advance()
	if err != nil {
		return nil, err
	}
	return open(member.Name, o.options, func(opened *Object) error {
		o.users.Add(1)
		opened.archive, opened.store.Archive, opened.path = o, &o.store, o.path
		return opened.loadMember(member)
	})
}

func (m *Members) advance() (archive.Member, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.broken {
		return archive.Member{}, status.ArchiveEnd
	}
	// A changed file, or a fault in a truncated one, is told once and ends the walk.
	m.broken = true
	if err := m.archive.store.Unchanged(); err != nil {
		return archive.Member{}, err
	}
	if m.reader == nil {
		m.reader = archive.Open(m.archive.data)
	}
	member, err := m.reader.Next()
	m.broken = false
	return member, err
}

func (o *Object) loadMember(member archive.Member) (err error) {
	for depth := 0; member.Thin; depth++ {
		if depth == maxArchiveIndirection {
			return status.Errorf(status.ObjectInvalid, "member is past the limit of %d archives of indirection", maxArchiveIndirection)
		}
		path := member.Name
		if !filepath.IsAbs(path) {
			path = filepath.Dir(o.path) + "/" + path
		}
		if err := o.mapFile(path); err != nil {
			return err
		}
		if member.Origin == 0 {
			member = archive.Member{Data: o.data}
			break
		}
		if !archive.Is(o.data) {
			return status.Errorf(status.ObjectInvalid, "%s is no longer an archive", path)
		}
		if member, err = archive.Open(o.data).MemberAt(member.Origin); err != nil {
			return err
		}
		o.name = o.own(member.Name)
	}
	if o.data = member.Data; archive.Is(o.data) {
		return status.Errorf(status.File, "the member is itself an archive")
	}
	return nil
}
