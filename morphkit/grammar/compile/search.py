"""The tables of `lookup.searcher`: the cells read backward, with a step that undoes each case.

Their size is the sum of the grammar's parts. Read backward, the cells keep the search from undoing
cases that do not go together, so an entry that the conditions allow once is undone once.
"""

from __future__ import annotations

from array import array
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from morphkit.core import graphs, limits
from morphkit.core.errors import LimitError
from morphkit.fst import fsts
from morphkit.grammar.compile.inverses import Inverse, Inverses
from morphkit.grammar.compile.programs import Programs
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.cells import Routes
from morphkit.grammar.model.slots import Case
from morphkit.lookup import tables
from morphkit.lookup.search_records import Place, Removal
from morphkit.lookup.search_tables import SearchTables, row
from morphkit.process.affixation import Affixation

_MOST_PLACES = 5_000
"""If determinising the reversed cells takes more states, they are used as they are."""


class _Stem(NamedTuple):
    """The listed stems of a lexicon, or one of its guesses."""

    lexicon: int
    guess: int
    """-1 for the listed ones."""
    is_first: bool


def search_tables(
    cascade: Cascade,
    usable: Collection[Case],
    programs: Programs,
    affixation: Affixation,
    guessed_kinds: Sequence[Sequence[int]],
) -> SearchTables:
    """`guessed_kinds` has, for each lexicon, the kind of stem of each of its guesses."""
    routes, inverses = _backward(cascade, usable), Inverses(programs, affixation)
    looping = set(routes.looping())
    guesses = [[inverses.keeping(g.stems) for g in each.guesses] for each in cascade.lexicons]
    places, removals, weights = array("i"), array("i"), array("d")

    def add(step: Inverse, target: int, fields: Mapping[str, int]) -> None:
        usual = {"case": tables.A_STEM, "lexicon": -1, "kind": -1, "is_looping": False}
        own = {"step": step.number, "is_sure": step.is_sure, "target": target, **fields}
        removals.extend(row(Removal, **(usual | own)))
        weights.append(step.weight)

    # The case of the phonology is never looked at. Place n + 1 is node n of the routes.
    add(inverses.in_a_row([cascade.before_relax, cascade.relax]), 1, {})
    places.extend(row(Place, first=0, end=1))
    for arcs in routes.arcs:
        first = len(weights)
        for label, target in arcs:
            if isinstance(label, Case):
                is_looping = label in looping and affixation.of(label.process) is None
                fields = {"case": label.number, "is_looping": is_looping}
                add(inverses.of(label.process), target + 1, fields)
                continue
            lexicon, guess, is_first = label
            place = -1 if is_first else target + 1
            if guess < 0:
                add(Inverse(), place, {"lexicon": lexicon})
            else:
                add(guesses[lexicon][guess], place, {"kind": guessed_kinds[lexicon][guess]})
        places.extend(row(Place, first=first, end=len(weights)))
    sizes = array("i", [programs.plain_end, tables.FIRST_SYMBOL + len(programs.symbols)])
    steps = inverses.steps, inverses.states, inverses.transitions, inverses.numbers
    return SearchTables(places, removals, *steps, sizes, weights)


def _backward(cascade: Cascade, usable: Collection[Case]) -> Routes[Case | _Stem]:
    """The cells from the end of a word to its first stem. All listed stems of a lexicon are alike
    here, and the search checks their groups once it has found them."""
    cells, labels = cascade.cells, graphs.Numbering[Case | _Stem]()
    numbers = {lexicon.name: number for number, lexicon in enumerate(cascade.lexicons)}

    def removed(label: Case | int, is_first: bool) -> Iterator[Case | _Stem]:
        if isinstance(label, Case):
            if label in usable:
                yield label
            return
        name, _, is_guessed = cascade.groups[label]
        if not is_guessed:
            yield _Stem(numbers[name], -1, is_first)
        for number, guess in enumerate(cascade.named[name].guesses):
            if guess.group == label:
                yield _Stem(numbers[name], number, is_first)

    arcs = (
        (source, labels[each] + 1, target)
        for source, leaving in enumerate(cells.arcs)
        for label, target in leaving
        for each in removed(label, source == 0)
    )
    turned = fsts.reverse(fsts.minimal(fsts.acceptor_of(len(cells.arcs), arcs, cells.finals)))
    with suppress(LimitError), limits.limits(max_states=_MOST_PLACES):
        turned = fsts.minimal(turned)
    graph = fsts.graph_of(turned)
    if graph.start < 0:
        return Routes([[]], set())
    rows = [[(labels.order[arc.reads - 1], arc.target) for arc in each] for each in graph.arcs]
    return Routes(rows, set(graph.finals)).starting_at(graph.start)
