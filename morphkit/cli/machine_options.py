"""The options of the commands that take another tool's machine."""

from __future__ import annotations

import click

from morphkit.formats.named import DIALECTS

dialect_option = click.option(
    "--dialect",
    type=click.Choice(DIALECTS),
    help="For a machine in AT&T text: what wrote it, where a warning says that is in doubt.",
)
analyser_option = click.option(
    "--inverse",
    is_flag=True,
    help="For a machine: it reads words and writes analyses, as HFST's analysers do.",
)


def wrong_way_round(inverse: bool) -> str:
    """A note for a machine that has got nothing right."""
    reads, writes = ("analyses", "words") if inverse else ("words", "analyses")
    cure = "leave out" if inverse else "add"
    return f"note: if this machine reads {reads} and writes {writes}, {cure} --inverse"
