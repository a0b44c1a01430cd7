"""Measures how the cost of lookups grows with four shapes of DWARF, beside llvm-symbolizer's.

Usage: growth.py MEASURE COMMAND
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import shapes

# LLVM numbers files in 16 bits, and takes quadratic time over type units.
SHAPES = ((shapes.shared_line_table, 6_000), (shapes.overlapping_units, 10_000),
          (shapes.split_type_units, 2_000), (shapes.functions_of_one_unit, 100_000))
PEER = ("llvm-symbolizer-22", "--output-style=GNU", "--no-demangle")
MOST_GROWTH = 13
ROUNDS = 3
TIME_LIMIT = "60"


@dataclass
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds * 1000:7.1f} ms {self.megabytes:6.1f} MB"


def cost_of(measure: str, command: tuple[str, ...], file: Path, expected: str, rounds: int) -> Cost:
    """Returns the least time and the greatest memory of some rounds."""
    answers = file.with_suffix(".out")
    run = [measure, TIME_LIMIT, str(file.with_suffix(".in")), str(answers), *command, "-e", str(file)]
    figures = [subprocess.check_output(run).split() for _ in range(rounds)]
    if expected not in answers.read_text().splitlines():
        sys.exit(f"{command[0]} did not answer {expected} for {file.name}")
    return Cost(min(float(seconds) for seconds, _ in figures), max(int(peak) for _, peak in figures) / 1024)


def holds(measure: str, command: str, shape: Callable[[Path, int], shapes.Questions], small: int) -> bool:
    ours, lighter = [], True
    for count in (small, 10 * small):
        with tempfile.TemporaryDirectory() as scratch:
            file = Path(scratch) / shape.__name__
            questions = shape(file, count)
            file.with_suffix(".in").write_text("".join(f"{address:#x}\n" for address in questions.addresses))
            ours.append(cost_of(measure, (command, "-fi"), file, questions.expected, ROUNDS))
            peer = cost_of(measure, PEER, file, questions.expected, 1)
        lighter &= ours[-1].megabytes <= peer.megabytes
        print(f"{shape.__name__:22} {count:9,}  ours {ours[-1]}   llvm-symbolizer {peer}")
    time, memory = ours[1].seconds / ours[0].seconds, ours[1].megabytes / ours[0].megabytes
    linear = max(time, memory) <= MOST_GROWTH
    print(f"  time grows {time:.1f} times and memory {memory:.1f}, at most {MOST_GROWTH}: {verdict(linear)};"
          f" memory no more than the peer's: {verdict(lighter)}")
    return linear and lighter


def verdict(met: bool) -> str:
    return "ok" if met else "MISS"


def main() -> None:
    measure, command = sys.argv[1:]
    os.environ.pop("DEBUGINFOD_URLS", None)
    misses = sum(not holds(measure, command, shape, small) for shape, small in SHAPES)
    print(f"{misses} of {len(SHAPES)} shapes miss a target")


if __name__ == "__main__":
    main()
