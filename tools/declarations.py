"""What the public headers declare, as the compiler $CC reads them: for the ABI description and libst.raw.

Macros come from its preprocessor, types from the debugging information of a probe, and values from running that."""

import json
import os
import re
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import headers

FORMULA_ARGUMENTS = (0, 0x4057)
# The version is no part of what stays the same, and a private macro's name ends in an underscore.
UNPROMISED = re.compile(r"STX_VERSION\w*|\w+_")
PRINT_VALUE = r"""
#include <stdio.h>
#define PRINT(text, n) printf("%s %s%lu\n", text, (n) < 0 ? "-" : "", (n) < 0 ? -(unsigned long)(n) : (n) + 0ul)
"""


@dataclass(frozen=True)
class Signature:
    """A function, or a pointer to one."""

    result: "Type"
    parameters: tuple["Type", ...]

    def __str__(self) -> str:
        return f"{self.result} ({', '.join(map(str, self.parameters))})"


Type = str | Signature


@dataclass(frozen=True)
class Typedef:
    name: str
    type: Type
    size: int


@dataclass(frozen=True)
class Member:
    name: str
    type: Type
    length: int  # of an array
    bits: int  # of a bit field
    first_bit: int


@dataclass(frozen=True)
class Struct:
    name: str  # such as "struct filehdr"
    size: int
    members: tuple[Member, ...]


@dataclass(frozen=True)
class Formula:
    """A macro that makes an integer of an integer."""

    name: str
    parameter: str
    body: str


@dataclass
class Declarations:
    header: str
    constants: dict[str, int] = field(default_factory=dict)
    formulas: list[Formula] = field(default_factory=list)
    samples: dict[str, int] = field(default_factory=dict)  # calls of the formulas
    types: list[Typedef | Struct] = field(default_factory=list)
    functions: dict[str, Signature] = field(default_factory=dict)


def compiler(directory: Path, source: str, *arguments: str | Path) -> str:
    command: list[str | Path] = [*shlex.split(os.environ.get("CC", "cc")), "-I", directory, *arguments, "-xc", "-"]
    return subprocess.check_output(command, input=source, text=True)


def macros(directory: Path, includes: str) -> Iterator[tuple[Path, str, str]]:
    """Yields the file, the name with any parameters, and the body of each macro that has one."""
    file = Path()
    for line in compiler(directory, includes, "-E", "-dD").splitlines():
        match line.split(maxsplit=2):
            case ["#", _, marker]:
                file = Path(marker.split('"')[1])
            case ["#define", name, body]:
                yield file, name, body


def add_macro(declared: Declarations, head: str, body: str) -> None:
    name, _, parameter = head.removesuffix(")").partition("(")
    if UNPROMISED.fullmatch(name):
        return
    if name == head:
        declared.constants[name] = 0
    elif re.fullmatch(rf"(?:{re.escape(parameter)}|\((?:int|uint64_t)\)|0x[\da-fA-F]+|[\d ()|&~<>+-])+", body):
        declared.formulas.append(Formula(name, parameter, body))
        declared.samples |= {f"{name}({argument})": 0 for argument in FORMULA_ARGUMENTS}


def type_of(spelled: Any) -> Type:
    return spelled if isinstance(spelled, str) else signature_of(spelled)


def signature_of(spelled: dict[str, Any]) -> Signature:
    return Signature(type_of(spelled["result"]), tuple(map(type_of, spelled["parameters"])))


def add_type(declared: Declarations, entry: dict[str, Any]) -> None:
    match entry["kind"]:
        case "EnumerationType":
            declared.constants |= dict.fromkeys(entry["enumerators"], 0)
        case "Typedef":
            declared.types.append(Typedef(entry["name"], type_of(entry["type"]), entry["size"]))
        case "StructType" if entry["name"]:
            members = tuple(Member(**each | {"type": type_of(each["type"])}) for each in entry["members"])
            declared.types.append(Struct(entry["type"], entry["size"], members))
        case _:
            raise ValueError(f"{entry['file']}:{entry['line']}: cannot describe this {entry['kind']}")


def described(directory: Path, source: str, scratch: Path) -> list[dict[str, Any]]:
    compiler(directory, source, "-g", "-fno-eliminate-unused-debug-types", "-shared", "-o", scratch / "types")
    command = [os.environ.get("GO", "go"), "run", "-trimpath", "./tools/cdecls", str(scratch / "types")]
    entries = json.loads(subprocess.check_output(command, cwd=headers.ROOT))
    return sorted(entries, key=lambda entry: (entry["line"], entry["kind"] == "Typedef"))


def evaluate(directory: Path, includes: str, tables: list[dict[str, int]], scratch: Path) -> None:
    """Fills in the value of each expression."""
    prints = "".join(f'PRINT("{expression}", {expression});\n' for table in tables for expression in table)
    compiler(directory, f"{includes}{PRINT_VALUE}int main(void) {{\n{prints}}}\n", "-w", "-o", scratch / "values")
    values = dict(map(str.split, subprocess.check_output([scratch / "values"], text=True).splitlines()))
    for table in tables:
        table |= {expression: int(values[expression]) for expression in table}


def read_all(directory: Path = headers.INCLUDE) -> list[Declarations]:
    """Returns what each header declares, after those that it includes."""
    every = headers.read_all(directory)
    by_file = {directory / header.name: Declarations(header.name) for header in every}
    home = {function.name: by_file[directory / header.name] for header in every for function in header.functions}
    includes = "".join(f"#include <{header.name}>\n" for header in every)
    for file, head, body in macros(directory, includes):
        # A system header may have defined one of our macros first.
        for header in every:
            if file == directory / header.name or f"#define {head} " in header.definitions:
                add_macro(by_file[directory / header.name], head, body)
    pointers = "".join(f"__typeof__({name}) *pointer_to_{name};\n" for name in home)
    with tempfile.TemporaryDirectory() as scratch:
        for entry in described(directory, includes + pointers, Path(scratch)):
            if (file := Path(entry["file"]).absolute()) in by_file:
                add_type(by_file[file], entry)
            elif (name := entry["name"].removeprefix("pointer_to_")) != entry["name"]:
                home[name].functions[name] = signature_of(entry["type"])
        tables = [table for declared in by_file.values() for table in (declared.constants, declared.samples)]
        evaluate(directory, includes, tables, Path(scratch))
    return list(by_file.values())
