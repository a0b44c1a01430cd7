"""Prints a few addresses of a file that are worth showing: those with the longest inline chains."""

import sys

import libst

PICKS = 3
SAMPLES = 20_000


def interest(location: libst.Location) -> tuple[bool, int]:
    return location.status == 0, len(location.frames)


def pick(program: libst.Object) -> list[int]:
    try:
        code = program.section(".text") or program.text
    except libst.NotFoundError:
        code = program.text
    known = [location for location in program.lookup_many(code[::len(code) // SAMPLES + 1]) if location.frames]
    best: dict[str | None, int] = {}
    for location in sorted(known, key=interest, reverse=True):
        best.setdefault(location.frames[0].function, location.address)
    return list(best.values())[:PICKS]


def main(path: str) -> None:
    try:
        with libst.open(path) as program:
            addresses = pick(program)
    except (OSError, libst.Error) as error:
        sys.exit(str(error))
    if not addresses:
        sys.exit(f"{path}: it has neither symbols nor line numbers for its code")
    print(*map(hex, addresses))


if __name__ == "__main__":
    main(sys.argv[1])
