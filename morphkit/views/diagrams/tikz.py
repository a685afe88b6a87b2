"""A figure as TikZ. Graphviz lays it out if it is there; if not, the states stand in columns."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from morphkit.core.columns import shortened
from morphkit.views.diagrams.dot import dot_of, has_graphviz, key_lines, node_name, run_graphviz
from morphkit.views.diagrams.figure import FILLS, INKS, Edge, Figure, Node, Panel
from morphkit.views.latex import UNICODE, escaped

Point = tuple[float, float]

_SCALE = 0.85
"""Of Graphviz's layout, which is made for a wider font."""
_STYLES = """\
  state/.style={draw, circle, inner sep=1pt, minimum size=20pt},
  final/.style={state, double, double distance=1.5pt, outer sep=1.2pt},
  box/.style={draw, rounded corners=3pt, minimum size=20pt},
  text only/.style={inner sep=0pt}, start/.style={inner sep=0pt},
  bold/.style={line width=1.2pt}]"""


@dataclass
class _Layout:
    places: dict[str, Point] = field(default_factory=dict)
    """Of nodes, of edges' labels, and of the top left corners of panels."""
    curves: dict[str, list[Point]] = field(default_factory=dict)


def tikz_of(figure: Figure) -> str:
    by_graphviz = figure.direction != "fixed" and has_graphviz()
    layout = _from_graphviz(figure) if by_graphviz else _in_columns(figure)
    body = []
    for number, panel in enumerate(figure.panels):
        if corner := layout.places.get(f"cluster{number}"):
            title = escaped(shortened(panel.title, 110))
            body.append(f"\\node[anchor=north west] at {_point(corner)} {{{title}}};")
        for place, node in enumerate(panel.nodes):
            name = node_name(number, place)
            body.append(_node(node, name, layout.places[name]))
        for place, edge in enumerate(panel.edges):
            body.append(_edge(edge, number, f"e{number}_{place}", layout, figure.direction))
    key = "".join(f" \\\\\n    \\scriptsize {escaped(line)}" for line in key_lines(figure))
    body.append(
        "\\node[anchor=north west, align=left, yshift=-8pt] at (current bounding box.south west)\n"
        f"    {{{escaped(shortened(figure.title, 120))}{key}}};"
    )
    text = "".join(f"  {line}\n" for line in body)
    colours = "".join(
        f"  \\definecolor{{{tone} {use}}}{{HTML}}{{{value}}}\n"
        for use, values in (("ink", INKS), ("fill", FILLS))
        for tone, value in values.items()
        if f"={tone} {use}" in text
    )
    return (
        f"% Needs \\usepackage{{tikz,amssymb}}.\n{UNICODE}"
        f"\\begin{{tikzpicture}}[x={_SCALE}pt, y={_SCALE}pt, >=stealth, font=\\small,\n"
        f"  every node/.style={{align=center}},\n{_STYLES}\n{colours}{text}\\end{{tikzpicture}}\n"
    )


def _point(point: Point) -> str:
    return f"({point[0]:.0f},{point[1]:.0f})"


def _text(lines: Iterator[str] | list[str]) -> str:
    return " \\\\ ".join(escaped(shortened(line, 300)) for line in lines)


def _node(node: Node, name: str, at: Point) -> str:
    options, text = [node.shape.replace("text", "text only")], _text([*node.lines])
    if node.cells:
        rows = (" & ".join(escaped(cell.text) for cell in row) for row in node.cells)
        grid = "".join(f"{row} \\tabularnewline \\hline " for row in rows)
        text = f"\\begin{{tabular}}{{|{'c|' * len(node.cells[0])}}} \\hline {grid}\\end{{tabular}}"
        options.append("align=none")
    if node.tone == "faint":
        options.append("color=faint ink")
    elif node.tone != "plain":
        options.append(f"draw={node.tone} ink, fill={node.tone} fill")
    options += ["bold"] * node.bold
    return f"\\node[{', '.join(options)}] ({name}) at {_point(at)} {{{text}}};"


def _edge(edge: Edge, panel: int, name: str, layout: _Layout, direction: str) -> str:
    options = ["->" if direction == "right" else "-", edge.style]
    options += [f"color={edge.tone} ink"] * (edge.tone != "plain")
    source, target = (node_name(panel, end) for end in edge[:2])
    label = f"{{{_text([*edge.lines])}}}"
    if curve := layout.curves.get(name):
        points = [f"({source})", *map(_point, curve[1:-1]), f"({target})"]
        path = points[0] + "".join(
            " .. controls {} and {} .. {}".format(*points[start : start + 3])
            for start in range(1, len(points), 3)
        )
        if edge.lines:
            path += f"\n    node at {_point(layout.places[name])} {label}"
    elif direction != "right":
        path = f"({source}.south) -- ({target}.north)"
    elif not edge.lines:
        path = f"({source}) -- ({target})"
    else:
        loop = "loop above" if edge.style == "solid" else "loop below"
        bend = (
            loop if source == target else f"bend left={20 if edge.style == 'solid' else 45}, auto"
        )
        path = f"({source}) to[{bend}] node {label} ({target})"
    return f"\\draw[{', '.join(options)}] {path};"


def _parsed(text: str) -> Point:
    x, y = text.split(",")[-2:]
    return float(x), float(y)


def _from_graphviz(figure: Figure) -> _Layout:
    found, layout = json.loads(run_graphviz(dot_of(figure), "json0"), strict=False), _Layout()
    for each in found.get("objects", ()):
        if "pos" in each:
            layout.places[each["name"]] = _parsed(each["pos"])
        elif "bb" in each:
            left, _, _, top = map(float, each["bb"].split(","))
            layout.places[each["name"]] = left, top
    for edge in found.get("edges", ()):
        points = edge.get("pos", "").split()
        layout.curves[edge["id"]] = [_parsed(each) for each in points if each[0] not in "es"]
        if "lp" in edge:
            layout.places[edge["id"]] = _parsed(edge["lp"])
    return layout


def _in_columns(figure: Figure) -> _Layout:
    layout, top = _Layout(), 0.0
    for number, panel in enumerate(figure.panels):
        if len(figure.panels) > 1:
            layout.places[f"cluster{number}"] = 60, top + 100
        filled: Counter[int] = Counter()
        for place, depth in enumerate(_depths(panel, longest=figure.direction == "down")):
            node, across = panel.nodes[place], filled[depth]
            filled[depth] += 1
            at = 120.0 * depth + 80 * (node.shape == "start"), top - 110 * across
            at = (140 * across, -80 * depth) if figure.direction == "down" else at
            layout.places[node_name(number, place)] = node.at or at
        top -= 110 * max(filled.values(), default=0) + 60
    return layout


def _depths(panel: Panel, longest: bool) -> list[int]:
    """By the shortest path from a start; in an order, by the longest from the top."""
    entered = {edge.target for edge in panel.edges}
    depths = {place: 0 for place in range(len(panel.nodes)) if place not in entered}
    for depth in range(len(panel.nodes)):
        reached = [edge.target for edge in panel.edges if depths.get(edge.source) == depth]
        depths |= {place: depth + 1 for place in reached if longest or place not in depths}
    return [depths.get(place, 1) for place in range(len(panel.nodes))]
