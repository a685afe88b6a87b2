"""`export`: which transducer is meant. `tools.export` builds it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from morphkit.core import limits
from morphkit.core.arguments import explains_arguments
from morphkit.core.errors import MorphkitError, suggest
from morphkit.core.files import PathLike, write_file
from morphkit.grammar.grammar import Grammar, loaded_of
from morphkit.grammar.opening import select_process
from morphkit.grammar.tools.export import writing
from morphkit.grammar.tools.export.writing import FORMATS, Format
from morphkit.process.public import Process, step_of


@explains_arguments
def export(
    source: Grammar | Process,
    path: PathLike,
    *,
    to: Format,
    process: Any = None,
    depth: int | None = None,
    relax: bool = False,
) -> None:
    """Write a grammar or a process as one transducer. A grammar's reads analyses and writes words.

    `process` picks from a grammar, as `Grammar.process` does. A step that is not regular is
    expanded over the grammar's listed stems. Whatever is lost is told in a `MorphkitWarning`.
    `depth` keeps the words with at most so many derivations and compounds; a copy in or after a
    loop needs it. With `relax`, the transducer also has the spellings that only analysis accepts.
    Raises `MorphkitError` if no word is left, and `LimitError` if the transducer is too large.
    """
    write_file(path, exported(source, to, process, depth, relax))


def exported(
    source: Grammar | Process,
    to: Format,
    process: Any = None,
    depth: int | None = None,
    relax: bool = False,
) -> Iterator[bytes]:
    if to not in FORMATS:
        raise MorphkitError(f"cannot export to '{to}'", fix=suggest(str(to), FORMATS))
    if not isinstance(source, Grammar | Process):
        fix = "Open one with morphkit.load or morphkit.load_machine."
        raise MorphkitError("what is exported must be a grammar or a process", fix=fix)
    if isinstance(source, Process) and process is not None:
        raise MorphkitError("this is one machine, and has no processes to choose from")
    if depth is not None and (not isinstance(depth, int) or depth < 0):
        raise MorphkitError("depth must be a whole number, 0 or more")
    limits.check("repeats", depth or 0, "the depth")
    if isinstance(source, Process):
        return writing.exported(step_of(source), to, [])
    lexicons = loaded_of(source).cascade.lexicons
    if process is None and lexicons:
        return writing.exported(loaded_of(source), to, lexicons, depth, relax)
    chosen = select_process(source, (), source.name) if process is None else source.process(process)
    return writing.exported(step_of(chosen), to, lexicons)
