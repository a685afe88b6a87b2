"""What a worker process runs: each function that the server sends it, one at a time."""

from __future__ import annotations

import os
import signal
import sys
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from threading import Thread

from morphkit.core.errors import MorphkitError, MorphkitWarning
from morphkit.core.limits import limits
from morphkit.core.text import code_page


def _end_with_server() -> None:
    """Its end closes our input, even if it is killed. Graphviz is in our group, and ends too."""
    os.read(sys.stdin.fileno(), 1)
    os.killpg(0, signal.SIGKILL)


def _outcome(job: Callable[[], object]) -> object:
    try:
        return job()
    except MorphkitError as error:
        return error
    except MemoryError:
        return MorphkitError("out of memory", fix="Start the workbench with a lower --max-states.")
    except RecursionError:
        return MorphkitError("the input is nested too deeply", fix="Flatten it.")
    except Exception as error:
        traceback.print_exc()
        fix = "Please report it, with the lines that have appeared in the terminal."
        return MorphkitError(f"morphkit has met a fault of its own: {error!r}", fix=fix)


def _work(server: Connection) -> None:
    Thread(target=_end_with_server, daemon=True).start()
    warnings.simplefilter("ignore", MorphkitWarning)  # the jobs that show them collect them
    maxima, encoding, recursion, modules = server.recv()
    sys.setrecursionlimit(recursion)
    for module in modules:
        import_module(module)
    with limits(**maxima), code_page(encoding):
        while True:
            server.send(_outcome(server.recv()))


if __name__ == "__main__":
    with suppress(EOFError, ConnectionError):
        _work(Connection(int(sys.argv[1])))
