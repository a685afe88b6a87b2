from __future__ import annotations

from functools import partial

import click

from morphkit.cli import options
from morphkit.cli.machine_options import dialect_option
from morphkit.cli.streaming import answer
from morphkit.formats.named import Dialect
from morphkit.grammar.opening import open_process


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
    process = open_process(file, processes, dialect)
    answer(partial(process.unapply if inverse else process.apply, limit=limit), words, style, jobs)
