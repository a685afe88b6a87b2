"""What a picture holds, before it is DOT or TikZ. All text in it is plain text."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Shape = Literal["state", "final", "box", "text", "start"]
Tone = Literal["plain", "faint", "blue", "orange", "green", "purple"]

INKS: dict[Tone, str] = {
    "plain": "1F2933",
    "faint": "7B8794",
    "blue": "0B62A4",
    "orange": "C2500A",
    "green": "1B7A4B",
    "purple": "8A3FA8",
}
FILLS: dict[Tone, str] = {
    "plain": "FFFFFF",
    "faint": "FFFFFF",
    "blue": "DCECF9",
    "orange": "FDE8D7",
    "green": "DDF2E6",
    "purple": "F0E1F6",
}


class GridCell(NamedTuple):
    text: str
    tone: Tone


class Node(NamedTuple):
    lines: Sequence[str]
    shape: Shape = "state"
    tone: Tone = "plain"
    bold: bool = False
    at: tuple[float, float] | None = None
    """In points, in a figure whose direction is "fixed"."""
    cells: Sequence[Sequence[GridCell]] = ()
    """A grid, in place of the lines."""


class Edge(NamedTuple):
    source: int
    target: int
    lines: Sequence[str] = ()
    tone: Tone = "plain"
    style: Literal["solid", "dashed", "bold"] = "solid"


@dataclass
class Panel:
    """One graph. Edges name nodes by their places in `nodes`."""

    title: str = ""
    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)

    def add(self, node: Node) -> int:
        self.nodes.append(node)
        return len(self.nodes) - 1

    def start_at(self, state: int) -> None:
        self.edges.append(Edge(self.add(Node((), "start")), state))

    @property
    def size(self) -> float:
        """Its states; or more, if it is the labels that crowd it."""
        states = sum(node.shape != "start" for node in self.nodes)
        return max(states, sum(len(edge.lines) for edge in self.edges) / LABELS_PER_STATE)


LABELS_PER_STATE = 4


class Figure(NamedTuple):
    title: str
    panels: list[Panel]
    key: list[str]
    """Lines that explain the notation."""
    direction: Literal["right", "down", "fixed"] = "right"
    """Only a figure that runs to the right has arrowheads."""


def visible(text: str) -> str:
    """With each control character spelled out: XML and TeX cannot hold them."""
    return "".join(
        f"U+{ord(c):04X}" if unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" else c
        for c in text.replace("\n", " ").replace("\t", " ")
    )
