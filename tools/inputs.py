"""Finds the real files that the peer tests and benchmarks read, and samples addresses in them.

    python3 tools/inputs.py FILE COUNT [SEED]

prints addresses in hexadecimal, one a line. FILE is a path, or one of the names in INSTALLED.
"""

import bisect
import itertools
import mmap
import random
import struct
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_LIBRARIES = Path("/usr/lib") / str(sysconfig.get_config_var("MULTIARCH"))

# The files, and the Debian packages that hold them or their debugging information.
INSTALLED = {
    "python": (Path("/usr/bin/python3.11d"), "python3.11-dbg"),
    "libstdc++": (_LIBRARIES / "debug/libstdc++.so.6", "libstdc++6-12-dbg"),
    "libc": (_LIBRARIES / "libc.so.6", "libc6-dbg"),
    "libjvm": (Path("/usr/lib/jvm/java-17-openjdk-amd64/lib/server/libjvm.so"), "openjdk-17-dbg"),
}

_SYMTAB, _NOTE, _DYNSYM = 2, 7, 11
_FUNC, _IFUNC = 2, 10


class _Section(NamedTuple):
    name: int
    kind: int
    flags: int
    address: int
    offset: int
    size: int


class _Elf:
    """The little of a linked ELF file that is needed here, read without the library under test."""

    def __init__(self, path: Path) -> None:
        with open(path, "rb") as file:
            self.data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        if self.data[:4] != b"\x7fELF":
            raise ValueError(f"{path} is not an ELF file")
        self.wide = self.data[4] == 2
        self.order = ">" if self.data[5] == 2 else "<"
        header = self.unpack("WWWIHHHHHH", 24)
        self.segments = [header[1] + i * header[5] for i in range(header[6])]
        self.sections = [_Section(*self.unpack("IIWWWW", header[2] + i * header[7])) for i in range(header[8])]

    def unpack(self, fields: str, offset: int) -> tuple[int, ...]:
        """Like struct.unpack_from, with W for a word of the file's size."""
        return struct.unpack_from(self.order + fields.replace("W", "Q" if self.wide else "I"), self.data, offset)

    def functions(self, kind: int) -> Iterator[tuple[int, int]]:
        for table in (section for section in self.sections if section.kind == kind):
            for offset in range(table.offset, table.offset + table.size, 24 if self.wide else 16):
                if self.wide:
                    info, place, value, size = self.unpack("4xBxHQQ", offset)
                else:
                    value, size, info, place = self.unpack("4xIIBxH", offset)
                if info & 15 in (_FUNC, _IFUNC) and place and size:
                    yield value, value + size


def installed(name: str) -> Path:
    """Returns the path of a file in INSTALLED, or says which package is missing."""
    path, package = INSTALLED[name]
    if not path.exists():
        raise FileNotFoundError(f"{path} is missing: install {package}")
    return path


def build_id(path: Path) -> str:
    """Returns a file's GNU build ID in hexadecimal, or "" if it has none."""
    elf = _Elf(path)
    for notes in (section for section in elf.sections if section.kind == _NOTE):
        offset = notes.offset
        while offset + 12 <= notes.offset + notes.size:
            owner_size, size, kind = elf.unpack("III", offset)
            start = offset + 12 + (owner_size + 3 & ~3)
            if kind == 3 and elf.data[offset + 12:start] == b"GNU\0":
                return elf.data[start:start + size].hex()
            offset = start + (size + 3 & ~3)
    return ""


def debug_file(path: Path) -> Path:
    """Returns the installed debug file with the build ID of path, or path itself if there is none."""
    digits = build_id(path)
    debug = Path("/usr/lib/debug/.build-id", digits[:2], digits[2:] + ".debug")
    return debug if debug.exists() else path


def text_start(path: Path) -> int:
    """Returns the address of the first loaded segment, which libuwx's offsets count from."""
    elf = _Elf(path)
    headers = (elf.unpack("I12xQ" if elf.wide else "I4xI", offset) for offset in elf.segments)
    return next(address for kind, address in headers if kind == 1)


def function_ranges(path: Path) -> list[tuple[int, int]]:
    """Returns the disjoint, ascending ranges that the function symbols of path, or its debug file, cover."""
    elf = _Elf(debug_file(path))
    ranges: list[tuple[int, int]] = []
    for start, end in sorted(elf.functions(_SYMTAB)) or sorted(elf.functions(_DYNSYM)):
        start = max(start, ranges[-1][1]) if ranges else start
        if start < end:
            ranges.append((start, end))
    return ranges


def sample_addresses(path: Path, count: int, seed: int = 1) -> list[int]:
    """Returns count addresses in random order, each byte of each function being equally likely.

    No address comes twice until all have come once.
    """
    ranges = function_ranges(path)
    if not ranges:
        raise ValueError(f"{path} has no function symbols")
    totals = list(itertools.accumulate(end - start for start, end in ranges))
    generator = random.Random(seed)
    addresses: list[int] = []
    while len(addresses) < count:
        for byte in generator.sample(range(totals[-1]), min(count - len(addresses), totals[-1])):
            index = bisect.bisect_right(totals, byte)
            addresses.append(ranges[index][1] - (totals[index] - byte))
    return addresses


def main(arguments: list[str]) -> None:
    if len(arguments) not in (2, 3):
        sys.exit(__doc__)
    try:
        path = installed(arguments[0]) if arguments[0] in INSTALLED else Path(arguments[0])
        addresses = sample_addresses(path, *map(int, arguments[1:]))
    except (OSError, ValueError) as error:
        sys.exit(str(error))
    print("\n".join(map(hex, addresses)))


if __name__ == "__main__":
    main(sys.argv[1:])
