"""The pieces of a manual page."""

import re
from collections.abc import Iterable, Iterator

Sections = dict[str, list[str]]


def escaped(text: str) -> str:
    for plain, spelled in (("\\", r"\e"), ("-", r"\-"), ("'", r"\(aq"), ("`", r"\(ga"), ("^", r"\(ha"), ("~", r"\(ti")):
        text = text.replace(plain, spelled)
    text = re.sub(r"[^\x00-\x7f]", lambda character: rf"\[u{ord(character[0]):04X}]", text)
    return re.sub(r"^\.", r"\\&.", text, flags=re.M)


def verbatim(text: str) -> Iterator[str]:
    yield from (".PP", ".EX", escaped(text.strip("\n").expandtabs(4)), ".EE")


def references(names: Iterable[str]) -> str:
    """Each name has its section in brackets, or nothing in them."""
    return ",\n".join(".BR " + escaped(name).replace("(", " (") for name in names)


def uncapitalized(text: str) -> str:
    return text[0].lower() + text[1:] if re.match(r"[A-Z][a-z]+(?:,? [a-z]| [A-Z]|$)", text) else text


def page(names: list[str], number: int, summary: str, sections: Sections, version: str) -> str:
    lines = [f'.TH {escaped(names[0])} {number} "" "libstuwx {version}"', ".nh", ".ad l", ".SH NAME",
             escaped(f"{', '.join(names)} - {uncapitalized(summary)}")]
    for title, body in sections.items():
        if body:
            lines += [f".SH {title}", *body[body[0] == ".PP":]]
    return "\n".join(lines).replace("\n.PP\n.PP\n", "\n.PP\n") + "\n"
