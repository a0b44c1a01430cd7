"""The text of the public headers: their comments, and the declarations that those stand over.

A family of calls opens with /* == What the calls do ==, and each call has a comment. What the
declarations mean is the compiler's to say; see declarations.py."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
INCLUDE = ROOT / "include"
COMPAT = [ROOT / "compat" / system for system in ("tru64", "hpux")]

COMMENT = re.compile(r"/\*.*?\*/", re.S)
PIECE = re.compile(r"""(?P<space>\s*)(?:
      (?P<comment>/\*.*?\*/)
    | (?P<code>\#(?:\\\n|/\*.*?\*/|[^\n])* | (?:/\*.*?\*/|\{.*?\}|[^;{])+;(?:[ \t]*/\*.*?\*/)?))""", re.S | re.X)


@dataclass(frozen=True)
class Function:
    name: str
    prototype: str
    manual: str


@dataclass
class Family:
    title: str
    manual: str
    functions: list[Function] = field(default_factory=list)


@dataclass
class Header:
    name: str
    manual: str = ""
    families: list[Family] = field(default_factory=list)
    definitions: str = ""  # the source of the types and macros, with their comments

    @property
    def functions(self) -> list[Function]:
        return [function for family in self.families for function in family.functions]


def read_all(directory: Path = INCLUDE) -> list[Header]:
    """Returns the headers, each after those that it includes."""
    headers: dict[Path, Header] = {}

    def read(path: Path) -> None:
        if path not in headers:
            text = path.read_text()
            for included in re.findall(r'^#include "(.*)"', text, re.M):
                read(directory / included)
            headers[path] = parse(str(path.relative_to(directory)), text)

    for path in sorted(directory.rglob("*.h")):
        read(path)
    return list(headers.values())


def parse(name: str, text: str) -> Header:
    header, comment = Header(name), ""
    for piece in PIECE.finditer("".join(portable_lines(text))):
        gap = "\n\n" if piece["space"].count("\n") > 1 else "\n"
        if piece["comment"] and not header.manual:
            header.manual = prose(piece["comment"])
        elif piece["comment"] and (title := re.match(r"== (.*) ==\n?", prose(piece["comment"]))):
            header.families.append(Family(title[1], title.string[title.end():]))
        elif piece["comment"]:
            comment = piece["comment"]
        else:
            code = " ".join(COMMENT.sub(" ", piece["code"]).replace("\\\n", " ").split())
            if re.match(r"#define \S+ |typedef |struct \w+(;| \{)", code):
                header.definitions += (f"\n\n{comment}\n" if comment else gap) + piece["code"]
            elif not code.startswith("#"):
                add_function(header, code.removesuffix(";"), comment)
            comment = ""
    header.definitions = header.definitions.strip()
    return header


def portable_lines(text: str) -> Iterator[str]:
    """Yields what is left of the conditionals when no macro is predefined."""
    taken: list[bool] = []
    for line in text.splitlines(keepends=True):
        if line.startswith("#if"):
            taken.append(line.startswith("#ifndef"))
        elif line.startswith("#elif"):
            taken[-1] = False
        elif line.startswith("#else"):
            taken[-1] = not taken[-1]
        elif line.startswith("#endif"):
            taken.pop()
        elif all(taken):
            yield line


def prose(comment: str) -> str:
    """Returns the text of a comment, in which a line that is indented by a tab stays so."""
    return "\n".join(re.sub(r"^\s*\*? *", "", line).rstrip() for line in comment[2:-2].splitlines()).strip()


def add_function(header: Header, prototype: str, comment: str) -> None:
    name = re.search(r"(\w+)\(", prototype)
    if not name:
        raise ValueError(f"{header.name}: {prototype} is no function, type or macro")
    if not comment or not header.families:
        raise ValueError(f"{header.name}: {name[1]} needs a comment, and a family opened by /* == Title ==")
    header.families[-1].functions.append(Function(name[1], prototype, prose(comment)))
