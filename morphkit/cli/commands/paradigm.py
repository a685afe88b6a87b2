from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

from morphkit.cli import options
from morphkit.cli.output import emit, json_line, notice, result_lines
from morphkit.core.results import Results
from morphkit.core.tables import tsv
from morphkit.grammar.grammar import load
from morphkit.grammar.tools.glossing.interlinear import GlossedWord
from morphkit.grammar.tools.layout import forms_text
from morphkit.grammar.tools.paradigm import Paradigm
from morphkit.grammar.tools.suites import unimorph_features


def _many(*names: str, metavar: str, help: str) -> Callable[[options.Function], options.Function]:
    return click.option(*names, multiple=True, type=options.WORD, metavar=metavar, help=help)


@options.command("paradigm")
@options.grammar_argument
@click.argument("stem", type=options.WORD)
@_many("--tag", "tags", metavar="TAG", help="Keep the cells with this tag; +Du,+Pl means either.")
@_many("--without", metavar="TAG", help="Leave out the cells with this tag.")
@click.option("--only", is_flag=True, help="Leave empty the optional slots that no option names.")
@_many("--lexicon", metavar="NAME", help="Take the stem from this lexicon alone.")
@click.option(
    "--depth", type=click.IntRange(0), default=0, metavar="N", help="Follow up to N derivations."
)
@_many("--rows", metavar="SLOT", help="The slots of the rows, each by its name or one of its tags.")
@_many("--columns", metavar="SLOT", help="The slots of the columns, likewise.")
@click.option("--gloss", is_flag=True, help="Divide each form into morphs, and gloss them.")
@options.format_option("text", "json", "unimorph", "latex", "html", "tsv")
def command(grammar: str, stem: str, style: str, **choices: Any) -> None:
    """List the forms of a stem, or lay them out in a table.

    \b
    Examples:
      morphkit paradigm tagalog sulat
      morphkit paradigm turkish ev --rows case --columns number --only
      morphkit paradigm turkish gel --tag +Past --without +Neg
    """
    if (choices["rows"] or choices["columns"]) and style in ("json", "unimorph"):
        raise click.UsageError(f"--format {style} has no rows and columns: try --format tsv.")
    if choices["gloss"] and style == "unimorph":
        raise click.UsageError("--format unimorph has no place for glosses: try --format tsv.")
    paradigm = load(grammar).paradigm(stem, **choices)
    if paradigm.note:
        notice(f"note: {paradigm.note}")
    if style in ("latex", "html"):
        from morphkit.views.report import report

        return emit(report(paradigm, format=style))
    emit(_text(paradigm, style))
    for tags, forms in paradigm.cells.items():
        if forms.cut:
            notice(f"note: {paradigm.analyses[tags]}: {forms.note}")


def _text(paradigm: Paradigm, style: str) -> str:
    stem, cells = paradigm.lemma, paradigm.cells.items()
    if style == "unimorph":
        features = ((forms, ";".join(unimorph_features(tags))) for tags, forms in cells)
        return "".join(f"{stem}\t{form}\t{each}\n" for forms, each in features for form in forms)
    if paradigm.grids and style == "tsv":
        return "\n".join(tsv([[title, *top[1:]], *rows]) for title, top, rows in paradigm.grids)
    if paradigm.grids:
        return f"{paradigm}\n"
    if paradigm.glosses:
        return _glossed(paradigm, style)
    listed = [(paradigm.analyses[tags], forms) for tags, forms in cells]
    if style == "tsv":
        return tsv([("analysis", "form"), *((each, forms_text(forms)) for each, forms in listed)])
    return "".join(result_lines(*cell, style) for cell in listed or [(stem, Results())])


def _glossed(paradigm: Paradigm, style: str) -> str:
    analyses = paradigm.analyses
    if style == "json":
        return "".join(
            json_line(
                GlossedWord(analyses[tags], each).to_dict() | {"cut": paradigm.cells[tags].cut}
            )
            for tags, each in paradigm.glosses.items()
        )
    rows = [(analyses[tags], *rest) for tags, *rest in paradigm.glossed_rows()]
    if style == "tsv":
        return tsv([("analysis", "form", "morphs", "gloss"), *rows])
    return "".join("\t".join(row) + "\n" for row in rows)
