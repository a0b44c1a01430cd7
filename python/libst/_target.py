"""Another process, running or in a core file."""

import bisect
import contextlib
import ctypes
import errno
import os
import threading
import weakref
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Self

from . import raw
from ._arguments import Path, c_string, unsigned
from ._batch import locate
from ._errors import ClosedError, check
from ._records import elements, freeing
from ._results import Location

# What the statuses mean here, where their usual texts would mislead.
_CAUSES = {
    errno.EBUSY: "already traced",
    errno.ENOEXEC: "of another machine",
    errno.ENODATA: "truncated",
    errno.EPERM: "no permission to trace it",
}


@dataclass(frozen=True, slots=True)
class Module:
    """A loaded program or library. path is where its file was found, and error tells why it was not."""

    name: str
    path: str | None
    start: int
    end: int
    bias: int
    build_id: bytes | None
    error: str | None


@dataclass(frozen=True, slots=True)
class StackFrame:
    """A physical frame. location is that of the instruction being executed, with its inlined calls."""

    ip: int
    sp: int
    is_signal_frame: bool
    module: Module | None
    location: Location


@dataclass(frozen=True, slots=True)
class Thread:
    """A thread at one moment, with its innermost frame first. error tells why the stack ends early."""

    id: int
    name: str
    signal: int
    frames: tuple[StackFrame, ...]
    error: str | None


def _text(value: bytes | None) -> str | None:
    return None if value is None else os.fsdecode(value)


def _steps(env: Any, token: int) -> Iterator[tuple[int, int, bool, int]]:
    """Yields each frame's IP and SP, whether it is a signal's, and the address to look up."""
    raw.uwx_register_callbacks(env, token, ctypes.cast(raw.stx_thread_copyin, raw.copyin_cb),
                               ctypes.cast(raw.stx_thread_lookupip, raw.lookupip_cb))
    status, is_interrupted = raw.stx_thread_init_context(env, token), True
    ip, sp = ctypes.c_uint64(), ctypes.c_uint64()
    while status == raw.UWX_OK:
        raw.uwx_get_reg(env, raw.UWX_REG_IP, ip)
        raw.uwx_get_reg(env, raw.UWX_REG_SP, sp)
        status = raw.uwx_step(env)
        is_signal = status == raw.UWX_ABI_FRAME
        yield ip.value, sp.value, is_signal, ip.value - (not is_interrupted and not is_signal)
        if is_interrupted := is_signal:
            status = raw.uwx_self_do_context_frame(env, None)


class Process:
    """Made by open_process or open_core. Results are copies, and outlive it."""

    def __init__(self, name: str, open_call: Any, *arguments: Any) -> None:
        self._name, self._pointer, self._lock = name, ctypes.c_void_p(), threading.RLock()
        self._check(open_call(*arguments, self._pointer))
        self._release = weakref.finalize(self, raw.stx_process_close, self._pointer)
        self._release.atexit = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        with self._lock:
            self._release()

    def _check(self, status: int) -> None:
        check(status, f"{self._name} ({_CAUSES[status]})" if status in _CAUSES else self._name)

    @contextlib.contextmanager
    def _using(self) -> Iterator[None]:
        with self._lock:
            if not self._release.alive:
                raise ClosedError(raw.ST_E_INVALID_OBJ, self._name)
            yield

    @contextlib.contextmanager
    def _records(self, call: Any, kind: Any) -> Iterator[list[Any]]:
        array, count = ctypes.POINTER(kind)(), ctypes.c_size_t()
        with self._using():
            self._check(call(self._pointer, array, count))
            with freeing(array):
                yield elements(array, count.value)

    def refresh(self) -> None:
        """Reads the list of modules again, as is needed after the process has loaded or unloaded one."""
        with self._using():
            self._check(raw.stx_process_refresh(self._pointer))

    def modules(self) -> list[Module]:
        """Returns the modules in ascending order."""
        with self._records(raw.stx_process_modules, raw.stx_module_t) as records:
            return [Module(os.fsdecode(m.name), _text(m.path), m.start, m.end, m.bias,
                           bytes(m.build_id[:m.build_id_length]) if m.build_id else None, _text(m.message))
                    for m in records]

    def lookup_many(self, addresses: Iterable[int]) -> list[Location]:
        """Returns a Location for each run-time address. Subtract 1 from a return address first."""
        with self._using():
            return locate(raw.stx_process_addrs_to_frames, self._pointer, self._name, list(map(unsigned, addresses)))

    def threads(self) -> list[Thread]:
        """Walks every thread. Those of a running process are stopped for a moment, one after another."""
        with self._records(raw.stx_process_threads, raw.stx_thread_t) as records:
            env = raw.uwx_init()
            if not env:
                raise MemoryError
            try:
                stacks = [list(_steps(env, t.token)) for t in records]
            finally:
                raw.uwx_free(env)
            modules = self.modules()
            locations = iter(self.lookup_many(step[-1] for stack in stacks for step in stack))

            def frame(ip: int, sp: int, is_signal: bool, address: int) -> StackFrame:
                at = bisect.bisect_right(modules, address, key=lambda module: module.end)
                module = modules[at] if at < len(modules) and modules[at].start <= address else None
                return StackFrame(ip, sp, is_signal, module, next(locations))

            return [Thread(t.id, os.fsdecode(t.name), t.signal, tuple(frame(*step) for step in stack), _text(t.message))
                    for t, stack in zip(records, stacks)]


def open_process(pid: int = 0) -> Process:
    """Reads the modules of the running process pid, or of this one, without stopping it."""
    return Process(f"process {pid or os.getpid()}", raw.stx_process_open, unsigned(pid, 31))


def open_core(path: Path, program: Path | None = None, sysroot: Path | None = None) -> Process:
    """Opens a core file, plain or compressed. program and sysroot tell where its files have gone."""
    paths = [None if each is None else c_string(each) for each in (path, program, sysroot)]
    return Process(os.fsdecode(path), raw.stx_process_open_core, *paths)
