"""Times the log filter against the same addresses given plainly, and the start against an empty Go program.

    timing.py BUILD
"""

import functools
import os
import random
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import inputs

FRAMES, FILTER_ROUNDS, START_ROUNDS = 100_000, 5, 1000
FILTER_TARGET, START_TARGET_MS = 2.0, 0.5
# Ten modules, none so large that decoding it would hide the filter's own time.
LARGE = ["python", "libstdc++", "libc"]
BESIDE_LIBC = ["libm.so.6", "libmvec.so.1", "libresolv.so.2", "libnsl.so.1", "libnss_compat.so.2", "libthread_db.so.1",
               "libc_malloc_debug.so.0"]
LOAD_BIAS = 0x7f0000000000


def backtrace_frame(path: Path, address: int) -> str:
    return f"Mar  1 10:00:00 host p[7]: {path}(+{address + 1:#x}) [{LOAD_BIAS + address + 1:#x}]"


def sanitizer_frame(path: Path, address: int) -> str:
    return f"    #1 {LOAD_BIAS + address:#x}  ({path}+{address:#x}) (BuildId: {build_id(path)})"


build_id = functools.cache(inputs.build_id)


def seconds(command: list[str], source: Path | str = os.devnull, sink: Path | str = os.devnull) -> float:
    files = [(os.POSIX_SPAWN_OPEN, 0, source, os.O_RDONLY, 0),
             (os.POSIX_SPAWN_OPEN, 1, sink, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600)]
    start = time.perf_counter()
    if os.waitpid(os.posix_spawn(command[0], command, dict[str, str](), file_actions=files), 0)[1] != 0:
        sys.exit(f"{' '.join(command)} failed")
    return time.perf_counter() - start


def medians(rounds: Sequence[Sequence[float]]) -> list[float]:
    return [statistics.median(times[i] for times in rounds) for i in range(len(rounds[0]))]


def verdict(figure: float, target: float) -> str:
    return f"target at most {target}: {'met' if figure <= target else 'MISSED'}"


def time_filter(command: str, scratch: Path) -> None:
    modules = [inputs.installed(name) for name in LARGE]
    modules += [inputs.installed("libc").with_name(name) for name in BESIDE_LIBC]
    frames = []
    for path in modules:
        addresses = inputs.sample_addresses(path, FRAMES // len(modules))
        (scratch / path.name).write_text("".join(f"{address:#x}\n" for address in addresses))
        frames += [(path, address) for address in addresses]
    random.Random(1).shuffle(frames)

    def plainly(sink: Path | str = os.devnull) -> float:
        return sum(seconds([command, "-fipC", "-e", str(path)], scratch / path.name, sink) for path in modules)

    plainly(scratch / "plain")
    expected = sorted((scratch / "plain").read_text().splitlines())
    for name, form in ("backtrace_symbols", backtrace_frame), ("sanitizer", sanitizer_frame):
        log = [form(path, address) for path, address in frames]
        (scratch / "log").write_text("\n".join(log) + "\n")
        seconds([command, "--filter"], scratch / "log", scratch / name)
        logged = set(log)
        added = sorted(line[4:] for line in (scratch / name).read_text().splitlines() if line not in logged)
        if added != expected:
            sys.exit(f"{name}: the filter's answers are not the plain ones")
        rounds = [(seconds([command, "--filter"], scratch / "log"), plainly()) for _ in range(FILTER_ROUNDS)]
        ours, plain = medians(rounds)
        print(f"filter, {len(frames):,} {name} frames from {len(modules)} modules: {ours * 1e3:.0f} ms, "
              f"plainly {plain * 1e3:.0f} ms, ratio {ours / plain:.2f} ({verdict(ours / plain, FILTER_TARGET)})")


def time_start(programs: list[Path], scratch: Path) -> None:
    # Copies lie in the page cache as installed programs do, which the linker's own output does not.
    copies = [str(shutil.copy(program, scratch)) for program in programs]
    rounds = [[seconds([copy, "--version"]) * 1e3 for copy in copies] for _ in range(START_ROUNDS)]
    ours, empty = medians(rounds)
    print(f"start, --version: {ours:.2f} ms, an empty Go program {empty:.2f} ms, "
          f"difference {ours - empty:.2f} ms ({verdict(ours - empty, START_TARGET_MS)})")


def main(build: Path) -> None:
    command = build / "bin/st-addr2line"
    with tempfile.TemporaryDirectory() as scratch:
        time_start([command, build / "bench/command/empty"], Path(scratch))
        time_filter(str(command), Path(scratch))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
