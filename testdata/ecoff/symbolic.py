"""Writes the symbolic tables of Alpha eCOFF."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import IntEnum
from struct import pack

NIL = 0xFFFFF
St = IntEnum("St", {"GLOBAL": 1, "STATIC": 2, "PARAM": 3, "LOCAL": 4, "LABEL": 5, "PROC": 6, "BLOCK": 7, "END": 8,
                    "MEMBER": 9, "TYPEDEF": 10, "FILE": 11, "STATIC_PROC": 14})
Sc = IntEnum("Sc", {"TEXT": 1, "DATA": 2, "BSS": 3, "REGISTER": 4, "ABS": 5, "UNDEFINED": 6, "INFO": 11,
                    "COMMON": 17, "RCONST": 27})


def padded(data: bytes, multiple: int, filler: bytes = b"\0") -> bytes:
    return data + filler * (-len(data) % multiple)


def tagged(entries: Sequence[tuple[int, bytes | int]]) -> bytes:
    """Lays out a comment section, or one procedure's optimization entries."""
    headers = data = b""
    for tag, value in entries:
        if isinstance(value, int):
            headers += pack("<IIQ", tag, 0, value)
        else:
            headers += pack("<IIQ", tag, len(value), 16 * len(entries) + len(data))
            data += padded(value, 16)
    return headers + data


class Strings:
    def __init__(self) -> None:
        self.data = b"\0"

    def add(self, text: str) -> int:
        self.data += text.encode() + b"\0"
        return len(self.data) - len(text) - 1


@dataclass
class Symbol:
    name: str
    kind: int
    storage: int
    value: int
    index: int = NIL
    file: int = -1
    weak: bool = False

    def local(self, strings: Strings) -> bytes:
        name = strings.add(self.name) if self.name else -1
        return pack("<qiI", self.value, name, self.kind | self.storage << 6 | self.index << 12)

    def external(self, strings: Strings) -> bytes:
        return self.local(strings) + pack("<Ii", self.weak << 2, self.file)


@dataclass
class Procedure:
    address: int
    symbol: int
    first_line: int
    last_line: int
    line_offset: int = -1
    frame: int = 0
    optimization: int = -1

    def record(self) -> bytes:
        has_lines = 0 if self.line_offset >= 0 else -1
        return pack("<qqiiIiiIiiiiIHH", self.address, self.line_offset, self.symbol, has_lines, 0, 0,
                    self.optimization, 0, 0, self.frame, self.first_line, self.last_line, 0, 30, 26)


@dataclass
class File:
    """A source file. Without a name it is locally stripped."""

    name: str
    language: int
    relative_files: list[int] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    procedures: list[Procedure] = field(default_factory=list)
    aux: list[int] = field(default_factory=list)
    lines: bytes = b""
    optimization: bytes = b""

    def add_aux(self, *words: int) -> int:
        self.aux += words
        return len(self.aux) - len(words)

    def add(self, name: str, kind: int, storage: int, value: int, *type_words: int) -> int:
        self.symbols.append(Symbol(name, kind, storage, value, self.add_aux(*type_words) if type_words else NIL))
        return len(self.symbols) - 1

    def add_lines(self, packed: str) -> int:
        start = len(self.lines)
        self.lines += bytes.fromhex(packed)
        return start if packed else -1

    def add_optimization(self, *entries: tuple[int, bytes | int]) -> None:
        """Gives the latest procedure some entries, between a stamp and an end."""
        self.procedures[-1].optimization = len(self.optimization)
        self.optimization += tagged([(1, 1), *entries, (2, 0)])

    @contextmanager
    def scope(self, name: str, kind: int, storage: int, value: int = 0, end: int = 0) -> Iterator[int]:
        is_procedure = kind in (St.PROC, St.STATIC_PROC)
        opener = self.add(name, kind, storage, value, *((0, 6 << 2) if is_procedure else ()))
        yield opener
        self.symbols.append(Symbol(name, St.END, storage, end, opener))
        if is_procedure:
            self.aux[self.symbols[opener].index] = len(self.symbols)
        else:
            self.symbols[opener].index = len(self.symbols)


def write_tables(files: Sequence[File], externals: Sequence[Symbol], offset: int, stamp: int) -> bytes:
    """Returns the symbolic header and the tables, to be placed at offset."""
    lines = procedures = symbols = optimization = aux = local_strings = descriptors = relative = b""
    address = 0
    for file in files:
        strings = Strings()
        name = strings.add(file.name) if file.name else -1
        records = b"".join(symbol.local(strings) for symbol in file.symbols)
        address = file.procedures[0].address if file.procedures else address
        descriptors += pack(
            "<qqqq14iHHI", address, len(lines), len(file.lines), len(strings.data), name, len(local_strings),
            len(symbols) // 16, len(file.symbols), 0, 0, len(optimization), len(file.optimization),
            len(procedures) // 64, len(file.procedures), len(aux) // 4, len(file.aux),
            len(relative) // 4, len(file.relative_files), file.language, stamp, 0)
        lines += file.lines
        procedures += b"".join(procedure.record() for procedure in file.procedures)
        symbols += records
        optimization += file.optimization
        aux += b"".join(pack("<I", word & 0xFFFFFFFF) for word in file.aux)
        local_strings += strings.data
        relative += b"".join(pack("<i", number) for number in file.relative_files)
    strings = Strings()
    external_records = b"".join(symbol.external(strings) for symbol in externals)

    tables = [(lines, 1), (b"", 8), (procedures, 64), (symbols, 16), (optimization, 1), (aux, 4), (local_strings, 1),
              (strings.data, 1), (descriptors, 96), (relative, 4), (external_records, 24)]
    body, offsets = b"", []
    for table, _ in tables:
        offsets.append(offset + 144 + len(body) if table else 0)
        body += padded(table, 8)
    counts = [len(table) // size for table, size in tables]
    return pack("<HH11i12q", 0x1992, stamp, 0, *counts[1:], len(lines), *offsets) + body
