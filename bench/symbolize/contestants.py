"""The symbolizers that are compared, and how each is run."""

import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

# The file's last component and the line of each frame. The peers differ in how they join paths.
Chain = list[tuple[str, int]]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    finished: bool


@dataclass(frozen=True)
class Contestant:
    name: str
    # With a file's path added, it answers the addresses on standard input as addr2line -afi does.
    command: tuple[str, ...]
    has_driver: bool = False

    def run(self, measure: Path, file: Path, questions: Path, patience: int, answers: str = os.devnull) -> Run | None:
        """Returns None if the symbolizer cannot read such a file."""
        done = subprocess.run([measure, str(patience), questions, answers, *self.command, file],
                              capture_output=True, text=True, check=False)
        if done.returncode == 1:
            return None
        seconds, kilobytes = done.stdout.split()
        return Run(float(seconds), int(kilobytes) / 1024, done.returncode == 0)


class WarmProcess:
    """A driver that keeps its file open, so that its rounds can alternate with another's."""

    def __init__(self, contestant: Contestant, file: Path, addresses: Path) -> None:
        self._process = subprocess.Popen([*contestant.command, file, addresses], text=True, bufsize=1,
                                         stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def nanoseconds(self, workload: str, threads: int = 0) -> float:
        assert self._process.stdin and self._process.stdout
        self._process.stdin.write(f"{workload} {threads}\n")
        return float(self._process.stdout.readline())

    def close(self) -> None:
        self._process.communicate()


@dataclass(frozen=True)
class Field:
    measure: Path
    command: Contestant
    batch: Contestant
    uwx: Contestant
    peers: tuple[Contestant, ...]

    @staticmethod
    def in_build(build: Path) -> "Field":
        def driver(name: str) -> Contestant:
            return Contestant(name, (str(build / "bench/symbolize" / name),), has_driver=True)

        peers = (driver("gimli"), driver("libbacktrace"), driver("libdw"),
                 Contestant("llvm", ("llvm-symbolizer-22", "--output-style=GNU", "--no-demangle", "-afie")),
                 Contestant("GNU", ("addr2line", "-afie")))
        command = Contestant("ours", (str(build / "bin/st-addr2line"), "-afie"))
        return Field(build / "bench/symbolize/measure", command, driver("batch"), driver("uwx"), peers)


def parse_chains(text: str) -> dict[int, Chain]:
    chains: dict[int, Chain] = {}
    for block in ("\n" + text).split("\n0x")[1:]:
        address, *lines = block.splitlines()
        places = (re.match(r"(?:.*/)?(.*):([1-9]\d*)", place) for place in lines[1::2])
        chains[int(address, 16)] = [(place[1], int(place[2])) for place in places if place]
    return chains
