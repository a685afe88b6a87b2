"""The semigroups of a classification as text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from morphkit.algebra.conclusion import listed
from morphkit.algebra.semigroups.classes import CLASSES, held
from morphkit.algebra.semigroups.semigroup import Semigroup
from morphkit.algebra.stretches import stretches_for
from morphkit.algebra.subject import Subject
from morphkit.algebra.subsequential.onward import Subsequential
from morphkit.algebra.words import RIGHT_TO_LEFT, wrapped
from morphkit.core import graphs
from morphkit.core.phrases import counted
from morphkit.twoway.table import Table

if TYPE_CHECKING:
    from morphkit.algebra.classification import Classification

SPEAKS_OF = {
    "syntactic": "the function, whatever machine computes it",
    "origin": "the function and the origins of its output, whatever machine computes them",
    "transition": "this machine only: another one for the same function may differ",
}
_SIMPLEST = ("D", "K", "J1")
"""The classes whose evidence is shown unasked, for the syntactic semigroup."""
_IDEMPOTENTS = {"a": "E", "b": "F"}


def semigroup_lines(
    found: Classification, subject: Subject, semigroup: Semigroup, identities: bool
) -> Iterator[str]:
    def titled(name: str) -> str:
        k = f", k = {semigroup.k[name]}" if name in semigroup.k else ""
        return name if CLASSES[name].title == name else f"{name} ({CLASSES[name].title}{k})"

    kind = semigroup.kind
    size = counted(semigroup.size, "element")
    names = ", ".join(map(titled, semigroup.smallest)) or "none of the classes"
    yield wrapped(f"{kind.capitalize()} semigroup, {size}: {names}")
    sentences, speaks_of = [_meaning(semigroup)], SPEAKS_OF[kind]
    if kind == "syntactic":
        if found.syntactic_direction == RIGHT_TO_LEFT:
            sentences.append("It is that of the reversed transducer, so its words are reversed.")
        if found.subregular.is_set:
            speaks_of = "the language, whatever machine accepts it"
    yield wrapped(" ".join([*sentences, f"This speaks of {speaks_of}."]), 2, hanging=False)
    if identities:
        yield from _structure(semigroup)
    if identities or kind == "syntactic":
        is_set = kind == "syntactic" and subject.is_acceptor
        yield from _failures(subject.machines[kind], semigroup, identities, is_set)


def _meaning(semigroup: Semigroup) -> str:
    if not semigroup.smallest:
        return "It counts modulo some number, as a rule for words of even length does."
    name, k = semigroup.smallest[0], semigroup.k
    if name == "1":
        return "Every stretch of a word has the same effect, whatever its symbols."
    matters = CLASSES[name].remembers
    if name in k:
        end = "last" if name.endswith("D") else "first"
        matters = f"its {end} {k[name]} symbols" if k[name] > 1 else f"its {end} symbol"
    start = "All"
    if CLASSES[name].on_tier:
        start = f"On the tier {listed(semigroup.tier)}, all"
    counts = "" if semigroup.classes["aperiodic"] else " It counts modulo some number."
    return f"{start} that matters about a stretch of a word is {matters}.{counts}"


def _structure(semigroup: Semigroup) -> Iterator[str]:
    generators = [
        name if len(symbols) == 1 else f"{name} for [{listed(symbols)}]"
        for name, symbols in semigroup.generators.items()
    ]
    yield wrapped(f"generators: {listed(generators, ', ') or 'none'}", 2)
    yield wrapped(f"in: {', '.join(held(semigroup.classes)) or 'none of the classes'}", 2)
    if semigroup.generators.keys() - semigroup.tier:
        yield wrapped(f"tier: {listed(semigroup.tier) or 'empty'}", 2)


def _failures(
    machine: Subsequential | Table, semigroup: Semigroup, identities: bool, is_set: bool
) -> Iterator[str]:
    lines = []
    for name in CLASSES if identities else _SIMPLEST:
        if failure := semigroup.why_not(name):
            # Capitals, so that no variable is taken for a symbol.
            identity = re.sub(r"\b(?!w)[a-z]", lambda v: _variable(v[0]), failure.identity)
            values = ", ".join(f"{_variable(v)} = '{word}'" for v, word in failure.values.items())
            law = f"{identity} fails for {values}" * identities
            if words := str(stretches_for(semigroup, failure, machine, is_set) or ""):
                lines.append(((words, law), name))
            elif law:
                lines.append(((str(failure), ""), name))
    for (words, law), failing in graphs.by_key(lines).items():
        yield wrapped(f"not {', '.join(failing)}: {words}", 2)
        if law:
            yield wrapped(law, 4)


def _variable(name: str) -> str:
    return _IDEMPOTENTS.get(name, name.upper())
