from __future__ import annotations

import sys

import click

from morphkit.cli import options
from morphkit.cli.machine_options import dialect_option
from morphkit.core.files import write_file
from morphkit.formats.named import Dialect
from morphkit.grammar.exporting import exported
from morphkit.grammar.grammar import Grammar, loaded_of
from morphkit.grammar.opening import open_file, select_process
from morphkit.grammar.tools.export.writing import FORMATS, Format


@options.command("export")
@options.grammar_argument
@click.option(
    "--to",
    type=click.Choice(FORMATS),
    required=True,
    help="An OpenFst binary, an OpenFst archive, or AT&T text for foma or for HFST.",
)
@options.output_option(required=True)
@options.process_option
@dialect_option
@click.option(
    "--depth",
    type=click.IntRange(0),
    metavar="N",
    help="Keep the words with at most N derivations and compounds.",
)
@click.option("--relax", is_flag=True, help="Add the spellings that only analysis accepts.")
def command(
    grammar: str,
    to: Format,
    output: str,
    processes: list[str],
    dialect: Dialect | None,
    depth: int | None,
    relax: bool,
) -> None:
    """Write a grammar or a process for OpenFst, foma or HFST.

    The analysis is the input (upper) side, and the word the output side. A copy of any length is
    expanded over the listed stems. GRAMMAR may also be a machine file.

    \b
    Example:
      morphkit export tagalog --to foma -o tagalog.att
    """
    source = open_file(grammar, dialect)
    read = [grammar]
    if isinstance(source, Grammar):
        read += map(
            loaded_of(source).cascade.sources.shown, loaded_of(source).cascade.sources.files
        )
    elif processes:
        select_process(source, processes, grammar)
    options.refuse_overwriting(output, *read)
    content = exported(source, to, list(processes) or None, depth, relax)
    if output == "-":
        sys.stdout.buffer.writelines(content)
    else:
        write_file(output, content)
