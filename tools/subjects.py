"""Starts processes to look into, and makes cores of them, for the tests and the benchmark of st-stack."""

import contextlib
import json
import os
import resource
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

BUILD = Path(os.environ.get("BUILD", "build")).absolute()
PROGRAMS = BUILD / "process"
ST_STACK = BUILD / "bin/st-stack"
SUBJECT = PROGRAMS / "subject"
PATIENCE = 60
NOBODY: dict[str, Any] = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}

PYTHON_THREADS = """
import ctypes, queue, threading, time
ctypes.CDLL(None).prctl(0x59616d61, ctypes.c_long(-1))  # PR_SET_PTRACER_ANY
for wait in queue.Queue().get, lambda: time.sleep(1000), lambda: sorted([1, 2], key=lambda _: time.sleep(1000)):
    threading.Thread(target=wait).start()
print("ready", flush=True)
time.sleep(1000)
"""

# The programs on which st-stack is held against its peers.
COMPARED: dict[str, list[str | Path]] = {
    "C in handlers": [SUBJECT, "threads", "2"],
    "C++": [PROGRAMS / "subject-cxx"],
    "python3.11d": ["python3.11d", "-c", PYTHON_THREADS],
}

Command = Sequence[str | Path]


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the subject did not get there")
        time.sleep(0.005)


@dataclass
class Subject:
    process: "subprocess.Popen[str]"
    directory: Path
    callers: dict[int, list[int]]  # by thread, as backtrace gave them

    @property
    def pid(self) -> int:
        return self.process.pid

    def statuses(self) -> list[dict[str, str]]:
        found = []
        for path in Path(f"/proc/{self.pid}/task").glob("*/status"):
            with contextlib.suppress(FileNotFoundError, ProcessLookupError):
                found.append(dict(line.partition(":\t")[::2] for line in path.read_text().splitlines()))
        return found

    def states(self) -> set[str]:
        return {status["State"][0] for status in self.statuses()}

    def settle(self) -> None:
        """Waits until every thread sleeps, and none has run between two looks."""
        def look() -> list[tuple[str, ...]]:
            return [(s["State"][0], s["voluntary_ctxt_switches"]) for s in self.statuses()]

        def is_settled() -> bool:
            before = look()
            time.sleep(0.02)
            return all(state in "SDZ" for state, _ in before) and before == look()
        wait_until(is_settled)

    def gcore(self) -> Path:
        subprocess.run(["gcore", "-o", self.directory / "gcore", str(self.pid)], check=True, capture_output=True)
        self.settle()
        return self.directory / f"gcore.{self.pid}"

    def kernel_core(self) -> Path:
        """Ends the process. Skips the test if this system sends its cores elsewhere."""
        pattern = Path("/proc/sys/kernel/core_pattern").read_text()
        if pattern.startswith(("|", "@")) or "/" in pattern or resource.getrlimit(resource.RLIMIT_CORE)[1] == 0:
            raise unittest.SkipTest("the kernel writes no core into the working directory")
        before = set(self.directory.iterdir())
        self.process.send_signal(signal.SIGABRT)
        self.process.wait(PATIENCE)
        core, = set(self.directory.iterdir()) - before
        return core.rename(self.directory / f"kernel.{self.pid}")


def allow_cores() -> None:
    most = resource.getrlimit(resource.RLIMIT_CORE)[1]
    resource.setrlimit(resource.RLIMIT_CORE, (most, most))


@contextlib.contextmanager
def started(command: Command, directory: Path, settles: bool = True, **options: Any) -> Iterator[Subject]:
    with subprocess.Popen(command, cwd=directory, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                          preexec_fn=allow_cores, **options) as process:
        try:
            subject = Subject(process, directory, {})
            for line in process.stdout or ():
                if line == "ready\n":
                    break
                thread, _, *ips = line.split()
                subject.callers[int(thread)] = [int(ip, 16) for ip in ips]
            else:
                raise RuntimeError(f"{command} ended with status {process.wait()}")
            if settles:
                subject.settle()
            yield subject
        finally:
            process.kill()


def st_stack(*arguments: str | int | Path, command: Command = (ST_STACK,),
             **options: Any) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([*command, *map(str, arguments)], capture_output=True, text=True, timeout=PATIENCE, **options)


def stacks_of(output: str) -> dict[int, Any]:
    """Returns the stacks of st-stack's JSON by thread."""
    return {thread["id"]: stack for stack in json.loads(output)["stacks"] for thread in stack["threads"]}


def ips_of(stack: Any) -> list[int]:
    return [int(frame["ip"], 16) for frame in stack["frames"]]


def frame_of(stacks: dict[int, Any], function: str) -> Any:
    frames = (frame for stack in stacks.values() for frame in stack["frames"])
    return next((frame for frame in frames if frame["function"] == function), None)


def line_of(marker: str) -> int:
    source = Path("ctests/process/subject.c").read_text()
    return source[:source.index(marker)].count("\n") + 1


class Case(unittest.TestCase):
    def setUp(self) -> None:
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.directory.chmod(0o777)

    def start(self, *command: str | Path, **options: Any) -> Subject:
        return self.enterContext(started(command, self.directory, **options))

    def copy(self, source: Path, name: str | Path) -> Path:
        (self.directory / name).parent.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copy(source, self.directory / name))

    def as_nobody(self, *arguments: str | int) -> "subprocess.CompletedProcess[str]":
        return st_stack(*arguments, command=[self.copy(ST_STACK, "st-stack")], **NOBODY)

    def check_whole(self, subject: Subject, result: "subprocess.CompletedProcess[str]",
                    status: int = 0) -> dict[int, Any]:
        """Each stack must end with the callers that the thread's own backtrace found."""
        self.assertEqual(result.returncode, status, result.stderr)
        stacks = stacks_of(result.stdout)
        self.assertTrue(subject.callers)
        for thread, callers in subject.callers.items():
            self.assertIsNone(stacks[thread]["error"])
            self.assertEqual(ips_of(stacks[thread])[-len(callers):], callers)
        return stacks

    def check_refused(self, result: "subprocess.CompletedProcess[str]", cause: str) -> None:
        self.assertEqual((result.returncode, result.stdout), (2, ""))
        self.assertRegex(result.stderr, f"^st-stack: .*{cause}")
