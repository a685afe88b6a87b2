"""One classification with the parts that are shown only on request, as text or as plain data."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from textwrap import indent
from typing import Any

import yaml

from morphkit.algebra.classification import Classification, subject_of
from morphkit.algebra.semigroups.semigroup import Semigroup
from morphkit.algebra.stretches import stretches_for
from morphkit.algebra.subregular.deciding import C_OSL
from morphkit.algebra.subsequential.onward import Subsequential
from morphkit.algebra.text_form import part_class, text
from morphkit.algebra.words import DIRECTIONS, LEFT_TO_RIGHT, wrapped
from morphkit.core.columns import aligned

DETAILS = ("elements", "table", "green", "transducer", "identities", "parts")
_SIDES = {"l": "left", "r": "right"}


def _transducers(found: Classification, shown: Collection[str]) -> list[Subsequential]:
    directions = DIRECTIONS if "transducer" in shown else ()
    return [found.transducer(each) for each in directions if found.subsequential[each]]


def as_data(
    found: Classification, shown: Collection[str], identities: Sequence[str], words: Sequence[str]
) -> Any:
    data = found.to_dict()
    if words:
        data["behaviours"] = {word: found.behaviours(word) for word in words}
    for kind, semigroup in found.semigroups.items():
        entry = data["semigroups"][kind]
        if identities:
            failures = {each: semigroup.counterexample(each) for each in identities}
            entry["identities"] = {
                identity: {"holds": not failure, "counterexample": failure and failure._asdict()}
                for identity, failure in failures.items()
            }
        if "elements" in shown or "table" in shown:
            entry |= {"elements": semigroup.elements, "idempotents": semigroup.idempotents}
        if "table" in shown:
            entry["table"] = semigroup.table()
        if "green" in shown:
            entry["green"] = {relation: semigroup.green(relation) for relation in "RLHJ"}
    if "transducer" in shown:
        data["transducers"] = {
            machine.direction: {
                "states": len(machine.arcs),
                "initial": machine.initial,
                "arcs": list(_arcs(machine)),
                "finals": list(machine.finals.items()),
            }
            for machine in _transducers(found, shown)
        }
    return data


def _arcs(machine: Subsequential) -> Iterator[tuple[int, str, int, tuple[str, ...]]]:
    for state, leaving in enumerate(machine.arcs):
        for symbol, (output, target) in leaving.items():
            yield state, symbol, target, output


def as_text(
    found: Classification, shown: Collection[str], identities: Sequence[str], words: Sequence[str]
) -> str:
    transducers = [_transducer(machine) for machine in _transducers(found, shown)]
    sections = [text(found, subject_of(found), "identities" in shown) + "\n"]
    for kind, semigroup in reversed(found.semigroups.items()):
        sections += _structure(semigroup, shown)
        for identity in identities:
            outcome = identity_outcome(found, kind, identity)
            sections.append(wrapped(f"In the {kind} semigroup, {outcome}") + "\n")
    sections += (_behaviours(found, word) for word in words)
    return "\n".join([*sections, *transducers, *([_parts(found)] if "parts" in shown else [])])


def identity_outcome(found: Classification, kind: str, identity: str) -> str:
    semigroup, subject = found.semigroups[kind], subject_of(found)
    if not (failure := semigroup.counterexample(identity)):
        return f"{identity} holds"
    is_set = kind == "syntactic" and subject.is_acceptor
    if not (words := stretches_for(semigroup, failure, subject.machines[kind], is_set)):
        return str(failure)
    values = ", ".join(f"{name} = '{word}'" for name, word in failure.values.items())
    return f"{identity} fails for {values}: {words}"


def _behaviours(found: Classification, word: str) -> str:
    rows = [
        [f"{_SIDES[key[0]]} to {_SIDES[key[1]]}", ", ".join(map(" → ".join, pairs)) or "none"]
        for key, pairs in found.behaviours(word).items()
    ]
    heading = f"Behaviours of '{word}' (the state in which the head goes in → comes out)"
    return _section(heading, aligned(rows))


def _parts(found: Classification) -> str:
    """A grammar file, set off by a line of three hyphens."""
    classes = found.subregular
    joined = None if classes.is_set else classes[C_OSL]
    parts = joined and (joined.parts or classes.concatenated_subsequential.parts)
    if not parts:
        return wrapped("No parts were found, so there are none to show.") + "\n"
    inputs = subject_of(found).inputs
    alphabet = {name: [*members] for name, members in inputs.classes.items()}
    if others := [s for s in inputs if not any(s in members for members in alphabet.values())]:
        alphabet["Unclassed"] = others
    processes = {
        f"part-{number}": {"description": part_class(part), **part.definition()}
        for number, part in enumerate(parts, 1)
    }
    grammar = {"morphkit": 1, "alphabet": alphabet, "processes": processes}
    style: dict[str, Any] = {"allow_unicode": True, "sort_keys": False, "default_flow_style": None}
    return f"---\n{yaml.safe_dump(grammar, **style)}"


def _section(heading: str, body: str) -> str:
    return f"  {heading}\n{indent(body, '    ')}"


def _structure(semigroup: Semigroup, shown: Collection[str]) -> Iterator[str]:
    if not {"elements", "table", "green"} & set(shown):
        return
    of, names = f"of the {semigroup.kind} semigroup", semigroup.elements
    idempotents = set(semigroup.idempotents)
    starred = {name: name + "*" * (name in idempotents) for name in names}
    if "elements" in shown:
        listed = "".join(f"{name}\n" for name in starred.values())
        yield _section(f"Elements {of} (* idempotent)", listed)
    if "table" in shown:
        rows = ([name, *row] for name, row in zip(names, semigroup.table(), strict=True))
        yield _section(f"Table {of} (row, then column)", aligned([["·", *names], *rows]))
    if "green" in shown:
        boxes = (
            aligned([[f"[{', '.join(map(starred.__getitem__, c))}]" for c in row] for row in box])
            for box in semigroup.egg_boxes()
        )
        heading = f"J-classes {of} (rows R, columns L, cells H, * idempotent)"
        yield _section(heading, "\n".join(boxes))


def _transducer(machine: Subsequential) -> str:
    rows = [
        ["state", "reads", "writes", "goes to"],
        ["", "(start)", " ".join(machine.initial), "0"],
    ]
    for state, leaving in enumerate(machine.arcs):
        rows += ([str(state), a, " ".join(out), str(to)] for a, (out, to) in leaving.items())
        if state in machine.finals:
            rows.append([str(state), "(end)", " ".join(machine.finals[state]), ""])
    heading = f"Minimal onward transducer, {machine.direction.replace('_', ' ')}"
    backward = " (it reads and writes from the end)" * (machine.direction != LEFT_TO_RIGHT)
    return _section(heading + backward, aligned(rows))
