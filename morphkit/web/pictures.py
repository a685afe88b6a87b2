"""A figure as the page shows it, or the reason why it cannot be shown."""

from __future__ import annotations

import re
from collections.abc import Callable

from markupsafe import Markup

from morphkit.core.errors import MorphkitError
from morphkit.views.diagrams.dot import INSTALL, has_graphviz, svg_of
from morphkit.views.diagrams.figure import Figure
from morphkit.views.findings import Findings


def pictured(make: Callable[[], Figure]) -> Findings:
    """Graphviz is fed through a pipe; `lay_out` would go through temporary files."""
    if not has_graphviz():
        return Findings(no_picture=f"Graphviz is not installed. {INSTALL}".removesuffix("."))
    try:
        figure = make()
        # As text of the page, the key can wrap on a narrow screen.
        svg = Markup(svg_of(figure._replace(key=[])))
    except MorphkitError as error:
        return Findings(no_picture=error.cause)
    return Findings(svg=svg, width=int(re.findall(r'width="(\d+)', svg)[0]), key=figure.key)
