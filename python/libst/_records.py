"""Makes results of libst's handles."""

import contextlib
import ctypes
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from . import raw
from ._errors import ABSENT, check
from ._results import Frame, Location, Procedure, SourceFile, Symbol

if TYPE_CHECKING:
    Call = ctypes._NamedFuncPointer


@contextlib.contextmanager
def freeing(result: Any) -> Iterator[None]:
    try:
        yield
    finally:
        raw.stx_free(result)


def elements(array: Any, count: int) -> list[Any]:
    """Steps through structs that begin with their size, as STX_AT does."""
    return [array._type_.from_address(ctypes.addressof(array[0]) + i * array[0].size) for i in range(count)]


class Reader:
    """Asks an open object. Each call takes the object, then its arguments, then its outputs."""

    def __init__(self, pointer: ctypes.c_void_p, name: str) -> None:
        self.pointer = pointer
        self.name = name
        self._statics: dict[str | None, int] | None = None

    def outputs(self, call: "Call", *arguments: Any, about: str | None = None) -> list[Any]:
        """Returns the outputs as ctypes values. Raises at any failure."""
        outputs = _outputs_of(call, len(arguments))
        check(call(self.pointer, *arguments, *outputs), f"{about} in {self.name}" if about else self.name)
        return outputs

    def require(self, call: "Call", *arguments: Any, about: str | None = None) -> int:
        return int(self.outputs(call, *arguments, about=about)[0].value)

    def require_text(self, call: "Call") -> str:
        return os.fsdecode(self.outputs(call)[0].value)

    def _optional(self, call: "Call", arguments: tuple[Any, ...]) -> Any:
        """Returns the first output, or None for what the object does not have. Raises at damage."""
        if None in arguments:
            return None
        outputs = _outputs_of(call, len(arguments))
        status = call(self.pointer, *arguments, *outputs)
        if status in ABSENT:
            return None
        check(status, self.name)
        return outputs[0]

    def number(self, call: "Call", *arguments: Any) -> int | None:
        output = self._optional(call, arguments)
        return None if output is None else int(output.value)

    def text(self, call: "Call", *arguments: Any) -> str | None:
        output = self._optional(call, arguments)
        if not output:
            return None
        text = os.fsdecode(output.value)
        if call is raw.st_sym_name or call is raw.st_proc_name:
            raw.st_free_name(self.pointer, output)
        return text

    def walk(self, start: "Call", step: "Call") -> Iterator[int]:
        handle = self.number(start)
        while handle is not None:
            yield handle
            handle = self.number(step, handle)

    def location(self, address: int) -> Location:
        answer, = self.outputs(raw.stx_addr_to_frames, address, about=hex(address))
        with freeing(answer):
            frames = [Frame(_decoded(frame.function), _decoded(frame.raw_name), _decoded(frame.file),
                            frame.line, frame.column, frame.discriminator)
                      for frame in elements(answer[0].frames, answer[0].frame_count)]
            return Location(address, tuple(frames), answer[0].reason)

    def source_file(self, file: int) -> SourceFile:
        language = ctypes.create_string_buffer(64)
        check(raw.st_lang_str(self.pointer, file, language, len(language)), self.name)
        return SourceFile(self.text(raw.st_file_name, file), language.value.decode())

    def procedure(self, proc: int) -> Procedure:
        address = self.require(raw.st_proc_addr, proc)
        return Procedure(
            self.text(raw.st_proc_name, proc), None if address == raw.addressNil else address,
            self.number(raw.st_sym_size, self.number(raw.st_proc_sym, proc)),
            self.text(raw.st_file_name, self.number(raw.st_proc_to_file, proc)),
            self.number(raw.st_proc_start_line, proc), self.number(raw.st_proc_end_line, proc))

    def is_part(self, proc: int) -> bool:
        """Tells a further range of a function, such as f.cold, from an entry that answers for its own address."""
        if not self.require(raw.st_is_alternate_entry, proc):
            return False
        address = self.require(raw.st_proc_addr, proc)
        return self.number(raw.st_proc_addr, self.number(raw.st_addr_to_proc, address)) not in (address, None)

    def symbol(self, sym: int) -> Symbol:
        return Symbol(
            self.text(raw.st_sym_name, sym) or "", self.require(raw.st_sym_value, sym),
            self.number(raw.st_sym_size, sym), self.require(raw.st_sym_type, sym), self.require(raw.st_sym_class, sym),
            bool(self.require(raw.st_is_sym_global, sym)), bool(self.require(raw.st_is_sym_weak, sym)))

    def static_symbol(self, name: str) -> int | None:
        """Returns the first local function or variable of that name. libst indexes only the external ones."""
        if self._statics is None:
            statics = [sym for sym in self.walk(raw.st_obj_lsym_start, raw.st_obj_lsym_next)
                       if self.require(raw.st_sym_type, sym) in (raw.stStatic, raw.stStaticProc)]
            self._statics = {self.text(raw.st_sym_name, sym): sym for sym in reversed(statics)}
        return self._statics.get(name)


def _decoded(text: bytes | None) -> str | None:
    return None if text is None else os.fsdecode(text)


def _outputs_of(call: Any, arguments: int) -> list[Any]:
    return [pointer._type_() for pointer in call.argtypes[1 + arguments:]]
