"""Loads the built library, and compiles the objects that the tests read."""

import atexit
import ctypes
import os
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = Path(__file__).resolve().parent / "testdata"
LIBRARY = Path(os.environ.get("BUILD", ROOT / "build")).resolve() / "lib/libstuwx.so.1"
SCRATCH = Path(tempfile.mkdtemp())
atexit.register(shutil.rmtree, SCRATCH)

# The package uses the copy that the process has, so this comes before any import of it.
ctypes.CDLL(str(LIBRARY))


def compiled(name, *arguments):
    subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-g", "-O2", "-fPIC", "-o", SCRATCH / name, *arguments],
                   check=True)
    return SCRATCH / name


def nm(path):
    """Maps each defined symbol to its address and size."""
    rows = map(str.split, subprocess.check_output(["nm", "-S", "--defined-only", path], text=True).splitlines())
    return {row[3]: (int(row[0], 16), int(row[1], 16)) for row in rows if len(row) == 4}


BUILD_ID = "0123456789abcdef"
SAMPLE = compiled("sample.so", "-shared", f"-Wl,--build-id=0x{BUILD_ID}", SOURCES / "sample.c", SOURCES / "shapes.cc")
SYMBOLS = nm(SAMPLE)
VOLUME = range(SYMBOLS["volume"][0], sum(SYMBOLS["volume"]))
CHAIN = [("square", 5), ("area", 6), ("volume", 10)]


def chain_of(location):
    return [(frame.function, frame.line) for frame in location.frames]


def deepest(program, addresses=VOLUME):
    return max(program.lookup_many(addresses), key=lambda location: len(location.frames))
