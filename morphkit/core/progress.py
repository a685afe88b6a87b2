"""A progress bar on standard error, shown only on a terminal and only once work runs long."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

_PATIENCE = 1.0
"""Seconds of work before the bar appears."""

_wanted: ContextVar[bool] = ContextVar("progress", default=False)


@contextmanager
def showing_progress(wanted: bool = True) -> Iterator[None]:
    """The command line turns bars on; as a library, morphkit stays silent."""
    token = _wanted.set(wanted)
    try:
        yield
    finally:
        _wanted.reset(token)


@contextmanager
def progress(title: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """Gives a function to call with the amount of work done since the last call."""
    if not (_wanted.get() and sys.stderr.isatty()):
        yield lambda _amount: None
        return
    started, done = time.monotonic(), 0
    show: Callable[[int], None] | None = None

    def advance(amount: int) -> None:
        nonlocal done, show
        done += amount
        if show is None and time.monotonic() - started > _PATIENCE:
            show = stack.enter_context(_bar(title, total))
        if show:
            show(done)

    with ExitStack() as stack, showing_progress(False):  # one bar at a time
        yield advance


@contextmanager
def waiting(title: str) -> Iterator[None]:
    """For work that cannot say how far it has come: the bar appears by itself."""
    if not (_wanted.get() and sys.stderr.isatty()):
        yield
        return
    is_done = threading.Event()

    def show() -> None:
        if not is_done.wait(_PATIENCE):
            with _bar(title, None, counting=False):
                is_done.wait()

    watcher = threading.Thread(target=show, daemon=True)
    watcher.start()
    try:
        with showing_progress(False):
            yield
    finally:
        is_done.set()
        watcher.join()


@contextmanager
def _bar(title: str, total: int | None, counting: bool = True) -> Iterator[Callable[[int], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        (MofNCompleteColumn() if counting else TimeElapsedColumn()),
    )
    console = Console(file=sys.stderr)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=total)
        yield lambda done: bar.update(task, completed=done)
