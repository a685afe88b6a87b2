"""The graph of words as a picture: a box for each list of slots, and arrows for derivation."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from itertools import groupby

from morphkit.core.graphs import by_key
from morphkit.core.phrases import counted
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.lexicon import Lexicon
from morphkit.grammar.model.slots import Case, Slot
from morphkit.grammar.model.words import END
from morphkit.views.diagrams.figure import Edge, Figure, Node, Panel
from morphkit.views.diagrams.transducer_panels import check_drawn

_WIDTH = 34
_ENTRIES = 24
"""The most that are shown of one slot."""


def graph_figure(cascade: Cascade, name: str) -> Figure:
    graph, panel = cascade.graph, Panel()
    boxes = {
        owner: panel.add(Node([f"— {owner} —", *_lines(graph.list_of(owner))], "box"))
        for owner in graph.tops
    }
    for lexicon in cascade.lexicons:
        stems = panel.add(Node(_stems(lexicon), "text", "green"))
        panel.edges.append(Edge(stems, boxes[lexicon.name], tone="green"))
    key = ["A word takes one entry of each numbered slot; those in ( ) may be left out."]
    leaving = [case for slot in graph.slots for case in slot.cases if case.leaves]
    arrows = by_key(((graph.slots[c.slot].owner, _goal(c)), _label(c)) for c in leaving)
    for (source, target), labels in arrows.items():
        panel.edges.append(Edge(boxes[source], boxes[target], [*dict.fromkeys(labels)], "blue"))
    if leaving:
        key.append(
            "After a tag on an arrow, it starts at the top of the list that the arrow meets."
        )
    if any(case.required or case.excluded for case in graph.cases):
        key.append("The conditions of entries are not shown.")
    check_drawn(len(boxes), "the graph of words")
    return Figure(f"{name}: the graph of words", [panel], [*key, *_named(graph.slots[END + 1 :])])


def _goal(case: Case) -> str:
    return str(case.definition.get("becomes", case.compound))


def _label(case: Case) -> str:
    return f"{case.shown} and a stem of {case.compound}" if case.compound else case.shown


def _stems(lexicon: Lexicon) -> list[str]:
    size = len(lexicon.by_lemma)
    listed = [counted(size, "stem")] * (size > 0 or not lexicon.guesses)
    return listed + [f"{'and ' * bool(size)}guesses"] * bool(lexicon.guesses)


def _entries(slot: Slot) -> str:
    tags = [*dict.fromkeys(case.tags for case in slot.cases if case.tags)]
    text = " ".join([*tags[:_ENTRIES], *["…"] * (len(tags) > _ENTRIES)]) or "no tag"
    return f"({text})" if tags and not all(case.tags for case in slot.cases) else text


def _parts(slots: Iterable[Slot], level: int) -> Iterator[tuple[list[Slot], str]]:
    """A named slot, or a run of them, is shown by its name."""
    for names, run in groupby(slots, lambda slot: slot.names[level : level + 1]):
        own = [*run]
        yield from [(own, f"⟨{names[0]}⟩")] if names else (([s], _entries(s)) for s in own)


def _lines(slots: list[Slot]) -> Iterator[str]:
    for own, text in _parts(slots, 0):
        place = "–".join(dict.fromkeys(str(slot.index + 1) for slot in (own[0], own[-1])))
        yield from textwrap.wrap(f"{place}. {text}", _WIDTH, break_on_hyphens=False)


def _named(slots: list[Slot]) -> list[str]:
    """What each name stands for."""
    found: dict[str, str] = {}
    for level in range(max((len(slot.names) for slot in slots), default=0)):
        places = [(slot.owner, slot.names[: level + 1]) for slot in slots]
        for (_, names), run in by_key(zip(places, slots, strict=True)).items():
            if len(names) > level:
                found.setdefault(names[-1], "; ".join(t for _, t in _parts(run, level + 1)))
    return [f"⟨{name}⟩ is {text}" for name, text in found.items()]
