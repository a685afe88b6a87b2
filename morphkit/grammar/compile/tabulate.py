"""From a cascade to the tables of the lookup loop."""

from __future__ import annotations

from array import array

from pynini import Fst

from morphkit.core import limits
from morphkit.core.errors import LimitError
from morphkit.core.symbols import nfd
from morphkit.fst import fsts, spelling
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.lexicon import Lexicon
from morphkit.lookup import tables
from morphkit.process.actions import Action, Deferring, NotDeferrableError

_MOST_STATES = 50_000
"""A machine past this size takes longer to build than it is likely to save. On the way,
before they are minimised, machines may be five times as large."""


def tabulate(cascade: Cascade) -> tables.Tables | None:
    """The tables; None if a step is not an FST or a copy, or if one machine would be too large."""
    steps = [p for each in cascade.lexicons for slot in each.slots for p in slot.processes]
    # This also builds every step, under the user's limits and not the one below.
    if not all([step.exact for step in [*steps, cascade.phonology]]):  # noqa: C419
        return None
    try:
        with limits.limits(max_states=min(5 * _MOST_STATES, limits.limit("states"))):
            lexicons = [_lexicon_tables(cascade, lexicon) for lexicon in cascade.lexicons]
    except (NotDeferrableError, LimitError):
        return None
    irregular = [
        (nfd(lemma + tags), nfd(form))
        for lexicon in cascade.lexicons
        for (lemma, tags), forms in lexicon.irregular.items()
        for form in forms
    ]
    return tables.Tables(cascade.alphabet, lexicons, irregular)


def _lexicon_tables(cascade: Cascade, lexicon: Lexicon) -> tables.LexiconTables:
    stems = _column(lexicon.stems.texts)
    if lexicon.stems.details:
        rows = sorted(set(zip(stems, _column(lexicon.lemmas), lexicon.classes, strict=True)))
        stems, lemmas = [row[0] for row in rows], [row[1] for row in rows]
        classes = array("i", [row[2] for row in rows])
    else:
        stems = lemmas = sorted(set(stems))
        classes = array("i", [0]) * len(stems)
    text = _lines(stems)
    return tables.LexiconTables(
        _machine(cascade, lexicon, text),
        lexicon.inflection,
        [_guesser(*guess, lexicon) for guess in lexicon.guesses_by_pattern()],
        text,
        "" if lemmas == stems else _lines(lemmas),
        classes,
    )


def _lines(texts: list[str]) -> str:
    return "\n".join([*texts, ""])


def _column(texts: list[str]) -> list[str]:
    return nfd(_lines(texts)).split("\n")[:-1]


def _guesser(stems: Fst, classes: list[int], lexicon: Lexicon) -> tables.Guesser:
    characters = fsts.compose(stems, spelling.speller(lexicon.alphabet.labels))
    graph = _from_zero(fsts.minimal(fsts.outputs(characters)))
    moves = [sorted((arc.reads, arc.target) for arc in arcs) for arcs in graph.arcs]
    return tables.Guesser(moves, list(graph.finals), classes)


def _from_zero(fst: Fst) -> fsts.Graph:
    """The machine with its start as state 0, even if it is empty."""
    graph = fsts.graph_of(fst)
    if graph.start < 0:
        return fsts.Graph(0, [[]], {})
    swapped = {0: graph.start, graph.start: 0}
    arcs = [
        [arc._replace(target=swapped[arc.target]) if arc.target in swapped else arc for arc in row]
        for row in graph.arcs
    ]
    arcs[0], arcs[graph.start] = arcs[graph.start], arcs[0]
    return fsts.Graph(0, arcs, {swapped.get(s, s): weight for s, weight in graph.finals.items()})


def _machine(cascade: Cascade, lexicon: Lexicon, stems: str) -> tables.Machine:
    alphabet, deferring = cascade.alphabet, Deferring()
    # A boundary mark that no stem holds would only be guessed in vain at every place.
    used = set(alphabet.labels_in(stems)).union(
        *(fsts.labels_of(guess.stems) for guess in lexicon.guesses)
    )
    machine, buffers = fsts.compose(spelling.reader(alphabet), fsts.any_string(sorted(used))), 0
    for number, slot in enumerate(lexicon.slots):
        machine, buffers = deferring.through_slot(number, slot.processes, machine, buffers)
        if machine.num_states() > _MOST_STATES:
            raise NotDeferrableError("the slots multiply")
    machine, _ = deferring.through(cascade.phonology, (machine, buffers))
    graph = _from_zero(fsts.optimized(fsts.compose(machine, spelling.speller(alphabet.labels))))
    if (len(graph.arcs) + 1) * (len(set("".join(alphabet.spellings))) + 2) > tables.MOST_CELLS:
        raise NotDeferrableError("too many states for so large an alphabet")
    return _flattened(graph, deferring)


def _flattened(graph: fsts.Graph, deferring: Deferring) -> tables.Machine:
    done = (tables.DONE, 0, 0)
    machine = tables.Machine(array("i", [0]), array("i"), array("i", done), array("d"))
    places: dict[tuple[Action, ...], int] = {(): 0}
    for state, arcs in enumerate(graph.arcs):
        for reads, writes, weight, target in arcs:
            character, actions = deferring.meaning(reads)
            if actions not in places:
                places[actions] = len(machine.actions)
                machine.actions.extend(number for action in (*actions, done) for number in action)
            machine.arcs.extend((character, writes, places[actions], target))
            machine.weights.append(weight)
        if state in graph.finals:
            machine.arcs.extend((tables.END_OF_WORD, tables.END_OF_WORD, 0, 0))
            machine.weights.append(graph.finals[state])
        machine.firsts.append(len(machine.weights))
    return machine
