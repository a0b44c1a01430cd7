"""Makes the manual page of a command from its page in docs/: a title, one sentence, and sections."""

import re
from collections.abc import Iterator

import roff

BLOCK = re.compile(r"^```\w*\n.*?^```$|^[^\n]+(?:\n[^\n]+)*", re.S | re.M)


def inline(text: str) -> str:
    """Code is bold, and a link keeps its words."""
    text = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", " ".join(text.split()))
    parts = re.split(r"`([^`]*)`|\*\*([^*]*)\*\*", text)
    return "".join(rf"\fB{roff.escaped(part)}\fP" if index % 3 else roff.escaped(part)
                   for index, part in enumerate(parts) if part)


def table(block: str) -> Iterator[str]:
    """Each row is a paragraph under its first cell. Cells beyond two are labelled by their columns."""
    titles, _, *rows = ([cell.strip().replace(r"\|", "|") for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
                        for line in block.splitlines())
    for tag, *cells in rows:
        if len(cells) > 1:
            cells = [f"{title}: {cell}" for title, cell in zip(titles[1:], cells) if cell]
        yield from (".TP", inline(tag), "\n.br\n".join(map(inline, cells)) or r"\&")


def formatted(block: str) -> Iterator[str]:
    if block.startswith("```"):
        yield from roff.verbatim("\n".join(block.splitlines()[1:-1]))
    elif block.startswith("### "):
        yield f".SS {inline(block.removeprefix('### '))}"
    elif block.startswith("|"):
        yield from table(block)
    elif block.startswith("- "):
        for item in re.split(r"^- ", block, flags=re.M)[1:]:
            yield from (r".IP \(bu 3", inline(item))
    else:
        yield from (".PP", inline(block))


def command_page(markdown: str, see_also: list[str], version: str) -> str:
    title, summary, *blocks = BLOCK.findall(markdown)
    sections: roff.Sections = {}
    for block in blocks:
        if block.startswith("## "):
            body = sections.setdefault(block.removeprefix("## ").upper(), [])
        else:
            body += formatted(block)
    sections["SEE ALSO"] = [roff.references(see_also)]
    return roff.page([title.removeprefix("# ")], 1, " ".join(summary.split()).removesuffix("."), sections, version)
