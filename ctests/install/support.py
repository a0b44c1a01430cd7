"""A scratch directory outside the checkout, with the project installed in it."""

import atexit
import functools
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CLIENTS = Path(__file__).resolve().parent / "testdata"
SCRATCH = Path(tempfile.mkdtemp(prefix="libstuwx-")).resolve()
atexit.register(shutil.rmtree, SCRATCH)

# Debian's, which has pip, setuptools and wheel.
PYTHON = "/usr/bin/python3"
INHERITED = ("MAKEFLAGS", "MAKELEVEL", "MFLAGS", "LD_LIBRARY_PATH", "PYTHONPATH", "PKG_CONFIG_PATH", "DESTDIR")
ENVIRONMENT = {name: value for name, value in os.environ.items() if name not in INHERITED} | {
    "PIP_NO_INDEX": "1", "PIP_NO_CACHE_DIR": "1", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
VERSION = ".".join(re.findall(r"#define STX_VERSION_[A-Z]+ (\d+)\n", (ROOT / "include/st_ext.h").read_text()))
CHAIN = "square 2\narea 3\n"


def run(*command, cwd=SCRATCH, status=0, **variables):
    """Returns both outputs of a command that must end with the given status."""
    result = subprocess.run(command, cwd=cwd, env=ENVIRONMENT | variables, text=True, stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if result.returncode != status:
        raise AssertionError(f"{shlex.join(map(str, command))} gave {result.returncode}:\n{result.stdout}")
    return result.stdout


def pattern_of(shown):
    """A line of three dots stands for any lines, three dots in a line for any text, and a long address for another."""
    lines = ["(?:.*\n)*" if line == "..." else re.escape(line).replace(r"\.\.\.", ".*") + "\n" for line in shown]
    return re.sub("0x[0-9a-f]{6,}", "0x[0-9a-f]+", rf"\A{''.join(lines)}\Z")


def run_transcript(transcript, **arguments):
    """Runs the lines that begin with a dollar, which must print the others."""
    lines = transcript.splitlines()
    output = run("bash", "-ec", "\n".join(line[2:] for line in lines if line.startswith("$ ")), **arguments)
    if not re.search(pattern_of(line for line in lines if not line.startswith("$ ")), output):
        raise AssertionError(f"the transcript\n{transcript}\nprinted\n{output}")


def commands():
    return [source.name for source in ROOT.glob("cmd/st-*")]


def make(*arguments, status=0):
    return run("make", *arguments, cwd=ROOT, status=status)


def pkg_config(libdir, *arguments, **variables):
    return shlex.split(run("pkg-config", *arguments, PKG_CONFIG_LIBDIR=f"{libdir}/pkgconfig", **variables))


def files_under(directory):
    return sorted(str(path.relative_to(directory)) for path in directory.rglob("*")
                  if path.is_symlink() or path.is_file())


@functools.cache
def prefix():
    make("install", f"PREFIX={SCRATCH}/prefix")
    return SCRATCH / "prefix"


@functools.cache
def packages():
    make("dist", f"DIST={SCRATCH}/dist")
    return SCRATCH / "dist"


@functools.cache
def subject():
    """Returns a shared object to ask about, and the address of its function area."""
    path = shutil.copy(CLIENTS / "subject.c", SCRATCH)
    run("cc", "-O2", "-g", "-fPIC", "-c", path)
    run("cc", "-shared", "-o", "subject.so", "subject.o")
    run("ar", "rc", "subject.a", "subject.o")
    address = next(line.split()[0] for line in run("nm", "subject.so").splitlines() if line.endswith(" area"))
    return SCRATCH / "subject.so", address


def virtual_environment(directory):
    """It sees Debian's pip, which is quicker than giving it one of its own."""
    run(PYTHON, "-m", "venv", "--without-pip", "--system-site-packages", directory)
    return directory / "bin"
