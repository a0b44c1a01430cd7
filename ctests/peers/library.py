"""Asks our library, through its C interface, and other symbolizers the same questions."""

import json
import os
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

BUILD = Path(os.environ.get("BUILD", "build")).resolve()


class Frame(NamedTuple):
    """What is unknown is empty or 0."""

    name: str
    file: str
    line: int


Chain = tuple[Frame, ...]


class Answer(NamedTuple):
    """The fields up to symbol_offset are libst's, and the rest libuwx's."""

    file: str
    line: int
    proc: str
    entry: int
    first_line: int
    last_line: int
    proc_file: str
    symbol: str
    symbol_offset: int
    function: str
    function_offset: int
    chain: Chain


def run(*command: str | Path, addresses: list[int] | None = None, cwd: Path | None = None) -> str:
    text = "".join(f"{address:#x}\n" for address in addresses or [])
    # An empty list of servers keeps the peers off the network.
    done = subprocess.run(command, input=text, cwd=cwd, capture_output=True, text=True,
                          env=os.environ | {"DEBUGINFOD_URLS": ""})
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


def ours(path: Path, addresses: list[int]) -> list[Answer]:
    answers = []
    for line in run(BUILD / "ctests/peers/describe", path, addresses=addresses).splitlines():
        f = line.split("\t")
        chain = tuple(Frame(f[i], f[i + 1], int(f[i + 2])) for i in range(11, len(f), 3))
        answers.append(Answer(f[0], int(f[1]), f[2], int(f[3]), int(f[4]), int(f[5]), f[6], f[7], int(f[8]),
                              f[9], int(f[10]), chain))
    return answers


def llvm(path: Path, addresses: list[int]) -> list[Chain]:
    output = run("llvm-symbolizer-22", "--output-style=JSON", "--no-demangle", "-e", path, addresses=addresses)
    return [tuple(Frame(frame["FunctionName"], frame["FileName"], frame["Line"]) for frame in answer["Symbol"])
            for answer in map(json.loads, output.splitlines())]


def addr2line(tool: str, path: Path, addresses: list[int]) -> list[Chain]:
    """Asks GNU addr2line or eu-addr2line."""
    def frame(name: str, place: str) -> Frame:
        file, line = re.sub(r"(:[\d?]+)(:\d+)?( \(discriminator \d+\))?$", r"\1", place).rsplit(":", 1)
        name = name.partition(" inlined at ")[0]
        return Frame(name.replace("??", ""), file.replace("??", ""), int(line.replace("?", "0")))

    blocks = re.split(r"(?m)^0x[0-9a-f]+\n", run(tool, "-a", "-f", "-i", "-e", path, addresses=addresses))[1:]
    return [tuple(map(frame, lines[::2], lines[1::2])) for lines in map(str.splitlines, blocks)]


def function_addresses(path: Path) -> dict[str, set[int]]:
    """Returns where the functions of each name are, as readelf lists them."""
    addresses: dict[str, set[int]] = {}
    for line in run("readelf", "--syms", "--wide", path).splitlines():
        row = line.split(maxsplit=7)
        if len(row) == 8 and row[3] in ("FUNC", "IFUNC") and row[6] != "UND":
            addresses.setdefault(row[7].partition("@")[0], set()).add(int(row[1], 16))
    return addresses
