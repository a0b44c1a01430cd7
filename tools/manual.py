"""Makes the manual pages from the comments in the headers and from the command's --help.

    manual.py write DIRECTORY COMMAND VERSION
    manual.py list

Each header with functions has an introduction, and each family of functions a page named after its first."""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import headers
from headers import Family, Function, Header

COMMAND = "st-addr2line"
COMMAND_PAGE = f"man1/{COMMAND}.1"
INTRODUCTIONS = {"st.h": "libst", "uwx.h": "libuwx", "excpt.h": "libst-tru64", "dlfcn.h": "libuwx-hpux"}
# Sentences that open so start a paragraph.
OUTCOME = re.compile(r"(?<=\.)\s+(?=Fails with |Returns )")


def escaped(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq").replace("^", r"\(ha")
    return re.sub(r"^\.", r"\\&.", text.replace("~", r"\(ti"), flags=re.M)


def paragraphs(text: str, parameters: frozenset[str] = frozenset()) -> Iterator[str]:
    def marked(word: re.Match[str]) -> str:
        if word[0] in parameters:
            return rf"\fI{word[0]}\fP"
        return rf"\fB{word[0]}\fP" if re.match(r"_?[A-Za-z]+_\w|E[A-Z0-9]{4,}$|NULL$", word[0]) else word[0]

    for paragraph in filter(None, text.split("\n\n")):
        yield ".PP"
        yield re.sub(r"(?<![\\(\w])\w+", marked, escaped(" ".join(paragraph.split())))


def page(name: str, section: int, version: str, summary: str, body: list[str], see_also: list[str]) -> str:
    references = ",\n".join(f".BR {escaped(other)} ({1 if other == COMMAND else 3})" for other in see_also)
    return "\n".join([f'.TH {escaped(name)} {section} "" "libstuwx {version}"', ".nh", ".ad l", ".SH NAME",
                      escaped(summary), *body, ".SH SEE ALSO", references, ""])


def prototype(function: Function) -> Iterator[str]:
    opening, parameters = function.prototype.split("(", 1)
    text = escaped(parameters)
    for parameter in function.signature.parameters:
        text = re.sub(rf"\b{parameter.name}(?=[,)])", rf"\\fI{parameter.name}\\fB", text)
    # Lines break only between parameters.
    text = re.sub(r"(?<!,) ", r"\\ ", text)
    yield from (".HP 8", rf"\fB{opening}({text};\fR")


def introduction_name(header: Header) -> str:
    return INTRODUCTIONS.get(header.name, header.name)


def library_of(header: Header) -> str:
    flag = re.search(r"Link\s+with\s+-l([\w-]+)", header.manual)
    if not flag:
        raise ValueError(f"{header.name}: the opening comment does not say what to link with")
    return "lib" + flag[1]


def synopsis(header: Header) -> list[str]:
    return [".SH SYNOPSIS", f".B #include <{header.name}>", ".PP",
            escaped(f"cc ... $(pkg-config --cflags --libs {library_of(header)})")]


def uncapitalized(text: str) -> str:
    return text[0].lower() + text[1:] if re.match(r"[A-Z][a-z]+(?: [a-z]|$)", text) else text


def family_page(header: Header, family: Family, version: str) -> str:
    body = [*synopsis(header), *(line for function in family.functions for line in prototype(function)),
            ".SH DESCRIPTION", *paragraphs(family.manual)]
    for function in family.functions:
        # A parameter named by a plain word may well be that word in the text.
        parameters = frozenset(parameter.name for parameter in function.signature.parameters
                               if not re.search(rf"\b(?:[Tt]he|[Aa]n?|its|no|each)\s+{parameter.name}\b",
                                                function.manual))
        body += [f".SS {function.name}()", *paragraphs(OUTCOME.sub("\n\n", function.manual), parameters)]
    body += [".SH NOTES", f".BR {introduction_name(header)} (3)",
             "has the rules that these calls share with others, and their types and constants."]
    names = [function.name for function in family.functions]
    see_also = list(dict.fromkeys([introduction_name(header), library_of(header)]))
    return page(names[0], 3, version, f"{', '.join(names)} - {uncapitalized(family.title)}", body, see_also)


def introduction(header: Header, documented: list[Header], version: str) -> str:
    name = introduction_name(header)
    body = [*synopsis(header), ".SH DESCRIPTION", *paragraphs(header.manual), ".SH FUNCTIONS"]
    for family in header.families:
        body += [".TP", escaped(family.title), ",\n".join(f".BR {each.name} (3)" for each in family.functions)]
    body += [".SH TYPES AND CONSTANTS", ".nf", escaped(header.definitions.expandtabs(4)), ".fi"]
    summary = " ".join(re.split(r"\.\s", header.manual)[0].removeprefix(f"{name}: ").split())
    others = [introduction_name(other) for other in documented if other is not header]
    return page(name, 3, version, f"{name} - {uncapitalized(summary)}", body, [COMMAND, *others])


def command_page(help_text: str, version: str) -> str:
    usage, rest = help_text.removeprefix("Usage: ").split("\n", 1)
    name, arguments = usage.split(" ", 1)
    description, options, *notes = rest.split("\n\n")
    body = [".SH SYNOPSIS", f".B {escaped(name)}", escaped(arguments), ".SH DESCRIPTION",
            *paragraphs("\n\n".join([description, *notes])), ".SH OPTIONS"]
    for option in re.split(r"\n(?= {1,8}-)", options):
        flags, meaning = re.split(r"\s{2,}", option.strip(), maxsplit=1)
        body += [".TP", f".B {escaped(flags)}", escaped(" ".join(meaning.split()))]
    return page(name, 1, version, f"{name} - {uncapitalized(description.split('.')[0])}", body, ["libst", "st_ext.h"])


def library_pages(version: str) -> dict[str, str]:
    documented = [header for directory in (headers.INCLUDE, *headers.COMPAT)
                  for header in headers.read_all(directory) if header.families]
    pages = {}
    for header in documented:
        pages[f"man3/{introduction_name(header)}.3"] = introduction(header, documented, version)
        for family in header.families:
            first, *others = (f"man3/{function.name}.3" for function in family.functions)
            pages |= {first: family_page(header, family, version)} | dict.fromkeys(others, f".so {first}\n")
    return pages


def main(arguments: list[str]) -> int:
    match arguments:
        case ["list"]:
            print(COMMAND_PAGE, *library_pages(""), sep="\n")
            return 0
        case ["write", directory, command, version]:
            help_text = subprocess.check_output([command, "--help"], text=True)
            for name, text in (library_pages(version) | {COMMAND_PAGE: command_page(help_text, version)}).items():
                path = Path(directory, name)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text)
            return 0
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
