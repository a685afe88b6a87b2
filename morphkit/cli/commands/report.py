from __future__ import annotations

import click

from morphkit.catalog.catalog import Catalog
from morphkit.cli import options
from morphkit.cli.output import emit
from morphkit.grammar.grammar import Grammar, load, loaded_of
from morphkit.views.report import report


@options.command("report")
@options.source_argument("grammar", required=False)
@click.option("--catalog", is_flag=True, help="Report on the catalogue in place of a GRAMMAR.")
@options.db_option
@click.option(
    "--stem",
    "stems",
    multiple=True,
    type=options.WORD,
    metavar="STEM",
    help="Show this paradigm, and not the first of each lexicon. May be repeated.",
)
@click.option("--gloss", is_flag=True, help="Show the morphs and glosses of the paradigms.")
@options.ignore_option
@options.output_option(required=True)
def command(
    grammar: str | None,
    catalog: bool,
    db: str | None,
    stems: list[str],
    gloss: bool,
    ignore: list[str],
    output: str,
) -> None:
    """Write one HTML file about a grammar or the catalogue.

    A grammar's shows its processes with diagrams and classes, paradigms, and test results. The
    catalogue's is a table to search and filter. The file needs no network and no other file.

    \b
    Examples:
      morphkit report indonesian -o indonesian.html
      morphkit report --catalog -o catalog.html
    """
    if catalog == (grammar is not None):
        raise click.UsageError("Name a grammar, or else give --catalog.")
    if (db and not catalog) or ((stems or gloss) and catalog):
        raise click.UsageError("--db needs --catalog, and --stem needs a GRAMMAR, as does --gloss.")
    subject: Grammar | Catalog
    if grammar is None:
        subject = Catalog(db)
        options.refuse_overwriting(output, subject.path)
    else:
        subject = load(grammar)
        sources = loaded_of(subject).cascade.sources
        options.refuse_overwriting(output, grammar, *map(sources.shown, sources.files))
    page = report(
        subject,
        None if output == "-" else output,
        stems=stems,
        ignore=" ".join(ignore),
        gloss=gloss,
    )
    if output == "-":
        emit(page)
