"""Times st-stack beside `eu-stack -s -i`, and a batch of run-time addresses beside link-time ones."""

import json
import os
import statistics
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from subjects import BUILD, COMPARED, ST_STACK, SUBJECT, Command, st_stack, started

ROUNDS = 7
THREADS = 1000


def seconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True, env=os.environ | {"DEBUGINFOD_URLS": ""})
    return time.perf_counter() - start


def compare(name: str, *arguments: str | Path) -> None:
    # eu-stack demangles by default, and stops at 256 frames.
    commands: list[Command] = [[ST_STACK, "-C", *arguments], ["eu-stack", "-s", "-i", "-n0", *arguments]]
    rounds = [[seconds(command) for command in commands] for _ in range(ROUNDS)]
    ours, theirs = (statistics.median(times[i] for times in rounds) for i in range(2))
    print(f"{name:32}{ours * 1e3:9.1f} ms{theirs * 1e3:9.1f} ms{ours / theirs:7.2f}", flush=True)


def print_stops(pid: int) -> None:
    stacks = json.loads(st_stack("--json", "-p", pid).stdout)["stacks"]
    stops = [thread["stopped_ns"] / 1e3 for stack in stacks for thread in stack["threads"]]
    print(f"{len(stops)} threads were stopped, one at a time: for {statistics.median(stops):.0f} us in the median, "
          f"{max(stops):.0f} us at most and {sum(stops) / 1e3:.1f} ms in all", flush=True)


def main(directory: Path) -> None:
    print(f"{f'median of {ROUNDS}':32}{'st-stack':>12}{'eu-stack':>12}  ratio (target 0.5)")
    for name, command in COMPARED.items():
        with started(command, directory) as subject:
            program = os.readlink(f"/proc/{subject.pid}/exe")
            compare(f"{name}, by gcore", "--core", subject.gcore(), "-e", program)
            try:
                compare(f"{name}, by the kernel", "--core", subject.kernel_core(), "-e", program)
            except unittest.SkipTest as reason:
                print(f"skipped: {reason}")
    with started([SUBJECT, "threads", str(THREADS - 3)], directory) as subject:
        compare(f"{THREADS} threads, live", "-p", str(subject.pid))
        print_stops(subject.pid)
    with started(COMPARED["python3.11d"], directory) as subject:
        subprocess.run([BUILD / "bench/process/batch", str(subject.pid)], check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
