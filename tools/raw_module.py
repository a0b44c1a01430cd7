"""Prints the source of the Python module libst.raw."""

import keyword
import re
import textwrap
from collections.abc import Iterator

import declarations
from declarations import Formula, Member, Signature, Struct, Type, Typedef

PREAMBLE = '''\
"""Every function, type and constant of the C headers, under its C name. The manual pages describe them."""
# `make interface` writes this file from include/.

import ctypes as _c

from ._library import declare as _declare
'''

SCALARS = {
    "void": "None", "char": "_c.c_char", "unsigned char": "_c.c_ubyte", "unsigned short": "_c.c_ushort",
    "int": "_c.c_int", "enum": "_c.c_int", "unsigned int": "_c.c_uint", "long": "_c.c_long",
    "unsigned long": "_c.c_ulong", "uint64_t": "_c.c_uint64", "size_t": "_c.c_size_t", "intptr_t": "_c.c_ssize_t",
    "off_t": "_c.c_long", "pid_t": "_c.c_int",
}


class Translator:
    """Spells C types in ctypes. A pointer to what has no known layout is a c_void_p."""

    def __init__(self) -> None:
        self.known = dict(SCALARS)
        self.opaque = {"void", "FILE", "ucontext_t"}

    def spell(self, kind: Type, string: str = "_c.c_char_p") -> str:
        if isinstance(kind, Signature):
            # A c_char_p would reach a callback as bytes, which it could not write to.
            return f"_c.CFUNCTYPE({self.spell_signature(kind, '_c.POINTER(_c.c_char)')})"
        kind = kind.removeprefix("const ")
        if not kind.endswith("*"):
            return self.known[kind]
        target = kind[:-1].rstrip()
        if self.is_opaque(target):
            return "_c.c_void_p"
        return string if target == "char" else f"_c.POINTER({self.spell(target)})"

    def spell_signature(self, signature: Signature, string: str = "_c.c_char_p") -> str:
        kinds = [signature.result, *signature.parameters]
        return ", ".join(self.spell(kind, string) for kind in kinds)

    def is_opaque(self, kind: Type) -> bool:
        return kind in self.opaque or bool(re.fullmatch(r"struct \w+", str(kind))) and kind not in self.known

    def define(self, defined: Typedef | Struct) -> str:
        name = self.known[defined.name] = defined.name.removeprefix("struct ")
        if isinstance(defined, Struct):
            fields = "".join(f"        {self.field(member)},\n" for member in with_reserved_bits(defined))
            return f"\n\nclass {name}(_c.Structure):\n    _fields_ = [\n{fields}    ]\n\n"
        if self.is_opaque(defined.type):
            self.opaque.add(name)
            return ""
        return folded(f"{name} = {self.spell(defined.type)}")

    def field(self, member: Member) -> str:
        length = f" * {member.length}" if member.length else ""
        bits = f", {member.bits}" if member.bits else ""
        return f'("{member.name}", {self.spell(member.type)}{length}{bits})'


def with_reserved_bits(struct: Struct) -> Iterator[Member]:
    """The compiler describes no nameless bit field, such as one that fills out the last word."""
    yield from struct.members
    last = struct.members[-1]
    end = last.first_bit + last.bits
    if last.bits and end < 8 * struct.size:
        yield Member("_reserved", last.type, 0, 8 * struct.size - end, end)


def folded(statement: str) -> str:
    if len(statement) <= 120:
        return statement
    call, arguments = statement.split("(", 1)
    # Lines break only between the outermost arguments.
    unbreakable = re.sub(r"CFUNCTYPE\((?:\([^()]*\)|[^()])*\)", lambda nested: nested[0].replace(" ", "~"), arguments)
    lines = textwrap.fill(unbreakable, 120, initial_indent="    ", subsequent_indent="    ")
    return f"{call}(\n" + lines.replace("~", " ")


def function_of(formula: Formula) -> str:
    body = re.sub(r"\((?:int|uint64_t)\)", "", formula.body).replace(f"({formula.parameter})", formula.parameter)
    return f"\n\ndef {formula.name}({formula.parameter}: int) -> int:\n    return {body[1:-1]}\n\n"


def statements() -> Iterator[str]:
    translator = Translator()
    for declared in declarations.read_all():
        yield f"\n# {declared.header}"
        yield from (f"{name} = {value}" for name, value in declared.constants.items() if not keyword.iskeyword(name))
        yield from map(function_of, declared.formulas)
        yield from filter(None, map(translator.define, declared.types))
        for name, signature in declared.functions.items():
            yield folded(f'{name} = _declare("{name}", {translator.spell_signature(signature)})')


def source() -> str:
    return re.sub(r"\n{4,}", "\n\n\n", PREAMBLE + "\n".join(statements())).rstrip() + "\n"


if __name__ == "__main__":
    print(source(), end="")
