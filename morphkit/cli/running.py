"""Runs a command, and turns every way of ending into a status."""

from __future__ import annotations

import io
import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from morphkit.cli.output import notice
from morphkit.core.errors import MorphkitError, MorphkitWarning
from morphkit.core.progress import showing_progress

_INTERRUPTED, _PIPE_CLOSED = 130, 141


def end_quietly(status: int) -> None:
    """Without flushing what nobody will read, or waiting for threads that wait for input."""
    if (workers := sys.modules.get("multiprocessing")) is not None:
        for child in workers.active_children():
            child.terminate()
    os._exit(status)


@contextmanager
def quiet_when_stopped() -> Iterator[None]:
    """For Ctrl-C, and for a reader that has closed the pipe."""
    try:
        yield
        sys.stdout.flush()
    except KeyboardInterrupt:
        end_quietly(_INTERRUPTED)
    except BrokenPipeError:
        end_quietly(_PIPE_CLOSED)


def _show_warning(message: Warning | str, *_details: object, **_more: object) -> None:
    notice(f"warning: {message}")


def run(command: Callable[[], object]) -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name) or open(os.devnull, "w")  # noqa: SIM115 (it was closed for us)
        setattr(sys, name, stream)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    warnings.simplefilter("default", MorphkitWarning)
    warnings.showwarning = _show_warning
    try:
        with showing_progress():
            command()
        return
    except MorphkitError as error:
        notice(f"error: {error}")
    except MemoryError:
        notice("error: out of memory\n  Lower --max-states to find the process that needs it.")
    except RecursionError:
        notice("error: the input is nested too deeply\n  Flatten it, or lower --max-nesting.")
    except OSError as error:
        where = f": {error.filename}" if error.filename else ""
        notice(f"error: {error.strerror or error}{where}")
    end_quietly(2)
