from __future__ import annotations

import sys
from typing import Any

import click

from morphkit.algebra.classification import KINDS
from morphkit.buffered.machine import BufferedMachine
from morphkit.catalog.catalog import Catalog
from morphkit.cli import options
from morphkit.grammar.grammar import Grammar, load, loaded_of
from morphkit.grammar.opening import open_file
from morphkit.views.drawing import FORMATS, View, content_of, draw, format_for, is_drawn_whole
from morphkit.views.slot_entries import chosen_process


@options.command("draw")
@options.source_argument("file", required=False)
@options.process_option
@click.option(
    "-e",
    "--expression",
    type=options.WORD,
    metavar="EXPRESSION",
    help="Draw the buffered machine of a copying expression, over the symbols of FILE if given.",
)
@click.option(
    "--catalog", "entry", type=options.WORD, metavar="NAME", help="Draw this in place of a FILE."
)
@options.db_option
@click.option("--words", is_flag=True, help="Draw the lists of slots, and the ways between them.")
@click.option("--one-way", is_flag=True, help="Use the one-way machine of the process.")
@options.two_way_option
@click.option(
    "--origins",
    type=options.WORD,
    metavar="WORD",
    help="Draw where each output symbol comes from. Without -p, WORD is a stem with its tags.",
)
@click.option(
    "--base", type=options.WORD, metavar="STEM", help="Draw a stem's base in a one-level process."
)
@click.option("--egg-box", is_flag=True, help="Draw the J-classes of its semigroup.")
@click.option("--hierarchy", is_flag=True, help="Draw the classes, and its place among them.")
@click.option(
    "--semigroup",
    type=click.Choice(KINDS),
    help="For --egg-box and --hierarchy; by default the syntactic one, or else origin.",
)
@click.option(
    "--format", "style", type=click.Choice(FORMATS), help="By default, as the suffix of -o says."
)
@options.output_option()
def command(
    file: str | None,
    processes: list[str],
    expression: str | None,
    entry: str | None,
    db: str | None,
    words: bool,
    one_way: bool,
    two_way: bool,
    origins: str | None,
    base: str | None,
    egg_box: bool,
    hierarchy: bool,
    semigroup: str | None,
    style: str | None,
    output: str | None,
) -> None:
    """Draw a process, a grammar, a semigroup or the origins of a word.

    FILE is a grammar or a machine file. Here -p also takes the tags of a slot's entry. SVG, PNG
    and PDF need Graphviz; a name that ends in .tex gives TikZ. Without -o, DOT goes to standard
    output.

    \b
    Examples:
      morphkit draw copying -p agta-plural -o agta.svg
      morphkit draw turkish --words -o turkish.svg
      morphkit draw indonesian --origins buku+N+Pl -o buku.png
      morphkit draw -e "((a|b)*)^C" -o ww.tex
    """
    asked: dict[View, bool] = {
        "words": words,
        "one-way": one_way,
        "two-way": two_way and origins is None,
        "origins": origins is not None,
        "base": base is not None,
        "egg-box": egg_box,
        "hierarchy": hierarchy,
    }
    views = [name for name, wanted in asked.items() if wanted]
    view = views[0] if views else None
    if len(views) > 1:
        raise click.UsageError(f"--{view} and --{views[1]} are two pictures: choose one.")
    if file is None and expression is None and entry is None and not hierarchy:
        raise click.UsageError("Name a grammar or a machine file, or give -e or --catalog.")
    if entry is not None and (file is not None or expression is not None):
        raise click.UsageError("--catalog stands in place of FILE and -e.")
    if (processes and (file is None or expression is not None)) or (db and entry is None):
        raise click.UsageError("-p needs a grammar FILE and no -e, and --db needs --catalog.")
    if words and processes:
        raise click.UsageError("--words draws the whole grammar: leave out -p.")
    path = None if output == "-" else output
    style = format_for(path, style) if path else style or "dot"
    if not path and style in ("png", "pdf") and sys.stdout.isatty():
        raise click.UsageError(f"{style.upper()} is not text: name a file with -o.")
    subject: Any = None
    if entry is not None:
        catalog = Catalog(db)
        options.refuse_overwriting(path, catalog.path)
        subject = catalog[entry]
    elif file is not None:
        subject = open_file(file) if expression is None else load(file)
        options.refuse_overwriting(path, file, *_files_of(subject))
        is_analysis = view == "origins" and isinstance(subject, Grammar) and not processes
        is_whole = words or (not views and not processes and is_drawn_whole(subject))
        if expression is None and not is_analysis and not is_whole:
            subject = chosen_process(subject, processes, file)
    if expression is not None:
        subject = BufferedMachine.from_expression(expression, subject)
    picture = draw(
        subject, view=view, word=base if origins is None else origins, semigroup=semigroup
    )
    if path:
        picture.save(path, style)
    else:
        sys.stdout.buffer.write(content_of(picture, style))
        sys.stdout.flush()


def _files_of(source: object) -> list[str]:
    if not isinstance(source, Grammar):
        return []
    return [*map(loaded_of(source).cascade.sources.shown, loaded_of(source).cascade.sources.files)]
