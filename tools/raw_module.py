"""Prints the source of the Python module libst.raw."""

import keyword
import re
import textwrap
from collections.abc import Iterator

import abi
import headers
from headers import Formula, Signature, Struct, Variable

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

    def spell(self, kind: str | Signature, string: str = "_c.c_char_p") -> str:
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
        kinds = [signature.result, *(parameter.type for parameter in signature.parameters)]
        return ", ".join(self.spell(kind, string) for kind in kinds)

    def is_opaque(self, kind: str | Signature) -> bool:
        return kind in self.opaque or bool(re.fullmatch(r"struct \w+", str(kind))) and kind not in self.known

    def define(self, defined: Variable | Struct) -> str:
        name = self.known[defined.name] = defined.name.removeprefix("struct ")
        if isinstance(defined, Struct):
            fields = "".join(f"        {self.field(member)},\n" for member in defined.members)
            return f"\n\nclass {name}(_c.Structure):\n    _fields_ = [\n{fields}    ]\n\n"
        if self.is_opaque(defined.type):
            self.opaque.add(name)
            return ""
        return folded(f"{name} = {self.spell(defined.type)}")

    def field(self, member: Variable) -> str:
        length = f" * {member.length}" if member.length else ""
        bits = f", {member.bits}" if member.bits else ""
        return f'("{member.name or "_reserved"}", {self.spell(member.type)}{length}{bits})'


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
    facts, translator = abi.compiled_facts(), Translator()
    for header in headers.read_all():
        yield f"\n# {header.name}"
        yield from (f"{name} = {facts['constant ' + name]}" for name in header.constants if not keyword.iskeyword(name))
        yield from map(function_of, header.formulas)
        yield from filter(None, map(translator.define, header.types))
        for function in header.functions:
            types = translator.spell_signature(function.signature)
            yield folded(f'{function.name} = _declare("{function.name}", {types})')


def source() -> str:
    return re.sub(r"\n{4,}", "\n\n\n", PREAMBLE + "\n".join(statements())).rstrip() + "\n"


if __name__ == "__main__":
    print(source(), end="")
