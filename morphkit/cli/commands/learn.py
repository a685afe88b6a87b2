from __future__ import annotations

import os
from collections.abc import Iterator

import click

from morphkit.cli import options
from morphkit.cli.output import emit, notice
from morphkit.core.errors import MorphkitError
from morphkit.learning.learned import Learned, refuse_existing
from morphkit.learning.learner import learn

_EXCEPTIONS_SHOWN = 10


@options.command("learn")
@click.argument("examples", type=click.Path())
@options.output_option()
@click.option(
    "--alphabet", metavar="GRAMMAR", help="Use this grammar's symbols, classes and features."
)
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
def command(examples: str, output: str | None, alphabet: str | None, force: bool) -> None:
    """Learn a first grammar from a table of forms.

    Rows of base and form give one process, called learned. Rows of lemma, form and features
    (UniMorph), or a column for each cell, give a whole grammar. Without -o it is printed.

    \b
    Example:
      morphkit learn plurals.tsv -o plurals.yaml
    """
    path = output if output != "-" else None
    if path:
        options.refuse_overwriting(path, examples)
        if not force:
            refuse_existing(path, "Choose another name, or add --force to replace it.")
        if not os.path.isdir(os.path.dirname(path) or "."):
            raise MorphkitError(f"cannot write '{path}': its folder does not exist")
    learned = learn(examples, alphabet=alphabet)
    if path:
        learned.save(path, overwrite=force)
        emit("".join(f"{line}\n" for line in _report(learned)))
        notice(f"wrote {path}; now read it, and try: morphkit test {path}")
    else:
        emit(learned.text)
        notice("\n".join(_report(learned)))


def _report(learned: Learned) -> Iterator[str]:
    yield f"Learnt: {learned.summary}"
    yield f"Accuracy: {learned.accuracy or 'not known; too few rows for some to be held out'}"
    if count := len(learned.exceptions):
        yield f"Exceptions: {count:,}"
        for given, forms in list(learned.exceptions.items())[:_EXCEPTIONS_SHOWN]:
            yield f"  {given}: {', '.join(forms)}"
        if count > _EXCEPTIONS_SHOWN:
            yield f"  and {count - _EXCEPTIONS_SHOWN:,} more, which the grammar lists"
    yield from map(str, learned.rivals)
