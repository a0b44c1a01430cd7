"""Times a Python program that resolves a batch through libst, and one that pipes it through GNU addr2line.

Each opens the file afresh, gets every frame's function, file and line as Python values, and reads them all."""

import random
import subprocess
import sys
import time
from collections.abc import Callable

import libst

LOOKUPS = 100_000
ROUNDS = 7
TARGET = 0.5


def through_libst(program: str, addresses: list[int]) -> int:
    with libst.open(program, demangle=False) as opened:
        locations = opened.lookup_many(addresses)
    lines = 0
    for location in locations:
        _ = location.address, location.status
        for frame in location.frames:
            _ = frame.function, frame.raw_name, frame.file, frame.column, frame.discriminator
            lines += frame.line > 0
    return lines


def through_addr2line(program: str, addresses: list[int]) -> int:
    # Without -a nothing would tell where one address's frames end.
    output = subprocess.run(["addr2line", "-a", "-f", "-i", "-e", program], input="\n".join(map(hex, addresses)),
                            capture_output=True, text=True, check=True).stdout
    chains: list[list[tuple[str, str, int]]] = []
    rows = iter(output.splitlines())
    for row in rows:
        if row.startswith("0x"):
            chains.append([])
        else:
            file, _, line = next(rows).partition(" (")[0].rpartition(":")
            chains[-1].append((row, file, 0 if line == "?" else int(line)))
    return sum(line > 0 for chain in chains for _, _, line in chain)


def timed(resolve: Callable[[str, list[int]], int], program: str, addresses: list[int]) -> tuple[float, int]:
    start = time.perf_counter()
    lines = resolve(program, addresses)
    return time.perf_counter() - start, lines


def main(program: str) -> None:
    with libst.open(program) as opened:
        addresses = random.Random(1).choices(opened.section(".text"), k=LOOKUPS)
    rounds = [[timed(way, program, addresses) for way in (through_libst, through_addr2line)] for _ in range(ROUNDS)]
    (ours, our_lines), (theirs, their_lines) = (min(results) for results in zip(*rounds))
    if abs(our_lines - their_lines) > their_lines / 100:
        sys.exit(f"libst found {our_lines} lines and addr2line {their_lines}: the work is not the same")
    print(f"Python, {LOOKUPS} addresses in {program}, best of {ROUNDS}: libst {ours * 1000:.0f} ms, "
          f"GNU addr2line {theirs * 1000:.0f} ms, ratio {ours / theirs:.2f} (target {TARGET:.2f})")


if __name__ == "__main__":
    main(*sys.argv[1:])
