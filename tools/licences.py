"""Prints the licence texts of Go and of each module that the given Go packages link in.

    licences.py PACKAGE..."""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

NOTICE = re.compile(r"(LICEN[CS]E|COPYING|NOTICE|PATENTS)([.-](?!go$).*)?", re.I)
DEPENDENCY = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}"


def go(*arguments: str) -> list[str]:
    command = [os.environ.get("GO", "go"), *arguments]
    return subprocess.check_output(command, text=True, env=os.environ | {"CGO_ENABLED": "1"}).splitlines()


def notices_in(directory: Path) -> list[Path]:
    return sorted(path for path in directory.iterdir() if NOTICE.fullmatch(path.name) and path.is_file())


def toolchain_notices() -> tuple[str, list[Path]]:
    root, version = go("env", "GOROOT", "GOVERSION")
    # Distributions move the licence out of the toolchain.
    release = ".".join(version.removeprefix("go").split(".")[:2])
    moved = (Path(f"/usr/share/doc/golang-{release}-go/copyright"), Path("/usr/share/licenses/golang/LICENSE"),
             Path("/usr/share/licenses/go/LICENSE"))
    found = notices_in(Path(root)) or [path for path in moved if path.exists()][:1]
    return f"The Go runtime and standard library, {version}", found


def module_notices(packages: list[str]) -> Iterator[tuple[str, list[Path]]]:
    """A package may have a licence of its own, or lie under a directory that has one."""
    directories: dict[str, set[Path]] = {}
    for line in filter(None, go("list", "-deps", "-f", DEPENDENCY, *packages)):
        module, root, package = line.split("\t")
        directories.setdefault(module, set()).update(
            directory for directory in (Path(package), *Path(package).parents) if directory.is_relative_to(root))
    for module in sorted(directories):
        yield module, [notice for directory in sorted(directories[module]) for notice in notices_in(directory)]


def main(packages: list[str]) -> None:
    print("libstuwx and its commands contain the software below, under these terms.")
    for title, notices in [toolchain_notices(), *module_notices(packages)]:
        if not notices:
            sys.exit(f"found no licence of {title}")
        print(f"\n{'=' * 79}\n{title}\n{'=' * 79}", flush=True)
        for notice in notices:
            sys.stdout.buffer.write(b"\n" + notice.read_bytes().strip(b"\n") + b"\n")


if __name__ == "__main__":
    main(sys.argv[1:])
