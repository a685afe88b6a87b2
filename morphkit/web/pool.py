"""Worker processes, so that a slow job delays no other and can be stopped.

Threads would not do: pynini and the lookup loop hold the interpreter's lock while they work, a
grammar's lookup buffers serve one word at a time, and a thread cannot be ended from outside. So
each job has a process to itself. Idle ones are kept, with the grammar that they last built, and
spares are started ahead of need, since importing pynini takes half a second.
"""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing import Pipe
from threading import Lock
from typing import TypeVar, cast

from morphkit.core.errors import MorphkitError
from morphkit.core.limits import changed_limits
from morphkit.core.text import current_code_page

Answer = TypeVar("Answer")

_MOST_BUSY = 8
_MOST_IDLE = 4
_GRACE = 0.5
"""Seconds for which a job that nobody wants may run on. That is cheaper than a new worker."""


class Abandoned(Exception):
    """A job was stopped, since nobody waits for it any longer."""


class _Worker:
    def __init__(self, settings: object) -> None:
        self.connection, theirs = Pipe()
        self.topic: object = None
        self.why_ended = "the work ended unexpectedly, perhaps for lack of memory"
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "morphkit.web.worker", str(theirs.fileno())],
                stdin=subprocess.PIPE,
                pass_fds=[theirs.fileno()],
                env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
                start_new_session=True,  # Ctrl-C is for the server to handle
            )
        self.connection.send(settings)

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def kill(self) -> None:
        if self.is_alive:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()

    def close(self) -> None:
        self.kill()
        self.connection.close()
        if self._process.stdin:
            self._process.stdin.close()


class Pool:
    """Its workers have the limits and the code page that are in force when it is made."""

    def __init__(self, modules: Sequence[str] = (), spares: int = 2) -> None:
        """A worker imports `modules` while it waits for its first job."""
        self._settings = changed_limits(), current_code_page(), sys.getrecursionlimit(), modules
        self._spares, self._lock, self._is_closed = spares, Lock(), False
        self._idle = [_Worker(self._settings) for _ in range(spares)]
        """The one that worked last comes first, and the newest last."""
        self._busy: dict[_Worker, bool] = {}
        """Oldest first, each with whether it may be ended to make room."""

    def run(
        self,
        job: Callable[[], Answer],
        topic: object = None,
        is_wanted: Callable[[], bool] = lambda: True,
        seconds: float | None = None,
    ) -> Answer:
        """What `job` gives, in a worker whose last job had this `topic` if one is idle.

        Raises `Abandoned` once it is not wanted, and `MorphkitError` if the job does, takes more
        than `seconds`, or loses its worker. Only a job with `seconds` gives way to newer ones.
        """
        worker, started, is_sound = self._take(topic, seconds is not None), time.monotonic(), False
        try:
            worker.connection.send(job)
            while not worker.connection.poll(0.1):
                spent = time.monotonic() - started
                if spent > _GRACE and not is_wanted():
                    raise Abandoned
                if seconds is not None and spent > seconds:
                    fix = "Ask for less, or use the command line, which waits as long as it takes."
                    raise MorphkitError(f"there was no answer in {seconds:g} seconds", fix=fix)
            answer, is_sound = worker.connection.recv(), True
        except (EOFError, OSError):
            raise MorphkitError(worker.why_ended, fix="Try again.") from None
        finally:
            self._release(worker, is_sound)
        if isinstance(answer, MorphkitError):
            raise answer
        return cast(Answer, answer)

    def _take(self, topic: object, gives_way: bool) -> _Worker:
        with self._lock:
            if self._is_closed:
                raise Abandoned
            for dead in [each for each in self._idle if not each.is_alive]:
                self._idle.remove(dead)
                dead.close()
            yielding = [each for each, may_end in self._busy.items() if may_end]
            if len(yielding) >= _MOST_BUSY:
                yielding[0].why_ended = "this request was stopped to make room for newer ones"
                yielding[0].kill()
                del self._busy[yielding[0]]
            self._idle = self._idle or [_Worker(self._settings)]
            worker = min(self._idle, key=lambda each: each.topic != topic)
            self._idle.remove(worker)
            worker.topic, self._busy[worker] = topic, gives_way
            self._idle = self._idle or [_Worker(self._settings)]
            return worker

    def _release(self, worker: _Worker, is_sound: bool) -> None:
        with self._lock:
            self._busy.pop(worker, None)
            if is_sound and not self._is_closed:
                self._idle.insert(0, worker)
            else:
                worker.close()
            while len(self._idle) > _MOST_IDLE:
                self._idle.pop().close()
            while len(self._idle) < self._spares and not self._is_closed:
                self._idle.append(_Worker(self._settings))

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for worker in self._busy:
                worker.why_ended = "the workbench has been stopped"
                worker.kill()
            while self._idle:
                self._idle.pop().close()
