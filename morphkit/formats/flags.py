"""Flag diacritics, honoured by making the values of their features part of the state."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pynini import Fst

from morphkit.core.errors import LimitError, MorphkitError
from morphkit.core.graphs import inverted, reachable
from morphkit.core.symbols import symbol_of
from morphkit.fst import fsts

_FLAG = re.compile(r"@([PNRDCUE])\.([^.@]+)(?:\.([^@]*))?@")
_ELIMINATE = "Take the flags out first, with foma's 'eliminate flags' or hfst-eliminate-flags."

Setting = tuple[bool, str] | None
"""A feature is this value (True), anything but this value (False), or unset."""


class Flag(NamedTuple):
    name: str
    operator: str
    feature: str
    value: str

    def passes(self, setting: Setting) -> bool:
        if self.operator in "RD":
            found = setting == (True, self.value) if self.value else setting is not None
            return found == (self.operator == "R")
        if self.operator == "U" and setting is not None:
            return setting[0] == (setting[1] == self.value)
        return True

    def after(self, setting: Setting) -> Setting:
        if self.operator in "PUN":
            return self.operator != "N", self.value
        return None if self.operator == "C" else setting


def flag_named(name: str) -> Flag | None:
    match = _FLAG.fullmatch(name)
    if match and match[1] == "E":
        raise MorphkitError(f"the flag diacritic {name} is not supported", fix=_ELIMINATE)
    return Flag(name, match[1], match[2], match[3] or "") if match else None


def without_flags(fst: Fst, flags: Mapping[int, Flag]) -> Fst:
    """The paths whose flags agree, with the flags as ε."""
    graph = fsts.graph_of(fst)
    if graph.start < 0:
        return fst
    live = _tested_ahead(graph, flags)
    State = tuple[int, frozenset[tuple[str, Setting]]]

    def arcs(here: State) -> Iterator[tuple[int, int, float, State]]:
        for reads, writes, weight, target in graph.arcs[here[0]]:
            settings = dict(here[1])
            if flag := flags.get(reads) or flags.get(writes):
                if reads and writes and reads != writes:
                    other = writes if reads in flags else reads
                    partner = flags[other].name if other in flags else symbol_of(other) or "?"
                    cause = f"the flag diacritic {flag.name} shares an arc with '{partner}'"
                    raise MorphkitError(cause, fix="Write each flag on both sides of its arc.")
                if not flag.passes(settings.get(flag.feature)):
                    continue
                settings[flag.feature] = flag.after(settings.get(flag.feature))
                reads = writes = 0
            kept = frozenset(
                item for item in settings.items() if item[1] and item[0] in live[target]
            )
            yield reads, writes, weight, (target, kept)

    try:
        start: State = graph.start, frozenset()
        return fsts.explore(start, arcs, lambda here: graph.finals.get(here[0]))
    except LimitError as error:
        names = sorted(flag.name for flag in flags.values())
        error.cause = f"with its flag diacritics ({', '.join(names[:3])}, …), {error.cause}"
        raise


def _tested_ahead(graph: fsts.Graph, flags: Mapping[int, Flag]) -> list[set[str]]:
    """The features that a path from each state may test. The others can be forgotten there."""
    sources = inverted([[arc.target for arc in arcs] for arcs in graph.arcs])
    testing = defaultdict(list)
    for state, arcs in enumerate(graph.arcs):
        for arc in arcs:
            flag = flags.get(arc.reads) or flags.get(arc.writes)
            if flag and flag.operator in "RDU":
                testing[flag.feature].append(state)
    live: list[set[str]] = [set() for _ in graph.arcs]
    for feature, states in testing.items():
        for state in reachable(sources, states):
            live[state].add(feature)
    return live
