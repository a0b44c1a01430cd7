"""Makes the manual pages: the library's from its headers, and the commands' from their pages in docs/.

    manual.py write DIRECTORY VERSION
    manual.py list"""

import sys
from pathlib import Path

from command_pages import command_page
from headers import ROOT
from library_pages import library_pages


def command_texts() -> dict[str, str]:
    """A command's page has its name for a title."""
    texts = (page.read_text() for page in sorted(ROOT.glob("docs/*.md")))
    return {text.split()[1]: text for text in texts if text.startswith("# st-")}


def pages(version: str) -> dict[str, str]:
    commands = command_texts()
    made = library_pages([f"{command}(1)" for command in commands], version)
    for command, text in commands.items():
        see_also = [*(f"{other}(1)" for other in commands if other != command), "libst(3)", "libuwx(3)", "st_ext.h(3)"]
        made[f"man1/{command}.1"] = command_page(text, see_also, version)
    return made


def main(arguments: list[str]) -> int:
    match arguments:
        case ["list"]:
            print(*pages(""), sep="\n")
            return 0
        case ["write", directory, version]:
            for name, text in pages(version).items():
                path = Path(directory, name)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text)
            return 0
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
