"""Reads the public headers, for the manual pages, the ABI description and libst.raw.

It knows the plain C that they are written in, and raises ValueError at anything else."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

INCLUDE = Path(__file__).resolve().parent.parent / "include"
COMPAT = [INCLUDE.parent / "compat" / system for system in ("tru64", "hpux")]

COMMENT = re.compile(r"/\*.*?\*/", re.S)
PIECE = re.compile(r"""(?P<space>\s*)(?:
      (?P<comment>/\*.*?\*/)
    | (?P<code>\#(?:\\\n|/\*.*?\*/|[^\n])* | (?:/\*.*?\*/|\{.*?\}|[^;{])+;(?:[ \t]*/\*.*?\*/)?))""", re.S | re.X)
TYPE_WORDS = {"char", "short", "int", "long", "signed", "unsigned", "void"}


@dataclass(frozen=True)
class Signature:
    result: str
    parameters: tuple["Variable", ...]

    def __str__(self) -> str:
        return f"{self.result} ({', '.join(str(parameter.type) for parameter in self.parameters)})"


@dataclass(frozen=True)
class Variable:
    """A parameter, member or typedef. A type that is a Signature is a pointer to such a function."""

    name: str
    type: str | Signature
    length: int | None = None
    bits: int | None = None


@dataclass(frozen=True)
class Struct:
    name: str  # such as "struct filehdr"
    members: tuple[Variable, ...]


@dataclass(frozen=True)
class Function:
    name: str
    signature: Signature
    prototype: str
    manual: str


@dataclass(frozen=True)
class Formula:
    """A macro that makes an integer of an integer."""

    name: str
    parameter: str
    body: str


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
    constants: list[str] = field(default_factory=list)
    formulas: list[Formula] = field(default_factory=list)
    types: list[Variable | Struct] = field(default_factory=list)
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
            if code.startswith(("typedef ", "#")) or "(" not in code:
                if add_definition(header, code):
                    header.definitions += (f"\n\n{comment}\n" if comment else gap) + piece["code"]
            else:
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
    return "\n".join(re.sub(r"^\s*\*?", "", line).strip() for line in comment[2:-2].splitlines()).strip()


def add_function(header: Header, prototype: str, comment: str) -> None:
    match = re.fullmatch(r"([\w *]+?) ?(\w+)\((.*)\)", prototype)
    if not match:
        raise ValueError(f"{header.name}: cannot read the prototype {prototype}")
    if not comment or not header.families:
        raise ValueError(f"{header.name}: {match[2]} needs a comment, and a family opened by /* == Title ==")
    header.families[-1].functions.append(Function(match[2], signature(match[1], match[3]), prototype, prose(comment)))


def add_definition(header: Header, code: str) -> bool:
    """Records a macro or type, and tells whether it belongs in the manual."""
    if code.startswith("#"):
        return add_macro(header, code)
    if match := re.fullmatch(r"typedef enum \{(.*)\} (\w+);", code):
        header.constants += re.findall(r"(?:^|,) (\w+)", match[1])
        header.types.append(Variable(match[2], "enum"))
    elif match := re.fullmatch(r"(?:typedef )?(struct \w+) \{(.*); \} ?(\w*);", code):
        header.types.append(Struct(match[1], tuple(each for line in match[2].split(";") for each in members(line))))
        if match[3]:
            header.types.append(Variable(match[3], match[1]))
    elif code.startswith("typedef ") and "{" not in code:
        header.types.append(variable(code.removeprefix("typedef ").removesuffix(";")))
    elif not re.fullmatch(r"struct \w+;", code):
        raise ValueError(f"{header.name}: cannot read the declaration {code}")
    return True


def add_macro(header: Header, code: str) -> bool:
    match = re.fullmatch(r"#define (\w+)(?:\(([\w, ]*)\))? (.+)", code)
    if not match:
        return False
    name, parameters, body = match.groups()
    if parameters is None:
        header.constants.append(name)
    elif re.fullmatch(rf"(?:{parameters}|\((?:int|uint64_t)\)|0x[\da-fA-F]+|[\d ()|&~<>+-])+", body):
        header.formulas.append(Formula(name, parameters, body))
    return True


def signature(result: str, parameters: str) -> Signature:
    listed = [] if parameters == "void" else re.findall(r"(?:\([^()]*\)|[^,])+", parameters)
    return Signature(result.strip(), tuple(variable(parameter) for parameter in listed))


def members(declaration: str) -> list[Variable]:
    if "(" in declaration:
        return [variable(declaration)]
    first, *others = declaration.split(",")
    base = str(variable(first).type).rstrip(" *")
    return [variable(first)] + [variable(base + other) for other in others]


def variable(declaration: str) -> Variable:
    if pointer := re.fullmatch(r"(.*?)\(\*(\w*)\)\((.*)\)", declaration.strip()):
        return Variable(pointer[2], signature(pointer[1], pointer[3]))
    match = re.fullmatch(r"([\w *]*?) ?(\w*)(?:\[(\d+)\])?(?: : (\d+))?", declaration.strip())
    if not match:
        raise ValueError(f"cannot read the declaration {declaration}")
    kind, name, length, bits = match.groups()
    if not kind or name in TYPE_WORDS:
        kind, name = f"{kind} {name}".strip(), ""
    return Variable(name, kind, int(length) if length else None, int(bits) if bits else None)
