"""Functions, source lines, inline chains and symbols of ELF and Alpha eCOFF files.

    with libst.open("a.out") as program:
        for frame in program.lookup(0x1139).frames:
            print(frame.function, frame.file, frame.line)

libst.raw is the C interface itself."""

from . import raw
from ._object import Member, Object, open
from ._errors import ClosedError, Error, FormatError, NotFoundError
from ._process import runtime_address, set_debug_path
from ._results import DebugFile, Frame, Location, Procedure, SourceFile, Symbol
from ._target import Module, Process, StackFrame, Thread, open_core, open_process

__version__: str = raw.stx_version().decode()

__all__ = [
    "ClosedError", "DebugFile", "Error", "FormatError", "Frame", "Location", "Member", "Module", "NotFoundError",
    "Object", "Procedure", "Process", "SourceFile", "StackFrame", "Symbol", "Thread", "open", "open_core",
    "open_process", "raw", "runtime_address", "set_debug_path",
]
