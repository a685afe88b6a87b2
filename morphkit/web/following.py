"""Following a grammar from save to save: its last good edition, its mistake and its tests."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from contextvars import copy_context
from dataclasses import dataclass, replace
from functools import partial
from threading import Event, RLock, Thread
from typing import Any, TypeVar

from morphkit.core.errors import MorphkitError
from morphkit.web import checks
from morphkit.web.checks import Change, Tested
from morphkit.web.editions import Edition, Mistake, Reading, read_edition
from morphkit.web.pool import Abandoned, Pool
from morphkit.web.watching import Watch, content_of

Answer = TypeVar("Answer")

_POLL = 0.1


@dataclass(frozen=True)
class State:
    """All that the page shows besides an answer. It is replaced whole, so it needs no lock."""

    revision: int = 0
    edition: Edition | None = None
    """The last good one."""
    read_at: str = ""
    mistake: Mistake | None = None
    is_reading: bool = True
    is_testing: bool = False
    """While it is, `tested` is that of an earlier edition."""
    tested: Tested | None = None
    changes: list[Change] | None = None
    """None until there are two runs to compare."""
    is_linting: bool = False
    lint: Sequence[str] = ()

    @property
    def warnings(self) -> list[str]:
        loading = self.edition.warnings if self.edition else ()
        testing = self.tested.warnings if self.tested else ()
        return [*dict.fromkeys([*loading, *self.lint, *testing])]


class Follower:
    def __init__(self, path: str, suites: Sequence[str], pool: Pool) -> None:
        self.path, self.state = path, State()
        self._suites, self._pool = suites, pool
        self._lock, self._stopped, self._has_read = RLock(), Event(), Event()
        self._saves = 0
        self._watch = Watch({path: content_of(path)})
        self._suite_watch = Watch({suite: content_of(suite) for suite in suites})
        self._baseline: Tested | None = None
        """The last run in which every test could be run."""
        _in_background(self._follow)

    def stop(self) -> None:
        self._stopped.set()

    def first_read(self, seconds: float) -> State:
        """The state, once the grammar has been read at all or the time is up."""
        self._has_read.wait(seconds)
        return self.state

    def _update(self, **fields: Any) -> None:
        with self._lock:
            self.state = replace(self.state, revision=self.state.revision + 1, **fields)

    def _follow(self) -> None:
        is_saved = True
        while not self._stopped.is_set():
            if is_saved:
                with self._lock:
                    self._saves += 1
                    self._update(is_reading=True)
                _in_background(partial(self._read, self._saves))
            self._stopped.wait(_POLL)
            is_saved = self._watch.poll() | self._suite_watch.poll()

    def _read(self, number: int) -> None:
        def is_newest() -> bool:
            return self._saves == number

        try:
            reading = self._pool.run(partial(read_edition, number, self.path), number, is_newest)
        except MorphkitError as error:
            reading = Reading(Mistake(str(error)), {})
        with self._lock:
            if not is_newest():
                return
            self._watch = Watch(reading.files) if reading.files else self._watch
            untested = None if self._baseline else self.state.edition
            if isinstance(result := reading.result, Mistake):
                self._update(mistake=result, is_reading=False)
            else:
                self._update(
                    edition=result, read_at=time.strftime("%H:%M:%S"), mistake=None,
                    is_reading=False, is_testing=True, is_linting=True, changes=None,
                )  # fmt: skip
        self._has_read.set()
        if isinstance(result, Edition):
            # One after the other, to leave a core for the page's own requests.
            self._test_generation(result)
            self._test(result)
            if untested:
                self._compare(untested, result)
            self._lint(result)

    def _is_current(self, edition: Edition) -> bool:
        return self.state.edition is edition

    def _check(self, edition: Edition, job: Callable[[], Answer]) -> Answer:
        if not self._is_current(edition):
            raise Abandoned
        return self._pool.run(job, edition.number, partial(self._is_current, edition))

    def _test_generation(self, edition: Edition) -> None:
        if before := self._baseline:
            with suppress(MorphkitError):  # the full run reports it
                generated = self._check(edition, partial(checks.generated_by, edition))
                with self._lock:
                    if self._is_current(edition):
                        self._update(changes=checks.first_changes(before.outcomes, generated))

    def _test(self, edition: Edition) -> None:
        try:
            tested = self._check(edition, partial(checks.tests_of, edition, self._suites))
        except MorphkitError as error:
            tested = Tested([], [str(error)], [])
        with self._lock:
            if self._is_current(edition):
                before = self._baseline
                found = checks.changes(before.outcomes, tested.outcomes) if before else None
                if tested.errors:
                    found = checks.without_removed(found or ()) or None
                else:
                    self._baseline = tested
                self._update(tested=tested, changes=found, is_testing=False)

    def _compare(self, earlier: Edition, edition: Edition) -> None:
        """For a save that came before the first run of the tests had ended."""
        with suppress(MorphkitError):
            before = self._check(edition, partial(checks.tests_of, earlier, self._suites))
            with self._lock:
                tested = self.state.tested
                if self._is_current(edition) and tested and not (before.errors or tested.errors):
                    self._update(changes=checks.changes(before.outcomes, tested.outcomes))

    def _lint(self, edition: Edition) -> None:
        try:
            lint = self._check(edition, partial(checks.warnings_of, edition))
        except MorphkitError as error:
            lint = [str(error)]
        with self._lock:
            if self._is_current(edition):
                self._update(lint=lint, is_linting=False)


def _in_background(work: Callable[[], None]) -> None:
    def run() -> None:
        with suppress(Abandoned):
            work()

    Thread(target=copy_context().run, args=(run,), daemon=True).start()
