"""Reading a machine file of any format, told apart by content, and writing two-way machines."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Literal

from morphkit.core.errors import MorphkitError, Where, suggest
from morphkit.core.files import PathLike, read_bytes, write_file
from morphkit.core.text import decode
from morphkit.formats import recipes, redtyp_writing, transition_lists
from morphkit.formats.oneway_files import read_one_way
from morphkit.process.public import Process, published
from morphkit.twoway.public import TwoWay

if TYPE_CHECKING:
    from pynini import Fst

_WRITERS = {"recipe": redtyp_writing.recipe_text, "transitions": redtyp_writing.list_text}
NOT_TWO_WAY_FIX = (
    f"A recipe starts with '{recipes.ALPHABET_QUESTION} = …', "
    "and a transition list with 'Initial states are = [ 0 ]'."
)


def load_machine(path: PathLike) -> Process:
    """The machine in a file: a `TwoWay` for a RedTyp recipe or a transition list, or an FST."""
    data, name = read_bytes(path), os.fspath(path)
    machine = read_machine(data, name)
    if machine is None:
        decode(data, name)  # its complaint, if it has one, says more
        fix = f"{NOT_TWO_WAY_FIX} For a grammar, use morphkit.load."
        raise MorphkitError("this file holds no machine in a known format", Where(name), fix)
    return machine


def save_machine(
    process: Process | Fst, path: PathLike, format: Literal["recipe", "transitions"] = "recipe"
) -> None:
    """Write a two-way machine, or the one of a process, in a format of RedTyp's."""
    write_file(path, machine_text(TwoWay.from_process(process), format))


def machine_text(machine: TwoWay, style: str) -> str:
    if style not in _WRITERS:
        raise MorphkitError(f"there is no format '{style}'", fix=suggest(style, _WRITERS))
    return _WRITERS[style](machine)


def read_machine(data: bytes, name: str) -> Process | None:
    """The machine in a file; None if the file does not look like one."""
    try:
        text = decode(data, name)
    except MorphkitError:
        text = ""
    if machine := read_two_way(text, name):
        return machine
    return published(step) if (step := read_one_way(data, name)) else None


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
