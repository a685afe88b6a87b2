from __future__ import annotations

import click

from morphkit.cli import options
from morphkit.cli.applying import apply_to_words
from morphkit.cli.machine_options import dialect_option
from morphkit.formats.named import Dialect


@options.command("apply")
@options.source_argument("file")
@click.argument("words", metavar="[WORD]...", nargs=-1, type=options.WORD)
@options.process_option
@options.inverse_option
@options.limit_option
@dialect_option
@options.format_option("text", "json", "flookup")
@options.jobs_option
def command(
    file: str,
    words: list[str],
    processes: list[str],
    inverse: bool,
    limit: int | None,
    dialect: Dialect | None,
    style: str,
    jobs: int,
) -> None:
    """Run processes or a machine on words, in either direction.

    FILE is a grammar or a machine file. With no WORD, reads standard input.

    \b
    Example:
      morphkit apply copying -p agta-plural takki
    """
    apply_to_words(file, words, processes, inverse, limit, dialect, style, jobs)
