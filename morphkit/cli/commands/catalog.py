from __future__ import annotations

from functools import partial
from typing import Any

import click

from morphkit.catalog.catalog import SOURCES, Catalog, tally
from morphkit.catalog.entry import Entry, machine_file
from morphkit.catalog.importing import WHERE_TO_GET_IT
from morphkit.catalog.relations import BUNDLED, FLAGS
from morphkit.cli import options
from morphkit.cli.output import deliver, emit, json_line, notice
from morphkit.cli.streaming import answer
from morphkit.core.tables import tsv
from morphkit.grammar.opening import open_process

_name_argument = click.argument("name", type=options.WORD)


def _columns(function: options.Function) -> options.Function:
    for flag, column in reversed(FLAGS.items()):
        name = flag.replace("_", "-")
        about = f"The column '{column}'."
        function = click.option(f"--{name}/--no-{name}", default=None, help=about)(function)
    for name, example in (("form", "'Initial CV'"), ("function", "plural"), ("language", "Agta")):
        about = f"Such as {example}."
        function = click.option(f"--{name}", type=options.WORD, default="", help=about)(function)
    return function


def _catalog(db: str | None) -> Catalog:
    group = click.get_current_context().parent
    return Catalog(db or (group.params["db"] if group else None) or None)


def _counts(counts: tuple[int, int, int]) -> str:
    nouns = ("morpheme", "s"), ("match", "es"), ("machine", "s")
    each = (
        f"{n} {noun}{plural * (n != 1)}" for n, (noun, plural) in zip(counts, nouns, strict=True)
    )
    return "{}, {} and {}".format(*each)


@click.group("catalog")
@options.db_option
def command(db: str | None) -> None:
    """Look up, run and add patterns of reduplication.

    Holds morphkit's own patterns, and those of RedTyp once its dump is imported.

    \b
    Example:
      morphkit catalog apply agta-plural takki
    """


@options.command("import", command)
@click.argument("dump", type=click.Path())
@options.format_option("text", "json")
@options.db_option
def import_(dump: str, style: str, db: str | None) -> None:
    """Read RedTyp's MySQL dump. Your own patterns stay.

    RedTyp.sql is at https://github.com/jhdeov/RedTyp, under CC BY-NC 4.0.

    \b
    Example:
      morphkit catalog import RedTyp.sql
    """
    catalog = _catalog(db)
    done = catalog.import_redtyp(dump)
    emit(json_line(done._asdict()) if style == "json" else _counts(done[:3]) + "\n")
    for name in done.without_machine:
        notice(f"note: '{name}' is kept, but has no machine")
    notice(f"note: {'written to' if done.changed else 'nothing has changed in'} {catalog.path}")


@options.command("list", command)
@_columns
@click.option("--source", type=click.Choice(SOURCES), help="Whose patterns to list.")
@click.option("--machines", is_flag=True, help="List machines, with their number of morphemes.")
@options.format_option("text", "tsv", "json")
@options.db_option
def list_(machines: bool, style: str, db: str | None, **filters: Any) -> None:
    """List morphemes: name, language, function, form and machine.

    \b
    Example:
      morphkit catalog list --form "initial CV" --no-affixes
    """
    catalog = _catalog(db)
    entries = catalog.entries(**filters)
    if any(entry.source == BUNDLED for entry in entries) and not filters["source"]:
        notice(
            f"note: RedTyp is not imported, so these are the bundled patterns. {WHERE_TO_GET_IT}"
        )
    unfiltered = all(value in (None, "") for value in filters.values())
    header = ["name", "language", "function", "form", "machine"]
    if machines:
        used = {entry.machine_name for entry in entries}
        entries = [entry for entry in catalog.machines() if unfiltered or entry.name in used]
        header = ["name", "morphemes", "note"]
    rows = list(map(_row, entries))
    if style == "json":
        emit("".join(json_line(entry.to_dict()) for entry in entries))
    else:
        emit(tsv([header, *rows]) if style == "tsv" else "".join("\t".join(r) + "\n" for r in rows))
    if not entries:
        notice("note: nothing in the catalogue fits")
    elif unfiltered and any(entry.source != BUNDLED for entry in entries):
        notice(f"note: {catalog.path} holds {_counts(tally(catalog))}")


def _row(entry: Entry) -> list[str]:
    if not entry.morpheme_row:
        return [entry.name, str(len(entry.used_by)), "no machine" if entry.no_machine else ""]
    machine = "no machine" if entry.no_machine else str(entry.machine_name)
    cells = entry.name, entry.language, entry.function, entry.form, machine
    return [" ".join(cell.split()) for cell in cells]


@options.command("show", command)
@_name_argument
@options.format_option("text", "json", "recipe", "transitions")
@options.output_option()
@options.db_option
def show(name: str, style: str, output: str | None, db: str | None) -> None:
    """Show a morpheme or a machine, or write its machine as a file.

    \b
    Example:
      morphkit catalog show agta-plural --format recipe -o plural.txt
    """
    catalog = _catalog(db)
    options.refuse_overwriting(output, catalog.path)
    entry = catalog[name]
    if style == "json":
        rows = {"morpheme_row": entry.morpheme_row, "machine_row": entry.machine_row}
        deliver(json_line(entry.to_dict() | rows), output)
    else:
        deliver(f"{entry}\n" if style == "text" else machine_file(entry, style), output)


@options.command("apply", command)
@_name_argument
@click.argument("words", metavar="[WORD]...", nargs=-1, type=options.WORD)
@options.inverse_option
@options.limit_option
@options.format_option("text", "json")
@options.jobs_option
@options.db_option
def apply(
    name: str, words: list[str], inverse: bool, db: str | None, limit: int | None, **how: Any
) -> None:
    """Run a morpheme's machine on words, in either direction.

    NAME is a morpheme's or a machine's. With no WORD, reads standard input.

    \b
    Example:
      morphkit catalog apply agta-plural --inverse tak-takki
    """
    process = _catalog(db)[name].process
    answer(partial(process.unapply if inverse else process.apply, limit=limit), words, **how)


@options.command("add", command)
@_name_argument
@options.source_argument("file")
@options.process_option
@_columns
@click.option("--description", type=options.WORD, default="", help="What it does, in prose.")
@click.option("--sources", type=options.WORD, default="", help="Where the data come from.")
@click.option(
    "--example",
    "examples",
    type=options.WORD,
    nargs=2,
    multiple=True,
    metavar="INPUT OUTPUT",
    help="An example, which is checked; may be repeated.",
)
@click.option("--replace", is_flag=True, help="Replace your own pattern of this name.")
@options.db_option
def add(name: str, file: str, processes: list[str], db: str | None, **columns: Any) -> None:
    """Add a pattern of your own, from a machine file or a process of a grammar.

    \b
    Example:
      morphkit catalog add my-plural copying -p dyirbal-plural --language Warlpiri
    """
    catalog = _catalog(db)
    machine = open_process(file, processes) if processes else file
    notice(f"note: '{catalog.add(name, machine, **columns).name}' is added to {catalog.path}")


@options.command("remove", command)
@_name_argument
@options.db_option
def remove(name: str, db: str | None) -> None:
    """Remove a pattern of your own.

    \b
    Example:
      morphkit catalog remove my-plural
    """
    _catalog(db).remove(name)
