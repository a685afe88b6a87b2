from __future__ import annotations

import click

from morphkit.cli import options
from morphkit.cli.output import emit
from morphkit.core.errors import MorphkitError, suggest
from morphkit.core.text import read_text
from morphkit.grammar.storage import bundled
from morphkit.grammar.syntax.nodes import from_yaml


@options.command("grammars")
@click.argument("name", required=False)
def command(name: str | None) -> None:
    """List the bundled grammars, or print the one called NAME.

    \b
    Example:
      morphkit grammars tagalog
    """
    if name is None:
        for each in bundled.names():
            emit(f"{each}\t{from_yaml(read_text(bundled.path_of(each)), each)['name']}\n")
    elif name in bundled.names():
        emit(read_text(bundled.path_of(name)))
    else:
        raise MorphkitError(
            f"no bundled grammar is called '{name}'", fix=suggest(name, bundled.names())
        )
