"""The form after each step of a derivation, and the reason where one fails."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pynini import Fst

from morphkit.core.columns import aligned, shortened
from morphkit.core.display import Displayable
from morphkit.core.errors import UnknownSymbolError
from morphkit.core.results import Result, no_results, ranked
from morphkit.core.symbols import spell
from morphkit.fst import fsts, lattices
from morphkit.grammar.model.cascade import Cascade, Reading
from morphkit.grammar.tools.explain import why_barred, why_no_reading
from morphkit.process.combinators import Chain
from morphkit.process.step import Step
from morphkit.process.walk import Walk

_SHOWN_FORMS = 12
_NAME_WIDTH = 72


class Line(NamedTuple):
    """One line of a trace. A step that only groups those under it has no forms and no failure."""

    depth: int
    name: str
    forms: tuple[str, ...] = ()
    failure: str | None = None


@dataclass(frozen=True)
class Trace(Displayable):
    """One list of steps for each way in which the analysis can be read."""

    analysis: str
    derivations: list[list[Line]]

    def __str__(self) -> str:
        tables = (aligned([_row(step) for step in steps]) for steps in self.derivations)
        return f"{self.analysis}\n" + "\n".join(tables).rstrip("\n")


def _row(step: Line) -> tuple[str, str]:
    outcome = f"+?  {step.failure}" if step.failure else ", ".join(step.forms)
    name = "  " * (step.depth + 1) + step.name
    return shortened(name, _NAME_WIDTH), outcome


def trace(cascade: Cascade, analysis: str) -> Trace:
    derivations = [
        steps for reading in cascade.readings(analysis) for steps in _derivations(cascade, reading)
    ]
    return Trace(analysis, derivations or [[_failure(*why_no_reading(cascade, analysis))]])


def _failure(name: str, reason: str) -> Line:
    return Line(0, name, failure=reason)


def trace_process(process: Step, word: str) -> Trace:
    try:
        lattice = process.read(word)
    except UnknownSymbolError as error:
        return Trace(word, [[Line(0, "input", failure=no_results(error).note)]])
    steps: list[Line] = []
    _Tracer(steps, 0).through(process, lattice)
    return Trace(word, [steps])


def _derivations(cascade: Cascade, reading: Reading) -> Iterator[list[Line]]:
    lexicon, lexeme, tags = reading
    origin = "guessed" if lexeme.guessed else "listed"
    first = Line(0, f"stem ({lexicon.name}, {origin})", (str(lexeme.stem),))
    if (forms := lexicon.irregular.get((lexeme.lemma, tags))) is not None:
        failure = None if forms else "the lexicon says that this form does not exist"
        yield [first, Line(0, f"{tags} (irregular)", tuple(forms), failure)]
        return
    choices = lexicon.inflection.choices(tags, lexeme.stem_class)
    if not choices:
        yield [first, _failure(*why_barred(reading))]
    for choice in choices:
        steps, lattice = [first], lattices.word_lattice(lexeme.stem, cascade.alphabet)
        for slot, case in zip(lexicon.slots, choice, strict=True):
            if slot.cases[case].tags or _does_something(slot.processes[case]):
                steps.append(Line(0, str(slot.cases[case].tags) or '""'))
            if fsts.is_empty(lattice := _Tracer(steps, 1).through(slot.processes[case], lattice)):
                break
        else:
            if cascade.phonology.parts:
                lattice = _Tracer(steps, 0).through(cascade.phonology, lattice)
            if not fsts.is_empty(lattice):
                steps.append(Line(0, "result", _forms(lattice)))
        yield steps


def _forms(lattice: Fst) -> tuple[str, ...]:
    with lattices.sampling(_SHOWN_FORMS) as watch:
        found = (Result(spell(labels), weight) for labels, weight in lattices.sample(lattice))
        results = ranked(found, _SHOWN_FORMS, watch.happened)
    shown = [(r.text or "∅") + (f" ({r.weight:g})" if r.weight else "") for r in results]
    return (*shown[:_SHOWN_FORMS], *["…"] * (results.cut or len(shown) > _SHOWN_FORMS))


def _does_something(process: Step) -> bool:
    return not isinstance(process, Chain) or any(map(_does_something, process.parts))


class _Tracer(Walk[Fst]):
    """Goes through the steps as they were written, and adds a line for each."""

    def __init__(self, lines: list[Line], depth: int) -> None:
        self._lines, self._depth = lines, depth

    def through(self, step: Step, forms: Fst) -> Fst:
        if fsts.is_empty(forms) or (step.anonymous and not _does_something(step)):
            return forms
        if not step.parts:
            return self.opaque(step, forms)
        # A list or a set of rules without a name of its own needs no line.
        named = not step.anonymous
        self._lines += [Line(self._depth, step.name)] * named
        return _Tracer(self._lines, self._depth + named).in_order(step.parts, forms)

    def opaque(self, step: Step, forms: Fst) -> Fst:
        after, lines, depth = step.forward(forms), self._lines, self._depth
        if fsts.is_empty(after):
            labels = next(lattices.shortest_strings(forms, 1))[0]
            lines.append(Line(depth, step.name, (), f"{spell(labels)}: {step.why_not(labels)}"))
        else:
            lines.append(Line(depth, step.name, _forms(after)))
            lines += (Line(depth + 1, title, shown) for title, shown in step.details(forms))
        return after
