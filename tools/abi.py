"""Describes the binary interface, or checks it against an earlier description.

    abi.py describe LIBRARY
    abi.py check LIBRARY DESCRIPTION

A description has one `subject: fact` to a line. Values, sizes and offsets come from the compiler, $CC."""

import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import headers
from headers import Header, Struct

Facts = dict[str, str]

FORMULA_ARGUMENTS = (0, 0x4057)
PROBE_MACROS = r"""
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#define NUMBER(text, n) ((n) < 0 ? printf(text "\n", "-", -(unsigned long)(n)) : \
                                   printf(text "\n", "", (unsigned long)(n)))
#define FIRST_BIT(text, type, member) do { \
        type value; int bit = 0; \
        memset(&value, 0, sizeof value); \
        value.member = 1; \
        while (!(((unsigned char *)&value)[bit / 8] >> bit % 8 & 1)) bit++; \
        NUMBER(text, bit); \
    } while (0)
"""


def probe_statements(header: Header) -> Iterator[str]:
    calls = [f"{formula.name}({argument})" for formula in header.formulas for argument in FORMULA_ARGUMENTS]
    for expression in header.constants + calls:
        yield f'NUMBER("constant {expression}: %s%lu", {expression});'
    for defined in header.types:
        if isinstance(defined, Struct):
            yield from struct_statements(defined)
        elif defined.type == "enum":
            yield f'NUMBER("typedef {defined.name}: enum of %s%lu bytes", sizeof({defined.name}));'
        else:
            yield f'puts("typedef {defined.name}: {defined.type}");'


def struct_statements(struct: Struct) -> Iterator[str]:
    bound = "at least " if struct.members[0].name == "size" else ""
    yield f'NUMBER("{struct.name}: {bound}%s%lu bytes", sizeof({struct.name}));'
    for member in struct.members:
        text = f"{struct.name} member {member.name}: {member.type}" + (f"[{member.length}]" if member.length else "")
        if member.name and member.bits:
            yield f'FIRST_BIT("{text}, {member.bits} bits at bit %s%lu", {struct.name}, {member.name});'
        elif member.name:
            yield f'NUMBER("{text} at %s%lu", offsetof({struct.name}, {member.name}));'


def compiled_facts(directory: Path = headers.INCLUDE) -> Facts:
    """Returns the constants and types of the headers in a directory."""
    every = headers.read_all(directory)
    includes = "".join(f"#include <{header.name}>\n" for header in every)
    statements = "\n".join(statement for header in every for statement in probe_statements(header))
    with tempfile.TemporaryDirectory() as scratch:
        program = Path(scratch) / "probe"
        subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-I", directory, "-o", program, "-xc", "-"],
                       input=f"{includes}{PROBE_MACROS}int main(void) {{\n{statements}\n}}\n", text=True, check=True)
        return parse(subprocess.check_output([program], text=True))


def describe(library: str, directory: Path = headers.INCLUDE) -> Facts:
    listing = subprocess.check_output(["nm", "--dynamic", "--defined-only", library], text=True)
    exported = {line.split()[-1] for line in listing.splitlines()}
    functions = {f"function {function.name}": str(function.signature)
                 for header in headers.read_all(directory) for function in header.functions
                 if function.name in exported}
    return functions | compiled_facts(directory)


def parse(description: str) -> Facts:
    return dict(line.partition(": ")[::2] for line in description.splitlines() if not line.startswith("#"))


def keeps(promised: str, actual: str) -> bool:
    if promised.startswith("at least ") and actual.startswith("at least "):
        return int(actual.split()[2]) >= int(promised.split()[2])
    return actual == promised


def breaches(promised: Facts, actual: Facts) -> list[str]:
    return [f"{subject}: was {fact}, is now {actual.get(subject, 'gone')}"
            for subject, fact in promised.items() if not keeps(fact, actual.get(subject, ""))]


def main(arguments: list[str]) -> int:
    match arguments:
        case ["describe", library]:
            print("# What programs built against the library rely on. `make interface` writes this file.")
            print("\n".join(f"{subject}: {fact}" for subject, fact in describe(library).items()))
            return 0
        case ["check", library, description]:
            promised, actual = parse(Path(description).read_text()), describe(library)
            broken = breaches(promised, actual)
            print(*broken, f"abi: {len(promised) - len(broken)} passed, {len(broken)} failed", sep="\n")
            if added := actual.keys() - promised.keys():
                print(f"{len(added)} additions are not in {description} yet; `make interface` records them")
            return 1 if broken else 0
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
