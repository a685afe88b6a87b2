"""Mapping a function over a stream in several processes, keeping the order."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from contextvars import copy_context
from functools import partial
from itertools import chain, islice
from numbers import Integral
from typing import Any, TypeVar

from morphkit.core.errors import MorphkitError
from morphkit.core.limits import changed_limits, limits

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_BATCH = 1000
_work: list[Any] = []
"""In a worker: its function and its limits."""


def _start_worker(function: Callable[[Any], Any], maxima: dict[str, int]) -> None:
    import signal
    from threading import Thread

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    _work[:] = function, maxima
    Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(item: Any) -> Any:
    with limits(**_work[1]):
        return _work[0](item)


def ordered_map(
    function: Callable[[Item], Answer], items: Iterable[Item], jobs: int
) -> Iterator[Answer]:
    """Like `map`. Only a few items are ahead at any time, and an answer never waits for input."""
    if not isinstance(jobs, Integral) or jobs < 1:
        raise MorphkitError("jobs must be a whole number, 1 or more")
    return map(function, items) if jobs == 1 else _in_workers(function, items, jobs)


def _in_workers(
    function: Callable[[Item], Answer], items: Iterable[Item], jobs: int
) -> Iterator[Answer]:
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
    from queue import Queue
    from threading import Thread

    ahead: Queue[Future[Answer] | BaseException | None] = Queue(2 * jobs)

    def feed() -> None:
        try:
            for item in items:
                ahead.put(pool.submit(_run, item))
            ahead.put(None)
        except BaseException as error:
            ahead.put(error)

    pool = ProcessPoolExecutor(jobs, None, _start_worker, (function, changed_limits()))
    try:
        pool.submit(int).result()  # workers are forked before a thread can hold a lock
        Thread(target=copy_context().run, args=(feed,), daemon=True).start()
        while (answer := ahead.get()) is not None:
            if isinstance(answer, BaseException):
                raise answer
            yield answer.result()
        pool.shutdown()
    except BrokenExecutor:
        raise MorphkitError("a worker process died", fix="Try again with fewer jobs.") from None
    finally:
        # Any that are left are at needless work, and the pool has no public way to end them.
        for worker in list((pool._processes or {}).values()):  # noqa: SLF001
            worker.terminate()
        pool.shutdown(cancel_futures=True)


def _each(
    function: Callable[[Iterable[Item]], Iterator[Answer]], batch: list[Item]
) -> list[Answer]:
    return [*function(batch)]


def map_streams(
    function: Callable[[Iterable[Item]], Iterator[Answer]], items: Iterable[Item], jobs: int
) -> Iterator[Answer]:
    """`ordered_map` for items that are too small to be worth a message, or a call, each."""
    if isinstance(items, str):
        raise MorphkitError("a list of words is needed here, not one string")
    try:
        stream = iter(items)
    except TypeError:
        raise MorphkitError(f"a list of words is needed here, not {items!r:.40}") from None
    if isinstance(jobs, Integral) and jobs == 1:
        return function(stream)
    batches = iter(lambda: list(islice(stream, _BATCH)), [])
    return chain.from_iterable(ordered_map(partial(_each, function), batches, jobs))


def map_in_batches(
    function: Callable[[Item], Answer], items: Iterable[Item], jobs: int
) -> Iterator[Answer]:
    return map_streams(partial(map, function), items, jobs)
