"""What can be asked of an object, whether it is a file or a member of an archive."""

import ctypes
import os
from collections.abc import Iterable
from contextlib import AbstractContextManager

from . import raw
from ._arguments import Path, c_string, unsigned
from ._batch import locate
from ._errors import NotFoundError, failure
from ._handle import Handle
from ._records import Reader, elements, freeing
from ._results import DebugFile, Location, Procedure, SourceFile, Symbol


class Queries:
    def __init__(self, handle: Handle, position: int, name: str) -> None:
        self._handle, self._position, self._name = handle, position, name

    def __repr__(self) -> str:
        return f"<libst.{type(self).__name__} {self._name!r}{', closed' if self._handle.closed else ''}>"

    def _reading(self) -> AbstractContextManager[Reader]:
        return self._handle.reading(self._position, self._name)

    @property
    def name(self) -> str:
        """The path as it was given to libst.open, or the name of the member."""
        return self._name

    @property
    def path(self) -> str:
        """The absolute path of the file; for a member, that of its archive."""
        return self._handle.path

    @property
    def is_stripped(self) -> bool:
        with self._reading() as reader:
            return bool(reader.require(raw.st_is_obj_stripped))

    @property
    def build_id(self) -> bytes | None:
        with self._reading() as reader:
            try:
                start, length = reader.outputs(raw.stx_obj_build_id)
            except NotFoundError:
                return None
            return ctypes.string_at(start, length.value)

    @property
    def text(self) -> range:
        """The addresses of the text segment."""
        with self._reading() as reader:
            start = reader.require(raw.st_obj_text_start)
            return range(start, start + reader.require(raw.st_obj_text_size))

    def section(self, name: str) -> range:
        """Returns the addresses of a loaded section."""
        with self._reading() as reader:
            start, size = reader.outputs(raw.stx_section_range, c_string(name), about=name)
            return range(start.value, start.value + size.value)

    def lookup(self, address: int) -> Location:
        """Returns the functions and source positions at an address, or raises if nothing is known of it."""
        with self._reading() as reader:
            return reader.location(unsigned(address))

    def lookup_many(self, addresses: Iterable[int]) -> list[Location]:
        """Returns a Location for each address, far faster than lookup. A miss has a status and no frames."""
        # Before the archive is moved to this member: an iterator may itself ask another.
        listed = list(addresses)
        with self._reading() as reader:
            return locate(raw.stx_addrs_to_frames, reader.pointer, reader.name, listed)

    def procedure_at(self, address: int) -> Procedure:
        """Returns the physical function that holds an address."""
        with self._reading() as reader:
            return reader.procedure(reader.require(raw.st_addr_to_proc, unsigned(address), about=hex(address)))

    def symbol_at(self, address: int) -> Symbol:
        """Returns the symbol at or below an address in text, data or bss."""
        with self._reading() as reader:
            return reader.symbol(reader.require(raw.st_addr_to_sym, unsigned(address), about=hex(address)))

    def symbol(self, name: str) -> Symbol:
        """Returns the external symbol of that name, or else the first static function or variable."""
        with self._reading() as reader:
            sym = reader.number(raw.st_external_name_sym, c_string(name))
            if sym is None:
                sym = reader.static_symbol(name)
            if sym is None:
                raise failure(raw.ST_E_NAME_SYM, f"{name} in {reader.name}")
            return reader.symbol(sym)

    def line_addresses(self, file: Path, line: int) -> list[int]:
        """Returns the addresses at which the code of a line begins. file is a path or its last components."""
        with self._reading() as reader:
            addresses, count = reader.outputs(raw.stx_line_to_addrs, c_string(file), unsigned(line, 31),
                                              about=f"{os.fsdecode(file)}:{line}")
            with freeing(addresses):
                return list(addresses[:count.value])

    def offset_address(self, offset: int) -> int:
        """Returns the address at which the byte at an offset in the file is loaded."""
        with self._reading() as reader:
            return reader.require(raw.stx_offset_to_addr, unsigned(offset), about=f"offset {offset:#x}")

    def files(self) -> list[SourceFile]:
        """Returns the source files, headers included."""
        with self._reading() as reader:
            return list(map(reader.source_file, reader.walk(raw.st_obj_file_start, raw.st_obj_file_next)))

    def procedures(self) -> list[Procedure]:
        """Returns the physical functions in the order of their addresses."""
        with self._reading() as reader:
            procs = reader.walk(raw.st_proc_sorted_start, raw.st_proc_sorted_next)
            return [reader.procedure(proc) for proc in procs if not reader.is_part(proc)]

    def symbols(self) -> list[Symbol]:
        """Returns the local symbols and then the external ones."""
        with self._reading() as reader:
            return list(map(reader.symbol, reader.walk(raw.st_obj_sym_start, raw.st_obj_sym_next)))

    def debug_files(self) -> list[DebugFile]:
        """Returns the places where debugging information has been looked for."""
        with self._reading() as reader:
            files, count = reader.outputs(raw.stx_obj_debug_files)
            with freeing(files):
                return [DebugFile(os.fsdecode(file.path), file.role, file.outcome)
                        for file in elements(files, count.value)]

    def prepare(self) -> None:
        """Decodes everything now, on all cores, so that no later lookup is slow. Raises at damage."""
        with self._reading() as reader:
            reader.outputs(raw.stx_obj_prepare)
