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
from morphkit.process.step import Process

_SHOWN_FORMS = 12
_NAME_WIDTH = 72


class Step(NamedTuple):
    """One line of a trace. A step that only groups those under it has no forms and no failure."""

    depth: int
    name: str
    forms: tuple[str, ...] = ()
    failure: str | None = None


@dataclass(frozen=True)
class Trace(Displayable):
    """One list of steps for each way in which the analysis can be read."""

    analysis: str
    derivations: list[list[Step]]

    def __str__(self) -> str:
        tables = (aligned([_row(step) for step in steps]) for steps in self.derivations)
        return f"{self.analysis}\n" + "\n".join(tables).rstrip("\n")


def _row(step: Step) -> tuple[str, str]:
    outcome = f"+?  {step.failure}" if step.failure else ", ".join(step.forms)
    name = "  " * (step.depth + 1) + step.name
    return shortened(name, _NAME_WIDTH), outcome


def trace(cascade: Cascade, analysis: str) -> Trace:
    derivations = [
        steps for reading in cascade.readings(analysis) for steps in _derivations(cascade, reading)
    ]
    return Trace(analysis, derivations or [[_failure(*why_no_reading(cascade, analysis))]])


def _failure(name: str, reason: str) -> Step:
    return Step(0, name, failure=reason)


def trace_process(process: Process, word: str) -> Trace:
    try:
        lattice = process._read(word)
    except UnknownSymbolError as error:
        return Trace(word, [[Step(0, "input", failure=no_results(error).note)]])
    steps: list[Step] = []
    _run(process, lattice, 0, steps)
    return Trace(word, [steps])


def _derivations(cascade: Cascade, reading: Reading) -> Iterator[list[Step]]:
    lexicon, lexeme, tags = reading
    origin = "guessed" if lexeme.guessed else "listed"
    first = Step(0, f"stem ({lexicon.name}, {origin})", (str(lexeme.stem),))
    if (forms := lexicon.irregular.get((lexeme.lemma, tags))) is not None:
        failure = None if forms else "the lexicon says that this form does not exist"
        yield [first, Step(0, f"{tags} (irregular)", tuple(forms), failure)]
        return
    choices = lexicon.inflection.choices(tags, lexeme.stem_class)
    if not choices:
        yield [first, _failure(*why_barred(reading))]
    for choice in choices:
        steps, lattice = [first], lattices.word_lattice(lexeme.stem, cascade.alphabet)
        for slot, case in zip(lexicon.slots, choice, strict=True):
            if slot.cases[case].tags or _does_something(slot.processes[case]):
                steps.append(Step(0, str(slot.cases[case].tags) or '""'))
            if fsts.is_empty(lattice := _run(slot.processes[case], lattice, 1, steps)):
                break
        else:
            if cascade.phonology.parts:
                lattice = _run(cascade.phonology, lattice, 0, steps)
            if not fsts.is_empty(lattice):
                steps.append(Step(0, "result", _forms(lattice)))
        yield steps


def _forms(lattice: Fst) -> tuple[str, ...]:
    with lattices.sampling(_SHOWN_FORMS) as watch:
        found = (Result(spell(labels), weight) for labels, weight in lattices.sample(lattice))
        results = ranked(found, _SHOWN_FORMS, watch.happened)
    shown = [(r.text or "∅") + (f" ({r.weight:g})" if r.weight else "") for r in results]
    return (*shown[:_SHOWN_FORMS], *["…"] * (results.cut or len(shown) > _SHOWN_FORMS))


def _does_something(process: Process) -> bool:
    return not isinstance(process, Chain) or any(map(_does_something, process.parts))


def _run(process: Process, lattice: Fst, depth: int, steps: list[Step]) -> Fst:
    if process._anonymous and not _does_something(process):
        return lattice
    if process.parts:
        # A list or a set of rules without a name of its own needs no line.
        named = not process._anonymous
        steps += [Step(depth, process.name)] * named
        for part in process.parts:
            if fsts.is_empty(lattice := _run(part, lattice, depth + named, steps)):
                break
        return lattice
    after = process._forward(lattice)
    if fsts.is_empty(after):
        labels = next(lattices.shortest_strings(lattice, 1))[0]
        steps.append(Step(depth, process.name, (), f"{spell(labels)}: {process._why_not(labels)}"))
    else:
        steps.append(Step(depth, process.name, _forms(after)))
        steps += (Step(depth + 1, title, forms) for title, forms in process._details(lattice))
    return after
