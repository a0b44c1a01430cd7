"""Checks what ctypes would cut short without a word."""

import operator
import os

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]


def c_string(text: Path) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise ValueError("embedded null byte")
    return encoded


def unsigned(number: int, bits: int = 64) -> int:
    number = operator.index(number)
    if number >> bits:
        raise OverflowError(f"{number} is not in the range 0 to 2**{bits} - 1")
    return number
