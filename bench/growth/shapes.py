"""Writes ELF files whose DWARF has some shape at any size. Compilers would take minutes over them."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

TEXT = 0x10000
FUNCTION = 16
Section = tuple[str, bytes]


@dataclass
class Questions:
    addresses: Sequence[int]
    # A line that a symbolizer must print, if it is to be measured.
    expected: str


def write_elf(path: Path, functions: int, sections: list[Section]) -> None:
    """Writes a program with that many functions, each with a symbol, or without any a .dwo file."""
    if functions:
        names, symbols = bytearray(1), bytearray(24)
        for i in range(functions):
            symbols += struct.pack("<IBBHQQ", len(names), 0x12, 0, 1, address(i), FUNCTION)
            names += b"f%d\0" % i
        sections = [(".text", bytes(functions * FUNCTION)), (".strtab", bytes(names)), (".symtab", bytes(symbols)),
                    *sections]
    titles = b"\0.shstrtab\0" + b"".join(name.encode() + b"\0" for name in dict(sections))
    sections = [*sections, (".shstrtab", titles)]
    # The type, flags, address, link, info and size of an entry.
    special = {".text": (1, 6, TEXT, 0, 0, 0), ".symtab": (2, 0, 0, 2, 1, 24),
               ".strtab": (3, 0, 0, 0, 0, 0), ".shstrtab": (3, 0, 0, 0, 0, 0)}
    body, headers = bytearray(0x1000), bytearray(64)
    for name, contents in sections:
        kind, flags, start, link, info, entry = special.get(name, (1, 0, 0, 0, 0, 0))
        headers += struct.pack("<IIQQQQIIQQ", titles.index(name.encode() + b"\0"), kind, flags, start, len(body),
                               len(contents), link, info, 1, entry)
        body += contents + bytes(-len(contents) % 8)
    segments, size = min(functions, 1), functions * FUNCTION
    struct.pack_into("<16sHHIQQQIHHHHHH", body, 0, b"\x7fELF\2\1\1", 1 + segments, 62, 1, 0, 64 * segments, len(body),
                     0, 64, 56, segments, 64, len(sections) + 1, len(sections))
    struct.pack_into("<IIQQQQQQ", body, 64, 1, 5, 0x1000, TEXT, TEXT, size, size, 0x1000)
    path.write_bytes(body + headers)


def address(function: int) -> int:
    return TEXT + FUNCTION * function


def uleb(value: int) -> bytes:
    return bytes([value]) if value < 0x80 else bytes([value & 0x7f | 0x80]) + uleb(value >> 7)


def with_length(body: bytes) -> bytes:
    return struct.pack("<I", len(body)) + body


def extent(function: int, count: int = 1) -> bytes:
    return struct.pack("<QI", address(function), count * FUNCTION)


UNIT, BARE_UNIT, SCATTERED_UNIT, PROCEDURE, CALLER, CALL, SKELETON, SPLIT_UNIT, TYPE_UNIT, STRUCTURE = (
    bytes([code]) for code in range(1, 11))
NAME, EXTENT, LINES = b"\x03\x08", b"\x11\x01\x12\x06", b"\x10\x17"
ABBREVIATIONS = b"\0\0".join([
    UNIT + b"\x11\1" + NAME + EXTENT + LINES,
    BARE_UNIT + b"\x11\0" + NAME + EXTENT,
    SCATTERED_UNIT + b"\x11\1" + NAME + b"\x55\x17" + LINES,
    PROCEDURE + b"\x2e\0" + NAME + EXTENT,
    CALLER + b"\x2e\1" + NAME + EXTENT,
    CALL + b"\x1d\0" + NAME + EXTENT,
    SKELETON + b"\x4a\0\x76\x08" + EXTENT + LINES,
    SPLIT_UNIT + b"\x11\1" + NAME,
    TYPE_UNIT + b"\x41\1",
    STRUCTURE + b"\x13\0" + NAME,
    b"\0"])
AT_START = bytes(4)
END_SEQUENCE = b"\0\1\1"


def unit(entries: bytes) -> bytes:
    return with_length(b"\4\0" + AT_START + b"\x08" + entries)


def unit5(kind: int, identity: int, rest: bytes) -> bytes:
    return with_length(struct.pack("<HBBIQ", 5, kind, 8, 0, identity) + rest)


def procedure(function: int) -> bytes:
    return PROCEDURE + b"f%d\0" % function + extent(function)


def line_table(files: int, program: bytes) -> Section:
    header = bytes([1, 1, 1, 0, 1, 13, 0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1]) + b"/s\0\0"
    header += b"".join(b"u%d.c\0\1\0\0" % i for i in range(files)) + b"\0"
    return ".debug_line", with_length(b"\4\0" + with_length(header) + program)


def set_address(function: int) -> bytes:
    return b"\0\x09\2" + struct.pack("<Q", address(function))


ROW = bytes([1, 2, FUNCTION])


def shared_line_table(path: Path, count: int) -> Questions:
    """Units with one line table, as LLVM writes them through an assembler. Each is asked about."""
    units = (unit(UNIT + b"u%d.c\0" % i + extent(i) + AT_START + procedure(i) + b"\0") for i in range(count))
    rows = b"".join(b"\4" + uleb(i + 1) + ROW for i in range(count))
    write_elf(path, count, [(".debug_abbrev", ABBREVIATIONS), (".debug_info", b"".join(units)),
                            line_table(count, set_address(0) + rows + END_SEQUENCE)])
    return Questions(range(TEXT, address(count), FUNCTION), f"/s/u{count - 1}.c:1")


def overlapping_units(path: Path, count: int) -> Questions:
    """Units without lines, of which the first two overlap. Each is asked about."""
    units = (unit(BARE_UNIT + b"u\0" + extent(i, 1 if i else 2)) for i in range(count))
    write_elf(path, count, [(".debug_abbrev", ABBREVIATIONS), (".debug_info", b"".join(units))])
    return Questions(range(TEXT, address(count), FUNCTION), f"f{count - 1}")


def split_type_units(path: Path, count: int) -> Questions:
    """A .dwo file with a section for each type unit, as GCC writes it."""
    skeleton, split, split_type, type_offset = 4, 5, 6, 25
    dwo = path.with_suffix(".dwo")
    types = (unit5(split_type, i, struct.pack("<I", type_offset) + TYPE_UNIT + STRUCTURE + b"t%d\0\0" % i)
             for i in range(count))
    code = unit5(split, 1, SPLIT_UNIT + b"u\0" + CALLER + b"f0\0" + extent(0) + CALL + b"inlined\0" + extent(0)
                 + b"\0\0")
    write_elf(dwo, 0, [(".debug_abbrev.dwo", ABBREVIATIONS), *((".debug_info.dwo", u) for u in (*types, code))])
    write_elf(path, 1, [(".debug_abbrev", ABBREVIATIONS), line_table(1, set_address(0) + ROW + END_SEQUENCE),
                        (".debug_info", unit5(skeleton, 1, SKELETON + bytes(dwo) + b"\0" + extent(0) + AT_START))])
    return Questions([TEXT], "inlined")


def functions_of_one_unit(path: Path, count: int) -> Questions:
    """A range and a sequence for each function, as with -ffunction-sections. One is asked about."""
    entries = SCATTERED_UNIT + b"u\0" + AT_START + AT_START + b"".join(map(procedure, range(count))) + b"\0"
    ranges = b"".join(struct.pack("<QQ", address(i), address(i + 1) - 1) for i in range(count)) + bytes(16)
    four_rows = bytes([13, 17, 17, 17, 2, 3])
    rows = b"".join(set_address(i) + four_rows + END_SEQUENCE for i in range(count))
    write_elf(path, count, [(".debug_abbrev", ABBREVIATIONS), (".debug_info", unit(entries)),
                            (".debug_ranges", ranges), line_table(1, rows)])
    return Questions([address(count // 2)], "/s/u0.c:1")
