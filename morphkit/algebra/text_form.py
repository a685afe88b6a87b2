"""A classification as text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from morphkit.algebra.semigroups.classes import CLASSES, held
from morphkit.algebra.semigroups.semigroup import Semigroup
from morphkit.algebra.subject import Subject
from morphkit.algebra.subsequential.bounds import Bounds
from morphkit.algebra.subsequential.witnesses import Divergence
from morphkit.algebra.words import DIRECTIONS, LEFT_TO_RIGHT, RIGHT_TO_LEFT
from morphkit.core import graphs

if TYPE_CHECKING:
    from morphkit.algebra.classification import Classification

_WIDTH = 100
_LISTED = 12
"""A list of symbols or generators is cut after so many."""
ANSWERS = {True: "yes", False: "no", None: "undecided"}
_SPEAKS_OF = {
    "syntactic": "the function, whatever machine computes it",
    "origin": "the function and the origins of its output, whatever machine computes them",
    "transition": "this machine only: another one for the same function may differ",
}


def wrapped(text: str, depth: int = 1, hanging: bool = True) -> str:
    indent = "  " * depth
    if len(indent + text) <= _WIDTH:
        return indent + text
    whole_words = textwrap.TextWrapper(
        _WIDTH, indent, indent + "  " * hanging, break_long_words=False, break_on_hyphens=False
    )
    return whole_words.fill(text)


def title(found: Classification) -> str:
    return f"{found.source}: {found.process}" if found.process else found.source


def text(found: Classification, subject: Subject) -> str:
    semigroups = [found.semigroups[kind] for kind in _SPEAKS_OF if kind in found.semigroups]
    missing = [(why, kind) for kind, why in found.omitted.items() if kind in _SPEAKS_OF]
    sections = [
        [title(found), *(line for each in semigroups for line in _headline(found, each, subject))],
        [*_caveats(found), *_verdicts(found, subject)],
        [*_bounds(found, found.bounds)] if found.bounds else [],
        *([*_evidence(each)] for each in semigroups),
        [
            wrapped(f"No {' or '.join(kinds)} semigroup: {why.rstrip('.')}.")
            for why, kinds in graphs.by_key(missing).items()
        ],
    ]
    if not semigroups:
        sections[:2] = [sections[0] + sections[1]]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def _listed(items: Sequence[str], separator: str = " ") -> str:
    more = f"{separator}… ({len(items)} in all)" * (len(items) > _LISTED)
    return separator.join(items[:_LISTED]) + more


def _headline(found: Classification, semigroup: Semigroup, subject: Subject) -> Iterator[str]:
    def titled(name: str) -> str:
        k = f", k = {semigroup.k[name]}" if name in semigroup.k else ""
        return name if CLASSES[name].title == name else f"{name} ({CLASSES[name].title}{k})"

    kind, smallest = semigroup.kind, semigroup.smallest
    size = f"{semigroup.size:,} element{'s' * (semigroup.size != 1)}"
    names = ", ".join(map(titled, smallest)) or "none of the classes"
    yield wrapped(f"{kind.capitalize()} semigroup, {size}: {names}")
    sentences = [_meaning(semigroup)]
    speaks_of = _SPEAKS_OF[kind]
    if kind == "syntactic":
        if found.isl:
            sentences.append(f"The function is {found.isl}-ISL.")
        if found.syntactic_direction == RIGHT_TO_LEFT:
            sentences.append("It is that of the reversed transducer, so its words are reversed.")
        if subject.is_acceptor:
            speaks_of = "the language, whatever machine accepts it"
    yield wrapped(" ".join([*sentences, f"This speaks of {speaks_of}."]), 2, hanging=False)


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
        start = f"On the tier {_listed(semigroup.tier)}, all"
    counts = "" if semigroup.classes["aperiodic"] else " It counts modulo some number."
    return f"{start} that matters about a stretch of a word is {matters}.{counts}"


def _caveats(found: Classification) -> Iterator[str]:
    if found.ignored:
        yield wrapped(f"Left out of the alphabet: {' '.join(found.ignored)}")
    if found.empty:
        without = " without those symbols" * bool(found.ignored)
        yield wrapped(
            f"The domain is empty{without}: no word of one symbol or more has an output. "
            "A trivial semigroup is trivial for that reason alone."
        )
    if found.weighted:
        yield wrapped("Weights are set aside: every output counts, not only the best.")


def _verdicts(found: Classification, subject: Subject) -> Iterator[str]:
    yield wrapped(f"One-way: {ANSWERS[found.one_way]}")
    if not found.one_way:
        yield wrapped(found.reason, 2)
    yield wrapped(f"A function: {ANSWERS[found.function]}")
    if "function" in found.witnesses:
        yield wrapped(str(found.witnesses["function"]), 2)
    for direction in DIRECTIONS:
        answer = ANSWERS[found.subsequential[direction]]
        if machine := subject.transducers.get(direction):
            answer += f", with {len(machine.arcs):,} state{'s' * (len(machine.arcs) != 1)}"
        yield wrapped(f"Subsequential {direction.replace('_', ' ')}: {answer}")
        if isinstance(witness := found.witnesses.get(direction), Divergence):
            yield wrapped(str(witness), 2)
            yield wrapped(", but ".join(map(" → ".join, witness.example(3))), 2)
    if found.one_way and "subsequential" in found.omitted:
        yield wrapped(found.omitted["subsequential"], 2)


def _bounds(found: Classification, bounds: Bounds) -> Iterator[str]:
    pivot = "both pre- and post-pivot" if bounds.pivot == "both" else bounds.pivot
    each = "; ".join(f"{'not ' * (not is_)}{name}-bounded" for name, is_ in bounds.bounded.items())
    yield wrapped(f"A {bounds.operation}, {pivot}: {each}")
    for name, needs, direction, covers in bounds.theorems:
        what = "it" if covers == "process" else "its copying step"
        how = "left to right" if direction == LEFT_TO_RIGHT else "right to left"
        line = f"Chandlee and Heinz's {name} ({', '.join(needs)}) makes {what} subsequential {how}"
        if covers == "process" and found.subsequential[direction] is False:
            line += ". That holds for one match and no change, and so not here"
        yield wrapped(line + ".", 2)
    proved = {theorem.direction for theorem in bounds.theorems if theorem.covers == "process"}
    beyond = [d.replace("_", " ") for d in DIRECTIONS if found.subsequential[d] and d not in proved]
    if beyond:
        how = " and ".join(beyond)
        yield wrapped(f"That it is subsequential {how} does not follow from the bounds alone.", 2)
    elif not bounds.theorems:
        yield wrapped("None of Chandlee and Heinz's theorems applies.", 2)


def _evidence(semigroup: Semigroup) -> Iterator[str]:
    yield wrapped(f"{semigroup.kind.capitalize()} semigroup")
    generators = [
        name if len(symbols) == 1 else f"{name} for [{_listed(symbols)}]"
        for name, symbols in semigroup.generators.items()
    ]
    yield wrapped(f"generators: {_listed(generators, ', ') or 'none'}", 2)
    holding = held(semigroup.classes)
    yield wrapped(f"in: {', '.join(holding) or 'none of the classes'}", 2)
    if semigroup.generators.keys() - semigroup.tier:
        yield wrapped(f"tier: {_listed(semigroup.tier) or 'empty'}", 2)
    failures = ((str(semigroup.why_not(name)), name) for name in CLASSES if name not in holding)
    for failure, names in graphs.by_key(failures).items():
        yield wrapped(f"not {', '.join(names)}: {failure}", 2)
