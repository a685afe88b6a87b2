"""A transducer that grows step by step, without a pass over a long list for each step.

The steps after a large machine are composed with each other, and with it only when that is needed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.errors import LimitError
from morphkit.core.graphs import grouped
from morphkit.core.symbols import EDGE
from morphkit.fst import fsts

_LARGE, _HUGE = 5000, 20_000
"""States."""


def _tidied(machine: Fst) -> Fst:
    """Optimised, unless that is a long pass: what is large was optimised in its parts."""
    return fsts.optimized(machine) if machine.num_states() <= _LARGE else machine


class _Term(NamedTuple):
    machine: Fst
    later: Fst | None = None
    """Reads a form that `machine` writes, an EDGE and the tags since; and writes the new form."""

    @property
    def is_large(self) -> bool:
        return self.later is not None or self.machine.num_states() > _LARGE

    def composed(self) -> Fst:
        if self.later is None:
            return self.machine
        tags = fsts.any_string(fsts.labels_of(self.later) - {EDGE})
        return fsts.compose(fsts.concat(self.machine, fsts.writing(EDGE), tags), self.later)

    def followed_by(self, step: Fst) -> _Term:
        if self.is_large and self.later is None:
            return _Term(self.machine, fsts.concat(step, fsts.pairs([(EDGE, 0)])))
        size = max(self.machine.num_states(), 100)
        if self.later is not None and self.later.num_states() * step.num_states() < 20 * size:
            with suppress(LimitError), limits.limits(max_states=size):
                return _Term(self.machine, fsts.optimized(fsts.compose(self.later, step)))
        return _Term(fsts.optimized(fsts.compose(self.composed(), step)))


class Paths:
    """The paths from the analyses so far to the forms so far."""

    def __init__(self, *machines: Fst, terms: Iterable[_Term] = ()) -> None:
        self.terms = [term for term in [*map(_Term, machines), *terms] if term.machine.start() >= 0]

    def __bool__(self) -> bool:
        return bool(self.terms)

    def parts(self) -> list[Fst]:
        """Machines whose union has these paths."""
        return [term.composed() for term in self.terms]

    @cached_property
    def machine(self) -> Fst:
        if len(self.terms) == 1 and self.terms[0].later is None:
            return self.terms[0].machine
        return _tidied(fsts.union(self.parts()))

    def sizes(self) -> dict[int, int]:
        """The states of each machine that is held, by its identity."""
        return {id(term.machine): term.machine.num_states() for term in self.terms}

    def followed_by(self, step: Fst) -> Paths:
        return Paths(terms=(term.followed_by(step) for term in self.terms))

    def tagged(self, tags: Sequence[int], unchanged: Fst) -> Paths:
        """With these tags after each analysis. `unchanged` accepts every form."""
        reading = pynini.invert(fsts.writing(*tags))
        return Paths(
            terms=(
                _Term(machine, fsts.concat(later, reading))
                if later is not None
                else _Term(fsts.concat(machine, reading))
                for machine, later in (_deferring(term, unchanged) for term in self.terms)
            )
        )


def _deferring(term: _Term, unchanged: Fst) -> _Term:
    return term.followed_by(unchanged) if term.is_large and term.later is None else term


def merged(alternatives: Iterable[Paths]) -> Paths:
    each = [paths for paths in alternatives if paths]
    if len(each) == 1:
        return each[0]
    terms = [term for paths in each for term in paths.terms]
    plain = [term.machine for term in terms if not term.is_large]
    kept = [term for term in terms if term.is_large and term.later is None]
    deferred = ((id(machine), (machine, later)) for machine, later in terms if later is not None)
    for group in grouped(deferred):
        kept.append(_Term(group[0][0], fsts.optimized(fsts.union(later for _, later in group))))
    return Paths(fsts.optimized(fsts.union(plain)), terms=kept)


def extended(
    seeds: Mapping[int, Paths], lay: Callable[[Mapping[int, Fst]], Fst], unchanged: Fst
) -> Paths:
    """What `lay` puts around these paths. It may read tags only after theirs."""
    terms, rest = [], {}
    for node, paths in seeds.items():
        for term in paths.terms:
            if term.machine.num_states() > _HUGE:
                later = _deferring(term, unchanged).later
                assert later is not None
                terms.append(_Term(term.machine, fsts.optimized(lay({node: later}))))
        if small := Paths(terms=(t for t in paths.terms if t.machine.num_states() <= _HUGE)):
            rest[node] = small.machine
    return merged([Paths(terms=terms), Paths(_tidied(lay(rest))) if rest else Paths()])
