from __future__ import annotations

import click

from morphkit.cli import options
from morphkit.core.text import printable


@options.command("match")
@click.argument("arguments", metavar="EXPRESSION [WORD]...", nargs=-1, type=options.WORD)
@click.option("-g", "--grammar", metavar="GRAMMAR", help="Take symbols and names from this.")
@click.option(
    "-p",
    "--process",
    type=options.WORD,
    metavar="NAME",
    help="In place of EXPRESSION: a 'require' or 'forbid' of the grammar.",
)
@click.option("--find", is_flag=True, help="Print the matches inside running text.")
@click.option("-i", "--ignore-case", is_flag=True, help="Read the input in lower case.")
@click.option("--run", is_flag=True, help="Print the machine's run on each word, as a table.")
@click.option(
    "--between",
    type=printable,
    default="",
    metavar="PATTERN",
    help="Beyond the class: this stands before each copy.",
)
@click.option(
    "--copies",
    type=click.IntRange(2),
    default=2,
    metavar="N",
    help="Beyond the class: the base stands N times in all.",
)
@click.option(
    "--map",
    "pairs",
    multiple=True,
    type=options.WORD,
    metavar="A:B",
    help="Beyond the class: a copy has B where its base has A. May be repeated.",
)
@options.format_option("text", "json")
def command(
    arguments: tuple[str, ...],
    grammar: str | None,
    process: str | None,
    find: bool,
    ignore_case: bool,
    run: bool,
    between: str,
    copies: int,
    pairs: tuple[str, ...],
    style: str,
) -> None:
    """Find words that hold a copy, or match any other pattern.

    EXPRESSION is a pattern in which X^C is two identical copies of an X. Without --grammar, every
    character is a symbol. With no WORD, reads standard input.

    \b
    Example:
      morphkit match "((a|b)*)^C" abbabb ababb
      morphkit match --find "# (.+)^C #" --between - < corpus.txt
    """
    from morphkit.cli.match_answers import Answers, chosen_machine

    if not arguments and process is None:
        raise click.UsageError('The EXPRESSION is missing, such as "(.+)^C".')
    if run and find:
        raise click.UsageError("--run is for whole words, so it cannot go with --find.")
    expression, *words = arguments if process is None else ("", *arguments)
    machine = chosen_machine(expression, grammar, process, between, copies, pairs)
    Answers(machine, style, find, run, ignore_case).print(words)
