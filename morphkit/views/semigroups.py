"""The egg-box diagram of a semigroup, and its place in the hierarchy of classes."""

from __future__ import annotations

from morphkit.algebra.semigroups.classes import CLASSES
from morphkit.algebra.semigroups.semigroup import Semigroup, green_of
from morphkit.core import limits
from morphkit.core.columns import shortened
from morphkit.core.graphs import reachable
from morphkit.views.diagrams.figure import Edge, Figure, GridCell, Node, Panel, Tone

_CELLS_PER_STATE = 8
_LISTED = 4


def egg_box_figure(semigroup: Semigroup, name: str = "") -> Figure:
    title = f"{name}: " * bool(name) + f"{semigroup.kind} semigroup"
    green = green_of(semigroup)
    cells, boxes = len(green.h_classes), len(set(green.j[1:]))
    if max(boxes, cells / _CELLS_PER_STATE) > limits.limit("drawn_states"):
        refusal = limits.exceeded("drawn_states", "the egg-box diagram")
        refusal.fix = (
            f"It has {boxes:,} boxes and {cells:,} cells; a box, or {_CELLS_PER_STATE} cells, "
            "count as a state. Try another --semigroup, or raise --max-drawn-states."
        )
        raise refusal
    idempotents = set(semigroup.idempotents)

    def cell(elements: list[str]) -> GridCell:
        names = [shortened(each, 24) + "*" * (each in idempotents) for each in elements]
        more = [f"… ({len(names)})"] * (len(names) > _LISTED)
        tone: Tone = "plain" if idempotents.isdisjoint(elements) else "blue"
        return GridCell(", ".join([*names[:_LISTED], *more]), tone)

    panel = Panel()
    for box in semigroup.egg_boxes():
        panel.add(Node((), "text", cells=[[*map(cell, row)] for row in box]))
    below: list[list[int]] = [[] for _ in panel.nodes]
    for upper, lower in semigroup.j_order():
        below[upper].append(lower)
    for upper, lowers in enumerate(below):
        further = reachable(below, (each for lower in lowers for each in below[lower]))
        panel.edges += (Edge(upper, each, tone="faint") for each in lowers if each not in further)
    key = [
        "A box is a J-class, with R-classes as rows and L-classes as columns",
        "An element goes by its shortest word, and * marks an idempotent",
    ]
    key += (
        f"{letter} stands for {shortened(' '.join(symbols), 120)}"
        for letter, symbols in semigroup.generators.items()
        if len(symbols) > 1
    )
    return Figure(f"{title}, size {semigroup.size}", [panel], key, "down")


def hierarchy_figure(semigroup: Semigroup | None = None, name: str = "") -> Figure:
    panel, numbers = Panel(), {}
    holding = {each for each in CLASSES if semigroup and semigroup.classes[each]}
    smallest = semigroup.smallest if semigroup else []
    for each, about in CLASSES.items():
        tone: Tone = "blue" if each in holding else "faint" if semigroup else "plain"
        k = f", k = {semigroup.k[each]}" if semigroup and each in semigroup.k else ""
        title = about.title.replace("tier-based ", "tier-based\n").replace("y t", "y\nt", 1)
        lines = [each + k, *(title.split("\n") if about.title != each else ())]
        is_smallest = each in smallest
        numbers[each] = panel.add(
            Node(lines, "box", "orange" if is_smallest else tone, is_smallest)
        )
    for each, about in CLASSES.items():
        tone = "blue" if each in holding else "faint"
        panel.edges += (Edge(numbers[above], numbers[each], tone=tone) for above in about.within)
    key = ["Each class lies within those that it is joined to above"]
    if semigroup is None:
        return Figure("Classes of semigroups", [panel], key, "down")
    key.append(
        "It is in the shaded classes, and the smallest of them have a bold frame"
        if holding
        else "It is in none of these classes"
    )
    return Figure(f"{name}: " * bool(name) + f"{semigroup.kind} semigroup", [panel], key, "down")
