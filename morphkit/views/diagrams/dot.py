"""A figure as DOT, and running Graphviz on that."""

from __future__ import annotations

import html
import re
import shutil
import subprocess
import tempfile
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from morphkit.core import limits
from morphkit.core.columns import shortened
from morphkit.core.errors import MorphkitError
from morphkit.views.diagrams.figure import FILLS, INKS, Edge, Figure, Node, Panel, visible

INSTALL = (
    "Install Graphviz: 'apt install graphviz', 'brew install graphviz', 'conda install graphviz', "
    "or from graphviz.org."
)
_FONT = "DejaVu Sans,Verdana,sans-serif"
"""It has the IPA, and is wide, so that labels still fit where a viewer takes another."""
_KEY_WIDTH = 84
_SMALLER = "Draw something smaller, or write DOT with --format dot and lay it out yourself."


class NoGraphvizError(MorphkitError):
    """The program `dot` is not installed."""


def has_graphviz() -> bool:
    return shutil.which("dot") is not None


def run_graphviz(source: str, style: str) -> bytes:
    if not (picture := _run([f"-T{style}", *["-Gdpi=144"] * (style == "png")], source, style)):
        raise MorphkitError("Graphviz failed: it wrote nothing", fix=_SMALLER)
    return picture


def _run(arguments: Sequence[str], source: str, style: str) -> bytes:
    if (program := shutil.which("dot")) is None:
        raise NoGraphvizError(
            f"a picture in {style.upper()} needs the program Graphviz, which is not installed",
            fix=f"{INSTALL} The formats dot and tikz work without it.",
        )
    seconds = max(30, limits.limit("drawn_states"))
    command = [program, *arguments]
    try:
        done = subprocess.run(command, input=source.encode(), capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        raise MorphkitError(
            f"Graphviz found no layout in {seconds} seconds", fix=_SMALLER
        ) from None
    except OSError as error:
        raise MorphkitError(f"cannot run '{program}': {error.strerror}", fix=INSTALL) from None
    if done.returncode:
        said = shortened(" ".join(done.stderr.decode(errors="replace").split()), 200)
        raise MorphkitError(f"Graphviz failed: {said or 'it wrote nothing'}", fix=_SMALLER)
    return done.stdout


def svg_of(figure: Figure) -> str:
    """One element with no ids, so that it is a file, and many can stand in one page."""
    return _embeddable(run_graphviz(dot_of(figure), "svg").decode(), figure)


def svgs_of(figures: Sequence[Figure]) -> list[str] | None:
    """As `svg_of`, in one run of Graphviz, which takes longer to start than to draw.

    None if that fails: `svg_of` then tells which figure is at fault.
    """
    with suppress(MorphkitError, OSError), tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "figure")
        source.write_bytes("".join(map(dot_of, figures)).encode())
        _run(["-Tsvg", "-O", str(source)], "", "svg")
        names = (f"figure{f'.{n + 1}' * bool(n)}.svg" for n in range(len(figures)))
        texts = (Path(folder, name).read_text(encoding="utf-8") for name in names)
        return [*map(_embeddable, texts, figures)]
    return None


def _embeddable(text: str, figure: Figure) -> str:
    # Users' text has its < and > escaped here, so these match only Graphviz's own markup.
    text = re.sub(r"<!--.*?-->\n?|<title>.*?</title>\n?", "", text, flags=re.DOTALL)
    text = text[text.index("<svg") :]
    text = re.sub(r'<g id="[^"]*"', "<g", text)
    name = html.escape(visible(figure.title))
    return text.replace("<svg", f'<svg role="img" aria-label="{name}"', 1)


def key_lines(figure: Figure) -> list[str]:
    wrapper = textwrap.TextWrapper(_KEY_WIDTH, subsequent_indent="    ", break_on_hyphens=False)
    return [line for each in figure.key for line in wrapper.wrap(shortened(each, 1500))]


def _escaped(text: str) -> str:
    """Graphviz gives a meaning to both backslashes and entities, in labels of either kind."""
    return html.escape(visible(shortened(text, 300)), quote=False).replace("\\", "\\\\")


def _quoted(lines: Iterable[str]) -> str:
    bare = (_escaped(line).replace("&lt;", "<").replace("&gt;", ">") for line in lines)
    return '"' + "\\n".join(line.replace('"', '\\"') for line in bare) + '"'


def _caption(figure: Figure) -> str:
    key = "".join(f'{_escaped(line)}<br align="left"/>' for line in key_lines(figure))
    rows = [f'<font point-size="13">{_escaped(shortened(figure.title, 120))} </font>']
    rows += [f'<font point-size="10" color="#52606D">{key}</font>'] * bool(key)
    side = "left" if len(figure.key) > 1 else "center"
    cells = "".join(f'<tr><td align="{side}">{row}</td></tr>' for row in rows)
    return f'<<table border="0"><tr><td height="8"></td></tr>{cells}</table>>'


def dot_of(figure: Figure) -> str:
    layouts = {
        "right": "rankdir=LR, nodesep=0.3, ranksep=0.3",
        "down": "nodesep=0.25, ranksep=0.35",
        "fixed": "layout=neato, inputscale=72",
    }
    fixed = figure.direction == "fixed"
    lines = [
        f'graph [{layouts[figure.direction]}, bgcolor=white, pad=0.2, fontname="{_FONT}"]',
        f'graph [fontcolor="#{INKS["plain"]}", label={_caption(figure)}]',
        f'node [fontname="{_FONT}", fontsize={16 if fixed else 11}, width=0.4, height=0.4]',
        f'edge [fontname="{_FONT}", fontsize=11, arrowsize=0.7]',
    ]
    lines += ["edge [dir=none]"] * (figure.direction != "right")
    has_grids = any(node.cells for node in figure.panels[0].nodes)
    lines += ["edge [tailport=s, headport=n]"] * (fixed or has_grids)
    lines += ["graph [splines=polyline, ranksep=0.6]"] * has_grids
    if len(figure.panels) == 1:
        lines += _statements(figure.panels[0], 0)
    else:
        # Graphviz stacks clusters from the bottom up.
        for number, panel in reversed(list(enumerate(figure.panels))):
            title = _quoted([shortened(panel.title, 110)])
            lines.append(f"subgraph cluster{number} {{")
            lines.append(f'  graph [label={title}, labeljust=l, fontsize=11, color="#CBD2D9"]')
            lines += [*(f"  {line}" for line in _statements(panel, number)), "}"]
    return "digraph morphkit {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def node_name(panel: int, node: int) -> str:
    return f"p{panel}n{node}" if panel else f"n{node}"


def _statements(panel: Panel, number: int) -> Iterator[str]:
    for place, node in enumerate(panel.nodes):
        yield f"{node_name(number, place)} [{', '.join(_node(node))}]"
    for place, edge in enumerate(panel.edges):
        ends = f"{node_name(number, edge.source)} -> {node_name(number, edge.target)}"
        yield f"{ends} [{', '.join(_edge(edge))}, id=e{number}_{place}]"


def _node(node: Node) -> Iterator[str]:
    ink = f'"#{INKS[node.tone]}"'
    if node.at:
        yield f'pos="{node.at[0]:g},{node.at[1]:g}!"'
    if node.cells:
        rows = (
            "".join(f'<td bgcolor="#{FILLS[tone]}">{_escaped(text)}</td>' for text, tone in row)
            for row in node.cells
        )
        table = '<table border="0" cellborder="1" cellspacing="0" cellpadding="5">'
        yield f"shape=plain, label=<{table}{''.join(f'<tr>{row}</tr>' for row in rows)}</table>>"
    elif node.shape == "start":
        yield 'shape=none, label="", width=0.01, height=0.01'
    elif node.shape == "text":
        yield f"label={_quoted(node.lines)}, shape=plain, fontsize=11, fontcolor={ink}"
    else:
        yield f"label={_quoted(node.lines)}"
        if node.shape == "box":
            yield f'shape=box, style="rounded,filled", margin="{0.05 if node.at else 0.1},0.04"'
        else:
            shape = "circle" if max(map(len, node.lines)) < 9 else "ellipse"
            yield f"shape={shape}, style=filled, margin=0.02"
            yield from ["peripheries=2"] * (node.shape == "final")
        yield f'color={ink}, fillcolor="#{FILLS[node.tone]}"'
        yield f'fontcolor="#{INKS["faint" if node.tone == "faint" else "plain"]}"'
        yield from ["penwidth=2.5"] * node.bold


def _edge(edge: Edge) -> Iterator[str]:
    ink = f'"#{INKS[edge.tone]}"'
    if edge.lines:
        # Graphviz sets a label of several lines too close to its loop.
        lines = [*edge.lines, *[""] * (edge.source == edge.target and len(edge.lines) > 1)]
        yield f"label={_quoted(f' {line} ' for line in lines)}, fontcolor={ink}"
    yield f"color={ink}"
    if edge.style != "solid":
        yield "penwidth=1.8" if edge.style == "bold" else "style=dashed"
