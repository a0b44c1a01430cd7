"""Builds the program that writes logs, and runs the command under each of its names."""

import atexit
import functools
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

BUILD = Path(os.environ.get("BUILD", "build")).resolve()
COMMAND = BUILD / "bin/st-addr2line"
SOURCE = Path(__file__).resolve().parent / "testdata/victim.cc"
SCRATCH = Path(tempfile.mkdtemp(prefix="command-"))
atexit.register(shutil.rmtree, SCRATCH)

# The line of each mark in the source.
LINES = {mark: number for number, line in enumerate(SOURCE.read_text().splitlines(), 1)
         for mark in re.findall(r"// @(\S+)", line)}


def run(*command: str | Path, text: str = "", **variables: str) -> subprocess.CompletedProcess[str]:
    """An empty list of servers keeps every tool off the network, unless a test names its own."""
    return subprocess.run(command, input=text, cwd=SCRATCH, capture_output=True, text=True, timeout=300,
                          env=os.environ | {"DEBUGINFOD_URLS": "", "ST_DEBUG_PATH": ""} | variables)


def output(*command: str | Path, text: str = "", **variables: str) -> str:
    done = run(*command, text=text, **variables)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


@functools.cache
def victim(compiler: str, *flags: str) -> Path:
    path = Path(tempfile.mkdtemp(dir=SCRATCH), "victim")
    output(compiler, "-g", "-O1", "-Wall", "-Wextra", "-Werror", "-o", path, SOURCE, *flags)
    return path


def sanitized() -> Path:
    """GNU addr2line 2.40 misses inlined calls in Clang's DWARF 5."""
    return victim("clang++-22", "-fsanitize=address", "-gdwarf-4")


@functools.cache
def link(name: str, target: str | Path = COMMAND) -> Path:
    """Returns a link to the command, or to another tool, alone in its directory."""
    path = Path(tempfile.mkdtemp(dir=SCRATCH), name)
    path.symlink_to(shutil.which(target) or target)
    return path


def symbols(path: Path) -> dict[str, int]:
    return {name: int(value, 16) for value, name in re.findall(r"(?m)^(\w+) \w (\S+)$", output("nm", path))}
