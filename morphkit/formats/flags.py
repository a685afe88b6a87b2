"""Flag diacritics: symbols that set and test features along a path (Beesley and Karttunen 2003).

The values of the features become part of the state. For a whole machine that can double the states
with each feature, so a lookup does it only for the paths that fit its word. A value is forgotten
as soon as no path ahead can test it, which lets paths meet again.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pynini import Fst

from morphkit.core.errors import LimitError, MorphkitError
from morphkit.formats.named import FLAG
from morphkit.fst import fsts


class Flag(NamedTuple):
    """The settings of all features are one number, in which each feature has a field of bits.

    A field is 0 if unset. Else it holds a value, and its lowest bit means "anything but".
    """

    name: str
    operator: str
    field: int
    value: int
    """In its place in the field; 0 if the flag names none."""
    as_foma: bool
    """foma lets "anything but b" clash with a ban on a. HFST does not."""

    def after(self, settings: int) -> int | None:
        """None if the flag blocks the path."""
        operator, now, negation = self.operator, settings & self.field, self.field & -self.field
        but_another = bool(now & negation) and now != self.value | negation
        if operator in "RD":
            found = now == self.value if self.value else now != 0
            if operator == "D" and self.as_foma:
                found |= but_another
            return settings if found == (operator == "R") else None
        if operator == "U" and now not in (0, self.value) and not but_another:
            return None
        new = {"C": 0, "N": self.value | negation}.get(operator, self.value)
        return settings - now + new


def flags_named(names: Mapping[int, str], as_foma: bool = False) -> dict[int, Flag]:
    """For each label, its flag."""
    parts = {label: m for label, name in names.items() if (m := FLAG.fullmatch(name))}
    values: dict[str, dict[str, int]] = {}
    for match in parts.values():
        if match[1] == "E":
            fix = "Say it with U flags, which foma and HFST both read."
            raise MorphkitError(f"the flag diacritic {match[0]} is not supported", fix=fix)
        known = values.setdefault(match[2], {})
        known.setdefault(match[3] or "", len(known) + 1)
    fields, used = {}, 0
    for feature, known in values.items():
        width = len(known).bit_length() + 1
        fields[feature], used = (used, (1 << width) - 1), used + width
    flags = {}
    for label, match in parts.items():
        shift, ones = fields[match[2]]
        value = values[match[2]][match[3] or ""] if match[3] or match[1] in "PNU" else 0
        flags[label] = Flag(match[0], match[1], ones << shift, value << (shift + 1), as_foma)
    return flags


def without_flags(fst: Fst, read: Mapping[int, Flag], written: Mapping[int, Flag]) -> Fst:
    """The paths that pass the flags `read` on the input side and `written` on the output side.

    A flag of either kind becomes ε on both sides.
    """
    graph = fsts.graph_of(fst)
    if graph.start < 0:
        return fst
    flags = {**read, **written}
    live = _tested_ahead(graph, read, written)

    def arcs(here: tuple[int, int]) -> Iterator[tuple[int, int, float, tuple[int, int]]]:
        for reads, writes, weight, target in graph.arcs[here[0]]:
            settings: int | None = here[1]
            if reads in read:
                settings = read[reads].after(here[1])
            if writes in written and settings is not None:
                settings = written[writes].after(settings)
            if settings is not None:
                reads, writes = (0 if reads in flags else reads), (0 if writes in flags else writes)
                yield reads, writes, weight, (target, settings & live[target])

    try:
        return fsts.explore((graph.start, 0), arcs, lambda here: graph.finals.get(here[0]))
    except LimitError as error:
        names = sorted(flag.name for flag in flags.values())
        error.cause = f"with its flag diacritics ({', '.join(names[:3])}, …), {error.cause}"
        raise


def _tested_ahead(
    graph: fsts.Graph, read: Mapping[int, Flag], written: Mapping[int, Flag]
) -> list[int]:
    """For each state, the fields that some path from it tests before it sets them."""
    incoming: list[list[tuple[int, int]]] = [[] for _ in graph.arcs]
    live = [0] * len(graph.arcs)
    for source, arcs in enumerate(graph.arcs):
        for reads, writes, _, target in arcs:
            kept = -1
            for flag in (read.get(reads), written.get(writes)):
                if flag and flag.operator in "RDU":
                    live[source] |= flag.field
                elif flag:
                    kept &= ~flag.field
            incoming[target].append((source, kept))
    changed = {state for state, fields in enumerate(live) if fields}
    while changed:
        targets, changed = changed, set()
        for target in targets:
            for source, kept in incoming[target]:
                if live[target] & kept & ~live[source]:
                    live[source] |= live[target] & kept
                    changed.add(source)
    return live
