"""Checking what a user gives for a machine: its states, transitions and symbols."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any

from morphkit.buffered.definition import Definition, Transition
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, suggest
from morphkit.core.located import where_of
from morphkit.core.notation import Notation
from morphkit.core.symbols import nfc
from morphkit.fst.letters import letters_of

_FORM = 'Write (source, symbol, target), with "" for ε.'


def checked_definition(transitions: Iterable[Sequence[Any]], **sets: Any) -> Definition:
    """`sets` are initial, final, buffering, emptying and holding: a state or several each."""
    arcs = tuple(map(_transition, transitions))
    states = {name: _states(value) for name, value in sets.items()}
    for first, second in combinations(("buffering", "emptying", "holding"), 2):
        for state in set(states[first]) & set(states[second]):
            cause = f"the state '{state}' is both {first} and {second}"
            fix = "Split it in two, with an ε-arc between them."
            raise MorphkitError(cause, where_of(state), fix)
    initial = states.pop("initial")
    known = {state for arc in arcs for state in (arc.source, arc.target)}.union(initial)
    for name, members in states.items():
        for state in members:
            if state not in known:
                raise MorphkitError(
                    f"the {name} state '{state}' is on no transition",
                    where_of(state),
                    suggest(str(state), sorted(map(str, known))),
                )
    return Definition(arcs, initial, **{name: frozenset(each) for name, each in states.items()})


def _states(value: Any) -> tuple[Hashable, ...]:
    several = isinstance(value, Iterable) and not isinstance(value, str)
    states = tuple(value) if several else (value,)
    if not all(isinstance(state, Hashable) for state in states):
        raise MorphkitError(f"a state must be a name or a number, but one of {value!r} is not")
    return tuple(sorted(states, key=str)) if isinstance(value, set | frozenset) else states


def _transition(given: Sequence[Any]) -> Transition:
    if isinstance(given, str) or not isinstance(given, Sequence) or not 3 <= len(given) <= 5:
        raise MorphkitError(f"{given!r} is not a transition", fix=_FORM)
    source, symbol, target, buffered, weight = Transition(*given)
    _states([source, target])
    if not isinstance(symbol, str) or not isinstance(buffered, str | None):
        raise MorphkitError(f"the symbol of the transition {given!r} is not text", fix=_FORM)
    if not isinstance(weight, int | float) or not math.isfinite(weight) or abs(weight) > 1e30:
        raise MorphkitError(f"the weight of the transition {given!r} is not a finite number")
    return Transition(source, nfc(symbol), target, buffered and nfc(buffered), weight)


def symbols_of(definition: Definition) -> list[str]:
    named = (text for arc in definition.transitions for text in (arc.symbol, arc.stored))
    return list(filter(None, dict.fromkeys(named)))


def notation_of(alphabet: Any) -> Notation:
    """From symbols, from classes of them as a grammar declares those, or from a grammar."""

    def symbols(value: Any) -> list[str]:
        found = value.split() if isinstance(value, str) else value
        found = list(found) if isinstance(found, Iterable) else [None]
        if not all(isinstance(symbol, str) and symbol for symbol in found):
            fix = 'Give symbols ("a b ng"), classes ({"V": "a e"}), or a grammar.'
            raise MorphkitError(f"{value!r} is not an alphabet", fix=fix)
        return found

    # A grammar is of a higher layer, so it is known by what it has.
    if loaded := getattr(alphabet, "_loaded", None):
        notation: Notation = loaded.cascade.notation
        return notation
    if isinstance(alphabet, Mapping):
        return Notation(Alphabet(classes={name: symbols(v) for name, v in alphabet.items()}))
    return Notation(Alphabet(symbols(alphabet)))


def checked_images(mapping: Mapping[str, Any], alphabet: Alphabet) -> dict[str, list[str]]:
    """The symbols of each image: as listed, as the alphabet reads them, or its characters."""
    images = {}
    for symbol, image in mapping.items():
        if isinstance(image, str):
            image = alphabet.split(image) if alphabet.can_read(image) else letters_of(image)
        texts: list[Any] = [symbol, *image] if isinstance(image, Iterable) else [None]
        if not all(isinstance(text, str) and text for text in texts):
            cause = f"the image of {symbol!r} must be text, or a list of symbols"
            raise MorphkitError(cause, fix='Write it as in {"a": "xy", "b": ""}.')
        images[symbol] = texts[1:]
    return images
