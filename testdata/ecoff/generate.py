"""Writes the synthetic eCOFF objects here, and the Tru64 archive in ../archive."""

from dataclasses import dataclass
from pathlib import Path
from struct import pack, pack_into, unpack_from

from sources import Program, stabs_file
from symbolic import Strings, padded, tagged, write_tables

OMAGIC, NMAGIC, ZMAGIC = 0x107, 0x108, 0x10B
STATIC, SHARED, CALL_SHARED = 0x1003, 0x2003, 0x3003
NOP = pack("<I", 0x47FF041F)
COMMENT = tagged([
    (3, 0),
    (7, b"main.c 1.1\0solve.f 2.7\0"),
    (8, b"cc\0" + pack("<Q", 0x60005) + b"C V6.5\0" + b"ld\0" + pack("<Q", 0x501) + b"linker 5.1\0"),
    (6, 0x1210000000F),
    (15, b"opaque"),
    (0, 0),
])


def exports(text: int, data: int, strings: Strings) -> bytes:
    local, function, variable, weak = 0, 0x12, 0x11, 0x22
    in_text, in_data, in_bss = 0xFF01, 0xFF02, 0xFF00
    return bytes(24) + b"".join(pack("<I4xQIBxH", strings.add(name), *rest) for name, *rest in [
        ("main", text + 0x800, 0, function, in_text), (".text", text + 0x800, 0, local, in_text),
        ("solve", text + 0x880, 0, weak, in_text), ("solve_", text + 0x880, 0, function, in_text),
        ("counter", data, 0, variable, in_data), ("buffer", data + 0x100, 200, variable, in_bss),
        ("printf", text + 0x840, 0, function, 0)])


def code_ranges(table: int, text: int) -> bytes:
    later_part = 1
    return b"".join(pack("<ii", text + start - table, flags)
                    for start, flags in [(0x800, 0), (0x820, later_part), (0x840, 0), (0x880, 0), (0x8C0, 0)])


def dynamic_sections(text: int, soname: str, data: int | None) -> list[tuple[str, int, int, bytes]]:
    """With the address of the data, they include symbols and code ranges."""
    strings = Strings()
    libm, libc, indirect = strings.add("libm.so"), strings.add("libc.so"), strings.add("libots.so")
    libraries = b"".join(pack("<5I", name, 0, 0, 0, flags) for name, flags in [(libm, 0), (indirect, 8), (libc, 2)])
    numbers = [(1, libm), (1, indirect), (1, libc), (15, strings.add("/opt/lib:/usr/shlib")), (0x70000010, 3)]
    numbers += [(14, strings.add(soname))] if soname else []
    extra = [] if data is None else [(".dynsym", 0x4000, text + 0x620, exports(text, data, strings)),
                                     (".pdata", 0x2800000, text + 0x4D0, code_ranges(text + 0x4D0, text))]
    entries = b"".join(pack("<iiII", tag, 0, value, 0xDEADBEEF) for tag, value in numbers)
    entries += pack("<iiQ", 5, 0, text + 0x580) + pack("<iiQ", 0x70000009, 0, text + 0x500) + bytes(16)
    return [(".dynamic", 0x2000, text + 0x400, entries), (".liblist", 0x40000, text + 0x500, padded(libraries, 16)),
            (".dynstr", 0x10000, text + 0x580, padded(strings.data, 16)), *extra]


@dataclass
class Object:
    magic: int = ZMAGIC
    flags: int = CALL_SHARED
    text: int = 0x120000000
    data: int = 0x140000000
    soname: str = ""
    stamps: tuple[int, int] = (0x030D, 0x030E)
    comment: bytes = COMMENT
    strip: str = ""
    stale: bool = False
    exports: bool = False
    stabs: bool = False

    def build(self) -> bytes:
        text, data, bss = self.text, self.data, self.data + 0x100
        dynamic = self.flags in (SHARED, CALL_SHARED)
        sections = dynamic_sections(text, self.soname, data if self.exports else None) if dynamic else []
        sections += [(".rconst", 0x2200000, text + 0x700, padded(b"hello", 0x100)),
                     (".text", 0x20, text + 0x800, NOP * 0x80), (".init", 0x80000000, text + 0xA00, NOP * 8),
                     (".data", 0x40, data, padded(pack("<i", 42), 0x100))]
        # Only paged files count their headers as text.
        text_start = text if self.magic == ZMAGIC else text + 0x700
        image, headers = bytearray(0xD00), []
        for name, kind, address, contents in sections:
            offset = 0xC00 if address == data else address - text
            image[offset:offset + len(contents)] = contents
            headers.append((name, address, len(contents), offset, kind))
        headers.append((".bss", bss, 0x100, 0, 0x80))
        if self.comment:
            headers.append((".comment", 0, len(self.comment), len(image), 0x2100000))
            image += self.comment

        symbolic = 0 if self.strip == "all" else len(image)
        pack_into("<HHiQiHH", image, 0, 0x183, len(headers), 0, symbolic, 144 if symbolic else 0, 80, self.flags)
        pack_into("<HHIqqqQQQQ", image, 24, self.magic, self.stamps[0], 0, text + 0xC00 - text_start, 0x100, 0x100,
                  text + 0x9E0, text_start, data, bss)
        for i, (name, address, size, offset, kind) in enumerate(headers):
            pack_into("<8sQQqQ20xI", image, 104 + 64 * i, name.encode(), address, address, size, offset, kind)
        if symbolic:
            image += self.tables(Program(text + 0x700, text + 0x800, data, bss), symbolic)
        return bytes(image)

    def tables(self, program: Program, offset: int) -> bytes:
        if self.strip == "locals":
            program.strip_locals()
        if self.stabs:
            program.files, program.externals = [stabs_file(program.text)], []
        if self.stale:
            for procedure in (p for file in program.files for p in file.procedures if p.symbol >= 0 and p.address > 0):
                procedure.address -= program.text
        tables = bytearray(write_tables(program.files, program.externals, offset, self.stamps[1]))
        if self.stale:
            pack_into("<q", tables, 48, 1 << 20)
        return bytes(tables)


def compress(image: bytes) -> bytes:
    guesses, position, stream = bytearray(4096), 0, b""
    for start in range(0, len(image), 8):
        control, given = 0, bytearray()
        for bit, byte in enumerate(image[start:start + 8]):
            if guesses[position] != byte:
                guesses[position] = byte
                control |= 1 << bit
                given.append(byte)
            position = (position << 4 ^ byte) & 0xFFF
        stream += bytes([control]) + given
    return pack("<H", 0x188) + image[2:24] + pack("<QQ", len(image), 0) + stream


def member(name: str, contents: bytes) -> bytes:
    mark = b"Z\n" if unpack_from("<H", contents)[0] == 0x188 else b"`\n"
    large_owner = b"//\x01\x02\x00\xff"
    header = f"{name:16}{0:<12}".encode() + large_owner * 2 + f"{644:<8}{len(contents):<10}".encode() + mark
    return header + padded(contents, 2, b"\n")


def main() -> None:
    here = Path(__file__).parent
    relocatable = Object(OMAGIC, 0, 0, 0xC00).build()
    for name, image in {
        "program": Object().build(),
        "program.o": relocatable,
        "libshape.so": Object(flags=SHARED, text=0x3FF80000000, data=0x3FFC0000000, soname="libshape.so").build(),
        "nmagic": Object(NMAGIC, STATIC, comment=b"").build(),
        "stripped": Object(strip="all").build(),
        "exports-only": Object(strip="all", exports=True).build(),
        "stabs": Object(stabs=True).build(),
        "locally-stripped": Object(strip="locals").build(),
        "compressed": compress(Object().build()),
        "future-object": Object(stamps=(0x0400, 0x030E)).build(),
        "future-symbols": Object(stamps=(0x030D, 0x0401)).build(),
        "ancient": Object(stamps=(0x0900, 0x0900), comment=bytes(32), stale=True).build(),
    }.items():
        (here / name).write_bytes(image)
    (here.parent / "archive" / "tru64.a").write_bytes(b"!<arch>\n" + b"".join([
        member("________64ELEL_", pack("<IiiI", 1, 0, 0, 0)),
        member("//", b"a_member_with_a_long_name.o/\n"),
        member("program.o", relocatable),
        member("notes.txt", b"Not an object.\n"),
        member("/0", relocatable),
        member("compressed.o", compress(relocatable)),
    ]))


main()
