"""Runs tests, and notes in LOG each test program that skipped everything, with its reasons.

    run_tests.py LOG programs PROGRAM...     C programs, under $EMULATOR if that is set
    run_tests.py LOG python DIRECTORY [PATTERN]
    run_tests.py LOG go ARGUMENT...
    run_tests.py LOG summary TITLE           prints the notes, and removes LOG"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import unittest
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Tally:
    """What one test program did. A Python module and a Go package each count as one."""

    ran_something: bool = False
    skip_reasons: list[str] = field(default_factory=list)


Tallies = defaultdict[str, Tally]


def run_programs(programs: list[str], tallies: Tallies) -> bool:
    passed = True
    for program in programs:
        print(f"{program}: ", end="", flush=True)
        # Not a pipe, which a test's stray child could hold open.
        with tempfile.TemporaryFile("a+", errors="replace") as capture:
            status = subprocess.call([*shlex.split(os.environ.get("EMULATOR", "")), program], stdout=capture)
            capture.seek(0)
            output = capture.read()
        print(output + (f"{program} ended with status {status}\n" if status else ""), end="", flush=True)
        tallies[program] = Tally(not re.search(r"^0 passed, 0 failed", output, re.M),
                                 re.findall(r"^skipped: (.*)", output, re.M))
        passed &= status == 0
    return passed


def cases_of(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for test in suite:
        yield from cases_of(test) if isinstance(test, unittest.TestSuite) else [test]


def run_python(directory: str, pattern: str, tallies: Tallies) -> bool:
    suite = unittest.defaultTestLoader.discover(directory, pattern)
    names = [case.id() for case in cases_of(suite)]
    result = unittest.TextTestRunner().run(suite)
    # A module or class that skips as it is loaded or set up gives its own name in place of its tests'.
    skipped = {re.sub(r"^unittest\.loader\.ModuleSkipped\.|^\w+ \((.*)\)$", r"\1", case.id()): reason
               for case, reason in result.skipped}
    for name in (name.removeprefix("unittest.loader.ModuleSkipped.") for name in names):
        tally = tallies[f"{directory}/{name.partition('.')[0]}.py"]
        reasons = [reason for scope, reason in skipped.items() if f"{name}.".startswith(f"{scope}.")]
        tally.ran_something |= not reasons
        tally.skip_reasons += reasons
    return result.wasSuccessful() and bool(names)


def run_go(arguments: list[str], tallies: Tallies) -> bool:
    outputs: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    # `make lint` runs all of vet's checks.
    command = [os.environ.get("GO", "go"), "test", "-trimpath", "-vet=off", "-json", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as go:
        for event in map(json.loads, go.stdout or ()):
            package, test, action = event.get("Package", ""), event.get("Test", ""), event["Action"]
            if action == "build-output":
                print(event["Output"], end="")
            elif action == "output" and not event["Output"].startswith("=== "):
                outputs[package, test].append(event["Output"])
            elif action == "skip" and test:
                tallies[package].skip_reasons += [line.strip() for line in outputs.pop((package, test))[-2:-1]]
            elif action == "pass" and test:
                tallies[package].ran_something = True
                outputs.pop((package, test), None)
            elif action == "pass":
                print(outputs[package, ""][-1], end="", flush=True)
            elif action == "fail" and not test:
                print(*(line for key, lines in outputs.items() if key[0] == package for line in lines), sep="", end="")
    return go.returncode == 0


def note_skips(log: Path, tallies: Tallies) -> None:
    for name, tally in tallies.items():
        if tally.skip_reasons and not tally.ran_something:
            log.parent.mkdir(parents=True, exist_ok=True)
            with log.open("a") as notes:
                notes.write(f"  {name}: {'; '.join(dict.fromkeys(tally.skip_reasons))}\n")


def print_summary(log: Path, title: str) -> None:
    if log.exists():
        print(f"{title} passed, but these test programs skipped everything:\n{log.read_text()}", end="")
        log.unlink()
    else:
        print(f"{title} passed, and no test program skipped everything")


def main(log: Path, arguments: list[str]) -> int:
    tallies: Tallies = defaultdict(Tally)
    match arguments:
        case ["programs", *programs]:
            passed = run_programs(programs, tallies)
        case ["python", directory, *pattern]:
            passed = run_python(directory, pattern[0] if pattern else "*_test.py", tallies)
        case ["go", *flags]:
            passed = run_go(flags, tallies)
        case ["summary", title]:
            print_summary(log, title)
            return 0
        case _:
            print(__doc__, file=sys.stderr)
            return 2
    note_skips(log, tallies)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]) if sys.argv[1:] else __doc__)
