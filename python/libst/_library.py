"""Finds and loads the shared library."""

import contextlib
import ctypes
import os
from typing import Any

SONAME = "libstuwx.so.1"


def _load() -> ctypes.CDLL:
    # A second copy would start a second Go runtime, so one that the process already has comes first.
    with contextlib.suppress(OSError):
        return ctypes.CDLL(SONAME, os.RTLD_NOLOAD)
    package = os.path.dirname(os.path.realpath(__file__))
    bundled = os.path.join(package, SONAME)
    if os.path.exists(bundled):
        return ctypes.CDLL(bundled)
    # The package is being used from a checkout.
    built = os.path.join(package, "../../build/lib", SONAME)
    return ctypes.CDLL(built if os.path.exists(built) else SONAME)


try:
    _library = _load()
except OSError as error:
    raise ImportError(f"libst cannot load its library (in a checkout, run make first): {error}") from error


def declare(name: str, result: Any, *parameters: Any) -> "ctypes._NamedFuncPointer":
    function = _library[name]
    function.restype, function.argtypes = result, parameters
    return function
