"""`classify`, and all that it takes: processes, machines, files and catalogue entries."""

from __future__ import annotations

import copy
import os
import warnings
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from pynini import Fst

from morphkit.algebra.classification import KINDS, Classification, raise_if_stopped
from morphkit.algebra.semigroups.identities import parse
from morphkit.catalog.catalog import Catalog
from morphkit.catalog.entry import Entry
from morphkit.core.arguments import explains_arguments
from morphkit.core.errors import (
    MorphkitError,
    MorphkitWarning,
    Where,
    blame,
    check_choice,
    warn,
)
from morphkit.grammar.opening import open_file, open_process, select_process
from morphkit.process.joining import joined
from morphkit.process.public import Process, step_of
from morphkit.process.step import Step
from morphkit.twoway.machine import TwoWayStep

_ARCS_AMONG_MANY = 2_000
"""What is affordable for each machine of a survey."""


class Source(NamedTuple):
    process: Step
    source: str
    name: str | None = None


@explains_arguments
def classify(
    subject: Any,
    *,
    ignore: str | Iterable[str] = (),
    semigroups: str | Iterable[str] | None = None,
) -> Classification:
    """Whether it is one-way and subsequential, and the classes of its semigroups.

    `subject` is a process, a pynini acceptor or transducer, the path of a machine file, a catalogue
    entry, or a list of these to run in order. The symbols in `ignore` are taken out of the alphabet
    first. `semigroups` chooses among "transition", "origin" and "syntactic"; by default, all that
    it has are computed, the syntactic one of a two-way machine only if small.

    Pick it to learn how complex a process is; to ask only whether a two-way machine is one-way,
    `TwoWay.one_way` is cheaper. Raises `MorphkitError` for another kind of subject or semigroup,
    and `LimitError` if a limit stops what was asked for. Any other part that a limit stops is named
    in `omitted`.
    """
    kinds = None if semigroups is None else names_in(semigroups)
    for kind in kinds or ():
        check_choice("semigroup", kind, KINDS)
    found = Classification(*_source(subject), names_in(ignore), kinds)
    raise_if_stopped(found)
    return found


def names_in(names: str | Iterable[str]) -> list[str]:
    return names.split() if isinstance(names, str) else list(names)


def _source(subject: Any) -> Source:
    if isinstance(subject, str | os.PathLike):
        return Source(step_of(open_process(subject)), os.fspath(subject))
    if isinstance(subject, Entry):
        return Source(step_of(subject.process), subject.name)
    if isinstance(subject, Step | Process | Fst):
        process = step_of(subject)
        return Source(process, process.name)
    if isinstance(subject, list | tuple) and subject:
        return _source(joined([_source(each).process for each in subject]))
    raise MorphkitError(
        f"cannot classify {subject!r}",
        fix="Give a process, as in grammar.process(NAME), a pynini FST, or the path of a machine.",
    )


def sources_in_file(path: str, names: Sequence[str]) -> list[Source]:
    """A machine; the named processes of a grammar as one chain; or else each of its processes."""
    opened = open_file(path)
    if isinstance(opened, Process) or names or not opened.process_names:
        name = None if isinstance(opened, Process) else " @ ".join(names or ["phonology"])
        return [Source(step_of(select_process(opened, names, path)), path, name)]
    return [Source(step_of(opened.process(name)), path, name) for name in opened.process_names]


def sources_in_catalog(name: str, db: str | None) -> list[Source]:
    """One entry, or with no name every morpheme that has a machine."""
    catalog = Catalog(db)
    entries = [catalog[name]] if name else catalog.entries()
    if not name and (lacking := [entry.name for entry in entries if entry.no_machine]):
        warn(f"left out, for lack of a machine: {', '.join(lacking)}")
    # The import has already warned of every typo in the recipes.
    with warnings.catch_warnings(action="ignore", category=MorphkitWarning):
        return [_source(entry) for entry in entries if name or not entry.no_machine]


class Survey:
    """Classifies many things. One that fails is reported, and the others go on."""

    def __init__(
        self,
        ignored: Sequence[str],
        kinds: Collection[str] | None,
        identities: Sequence[str],
        report: Callable[[MorphkitError], None],
    ) -> None:
        for identity in identities:
            parse(identity)  # a mistake shows before the work
        self._ignored, self._kinds, self._report = ignored, kinds, report
        self._sources: list[Source] = []
        self._known: dict[Hashable, Classification] = {}
        self.done: list[Classification] = []
        self.failed = self.many = False

    @contextmanager
    def carrying_on(self, source: str | None = None) -> Iterator[None]:
        try:
            with blame(Where(source) if source else None):
                yield
        except MorphkitError as error:
            self.failed = True
            self._report(error)

    def add(
        self, files: Sequence[str], names: Sequence[str], entries: Sequence[str], db: str | None
    ) -> None:
        for path in files:
            with self.carrying_on():
                self._sources += sources_in_file(path, names)
        for entry in entries:
            with self.carrying_on():
                self._sources += sources_in_catalog(entry, db)
        self.many = len(self._sources) > 1

    def _classified(self, source: Source) -> Classification:
        machine = source.process
        if not (self.many and isinstance(machine, TwoWayStep)):
            return Classification(*source, self._ignored, self._kinds)
        # Many morphemes of a survey share one machine.
        table = machine.table
        key = table.start, table.finals, table.symbols, frozenset(table.transitions.items())
        if key not in self._known:
            self._known[key] = Classification(*source, self._ignored, self._kinds, _ARCS_AMONG_MANY)
        found = copy.copy(self._known[key])
        found.source, found.process = source.source, source.name
        return found

    def __iter__(self) -> Iterator[Classification]:
        for source in self._sources:
            with self.carrying_on(source.source):
                found = self._classified(source)
                self.done.append(found)
                yield found
                with blame(None, source.name or ""):
                    raise_if_stopped(found)
        if self._ignored and self.done and not any(found.ignored for found in self.done):
            cause = f"nothing was ignored: the alphabet has none of '{' '.join(self._ignored)}'"
            warn(cause, fix="Put spaces between the symbols.")
