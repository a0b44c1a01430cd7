"""Turns statuses into exceptions."""

import ctypes
import os

from . import raw


class Error(Exception):
    """A failure with a negative status, one of the ST_E_ constants of libst.raw."""

    def __init__(self, status: int, subject: str | None = None) -> None:
        super().__init__(status, subject)
        self.status = status
        self.subject = subject

    def __str__(self) -> str:
        message = ctypes.create_string_buffer(256)
        raw.st_strerror(self.status, message, len(message))
        return (f"{self.subject}: " if self.subject else "") + os.fsdecode(message.value)


class NotFoundError(Error, LookupError):
    """The object has no such address, name, line or section."""


class FormatError(Error):
    """The file is not an object, is of too new a version, or is damaged."""


class ClosedError(Error, ValueError):
    """The object has been closed."""


ABSENT = frozenset({
    raw.ST_E_SYMBOL_TABLE, raw.ST_E_NONSHARED, raw.ST_E_FILE_STRIPPED, raw.ST_E_OBJ_LSTRIPPED,
    raw.ST_E_SYM_FILE_INDEX, raw.ST_E_SYM_FILE, raw.ST_E_FILE_RANGE, raw.ST_E_PROC_RANGE, raw.ST_E_SYM_RANGE,
    raw.ST_E_NO_PROCS, raw.ST_E_NO_PROC_SYM, raw.ST_E_SYM_TYPE, raw.ST_E_NAME_SYM, raw.ST_E_ADDR_OBJ,
    raw.ST_E_ADDR_PROC, raw.ST_E_SECTIONS_DIFFER, raw.ST_E_PROC_FILE, raw.ST_E_SECTION_NAME, raw.ST_E_NO_LINES,
    raw.ST_E_ADDR_LINE, raw.ST_E_LINE_ADDR, raw.ST_E_ALTERNATE, raw.ST_E_INVALID_ADDR, raw.ST_E_DATA_ADDR,
    raw.ST_E_TEXT_ADDR, raw.ST_E_INVALID_TAG,
})
_MALFORMED = frozenset({
    raw.ST_E_FILE, raw.ST_E_DECOMPRESS, raw.ST_E_SYM_MAGIC, raw.ST_E_DYN_INFO, raw.ST_E_LIB_NAMES,
    raw.ST_E_OBJECT_TYPE, raw.ST_E_SYM_VALUE, raw.ST_E_SYM_NAME, raw.ST_E_OBJECT_INVALID, raw.ST_E_MAJ_OBJ_VER,
    raw.ST_E_MIN_OBJ_VER, raw.ST_E_MAJ_SYM_VER, raw.ST_E_MIN_SYM_VER,
})


def failure(status: int, subject: str | None = None) -> Exception:
    if status > 0:
        error = OSError(status, os.strerror(status), subject)
        vars(error)["status"] = status
        return error
    kind = NotFoundError if status in ABSENT else FormatError if status in _MALFORMED else Error
    return kind(status, subject)


def check(status: int, subject: str | None = None) -> None:
    if status:
        raise failure(status, subject)
