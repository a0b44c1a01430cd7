"""Times st-addr2line and GNU addr2line, start to finish, on random instructions of a Tru64 program."""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

LOOKUPS = 100_000
ROUNDS = 9


def text_addresses(program: str) -> range:
    listing = subprocess.run(["objdump", "-h", program], check=True, capture_output=True, text=True).stdout
    size, start = next(line.split()[2:4] for line in listing.splitlines() if " .text " in line)
    return range(int(start, 16), int(start, 16) + int(size, 16), 4)


def seconds(command: str, program: str, questions: Path) -> float:
    with questions.open() as source, tempfile.TemporaryFile() as answers:
        start = time.perf_counter()
        subprocess.run([command, "-f", "-e", program], stdin=source, stdout=answers, check=True)
        elapsed = time.perf_counter() - start
        answers.seek(0)
        if answers.read().count(b"\n") != 2 * LOOKUPS:
            sys.exit(f"{command} did not answer every address")
    return elapsed


def main(ours: str, program: str) -> None:
    if not Path(program).exists():
        print(f"skipped: the sample {program} is absent")
        return
    addresses = random.Random(1).choices(text_addresses(program), k=LOOKUPS)
    with tempfile.TemporaryDirectory() as directory:
        questions = Path(directory) / "addresses"
        questions.write_text("".join(f"{address:#x}\n" for address in addresses))
        rounds = [[seconds(command, program, questions) for command in (ours, "addr2line")] for _ in range(ROUNDS)]
    our_best, their_best = (min(times) for times in zip(*rounds))
    print(f"{LOOKUPS} lookups in {Path(program).name}, best of {ROUNDS}: st-addr2line {our_best * 1000:.1f} ms, "
          f"GNU addr2line {their_best * 1000:.1f} ms, ratio {our_best / their_best:.2f} (target 0.50)")


main(*sys.argv[1:])
