from __future__ import annotations

import click

from morphkit.cli import options
from morphkit.cli.streaming import look_up
from morphkit.grammar.grammar import load, loaded_of


@options.command("generate")
@options.grammar_argument
@click.argument("analyses", metavar="[ANALYSIS]...", nargs=-1, type=options.WORD)
@options.limit_option
@options.format_option("text", "json", "flookup")
@options.jobs_option
def command(grammar: str, analyses: list[str], limit: int | None, style: str, jobs: int) -> None:
    """Make words from stems and tags.

    With no ANALYSIS, reads one from each line of standard input.

    \b
    Example:
      morphkit generate indonesian buku+N+Pl
    """
    look_up(loaded_of(load(grammar)), None, analyses, limit, style, jobs)
