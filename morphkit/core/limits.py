"""The stated limits: far above real use, and there to turn a hang into a message."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from morphkit.core.errors import LimitError, MorphkitError, Where, suggest


class Limit(NamedTuple):
    default: int
    unit: str


LIMITS = {
    "file_size": Limit(100_000_000, "bytes in a file"),
    "nesting": Limit(60, "levels of nesting"),
    "aliases": Limit(100_000, "values repeated by YAML aliases"),
    "repeats": Limit(1_000, "repetitions"),
    "steps": Limit(5_000, "steps in a process"),
    "states": Limit(500_000, "states in a machine"),
    "export_states": Limit(3_000_000, "states in an exported machine"),
    "drawn_states": Limit(60, "states in a picture"),
    "word_length": Limit(1_000_000, "characters in a word"),
    "results": Limit(100_000, "results"),
    "work": Limit(250_000, "steps of work on a word"),
    "elements": Limit(200_000, "elements in a semigroup"),
}

_changed: ContextVar[dict[str, int] | None] = ContextVar("limits", default=None)


def changed_limits() -> dict[str, int]:
    """The arguments of `limits` that are in force, for handing to another process."""
    return {f"max_{name}": value for name, value in (_changed.get() or {}).items()}


def limit(name: str) -> int:
    return (_changed.get() or {}).get(name, LIMITS[name].default)


def flag(name: str) -> str:
    return "--max-" + name.replace("_", "-")


def exceeded(name: str, subject: str, where: Where | None = None) -> LimitError:
    """The refusal to go past a limit. `subject` is what went past it: "the pattern"."""
    error = LimitError(
        f"{subject} goes past the limit of {limit(name):,} {LIMITS[name].unit}",
        where,
        f"If that is meant, raise the limit with {flag(name)} N "
        f"(in Python: with morphkit.limits(max_{name}=N)).",
    )
    error._limit = name  # noqa: SLF001
    return error


def limit_passed(error: LimitError) -> str:
    """The name of the limit that an error is about."""
    return error._limit  # noqa: SLF001


def concerns_one_word(error: LimitError) -> bool:
    """Whether the next word may fare better."""
    return limit_passed(error) in ("results", "word_length", "work")


def check(name: str, amount: int, subject: str, where: Where | None = None) -> None:
    if amount > limit(name):
        raise exceeded(name, subject, where)


@contextmanager
def limits(**maxima: int) -> Iterator[None]:
    """Change limits inside a `with` block: `with morphkit.limits(max_states=2_000_000): …`.

    Use it when a `LimitError` names a limit. Raises `MorphkitError` for an unknown one.
    """
    changed = dict(_changed.get() or {})
    names = {f"max_{name}": name for name in LIMITS}
    for key, value in maxima.items():
        if key not in names:
            raise MorphkitError(f"there is no limit '{key}'", fix=suggest(key, names))
        if not isinstance(value, int) or value < 1:
            raise MorphkitError(f"{key} must be a whole number, 1 or more")
        changed[names[key]] = value
    token = _changed.set(changed)
    try:
        yield
    finally:
        _changed.reset(token)


class OutOfWork(BaseException):
    """A block has done the work that it was given. Only whoever gave it may catch this."""


_work: ContextVar[list[float] | None] = ContextVar("work", default=None)


@contextmanager
def working(amount: float) -> Iterator[None]:
    """Raise OutOfWork in the block once it has built so many states and arcs in all."""
    token = _work.set([amount])
    try:
        yield
    finally:
        _work.reset(token)


@contextmanager
def on_one_word(length: int) -> Iterator[None]:
    """Raise LimitError once the block goes past the limit on work. A long word gets more."""
    try:
        with working(limit("work") * (1 + length / 100)):
            yield
    except OutOfWork:
        raise exceeded("work", "the search") from None


def unmetered() -> AbstractContextManager[None]:
    """For what is built once and then serves every word."""
    return working(math.inf)


def spend(amount: int) -> None:
    if left := _work.get():
        left[0] -= amount
        if left[0] < 0:
            raise OutOfWork
