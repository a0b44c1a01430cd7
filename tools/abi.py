"""Describes the binary interface, or checks it against an earlier description.

    abi.py describe LIBRARY
    abi.py check LIBRARY DESCRIPTION

A description has one `subject: fact` to a line. Types, values, sizes and offsets come from the compiler, $CC."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import declarations
import headers
from declarations import Declarations, Struct

Facts = dict[str, str]


def struct_facts(struct: Struct) -> Iterator[tuple[str, str]]:
    bound = "at least " if struct.members[0].name == "size" else ""
    yield struct.name, f"{bound}{struct.size} bytes"
    for member in struct.members:
        length = f"[{member.length}]" if member.length else ""
        place = f", {member.bits} bits at bit {member.first_bit}" if member.bits else f" at {member.first_bit // 8}"
        yield f"{struct.name} member {member.name}", f"{member.type}{length}{place}"


def definition_facts(declared: Declarations) -> Iterator[tuple[str, str]]:
    for expression, value in (declared.constants | declared.samples).items():
        yield f"constant {expression}", str(value)
    for defined in declared.types:
        if isinstance(defined, Struct):
            yield from struct_facts(defined)
        else:
            size = f" of {defined.size} bytes" if defined.type == "enum" else ""
            yield f"typedef {defined.name}", f"{defined.type}{size}"


def describe(library: str, directory: Path = headers.INCLUDE) -> Facts:
    listing = subprocess.check_output(["nm", "--dynamic", "--defined-only", library], text=True)
    exported = {line.split()[-1] for line in listing.splitlines()}
    every = declarations.read_all(directory)
    functions = {f"function {name}": str(signature)
                 for declared in every for name, signature in declared.functions.items() if name in exported}
    return functions | dict(fact for declared in every for fact in definition_facts(declared))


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
