"""`draw`, and the picture that it gives."""

from __future__ import annotations

import os
from typing import Any, Literal, get_args

from pynini import Fst

from morphkit.algebra.classification import KINDS, Classification
from morphkit.algebra.semigroups.semigroup import Semigroup
from morphkit.algebra.subsequential.onward import Subsequential, inputs_of
from morphkit.buffered.machine import BufferedMachine, language_of
from morphkit.catalog.classifying import classify
from morphkit.catalog.entry import Entry
from morphkit.core.arguments import explains_arguments
from morphkit.core.columns import shortened
from morphkit.core.display import Displayable
from morphkit.core.errors import LimitError, MorphkitError, check_choice
from morphkit.core.files import PathLike, write_file
from morphkit.core.symbols import nfc
from morphkit.grammar.grammar import Grammar, loaded_of
from morphkit.grammar.opening import open_file, select_process
from morphkit.onelevel.process import OneLevelStep
from morphkit.process.public import Process, step_of
from morphkit.process.step import Step
from morphkit.twoway.run import TwoWayRun
from morphkit.views.diagrams import origin_graphs
from morphkit.views.diagrams.dot import dot_of, run_graphviz, svg_of
from morphkit.views.diagrams.figure import Figure
from morphkit.views.diagrams.legend import Legend
from morphkit.views.diagrams.machine_panels import buffered_panel
from morphkit.views.diagrams.one_level_panels import base_panel
from morphkit.views.diagrams.process_figures import advised, process_figure
from morphkit.views.diagrams.tikz import tikz_of
from morphkit.views.diagrams.transducer_panels import check_drawn, subsequential_panel
from morphkit.views.diagrams.word_graph import graph_figure
from morphkit.views.semigroups import egg_box_figure, hierarchy_figure

FORMATS = ("svg", "png", "pdf", "dot", "tikz")
View = Literal["one-way", "two-way", "origins", "base", "egg-box", "hierarchy", "words"]

_SUFFIXES = {**{name: name for name in FORMATS}, "gv": "dot", "tex": "tikz"}


@explains_arguments
class Picture(Displayable):
    """What `morphkit.draw` gives. It shows itself in a notebook."""

    def __init__(self, figure: Figure) -> None:
        self._figure = figure

    def __repr__(self) -> str:
        return f"<morphkit picture of {self._figure.title}>"

    @property
    def dot(self) -> str:
        """The source for Graphviz."""
        return dot_of(self._figure)

    @property
    def tikz(self) -> str:
        """A tikzpicture, for \\input."""
        return tikz_of(self._figure)

    @property
    def svg(self) -> str:
        """An svg element. It needs Graphviz."""
        return svg_of(self._figure)

    def save(self, path: PathLike, format: str | None = None) -> None:
        """Write it as svg, png, pdf, dot or tikz; by default, as the suffix says.

        Raises `MorphkitError` for another format, or if svg, png or pdf is asked for without
        Graphviz.
        """
        write_file(path, content_of(self, format_for(path, format)))


def content_of(picture: Picture, style: str) -> bytes:
    if style in ("png", "pdf"):
        return run_graphviz(picture.dot, style)
    return str(getattr(picture, style)).encode()


def format_for(path: PathLike, style: str | None) -> str:
    check_choice("format", style, FORMATS)
    if chosen := style or _SUFFIXES.get(os.path.splitext(path)[1][1:].lower()):
        return chosen
    raise MorphkitError(
        f"the name '{path}' does not tell the format of the picture",
        fix="End it in .svg, .png, .pdf, .dot or .tex, or give --format.",
    )


@explains_arguments
def draw(
    subject: Any,
    path: PathLike | None = None,
    *,
    view: View | None = None,
    word: str | None = None,
    semigroup: str | None = None,
) -> Picture:
    """A picture, which is also written to `path` if that is given.

    `subject` is a process, a pynini FST, a buffered machine, a catalogue entry, a grammar, the path
    of a file, a two-way run, a classification or a semigroup. `view` asks for the "one-way" or the
    "two-way" machine, the "origins" of `word`, the one-level "base" of `word`, or the "egg-box" or
    the place in the "hierarchy" of a `semigroup`. A `word` alone means "origins". "words" is a
    grammar's graph of words, which it also gives unasked unless it has just one process.

    Pick it for one diagram; for a page on a whole grammar, use `report`. Raises `MorphkitError` if
    the subject has no such view, or the format needs Graphviz and that is missing, and `LimitError`
    if the picture would be too large to read.
    """
    view = view or ("origins" if word is not None else None)
    check_choice("view", view, get_args(View))
    if (word is None) == (view in ("origins", "base")) and not isinstance(subject, TwoWayRun):
        raise MorphkitError("the views 'origins' and 'base' need a word, and the others take none")
    if isinstance(subject, str | os.PathLike):
        subject = open_file(subject)
    picture = Picture(_figure(subject, view, nfc(word or ""), semigroup))
    if path is not None:
        picture.save(path)
    return picture


def _figure(subject: Any, view: View | None, word: str, kind: str | None) -> Figure:
    if view is None and isinstance(subject, Semigroup | Classification):
        view = "egg-box" if isinstance(subject, Semigroup) else "hierarchy"
    if view == "hierarchy":
        return (
            hierarchy_figure() if subject is None else hierarchy_figure(*_semigroup(subject, kind))
        )
    if view == "egg-box":
        return egg_box_figure(*_semigroup(subject, kind))
    if kind is not None:
        raise MorphkitError("a semigroup is chosen only for the egg-box or the hierarchy")
    if isinstance(subject, TwoWayRun) and view in (None, "origins"):
        return origin_graphs.run_figure(subject)
    if isinstance(subject, BufferedMachine | Subsequential) and view is None:
        return _machine_figure(subject)
    if isinstance(subject, Grammar) and view == "origins" and loaded_of(subject).cascade.lexicons:
        return origin_graphs.analysis_figure(loaded_of(subject), word)
    if view == "words" or (view is None and is_drawn_whole(subject)):
        return _words_figure(subject)
    process = _process(subject)
    if view == "origins":
        return origin_graphs.word_figure(process, word)
    return _base_figure(process, word) if view == "base" else process_figure(process, view)


def is_drawn_whole(subject: Any) -> bool:
    """Whether it is a grammar that has words, and no one process that could be meant."""
    if not isinstance(subject, Grammar):
        return False
    cascade = loaded_of(subject).cascade
    return bool(cascade.lexicons) and (len(cascade.processes) or cascade.has_phonology) != 1


def _words_figure(subject: Any) -> Figure:
    if not isinstance(subject, Grammar) or not loaded_of(subject).cascade.lexicons:
        cause = "only a grammar with a lexicon has a graph of words"
        raise MorphkitError(cause, fix="To draw a process or a machine, leave out --words.")
    return graph_figure(loaded_of(subject).cascade, subject.name)


def _process(subject: Any) -> Step:
    if isinstance(subject, Grammar):
        return step_of(select_process(subject, (), subject.name))
    if isinstance(subject, Entry):
        return step_of(subject.process).renamed(subject.name)
    if isinstance(subject, Step | Process | Fst):
        return step_of(subject)
    if isinstance(subject, BufferedMachine):
        return step_of(subject.fst, "the buffered machine")
    raise MorphkitError(
        f"this picture cannot be made of {shortened(repr(subject), 60)}",
        fix="Give a process, as in grammar.process(NAME), or a machine.",
    )


def _machine_figure(machine: BufferedMachine | Subsequential) -> Figure:
    try:
        if isinstance(machine, BufferedMachine):
            title, legend = "buffered machine", Legend(language_of(machine).alphabet)
            panel = buffered_panel(language_of(machine), legend, title)
        else:
            title, legend = "minimal onward transducer", Legend(inputs_of(machine))
            panel = subsequential_panel(machine, legend)
        check_drawn(panel.size, title)
    except LimitError as error:
        raise advised(error) from None
    return Figure(title.capitalize(), [panel], legend.key)


def _base_figure(process: Step, stem: str) -> Figure:
    if not isinstance(one_level := process.as_written, OneLevelStep):
        cause = f"'{process.name}' is not a one_level process, so it makes no base of a stem"
        raise MorphkitError(cause, fix="To see what it does with a word, use --origins WORD.")
    legend = Legend(one_level.alphabet)
    panel = base_panel(one_level, stem, legend)
    return Figure(f"{stem}: enriched base", [panel], legend.key)


def _semigroup(subject: Any, kind: str | None) -> tuple[Semigroup, str]:
    """By default the syntactic one, which depends on least; or else the origin semigroup."""
    if isinstance(subject, Semigroup):
        return subject, ""
    check_choice("semigroup", kind, KINDS)
    found = subject
    if not isinstance(found, Classification):
        found = classify(_process(subject), semigroups=kind)
    name = found.process or found.source
    for each in [kind] if kind else reversed(KINDS):
        if each in found.semigroups:
            return found.semigroups[each], name
    why = found.omitted.get(kind or "syntactic", "it was not computed")
    fix = "'morphkit classify' shows which semigroups it has."
    raise MorphkitError(f"'{name}' has no {f'{kind} ' * bool(kind)}semigroup: {why}", fix=fix)
