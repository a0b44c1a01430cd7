"""Turns the answers of stx_addrs_to_frames, and of its twin for processes, into Locations.

Python's cost per result is far above the library's, so this works a column at a time in loops that run in C."""

import array
import collections
import ctypes
import dataclasses
import itertools
import os
import sys
from collections.abc import Iterable
from typing import Any, TypeVar

from . import raw
from ._errors import check
from ._records import freeing
from ._results import Frame, Location

Result = TypeVar("Result")

# A slice of this reads C memory in a tenth of the time that ctypes.string_at takes. Index 0 is address 1.
_MEMORY = memoryview((ctypes.c_char * (sys.maxsize - 1)).from_address(1)).cast("B")


class _Structs:
    """A copy of an array of structs that begin with their size."""

    def __init__(self, data: bytes, kind: Any) -> None:
        self._data, self._kind = memoryview(data), kind
        self._size = kind.from_buffer_copy(data).size if data else ctypes.sizeof(kind)

    def column(self, member: str, code: str) -> list[int]:
        words = self._data.cast(code)
        return words[getattr(self._kind, member).offset // words.itemsize::self._size // words.itemsize].tolist()


def _gather(addresses: list[int], counts: list[int]) -> bytes:
    first = next(filter(None, addresses), 0)
    size = ctypes.c_uint.from_address(first).value if first else 0
    return b"".join([_MEMORY[start - 1:start - 1 + count * size] for start, count in zip(addresses, counts) if count])


class _Strings(dict[int, str | None]):
    """Decodes the string at each address once."""

    def __missing__(self, address: int) -> str | None:
        text = self[address] = os.fsdecode(ctypes.string_at(address)) if address else None
        return text


def _instances(kind: type[Result], count: int, *columns: Iterable[Any]) -> list[Result]:
    """Fills the slots directly: a frozen dataclass's __init__ takes several times as long."""
    instances = list(map(object.__new__, itertools.repeat(kind, count)))
    for field, column in zip(dataclasses.fields(kind), columns, strict=True):
        collections.deque(map(getattr(kind, field.name).__set__, instances, column), maxlen=0)
    return instances


def locate(call: Any, handle: ctypes.c_void_p, subject: str, addresses: list[int]) -> list[Location]:
    if not addresses:
        return []
    wanted = array.array("L", addresses)
    result = ctypes.POINTER(raw.stx_answer_t)()
    first = ctypes.cast(wanted.buffer_info()[0], ctypes.POINTER(raw.st_addr_t))
    check(call(handle, first, len(wanted), result), subject)
    with freeing(result):
        answers = _Structs(_gather([ctypes.addressof(result.contents)], [len(wanted)]), raw.stx_answer_t)
        counts = answers.column("frame_count", "L")
        stored = _Structs(_gather(answers.column("frames", "L"), counts), raw.stx_frame_t)

    text = _Strings().__getitem__
    frames = tuple(_instances(
        Frame, sum(counts), *(map(text, stored.column(name, "L")) for name in ("function", "raw_name", "file")),
        *(stored.column(name, "I") for name in ("line", "column", "discriminator"))))
    chains = [frames[start:end] for start, end in itertools.pairwise(itertools.accumulate(counts, initial=0))]
    return _instances(Location, len(wanted), wanted, chains, answers.column("reason", "i"))
