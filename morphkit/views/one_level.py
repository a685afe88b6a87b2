"""The diagrams of one-level automata, whose arcs are sets of typed symbols."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from morphkit.core import limits
from morphkit.core.errors import MorphkitError
from morphkit.core.graphs import grouped
from morphkit.core.symbols import symbol_of
from morphkit.onelevel.automata import SetAutomaton
from morphkit.onelevel.process import OneLevelStep
from morphkit.onelevel.sets import Space, SymbolSet
from morphkit.views.figure import Edge, Node, Panel
from morphkit.views.legend import Legend
from morphkit.views.one_way import too_large

_INLINE = 34


def morpheme_panels(process: OneLevelStep, legend: Legend) -> list[Panel]:
    """Each morpheme's automaton; with none, the first constraint on stems or words."""
    wordform = process.wordform
    system = wordform.system
    constraints = wordform._morphemes or [*system.stem, *system.word][:1]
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
    net = system.bases.enriched(labels)
    if not net.arcs:
        raise MorphkitError(f"'{stem}' has no base: {process.why_not(tuple(labels))}")
    return _panel(system.space, net, legend, stem)


def _panel(space: Space, net: SetAutomaton, legend: Legend, name: str) -> Panel:
    if len(net.arcs) > limits.limit("drawn_states"):
        raise too_large(name)
    legend.note("A bold arc produces its symbol; any other only consumes one")
    panel = Panel()
    for state, arcs in enumerate(net.arcs or [[]]):
        panel.add(Node([str(state)], "final" if state in net.finals else "state"))
        for alike in grouped((arc[1:], arc) for arc in arcs):
            _, produces, target = alike[0]
            lines = _described(space, space.union(arc[0] for arc in alike), legend)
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
    for group in grouped((below, (below, segment)) for segment, below in tiers if below):
        name = legend.name([segment for _, segment in group], everything)
        types = _types(space, group[0][0], [*space.dimensions.values()])
        lines += (" & ".join([name, *each]) for each in types)
    if len(lines) > 3 or any(len(line) > _INLINE for line in lines):
        lines = [legend.letter(" | ".join(lines))]
    technical = {"skip": space.skip, "repeat": space.repeat}
    return lines + [name for name, each in technical.items() if space.meet(symbols, each)]


def _types(space: Space, node: SymbolSet, tiers: list[Sequence[str]]) -> Iterator[list[str]]:
    if not tiers:
        yield []
        return
    values, children = tiers[0], space.children[node]
    for group in grouped((child, place) for place, child in enumerate(children) if child):
        chosen = [values[place] for place in group]
        others = [value for value in values if value not in chosen]
        name = f"({' | '.join(chosen)})" if len(chosen) > 1 else chosen[0]
        name = f"!{others[0]}" if len(others) == 1 < len(chosen) else name
        for rest in _types(space, children[group[0]], tiers[1:]):
            yield [name, *rest] if others else rest
