"""Owns an st_obj_t, and keeps it still while its borrowed results are copied."""

import contextlib
import ctypes
import errno
import os
import threading
import weakref
from collections.abc import Iterator

from . import raw
from ._errors import ClosedError, check, failure
from ._records import Reader

NO_MEMBER = -1
_ARCHIVE_ENDS = (raw.ST_E_ARCHIVE_END, raw.ST_E_ARCHIVE_EMPTY)


class Handle:
    """In C an archive's handle is also its current member. Here each use says which member it means."""

    def __init__(self, path: bytes, flags: int, debuginfod: bool) -> None:
        self._flags = flags
        self._open_call = raw.stx_obj_open_debuginfod if debuginfod else raw.st_obj_open
        self._lock = threading.RLock()
        self._open(path)
        self.name = os.fsdecode(path)
        self.path = self._reader.require_text(raw.st_obj_path)
        self.is_archive = bool(self._reader.require(raw.st_is_obj_archive))
        _handles.add(self)

    def _open(self, path: bytes) -> None:
        pointer = ctypes.c_void_p()
        check(self._open_call(pointer, path, self._flags), os.fsdecode(path))
        self._release = weakref.finalize(self, raw.st_obj_close, pointer)
        # At exit a daemon thread may still be reading.
        self._release.atexit = False
        self._reader = Reader(pointer, os.fsdecode(path))
        self._position, self._status = NO_MEMBER, 0

    @property
    def closed(self) -> bool:
        return not self._release.alive

    def close(self) -> None:
        with self._lock:
            self._release()

    def _check_open(self) -> None:
        if self.closed:
            raise ClosedError(raw.ST_E_INVALID_OBJ, self.name)

    def _seek(self, position: int) -> int:
        """Returns the status of opening that member. Only a new handle can go back."""
        self._check_open()
        if position < self._position:
            release = self._release
            self._open(os.fsencode(self.path))
            release()
        while self._position < position and self._status not in _ARCHIVE_ENDS:
            self._status = raw.st_ar_member_next(self._reader.pointer)
            self._position += 1
            self._reader = Reader(self._reader.pointer, self.name)
        return self._status

    def member_name(self, position: int) -> str | None:
        """Returns None past the last member, and raises for one that cannot be opened."""
        with self._lock:
            status = self._seek(position)
            if status in _ARCHIVE_ENDS:
                return None
            check(status, f"{self.name}, member {position + 1}" if self.is_archive else self.name)
            return self._reader.require_text(raw.st_obj_name)

    @contextlib.contextmanager
    def reading(self, position: int, name: str) -> Iterator[Reader]:
        with self._lock:
            self._check_open()
            if position == NO_MEMBER and self.is_archive:
                raise failure(raw.ST_E_ARCHIVE_OP, self.name)
            if position != NO_MEMBER and self.member_name(position) != name:
                raise failure(errno.ESTALE, self.name)
            self._reader.name = f"{self.name}({name})" if self.is_archive else name
            yield self._reader

    def forget_other_threads(self) -> None:
        self._lock = threading.RLock()


_handles: weakref.WeakSet[Handle] = weakref.WeakSet()


def _after_fork() -> None:
    for handle in _handles:
        handle.forget_other_threads()


os.register_at_fork(after_in_child=_after_fork)
