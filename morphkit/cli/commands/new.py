from __future__ import annotations

import os

import click

from morphkit.cli import options
from morphkit.cli.output import emit, notice
from morphkit.grammar.tools.starter import starter_text, write_starter


@options.command("new")
@click.argument("file", required=False, type=click.Path())
@options.output_option()
def command(file: str | None, output: str | None) -> None:
    """Write a commented starter grammar.

    Beside FILE goes the schema with which editors complete and check it. With no FILE, the
    grammar is printed.

    \b
    Example:
      morphkit new mine.yaml
    """
    if path := file or output:
        path += "" if os.path.splitext(path)[1] else ".yaml"
        write_starter(path)
        notice(f"wrote {path}, and a schema for editors; now try: morphkit test {path}")
    else:
        emit(starter_text())
