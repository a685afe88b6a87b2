"""Writing a two-way machine as a RedTyp recipe or transition list."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

from morphkit.core.errors import MorphkitError
from morphkit.core.symbols import nfc
from morphkit.formats.redtyp.recipes import ALPHABET_QUESTION
from morphkit.process.public import step_of
from morphkit.twoway.public import TwoWay
from morphkit.twoway.table import LEFT, RIGHT

_EDGES = {LEFT: "#", RIGHT: "%"}
_RESERVED = ("ID", "alphabet", "states", "functions", "subalphabets")


def recipe_text(machine: TwoWay) -> str:
    """Symbols that a state treats alike become one class."""
    _check_edges(machine)
    groups: dict[tuple[str, str, str, int, str], list[str]] = {}
    for (state, symbol), (target, output, move) in machine.transitions.items():
        edge = _EDGES.get(symbol, "")
        key = state, target, _output(output, symbol), move, edge
        groups.setdefault(key, []).append(edge or symbol)
    declared = {
        frozenset(members): name
        for name, members in step_of(machine).alphabet.classes.items()
        if name.isidentifier() and name.lower() not in map(str.lower, _RESERVED)
    }
    names = {frozenset(machine.symbols): "alphabet"}
    classes, transitions = [], []
    for (state, target, written, move, _), symbols in groups.items():
        members = frozenset(symbols)
        if len(symbols) > 1 and members not in names:
            fresh = f"class{len(names)}"
            while fresh in declared.values():
                fresh += "_"
            names[members] = declared.get(members, fresh)
            classes.append(f"{names[members]} = {_list(symbols)}")
        reads = "\\" + names[members] if len(symbols) > 1 else _quoted(symbols[0])
        transitions.append(f"({_quoted(state)}, {reads}) = ({_quoted(target)}, {written}, {move})")
    lines = [
        "#" + " ".join(machine.name.split()),
        "#alphabet type = char",
        f"{ALPHABET_QUESTION} = user",
        f"alphabet = {_list(machine.symbols)}",
        f"subalphabets = {len(classes)}",
        *classes,
        "functions = 0",
        "",
        "#states type = string",
        f"states = {_list(machine.states)}",
        f"initial states = [ {_quoted(machine.start)} ]",
        "initial value = ''",
        f"final states = [ {', '.join(map(_quoted, sorted(machine.finals)))} ]",
        "",
        *transitions,
    ]
    return "\n".join(lines) + "\n"


def list_text(machine: TwoWay) -> str:
    """With the header that RedTyp's interpreter reads. The start is 0; final states follow it."""
    _check_edges(machine)
    ordered = dict.fromkeys([machine.start, *sorted(machine.finals), *machine.states])
    numbers = {state: str(number) for number, state in enumerate(ordered)}
    finals = ", ".join(numbers[state] for state in sorted(machine.finals))
    lines = ["Initial states are = [ 0 ]", f"Final states are = [ {finals} ]"]
    for (state, symbol), (target, output, move) in machine.transitions.items():
        written = nfc("".join(output))
        if "," in symbol != "," or symbol != symbol.strip() or written != written.strip():
            cause = f"a transition list cannot hold the transition of '{state}' on {symbol!r}"
            raise MorphkitError(cause, fix="Write a recipe, which can hold commas and spaces.")
        reads = _EDGES.get(symbol, symbol)
        lines.append(f"{numbers[state]},{reads},{numbers[target]},{written},{move}")
    return "\n".join(lines) + "\n"


def _check_edges(machine: TwoWay) -> None:
    for edge in _EDGES.values():
        if edge in machine.symbols:
            cause = f"the alphabet has the symbol '{edge}', which in RedTyp's files is an edge"
            raise MorphkitError(cause, fix="Spell that symbol in another way.")


def _output(output: tuple[str, ...], symbol: str) -> str:
    parts = []
    for is_same, group in groupby(output, symbol.__eq__):
        symbols = list(group)
        parts += [r"\ID"] * len(symbols) if is_same else [_quoted(nfc("".join(symbols)))]
    return f"[{' '.join(parts)}]" if len(parts) > 1 else "".join(parts) or "''"


def _list(items: Iterable[str]) -> str:
    return f"[{', '.join(map(_quoted, items))}]"


def _quoted(text: str) -> str:
    quote = '"' if "'" in text else "'"
    if quote in text or "\n" in text or "\r" in text:
        cause = f"a recipe cannot hold {text!r}, which has a line break or both kinds of quote"
        raise MorphkitError(cause, fix="Spell it in another way.")
    return quote + text + quote
