"""The calls that concern a process and not one object."""

import ctypes
import os

from . import raw
from ._arguments import Path, c_string, unsigned
from ._errors import check

_PATH_MAX = 4096


def set_debug_path(*directories: Path) -> None:
    """Names the directories to search first for the debug files of objects opened from now on."""
    encoded = [c_string(directory) for directory in directories]
    if any(b":" in directory for directory in encoded):
        raise ValueError("the name of a debug directory cannot hold a colon")
    check(raw.stx_set_debug_path(b":".join(encoded) or None))


def runtime_address(address: int, pid: int = 0) -> tuple[str, int]:
    """Returns the module and the link-time address for an address in the process pid, or in this one."""
    linked, path = raw.st_addr_t(), ctypes.create_string_buffer(_PATH_MAX)
    status = raw.stx_runtime_to_addr(unsigned(pid, 31), unsigned(address), linked, path, len(path))
    check(status, f"{address:#x} in process {pid or os.getpid()}")
    return os.fsdecode(path.value), linked.value
