"""Open files, and the members of archives."""

import itertools
from collections.abc import Callable, Iterator
from typing import Self

from . import raw
from ._arguments import Path, c_string
from ._errors import FormatError
from ._handle import NO_MEMBER, Handle
from ._queries import Queries


class Member(Queries):
    """An object in an archive. It answers until the archive is closed."""


class Object(Queries):
    """An open object or archive, as libst.open gives it. Threads may share one."""

    @property
    def is_archive(self) -> bool:
        return self._handle.is_archive

    @property
    def closed(self) -> bool:
        return self._handle.closed

    def close(self) -> None:
        """Gives the memory back. Closing again does nothing."""
        self._handle.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def members(self, on_error: Callable[[Exception], object] | None = None) -> Iterator[Member]:
        """Yields the objects in an archive, passing over members that are not objects.

        One that is damaged or missing raises, or else is reported to on_error and passed over."""
        for position in itertools.count():
            try:
                name = self._handle.member_name(position)
            except (FormatError, OSError) as error:
                if isinstance(error, FormatError) and error.status == raw.ST_E_FILE:
                    continue
                if on_error is None:
                    raise
                on_error(error)
            else:
                if name is None:
                    return
                yield Member(self._handle, position, name)


def open(path: Path, *, demangle: bool = True, force: bool = False, debuginfod: bool = False) -> Object:
    """Opens an ELF or eCOFF object, or an archive. force accepts any version of the eCOFF formats.

    debuginfod downloads the debug files that are not found here, from the servers in DEBUGINFOD_URLS.
    """
    flags = raw.ST_RDONLY | (0 if demangle else raw.ST_MANGLE_NAMES) | (raw.ST_FORCE if force else 0)
    handle = Handle(c_string(path), flags, debuginfod)
    return Object(handle, NO_MEMBER, handle.name)
