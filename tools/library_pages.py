"""Makes the library's manual pages from the comments in its headers.

Each header with functions has an introduction, and each family of functions a page named after its first.
RETURN VALUE gathers the paragraphs of the header and of the family that speak of a status, and the end of each
function's comment from "Returns" or "Fails". ERRORS lists the statuses that they name, with the comments of
their definitions. A family's paragraph "Example: NAME.c" brings in that program from examples/."""

import errno
import re
from collections.abc import Iterator
from dataclasses import dataclass

import headers
import roff
from headers import Family, Function, Header

INTRODUCTIONS = {"st.h": "libst", "uwx.h": "libuwx", "excpt.h": "libst-tru64", "dlfcn.h": "libuwx-hpux",
                 "cmplrs/demangle_string.h": "demangle_string.h"}
# The calls that have one of these types in their prototypes follow the rules at the top of its header.
COMMON_RULES = {"st_status_t": "st.h", "struct uwx_env": "uwx.h"}
ERRNO_NAMES = [name for name in vars(errno) if name.startswith("E")]
ERROR = re.compile(rf"\b(?:ST_E_\w+|UWX_\w*ERR_\w+|_UNW_\w+_(?:ERROR|FAILED)|{'|'.join(ERRNO_NAMES)})\b")
OUTCOME = re.compile(r"(?<=\.)\s+(?=Fails |Returns |Gives ST_)")
EXAMPLE = re.compile(r"Example: (\w+\.c)")
PARAMETER = re.compile(r"\w+(?=\)\()|(?<=[ *])(?!\w+_t\b)\w+(?=[,)])")


def marked_up(text: str, parameters: frozenset[str] = frozenset()) -> str:
    def marked(word: re.Match[str]) -> str:
        if word[0] in parameters:
            return rf"\fI{word[0]}\fP"
        return rf"\fB{word[0]}\fP" if re.match(r"_?[A-Za-z]+_\w|E[A-Z0-9]{4,}$|NULL$", word[0]) else word[0]

    return re.sub(r"(?<![\\(\w])\w+", marked, roff.escaped(" ".join(text.split())))


def paragraphs(texts: list[str], parameters: frozenset[str] = frozenset()) -> list[str]:
    return [line for text in texts if text for line in (
        roff.verbatim(re.sub(r"(?m)^\t", "", text)) if text.startswith("\t") else (".PP", marked_up(text, parameters)))]


def parameters_of(function: Function) -> frozenset[str]:
    """A parameter named by a plain word may well be that word in the text, and is left out."""
    return frozenset(name for name in PARAMETER.findall(function.prototype)
                     if not re.search(rf"\b(?:[Tt]he|[Aa]n?|its|no|each)\s+{name}\b", function.manual))


def prototype(function: Function) -> Iterator[str]:
    opening, parameters = function.prototype.split("(", 1)
    # Lines break only between parameters.
    text = re.sub(r"(?<!,) ", r"\\ ", PARAMETER.sub(r"\\fI\g<0>\\fB", parameters))
    yield from (".HP 8", rf"\fB{opening}({text};\fR")


def introduction_name(header: Header) -> str:
    return INTRODUCTIONS.get(header.name, header.name)


def package_of(header: Header) -> str:
    flag = re.search(r"Link\s+with\s+-l([\w-]+)", header.manual)
    if not flag:
        raise ValueError(f"{header.name}: the opening comment does not say what to link with")
    return "lib" + flag[1]


def opening_sections(header: Header) -> roff.Sections:
    return {"LIBRARY": [roff.escaped(f"cc ... $(pkg-config --cflags --libs {package_of(header)})")],
            "SYNOPSIS": [f".B #include <{header.name}>"]}


def example(name: str) -> list[str]:
    """The program's opening comment introduces it."""
    comment, source = (headers.ROOT / "examples" / name).read_text().split("*/\n", 1)
    return [*paragraphs(headers.prose(comment + "*/").split("\n\n")), f".SS Program source: {name}",
            *list(roff.verbatim(source))[1:]]


def speaks_of_status(paragraph: str) -> bool:
    return bool(ERROR.search(paragraph) or re.search(r"\b(?:returns a status|Each returns)\b", paragraph))


@dataclass
class Library:
    headers: dict[str, Header]
    version: str

    def meaning(self, error: str, text: str) -> str:
        """An errno value has no definition of ours, and is explained by the sentence that names it."""
        if error in ERRNO_NAMES:
            return next(sentence for sentence in re.split(r"(?<=\.)\s+", text) if error in ERROR.findall(sentence))
        for header in self.headers.values():
            if defined := re.search(rf"\b{error}\b[^\n/]*/\* (?:chosen: )?(.*?) \*/", header.definitions):
                return defined[1][0].upper() + defined[1][1:] + "."
        raise ValueError(f"{error} needs a definition with a comment on its line")

    def errors(self, shared: list[str], functions: list[Function]) -> Iterator[str]:
        shared_text = " ".join(shared)
        text = " ".join([shared_text, *(function.manual for function in functions)])
        for error in sorted(set(ERROR.findall(text))):
            yield from (".TP", f".B {error}", marked_up(self.meaning(error, text)))
            calls = [f"{function.name}()" for function in functions if error in ERROR.findall(function.manual)]
            if calls and len(functions) > 1 and error not in ERROR.findall(shared_text):
                yield from ("See", roff.references(calls) + ".")

    def common_rules(self, family: Family) -> list[str]:
        return [paragraph for kind, name in COMMON_RULES.items()
                if any(kind in function.prototype for function in family.functions)
                for paragraph in self.headers[name].manual.split("\n\n") if speaks_of_status(paragraph)]

    def related(self, header: Header, family: Family) -> list[str]:
        """The introductions, and the calls of other pages that this one names."""
        named = set(re.findall(r"\w+", " ".join([family.manual, *(function.manual for function in family.functions)])))
        calls = [function.name for other in self.headers.values() for function in other.functions
                 if function.name in named and function not in family.functions]
        return [f"{name}(3)" for name in sorted({*calls, introduction_name(header), package_of(header)})]

    def family_page(self, header: Header, family: Family) -> str:
        texts = [text for text in family.manual.split("\n\n") if not EXAMPLE.fullmatch(text)]
        description = paragraphs([text for text in texts if not speaks_of_status(text)])
        shared = self.common_rules(family) + list(filter(speaks_of_status, texts))
        results = paragraphs(shared)
        sections = opening_sections(header)
        for function in family.functions:
            purpose, *outcome = OUTCOME.split(function.manual, maxsplit=1)
            sections["SYNOPSIS"] += prototype(function)
            description += [f".SS {function.name}()", *paragraphs(purpose.split("\n\n"), parameters_of(function))[1:]]
            if outcome:
                results += [".TP", f".BR {function.name} ()", marked_up(outcome[0], parameters_of(function))]
        sections |= {
            "DESCRIPTION": description, "RETURN VALUE": results, "ERRORS": list(self.errors(shared, family.functions)),
            "NOTES": [f".BR {roff.escaped(introduction_name(header))} (3)",
                      "has the types and constants of these calls, and what they share with others."],
            "EXAMPLES": [line for name in EXAMPLE.findall(family.manual) for line in example(name)],
            "SEE ALSO": [roff.references(self.related(header, family))]}
        return roff.page([function.name for function in family.functions], 3, family.title, sections, self.version)

    def introduction(self, header: Header, commands: list[str]) -> str:
        name = introduction_name(header)
        families = [line for family in header.families for line in (
            ".TP", roff.escaped(family.title), roff.references(f"{each.name}(3)" for each in family.functions))]
        others = sorted(f"{introduction_name(other)}(3)" for other in self.headers.values() if other is not header)
        summary = " ".join(re.split(r"\.\s", header.manual)[0].removeprefix(f"{name}: ").split())
        return roff.page([name], 3, summary, opening_sections(header) | {
            "DESCRIPTION": paragraphs(header.manual.split("\n\n")), "FUNCTIONS": families,
            "TYPES AND CONSTANTS": list(roff.verbatim(header.definitions)) if header.definitions else [],
            "SEE ALSO": [roff.references(commands + others)]}, self.version)


def library_pages(commands: list[str], version: str) -> dict[str, str]:
    library = Library({header.name: header for directory in (headers.INCLUDE, *headers.COMPAT)
                       for header in headers.read_all(directory) if header.families}, version)
    pages = {}
    for header in library.headers.values():
        pages[f"man3/{introduction_name(header)}.3"] = library.introduction(header, commands)
        for family in header.families:
            first, *others = (f"man3/{function.name}.3" for function in family.functions)
            pages |= {first: library.family_page(header, family)} | dict.fromkeys(others, f".so {first}\n")
    return pages
