"""Interlinear glosses as HTML, and as LaTeX for gb4e or expex."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from morphkit.grammar.tools.glossing.interlinear import Interlinear, rows_of
from morphkit.views.latex import UNICODE, escaped
from morphkit.views.pages import html_from

PACKAGES = ("gb4e", "expex")


def labels_in(gloss: str) -> list[tuple[str, bool]]:
    """Its pieces, each with whether it is a grammatical label, to be set in small capitals."""
    pieces = filter(None, re.split(r"(\w+)", gloss))
    return [(piece, piece.isupper() and piece.isascii() and piece != "I") for piece in pieces]


def html_of(
    examples: Sequence[Interlinear],
    lines: int = 3,
    template: str = "glosses.html",
    underlying: bool = False,
) -> str:
    """A page; or with the template `gloss.html`, the examples alone."""
    return html_from(
        template, examples=examples, lines=lines, underlying=underlying, labels_in=labels_in
    )


def latex_of(
    examples: Iterable[Interlinear], package: str = "gb4e", lines: int = 3, underlying: bool = False
) -> str:
    """For expex, or else for gb4e."""
    package, write = ("expex", _expex) if package == "expex" else ("gb4e", _gb4e)
    body = "".join(
        write(_lines(each, underlying)[3 - lines :], each.translation) for each in examples
    )
    needs = f"\\usepackage{{{package}}}; with pdflatex also \\usepackage[T1]{{fontenc}}"
    return f"% Needs {needs}.\n{UNICODE}{body}"


def _cell(text: str) -> str:
    """Both packages part words at spaces. To expex, // ends a line, and + and @ are commands."""
    if text in ("+", "@", "{[}", "{]}"):
        return text + "{}"
    return f"{{{text}}}" if re.search(r"\s|/", text) else text


def _escaped(text: str) -> str:
    """The tilde of a copy stands on the line; that of text fonts is an accent."""
    return "$\\sim$".join(map(escaped, text.split("~")))


def _lines(example: Interlinear, underlying: bool) -> list[str]:
    def glossed(gloss: str) -> str:
        pieces = ((_escaped(text), is_label) for text, is_label in labels_in(gloss))
        return "".join(f"\\textsc{{{t.lower()}}}" if is_label else t for t, is_label in pieces)

    rows = (rows_of(word, 3, underlying) for word in example.words)
    cells = [
        (escaped(word), *map(_escaped, morphs), glossed(gloss)) for word, *morphs, gloss in rows
    ]
    return [" ".join(map(_cell, line)) for line in zip(*cells, strict=True)]


def _gb4e(lines: list[str], translation: str) -> str:
    """gb4e aligns at most three lines, so a fourth stands above them as running text."""
    above, lines = "".join(f"{line}\n" for line in lines[:-3]), lines[-3:]
    body = "\\\\\n  ".join(lines)
    free = f"\\glt `{escaped(translation)}'\n" * bool(translation)
    return f"\\begin{{exe}}\n\\ex\n{above}\\g{'l' * len(lines)} {body}\\\\\n{free}\\end{{exe}}\n"


def _expex(lines: list[str], translation: str) -> str:
    levels = "abbc" if len(lines) > 3 else "abc"
    body = "".join(f"\\gl{level} {line} //\n" for level, line in zip(levels, lines, strict=False))
    free = f"\\glft {{`{escaped(translation)}'}} //\n" * bool(translation)
    return f"\\ex\n\\begingl\n{body}{free}\\endgl\n\\xe\n"
