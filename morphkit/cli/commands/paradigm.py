from __future__ import annotations

import click

from morphkit.cli import options
from morphkit.cli.output import emit, notice, result_lines
from morphkit.core.results import Results
from morphkit.grammar.grammar import load
from morphkit.grammar.tools.suites import unimorph_features


@options.command("paradigm")
@options.grammar_argument
@click.argument("stem", type=options.WORD)
@options.format_option("text", "json", "unimorph", "latex", "html")
def command(grammar: str, stem: str, style: str) -> None:
    """List every form of a stem.

    \b
    Example:
      morphkit paradigm tagalog sulat
    """
    paradigm = load(grammar).paradigm(stem)
    if paradigm.note:
        notice(f"note: {paradigm.note}")
    if style in ("latex", "html"):
        from morphkit.views.report import report

        return emit(report(paradigm, format=style))
    for tags, forms in (paradigm.cells or {"": Results()}).items():
        if style == "unimorph":
            emit("".join(f"{stem}\t{f}\t{';'.join(unimorph_features(tags))}\n" for f in forms))
        else:
            emit(result_lines(stem + tags, forms, style))
        if forms.cut:
            notice(f"note: {stem}{tags}: {forms.note}")
