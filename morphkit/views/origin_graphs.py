"""The origin graph of a word: a line from each output symbol to the place that it comes from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

import pynini

from morphkit.core import limits
from morphkit.core.errors import MorphkitError
from morphkit.core.symbols import label_of, nfc, symbol_of
from morphkit.fst import fsts
from morphkit.grammar.grammar import Grammar
from morphkit.grammar.tools.trace import Trace, trace_process
from morphkit.onelevel.process import OneLevel
from morphkit.process.combinators import Choice
from morphkit.process.copy.copying import Copy, Move
from morphkit.process.copy.edits import Swap
from morphkit.process.first import First
from morphkit.process.joining import as_written
from morphkit.process.step import NotOneWayError, Process
from morphkit.twoway.machine import TwoWay
from morphkit.twoway.run import Run
from morphkit.twoway.table import LEFT, RIGHT
from morphkit.views.figure import Edge, Figure, Node, Panel, Tone
from morphkit.views.legend import NOTHING, legible
from morphkit.views.processes import members_of

_TONES: tuple[Tone, ...] = ("blue", "orange", "green", "purple")
_HEIGHT = 110


class Traced(NamedTuple):
    """A form, and for each symbol its place in the input; 0 and one past the end are the edges."""

    symbols: Sequence[str]
    origins: Sequence[int]


def run_figure(run: Run) -> Figure:
    if run.failure:
        raise MorphkitError(f"'{''.join(run.tape[1:-1])}' has no output: {run.reason}")
    return _figure(run.tape[1:-1], Traced(run.symbols, run.origins))


def word_figure(process: Process, word: str) -> Figure:
    """With several outputs, it is that of the first alternatives and the best paths."""
    if isinstance(machine := as_written(process), TwoWay):
        return run_figure(machine.run(word))
    symbols = process._alphabet.split(word)
    for traced in _through([process], _untouched(symbols), len(symbols) + 1):
        return _figure(symbols, traced)
    raise _no_output(word, trace_process(process, word))


def analysis_figure(grammar: Grammar, analysis: str) -> Figure:
    """From the stem to the finished word."""
    cascade = grammar._cascade
    for lexicon, lexeme, tags in cascade.readings(analysis):
        if (lexeme.lemma, tags) in lexicon.irregular:
            cause = f"'{analysis}' is irregular: its form is listed, and not made from the stem"
            raise MorphkitError(cause)
        stem = cascade.alphabet.split(lexeme.stem)
        for choice in lexicon.inflection.choices(tags, lexeme.stem_class):
            steps = [slot.processes[case] for slot, case in zip(lexicon.slots, choice, strict=True)]
            for traced in _through([*steps, cascade.phonology], _untouched(stem), len(stem) + 1):
                return _figure(stem, traced, analysis)
    error = _no_output(analysis, grammar.trace(analysis))
    error.fix = "Give a stem with its tags; or a plain word, and a process with -p."
    raise error


def _no_output(word: str, trace: Trace) -> MorphkitError:
    reasons = (step.failure for steps in trace.derivations for step in steps if step.failure)
    reason = next(reasons, "its best form at one step is refused by a later one")
    return MorphkitError(f"there is no output of '{word}' to draw: {reason}")


def _untouched(symbols: Sequence[str]) -> Traced:
    limits.check("drawn_states", len(symbols), "the word, whose symbols count as states,")
    return Traced(symbols, range(1, len(symbols) + 1))


def _through(steps: Sequence[Process], form: Traced, end: int) -> Iterator[Traced]:
    """Origins compose: a symbol comes from wherever its source in the step before came from."""
    forms = [form]
    for step in map(as_written, steps):
        after = (each for before in forms for each in _after(step, before, end))
        forms = list({tuple(each.symbols): each for each in after}.values())
        limits.check("results", len(forms), "the number of results")
    yield from forms


def _after(step: Process, form: Traced, end: int) -> Iterator[Traced]:
    if isinstance(step, Choice | First):
        for member in members_of(step):
            yield from (found := [*_through([member], form, end)])
            if found and isinstance(step, First):
                return
    elif step.parts and not isinstance(step, Move):
        yield from _through(step.parts, form, end)
    else:
        form = _respelled(form, step)
        if made := _single(step, form.symbols):
            sources = [0, *form.origins, end]
            yield Traced(made.symbols, [sources[place] for place in made.origins])


def _respelled(form: Traced, step: Process) -> Traced:
    """A machine from a file may divide the same text into other symbols."""
    alphabet = step._inputs if isinstance(step, TwoWay) else step._alphabet
    text = "".join(form.symbols)
    if all(symbol in alphabet for symbol in form.symbols) or not alphabet.can_read(text):
        return form
    places = [origin for symbol, origin in zip(*form, strict=True) for _ in symbol]
    symbols, origins, start = alphabet.split(text), [], 0
    for symbol in symbols:
        origins.append(places[min(start, len(places) - 1)])
        start += len(symbol)
    return Traced(symbols, origins)


def _single(step: Process, symbols: Sequence[str]) -> Traced | None:
    if isinstance(step, TwoWay | Copy | Move | Swap):
        run = TwoWay.from_process(step).run(symbols)
        return None if run.failure else Traced(run.symbols, run.origins)
    word = fsts.linear(map(label_of, symbols))
    try:
        paths = fsts.compose(word, step._machine)
    except NotOneWayError:
        if fsts.is_empty(outputs := step._forward(word)):
            return None
        if pynini.equal(fsts.minimal(fsts.unweighted(outputs)), fsts.minimal(word)):
            return Traced(symbols, range(1, len(symbols) + 1))
        fix = "Draw the machine itself, without --origins."
        if isinstance(step, OneLevel):
            fix = "Draw the base of a stem with --base STEM; 'morphkit trace' shows its path."
        raise MorphkitError(
            f"'{step.name}' does not tell the origins of its output", fix=fix
        ) from None
    path = fsts.graph_of(pynini.shortestpath(paths))
    if path.start < 0:
        return None
    state, place, written, origins = path.start, 0, [], []
    while path.arcs[state]:
        reads, writes, _, state = path.arcs[state][0]
        place += bool(reads)
        if writes:
            written.append(symbol_of(writes))
            origins.append(place + (not reads and place == len(symbols)))
    return Traced(written, origins)


def _joined(symbols: Sequence[str]) -> str:
    return nfc("".join(symbols)) or NOTHING


def _figure(word: Sequence[str], traced: Traced, title: str = "") -> Figure:
    _untouched(word)
    limits.check("drawn_states", len(traced.symbols) // 3, "the output, at three symbols a state,")
    tape = [LEFT, *map(legible, word), RIGHT]
    step = 26 + 9 * max(map(len, [*tape, *traced.symbols]))
    panel = Panel()

    def place(index: int, row: Sequence[str], height: float) -> tuple[float, float]:
        return (index - (len(row) - 1) / 2) * step, height

    for index, symbol in enumerate(tape):
        tone: Tone = "plain" if 0 < index <= len(word) else "faint"
        panel.add(Node([symbol], "box", tone, at=place(index, tape, _HEIGHT)))
    tones, last = cycle(_TONES), len(tape)
    for index, (symbol, origin) in enumerate(zip(*traced, strict=True)):
        is_added = not 0 < origin <= len(word) or word[origin - 1] != symbol
        if not is_added:
            # The colour changes each time that the output goes back in the input.
            tone, last = next(tones) if origin <= last else tone, origin
        node = Node([legible(symbol)], "box", "plain" if is_added else tone)
        number = panel.add(node._replace(at=place(index, traced.symbols, 0)))
        edge = Edge(origin, number, tone=tone, style="bold")
        panel.edges.append(edge._replace(tone="faint", style="dashed") if is_added else edge)
    left = -(max(len(tape), len(traced.symbols)) + 1) / 2 * step - 16
    panel.add(Node(["input"], "text", "faint", at=(left, _HEIGHT)))
    panel.add(Node(["output"], "text", "faint", at=(left, 0)))
    heading = f"{title or _joined(word)} → {_joined(traced.symbols)}"
    is_dashed = any(edge.style == "dashed" for edge in panel.edges)
    key = ["A dashed line leads to a symbol that is added or changed"] * is_dashed
    return Figure(heading, [panel], key, "fixed")
