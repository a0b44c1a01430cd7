"""What lookups return. A result holds copies, and so outlives its object."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Frame:
    """One level of the calls at an address. What is unknown is None or 0."""

    function: str | None
    raw_name: str | None
    file: str | None
    line: int
    column: int
    discriminator: int


@dataclass(frozen=True, slots=True)
class Location:
    """The frames of an address: inlined calls from the innermost out, and last the physical function.

    status is 0 if the address has a line, and otherwise the ST_E_ constant that tells why not."""

    address: int
    frames: tuple[Frame, ...]
    status: int


@dataclass(frozen=True, slots=True)
class SourceFile:
    name: str | None
    language: str


@dataclass(frozen=True, slots=True)
class Procedure:
    """A function as the compiler laid it out, never an inlined call. What is unknown is None."""

    name: str | None
    address: int | None
    size: int | None
    file: str | None
    first_line: int | None
    last_line: int | None


@dataclass(frozen=True, slots=True)
class Symbol:
    """type and storage_class are st and sc constants of libst.raw, such as stProc and scText."""

    name: str
    value: int
    size: int | None
    type: int
    storage_class: int
    is_global: bool
    is_weak: bool


@dataclass(frozen=True, slots=True)
class DebugFile:
    """A place where debugging information was looked for, with an STX_ROLE_ and an STX_FILE_ constant."""

    path: str
    role: int
    outcome: int
