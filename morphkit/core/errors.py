"""The one style of message: where, what is wrong, and what to change."""

from __future__ import annotations

import re
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

_LONGEST = 800
"""Characters in one line of a message."""


class Where(NamedTuple):
    """A place in a user's file. Lines and columns count from 1; 0 means unknown."""

    file: str
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        return ":".join(str(part) for part in self if part)


def _brief(text: str) -> str:
    """What is quoted from a file may be a whole file, read as one value by mistake."""
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST // 2]} … {text[-_LONGEST // 4 :]}"


def _one_line(cause: str) -> str:
    """A quotation of several lines ends with its first."""
    first, newline, rest = cause.partition("\n")
    if newline:
        last = rest.rpartition("\n")[2]
        first += "…" + (last[last.index("'") :] if "'" in last and "'" in first else "")
    return _brief(first)


def _message(cause: str, where: Where | None, fix: str | None) -> str:
    own, *quoted = re.split("\n(?!  )", fix or "", maxsplit=1)  # its own lines are indented
    cure = "\n".join(map(_brief, own.split("\n")[:6])) + "…" * len(quoted)
    return (f"{where}: " if where else "") + _one_line(cause) + (f"\n  {cure}" if cure else "")


class MorphkitError(Exception):
    """Something that the user can mend: `cause` says what, `where` where, and `fix` how."""

    def __init__(self, cause: str, where: Where | None = None, fix: str | None = None) -> None:
        self.cause = _one_line(cause)
        super().__init__(self.cause)
        self.where = where
        self.fix = fix

    def __str__(self) -> str:
        return _message(self.cause, self.where, self.fix)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.cause, self.where, self.fix), self.__dict__


class LimitError(MorphkitError):
    """The work would go past one of the stated limits."""

    _limit = ""
    _processes: tuple[str, ...] = ()
    """Those that were at work, outermost first."""

    def __str__(self) -> str:
        inside = f"in {' → '.join(map(repr, self._processes))}: " if self._processes else ""
        return _message(inside + self.cause, self.where, self.fix)


class UnknownSymbolError(MorphkitError):
    """Some text holds a symbol that the alphabet lacks."""


class MorphkitWarning(UserWarning):
    """A likely mistake that does not stop the work."""


_log: ContextVar[list[str] | None] = ContextVar("log", default=None)


def warn(cause: str, where: Where | None = None, fix: str | None = None) -> None:
    message, log = _message(cause, where, fix), _log.get()
    if log is not None:
        if message in log:
            return
        log.append(message)
    warnings.warn(message, MorphkitWarning, stacklevel=2)


@contextmanager
def logging_warnings(log: list[str]) -> Iterator[None]:
    """Add each warning inside the block to `log`. One that is there already is not given again."""
    token = _log.set(log)
    try:
        yield
    finally:
        _log.reset(token)


@contextmanager
def blame(where: Where | None, process: str = "") -> Iterator[None]:
    """Give errors raised inside a place if they have none, and name the process past a limit."""
    try:
        yield
    except MorphkitError as error:
        error.where = error.where or where
        if (
            process
            and isinstance(error, LimitError)
            and process not in (inside := error._processes)  # noqa: SLF001
        ):
            error._processes = (str(process), *inside)  # noqa: SLF001
        raise


def suggest(name: str, valid: Iterable[str]) -> str:
    """A fix for a mistyped name: the nearest valid one, or else the choice."""
    import difflib

    options = [str(option) for option in valid]
    folded = {option.casefold(): option for option in options}
    nearest = difflib.get_close_matches(name.casefold(), folded, n=1, cutoff=0.6)
    if nearest:
        return f"Did you mean '{folded[nearest[0]]}'?"
    if not options:
        return "None is defined."
    return "Choose from: " + ", ".join(options[:20]) + (", …" if len(options) > 20 else ".")


def check_choice(noun: str, name: str | None, valid: Collection[str]) -> None:
    """Raises `MorphkitError`, with the nearest valid name, if one is given and is not valid."""
    if name is not None and name not in valid:
        raise MorphkitError(f"there is no {noun} '{name}'", fix=suggest(str(name), valid))
