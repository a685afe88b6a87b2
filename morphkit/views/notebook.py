"""How objects show themselves in a notebook: as a picture, or a table, or at least as text."""

from __future__ import annotations

from contextlib import suppress

from markupsafe import Markup

from morphkit.algebra.classification import Classification
from morphkit.algebra.semigroups.semigroup import Semigroup
from morphkit.algebra.subsequential.onward import Subsequential
from morphkit.buffered.machine import BufferedMachine
from morphkit.core.errors import MorphkitError
from morphkit.grammar.tools.glossing.interlinear import Interlinear
from morphkit.process.public import Process
from morphkit.twoway.run import TwoWayRun
from morphkit.views.diagrams.dot import INSTALL, NoGraphvizError
from morphkit.views.drawing import Picture, draw
from morphkit.views.glosses import html_of
from morphkit.views.pages import html_from
from morphkit.views.text_tables import TextTable, tables_of

_ROWS = 300
_ELEMENTS = 30
"""The largest semigroup whose multiplication table is shown unasked."""


def mime_bundle(subject: object) -> dict[str, str]:
    """Never raises: an error here would hide the result of the user's cell."""
    bundle = {"text/plain": repr(subject)}
    try:
        if not isinstance(subject, Process):
            bundle["text/plain"] = str(subject)
        bundle |= _rich(subject)
    except Exception as error:
        bundle["text/plain"] += f"\nNot drawn: {error}"
    return bundle


def _rich(subject: object) -> dict[str, str]:
    if isinstance(subject, Picture | Process | BufferedMachine | Subsequential | Semigroup):
        picture = subject if isinstance(subject, Picture) else draw(subject)
        try:
            return {"image/svg+xml": picture.svg}
        except NoGraphvizError:
            figure = picture._figure  # noqa: SLF001
            if figure.direction == "right":
                return _html(tables_of(figure), f"For a diagram: {INSTALL}")
            if isinstance(subject, Semigroup) and subject.size <= _ELEMENTS:
                return _html(tables_of(subject), f"For the egg-box diagram: {INSTALL}")
            raise
    if isinstance(subject, Interlinear):
        return {"text/html": html_of([subject], template="gloss.html")}
    svg = ""
    if isinstance(subject, TwoWayRun):
        with suppress(MorphkitError):
            svg = draw(subject).svg
    evidence = str(subject) if isinstance(subject, Classification) else ""
    return _html(tables_of(subject), svg=svg, evidence=evidence)


def _html(
    tables: list[TextTable], note: str = "", svg: str = "", evidence: str = ""
) -> dict[str, str]:
    shown = [
        table._replace(rows=table.rows[:_ROWS], note=f"The first {_ROWS} of {size:,} rows.")
        if (size := len(table.rows)) > _ROWS
        else table
        for table in tables
    ]
    text = html_from("notebook.html", tables=shown, note=note, svg=Markup(svg), evidence=evidence)
    return {"text/html": text}
