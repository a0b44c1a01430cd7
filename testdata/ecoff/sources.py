"""The files, procedures and symbols of the synthetic program. README.md describes them."""

from collections.abc import Iterator
from contextlib import contextmanager

from symbolic import File, NIL, Procedure, Sc, St, Symbol

C, FORTRAN, ASSEMBLER, CXX = 0, 2, 3, 12
CHAR, SHORT, INT, UNSIGNED, DOUBLE, LONG = 2, 4, 6, 7, 11, 30
STRUCT, ENUM, TYPEDEF, RANGE, INDIRECT = 12, 14, 15, 16, 20
POINTER, FUNCTION, ARRAY, FAR, CONST, ARRAY64 = 1, 2, 3, 4, 6, 8
BIT_FIELD, CONTINUED = 1, 2
ESLI, PROFILE = 3, 8


def tir(basic: int, *qualifiers: int) -> int:
    return basic << 2 | sum(qualifier << shift for qualifier, shift in zip(qualifiers, (16, 20, 24, 28, 8, 12)))


def reference(relative_file: int, index: int) -> int:
    return relative_file | index << 12


def stabs_file(text: int) -> File:
    """A file as GCC writes it: every packed line is 5, and the real ones are labels."""
    stab, source, included = 0x8F300, 0x64, 0x84
    file = File("gcc.c", C)

    def label(name: str, offset: int, index: int) -> None:
        file.symbols.append(Symbol(name, St.LABEL, Sc.TEXT, text + offset, index))

    procedures: list[tuple[str, int, list[tuple[int, int | str]]]] = [
        ("first", 0, [(0, 40), (0, 41), (8, 42), (0x10, "gcc.h"), (0x10, 700), (0x18, "gcc.c"), (0x18, 43)]),
        ("late", 0x20, [(0x20, "/usr/include/inline.h"), (0x28, 7), (0x30, 9)]),
        ("bare", 0x40, [])]
    with file.scope("gcc.c", St.FILE, Sc.TEXT):
        file.symbols.append(Symbol("@stabs", 0, Sc.INFO, -1, stab))
        label("/src/", 0, stab + source)
        label("gcc.c", 0, stab + source)
        for name, start, places in procedures:
            with file.scope(name, St.PROC, Sc.TEXT, text + start, 0x20) as symbol:
                file.procedures.append(Procedure(text + start, symbol, 5, 5, file.add_lines("07")))
                for offset, place in places:
                    if isinstance(place, str):
                        label(place, offset, stab + included)
                    else:
                        label("", offset, place)
        label("", 0x60, stab + source)
    return file


class Program:
    def __init__(self, rconst: int, text: int, data: int, bss: int) -> None:
        self.text, self.data = text, data
        self.files: list[File] = []
        self.externals = [
            Symbol(".text", St.LOCAL, Sc.TEXT, text),
            Symbol(".data", St.LOCAL, Sc.DATA, data),
            Symbol("_fdata", St.LABEL, Sc.DATA, data),
            Symbol("start", St.PROC, Sc.TEXT, text + 0x1E0, file=6, weak=True),
            Symbol("__start", St.PROC, Sc.TEXT, text + 0x1E0, file=6),
            Symbol("printf", St.PROC, Sc.UNDEFINED, 0),
            Symbol("shared_block", St.GLOBAL, Sc.COMMON, 96),
        ]
        self.main_c(rconst, bss)
        self.types_h()
        self.solve_f()
        self.inline_c()
        self.shape_cxx()
        self.files.append(File("", ASSEMBLER, procedures=[Procedure(text + 0x1E0, 4, 5, 9),
                                                          Procedure(text + 0x1F0, -1, 11, 14)]))

    @contextmanager
    def file(self, name: str, language: int, *relative_files: int) -> Iterator[File]:
        self.files.append(File(name, language, list(relative_files)))
        with self.files[-1].scope(name, St.FILE, Sc.TEXT):
            yield self.files[-1]

    @contextmanager
    def procedure(self, name: str, offset: int, size: int, line_range: tuple[int, int], lines: str,
                  frame: int = 0, static: bool = False) -> Iterator[None]:
        file, address = self.files[-1], self.text + offset
        with file.scope(name, St.STATIC_PROC if static else St.PROC, Sc.TEXT, address, size) as symbol:
            file.procedures.append(Procedure(address, symbol, *line_range, file.add_lines(lines), frame))
            if not static:
                self.export(name, St.PROC, Sc.TEXT, address, symbol)
            yield

    def export(self, name: str, kind: int, storage: int, value: int, index: int = NIL) -> None:
        self.externals.append(Symbol(name, kind, storage, value, index, len(self.files) - 1))

    def main_c(self, rconst: int, bss: int) -> None:
        point, point_t, colour = reference(1, 1), reference(1, 6), reference(1, 7)
        with self.file("main.c", C, 0, 1) as f:
            index = reference(0, f.add_aux(tir(INT)))
            for name, offset, words in [
                ("counter", 0x00, [tir(INT)]),
                ("origin", 0x10, [tir(STRUCT), point]),
                ("grid", 0x30, [tir(SHORT, ARRAY, ARRAY), index, 0, 3, 16, index, 0, 2, 64]),
                ("corner", 0x50, [tir(TYPEDEF, CONST), reference(0xFFF, 6), 1]),
                ("shade", 0x68, [tir(ENUM), colour]),
                ("handler", 0x70, [tir(INT, FUNCTION, POINTER)]),
                ("short_pointer", 0x78, [tir(CHAR, POINTER, FAR)]),
                ("digit", 0x7C, [tir(RANGE), index, 0, 9]),
                ("indirect", 0x80, [tir(INDIRECT), index]),
                ("deep", 0x88, [tir(CHAR, *[POINTER] * 6) | CONTINUED, tir(0, ARRAY), index, 0, 1, 64]),
                ("wide", 0x98, [tir(DOUBLE, ARRAY64), index, -2, -1, 2, 0, 64, 0]),
                ("flexible", 0xC0, [tir(INT, ARRAY), index, 0, -1, 32]),
            ]:
                self.export(name, St.GLOBAL, Sc.DATA, self.data + offset, f.add_aux(*words))
            self.export("untyped", St.GLOBAL, Sc.DATA, self.data + 0xD0)
            self.export("buffer", St.GLOBAL, Sc.BSS, bss, f.add_aux(tir(CHAR, ARRAY), index, 0, 199, 8))
            f.add("greeting", St.STATIC, Sc.RCONST, rconst, tir(CHAR, ARRAY), index, 0, 5, 8)
            with self.procedure("main", 0, 0x38, (10, 312), "00 21 80 01 2c 80 fe d3 2a", frame=96):
                f.add("argc", St.PARAM, Sc.REGISTER, 9, tir(INT))
                f.add("argv", St.PARAM, Sc.ABS, 8, tir(CHAR, POINTER, POINTER))
                f.add("seventh", St.PARAM, Sc.ABS, 48, tir(LONG))
                with f.scope("", St.BLOCK, Sc.TEXT, 8, 0x30):
                    f.add("total", St.LOCAL, Sc.ABS, -80, tir(INT))
                    f.add("where", St.LOCAL, Sc.ABS, -72, tir(TYPEDEF), point_t)
            with self.procedure("helper", 0x40, 0x20, (20, 22), "01 21", static=True):
                f.add_optimization((PROFILE, 77))
            with self.procedure("unlined", 0x60, 0x20, (30, 31), ""):
                pass

    def types_h(self) -> None:
        with self.file("include/types.h", C, 1) as f:
            with f.scope("point", St.BLOCK, Sc.INFO, 24) as point:
                f.add("x", St.MEMBER, Sc.INFO, 0, tir(DOUBLE))
                f.add("y", St.MEMBER, Sc.INFO, 64, tir(DOUBLE))
                f.add("flags", St.MEMBER, Sc.INFO, 128, tir(UNSIGNED) | BIT_FIELD, 11)
            f.add("point_t", St.TYPEDEF, Sc.INFO, 0, tir(STRUCT), reference(0, point))
            with f.scope("colour", St.BLOCK, Sc.INFO, 4):
                f.add("red", St.MEMBER, Sc.INFO, 1)
            f.add("circular", St.TYPEDEF, Sc.INFO, 0, tir(TYPEDEF), reference(0, len(f.symbols)))

    def solve_f(self) -> None:
        with self.file("solve.f", FORTRAN) as f:
            with self.procedure("solve_", 0x80, 0x40, (1, 9), "01 11", frame=32):
                f.add("work", St.LOCAL, Sc.ABS, -16, tir(DOUBLE))
                entry = f.add("resolve_", St.PROC, Sc.TEXT, self.text + 0x90, -1, tir(INT))
                f.procedures.append(Procedure(self.text + 0x90, entry, 6, -1, f.add_lines("03 37")))
                self.export("resolve_", St.PROC, Sc.TEXT, self.text + 0x90, entry)
            # The nested procedure comes first in memory.
            with self.procedure("outer_", 0xE0, 0x20, (20, 30), "07"):
                with self.procedure("inner_", 0xC0, 0x20, (24, 26), "07", static=True):
                    pass

    def inline_c(self) -> None:
        with self.file("inline.c", C, 3, 4) as f:
            with self.procedure("expanded", 0x100, 0x80, (3, 11), "0f 0f"):
                f.add_optimization((ESLI, bytes.fromhex("04 30 80 04 01 48 01 05 80 86 0a 06 04 00 48 0a 06 16")))
            with self.procedure("columns", 0x180, 0x20, (40, 52), ""):
                stream = "80 45 02  01 05  10 09  80 00 0a 02 87 02 01 0b 09 32 03 02 02 01 01 c1 01"
                f.add_optimization((PROFILE, b"counts"), (ESLI, bytes.fromhex(stream)))
        with self.file("inline.h", C):
            pass

    def shape_cxx(self) -> None:
        with self.file("shape.cxx", CXX) as f:
            with self.procedure("area__C5ShapeXi", 0x1A0, 0x20, (7, 9), "03 23"):
                pass
            with self.procedure("__ct__5ShapeXv", 0x1C0, 0x20, (3, 4), "07"):
                pass
            with f.scope("unused__5ShapeXv", St.PROC, Sc.INFO, -1) as symbol:
                f.procedures.append(Procedure(-1, symbol, 12, 13))
            self.export("count__5Shape", St.GLOBAL, Sc.DATA, self.data + 0xE0, f.add_aux(tir(LONG)))

    def strip_locals(self) -> None:
        """Merges the files as ostrip -x does, so that procedures refer to externals."""
        named = {s.value: i for i, s in enumerate(self.externals) if s.kind == St.PROC}
        procedures = [Procedure(p.address, named.get(p.address, -1), p.first_line, p.last_line, frame=p.frame)
                      for file in self.files for p in file.procedures]
        self.files = [File("", C, procedures=procedures)]
        for symbol in self.externals:
            symbol.index, symbol.file = NIL, min(symbol.file, 0)
