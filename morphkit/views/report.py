"""`report`: a grammar, a catalogue or one result as a page that needs no other file."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

from morphkit.catalog.catalog import Catalog
from morphkit.catalog.classifying import names_in
from morphkit.core.arguments import explains_arguments
from morphkit.core.errors import MorphkitError, check_choice
from morphkit.core.files import PathLike, write_file
from morphkit.grammar.grammar import Grammar, load
from morphkit.grammar.tools.glossing.interlinear import Interlinear
from morphkit.views import glosses
from morphkit.views.latex import latex_of
from morphkit.views.pages import html_from
from morphkit.views.report_contents import catalog_page, grammar_page
from morphkit.views.text_tables import TextTable, tables_of

FORMATS = ("html", "latex")


@explains_arguments
def report(
    subject: Any,
    path: PathLike | None = None,
    *,
    format: str | None = None,
    stems: str | Iterable[str] = (),
    ignore: str | Iterable[str] = (),
    gloss: bool = False,
) -> str:
    """One HTML page, which is also written to `path` if that is given.

    `subject` is a grammar (or its path or name) or a catalogue. `stems` are those whose paradigms
    are shown, with `gloss` in morphs and glosses, and `ignore` is as for `classify`. A paradigm, a
    trace, a run, a classification or a semigroup gives its table; with `format="latex"`, or a path
    that ends in .tex, as LaTeX. What `Grammar.gloss` gives also takes the formats `gb4e`, which is
    its `latex`, and `expex`.

    Pick it for a page to read or hand on; for one diagram, use `draw`. Raises `MorphkitError` for
    another subject or format, a grammar or a catalogue as LaTeX, or a stem with no paradigm. A
    diagram or a classification that fails is explained on the page.
    """
    style = format or ("latex" if os.fspath(path or "").lower().endswith(".tex") else "html")
    is_gloss = isinstance(subject, Interlinear)
    check_choice("format", style, (*FORMATS, *glosses.PACKAGES * is_gloss))
    if isinstance(subject, str | os.PathLike):
        subject = load(subject)
    ignored = names_in(ignore)
    if style == "latex" and isinstance(subject, Grammar | Catalog):
        raise MorphkitError(
            "the report of a grammar or a catalogue is HTML, and cannot be LaTeX",
            fix="End its name in .html. Only gloss, paradigm, trace and classify have "
            "--format latex.",
        )
    if isinstance(subject, Grammar):
        named = [stems] if isinstance(stems, str) else list(stems)
        text = grammar_page(subject, named, ignored, gloss)
    elif isinstance(subject, Catalog):
        text = catalog_page(subject, ignored)
    elif is_gloss:
        examples = [subject] * bool(subject.words)
        text = glosses.html_of(examples) if style == "html" else glosses.latex_of(examples, style)
    else:
        text = typeset(tables_of(subject), style)
    if path is not None:
        write_file(path, text)
    return text


def typeset(tables: list[TextTable], style: str) -> str:
    return latex_of(tables) if style == "latex" else html_from("tables.html", tables=tables)
