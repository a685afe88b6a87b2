"""The diagrams of one-level automata, whose arcs are sets of typed symbols."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from morphkit.core.errors import MorphkitError
from morphkit.core.graphs import by_key
from morphkit.core.symbols import symbol_of
from morphkit.onelevel.automata import SetAutomaton
from morphkit.onelevel.process import OneLevelStep
from morphkit.onelevel.sets import Space, SymbolSet
from morphkit.views.diagrams.figure import Edge, Node, Panel
from morphkit.views.diagrams.legend import Legend
from morphkit.views.diagrams.transducer_panels import check_drawn

_INLINE = 34


def morpheme_panels(process: OneLevelStep, legend: Legend) -> list[Panel]:
    """Each morpheme's automaton; with none, the first constraint on stems or words."""
    wordform = process.wordform
    system = wordform.system
    constraints = wordform.morphemes or [*system.stem, *system.word][:1]
    if not constraints:
        fix = "Draw what it makes of a stem, with --base STEM."
        raise MorphkitError(f"'{process.name}' has no morpheme and no constraint", fix=fix)
    panels = []
    for name, acceptor in constraints:
        panels.append(_panel(system.space, system.acceptors.decoded(acceptor), legend, name))
        panels[-1].title = name
    return panels


def base_panel(process: OneLevelStep, stem: str, legend: Legend) -> Panel:
    """The stem with its skips, repeats and self loops."""
    system, labels = process.wordform.system, process.alphabet.read(stem)
    automaton = system.bases.enriched(labels)
    if not automaton.arcs:
        raise MorphkitError(f"'{stem}' has no base: {process.why_not(tuple(labels))}")
    return _panel(system.space, automaton, legend, stem)


def _panel(space: Space, automaton: SetAutomaton, legend: Legend, name: str) -> Panel:
    check_drawn(len(automaton.arcs), name)
    legend.note("A bold arc produces its symbol; any other only consumes one")
    panel = Panel()
    for state, arcs in enumerate(automaton.arcs or [[]]):
        panel.add(Node([str(state)], "final" if state in automaton.finals else "state"))
        for (produces, target), sets in by_key((arc[1:], arc[0]) for arc in arcs).items():
            lines = _described(space, space.union(sets), legend)
            edge = Edge(state, target, lines)
            if produces:
                edge = edge._replace(tone="blue", style="bold")
            elif lines == ["repeat"]:
                edge = edge._replace(tone="orange", style="dashed")
            panel.edges.append(edge)
    panel.start_at(0)
    return panel


def _described(space: Space, symbols: SymbolSet, legend: Legend) -> list[str]:
    """A line for each alternative, in the notation of constraints."""
    everything = [*map(symbol_of, space.labels)]
    tiers = zip(everything, space.children[symbols], strict=False)
    lines: list[str] = []
    for below, segments in by_key((below, segment) for segment, below in tiers if below).items():
        name = legend.name(segments, everything)
        types = _types(space, below, [*space.dimensions.values()])
        lines += (" & ".join([name, *each]) for each in types)
    if len(lines) > 3 or any(len(line) > _INLINE for line in lines):
        lines = [legend.letter(" | ".join(lines))]
    technical = {"skip": space.skip, "repeat": space.repeat}
    return lines + [name for name, each in technical.items() if space.meet(symbols, each)]


def _types(space: Space, node: SymbolSet, tiers: list[Sequence[str]]) -> Iterator[list[str]]:
    if not tiers:
        yield []
        return
    values = tiers[0]
    pairs = zip(space.children[node], values, strict=True)
    for child, chosen in by_key(pair for pair in pairs if pair[0]).items():
        others = [value for value in values if value not in chosen]
        name = f"({' | '.join(chosen)})" if len(chosen) > 1 else chosen[0]
        name = f"!{others[0]}" if len(others) == 1 < len(chosen) else name
        for rest in _types(space, child, tiers[1:]):
            yield [name, *rest] if others else rest
