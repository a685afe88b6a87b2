"""Reading a machine file of any format, told apart by content, and writing two-way machines."""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Callable
from typing import TYPE_CHECKING, Literal

from morphkit.core.arguments import explains_arguments
from morphkit.core.errors import MorphkitError, Where, suggest
from morphkit.core.files import PathLike, read_bytes, write_file
from morphkit.core.text import decode
from morphkit.formats.foma import looks_foma
from morphkit.formats.hfst import looks_hfst
from morphkit.formats.machine_files import looks_one_way
from morphkit.formats.named import DIALECTS, Dialect
from morphkit.formats.oneway_files import read_one_way
from morphkit.formats.redtyp import recipes, transition_lists, writing
from morphkit.formats.source_files import refuse_source
from morphkit.process.public import Process, published
from morphkit.twoway.public import TwoWay

if TYPE_CHECKING:
    from pynini import Fst

_WRITERS = {"recipe": writing.recipe_text, "transitions": writing.list_text}
NOT_TWO_WAY_FIX = (
    f"A recipe starts with '{recipes.ALPHABET_QUESTION} = …', "
    "and a transition list with 'Initial states are = [ 0 ]'."
)


@explains_arguments
def load_machine(path: PathLike, *, dialect: Dialect | None = None) -> Process:
    """The machine in a file: a `TwoWay` for a RedTyp recipe or a transition list, or an FST.

    The format is told by content. Name the `dialect` of AT&T text where a warning asks for it.
    Raises `MorphkitError` for a file that holds no machine, or a damaged one.
    """
    data, name = read_bytes(path), os.fspath(path)
    machine = read_machine(data, name, dialect)
    if machine is None:
        refuse_source(data, name)
        decode(data, name)  # its complaint, if it has one, says more
        fix = f"{NOT_TWO_WAY_FIX} For a grammar, use morphkit.load."
        raise MorphkitError("this file holds no machine in a known format", Where(name), fix)
    return machine


@explains_arguments
def save_machine(
    process: Process | Fst, path: PathLike, format: Literal["recipe", "transitions"] = "recipe"
) -> None:
    """Write a two-way machine, or the one of a process, in a format of RedTyp's.

    For OpenFst, foma or HFST, use `export`. Raises `MorphkitError` if the process has no two-way
    machine, or the file cannot be written.
    """
    write_file(path, machine_text(TwoWay.from_process(process), format))


def machine_text(machine: TwoWay, style: str) -> str:
    if style not in _WRITERS:
        raise MorphkitError(f"there is no format '{style}'", fix=suggest(style, _WRITERS))
    return _WRITERS[style](machine)


def read_machine(data: bytes, name: str, dialect: Dialect | None = None) -> Process | None:
    """The machine in a file; None if the file does not look like one."""
    if dialect is not None and dialect not in DIALECTS:
        fix = suggest(str(dialect), DIALECTS)
        raise MorphkitError(f"there is no dialect '{dialect}'", fix=fix)
    try:
        text = "" if looks_foma(data) or looks_hfst(data) else decode(data, name)
    except MorphkitError:
        text = ""
    if machine := read_two_way(text, name):
        return machine
    return published(step) if (step := read_one_way(data, name, dialect=dialect)) else None


def refuse_as_grammar(data: bytes, name: str) -> None:
    """For a file that is no grammar: raise if it is a machine, or the source of one."""
    refuse_source(data, name)
    if looks_one_way(data):
        file = shlex.quote(name)
        raise MorphkitError(
            "this file is a machine, not a grammar",
            Where(name),
            f"Run it with morphkit apply {file}, or backward with morphkit apply {file} --inverse "
            "(in Python: morphkit.load_machine).",
        )


def read_two_way(text: str, file: str, name: str = "", first_line: int = 1) -> TwoWay | None:
    read = two_way_reader(text)
    name = name or os.path.splitext(os.path.basename(file))[0]
    return read(text, file, name, first_line) if read else None


def two_way_reader(text: str) -> Callable[[str, str, str, int], TwoWay] | None:
    """The first line that is no comment tells the format, so a grammar never passes for one."""
    found = re.search(r"(?m)^[^\S\n]*([^#\s].*)", text)
    opening = found[1].strip() if found else ""
    if transition_lists.looks_like_tuples(opening):
        return transition_lists.read_tuples
    if recipes.looks_like_recipe(opening, text) and "are" not in opening.partition("=")[0].split():
        return recipes.read_recipe
    return transition_lists.read_list if transition_lists.looks_like_list(opening) else None
