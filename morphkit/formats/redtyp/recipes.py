"""Reading RedTyp's recipes: settings (`name = value`) and transitions over classes of symbols."""

from __future__ import annotations

import re
from collections.abc import Callable

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, Where, blame, suggest, warn
from morphkit.core.located import located, where_of
from morphkit.core.lookalikes import describe, lookalike
from morphkit.core.symbols import nfd
from morphkit.formats.redtyp.alphabets import BUILT_IN, built_in_classes
from morphkit.formats.redtyp.recipe_lines import SETTING, Line, Token, statements
from morphkit.twoway.public import TwoWay
from morphkit.twoway.table import EDGES, LEFT, Row, check_size

ALPHABET_QUESTION = "what type of alphabet will you use"
_COUNTS = ("functions", "subalphabets")
_SETTINGS = (ALPHABET_QUESTION, "states", "initial states", "initial value", "final states")
_TRANSITION_FORM = r"A transition reads ('state', \class) = ('next state', \ID, 1)."


def looks_like_recipe(first_line: str, text: str) -> bool:
    setting = f"(?im)^ ({'|'.join(_SETTINGS)}) =".replace(" ", r"[^\S\n]*")
    if SETTING.match(first_line) or first_line.startswith("("):
        return bool(re.search(setting, text))
    # After a title. In a grammar, that line would be indented.
    return bool(re.search(f"(?im)^{ALPHABET_QUESTION}", text))


def read_recipe(text: str, file: str, name: str, first_line: int = 1) -> TwoWay:
    recipe = _Recipe(Where(file))
    transitions = []
    for statement, where in statements(text, file, first_line):
        if setting := SETTING.fullmatch(statement):
            recipe.set(" ".join(setting[1].split()), setting[2], where)
        elif "=" not in statement and not statement.startswith("("):
            fix = "Start a title or a comment with #."
            raise MorphkitError("this line is neither a setting nor a transition", where, fix)
        else:
            transitions.append(Line(statement, where))
    with blame(Where(file)):
        return recipe.machine(transitions, name)


def with_initial_value(rows: list[Row], start: str, value: str) -> str:
    """Add a first step that writes RedTyp's `initial value`, if any. Gives the start state."""
    if not value:
        return start
    fresh, taken = "initial value", {str(state) for row in rows for state in (row[0], row[2])}
    while fresh in taken:
        fresh += "*"
    rows.insert(0, (fresh, LEFT, start, value, 0))
    return fresh


def only_start(states: list[str], where: Where) -> str:
    if len(set(states)) != 1:
        cause = f"a deterministic machine has one initial state, but this has {len(set(states))}"
        raise MorphkitError(cause, where, "List exactly one.")
    return states[0]


class _Recipe:
    def __init__(self, where: Where) -> None:
        self._where = where
        self._settings: dict[str, list[str]] = {}
        self._places: dict[str, Where] = {}
        self._classes: dict[str, list[str]] = {}
        self._functions: dict[str, dict[str, str]] = {}

    def set(self, key: str, value: str, where: Where) -> None:
        key = key.lower() if key.lower() in (*_SETTINGS, *_COUNTS) else key
        if key in _COUNTS:
            return  # they announce the lines that follow, which speak for themselves
        line = Line(value, where)
        before = self._settings.get(key), self._classes.get(key), self._functions.get(key)
        if key == ALPHABET_QUESTION:
            self._settings[key] = [_alphabet_named(value, where)]
            line.tokens.clear()
        elif key in _SETTINGS:
            self._settings[key] = _members(line)
        elif " " in key:
            raise MorphkitError(f"a recipe has no setting '{key}'", where, suggest(key, _SETTINGS))
        elif line.is_at("{"):
            self._functions[key] = _function(line)
        else:
            self._classes[key] = _members(line)
        line.finish()
        after = self._settings.get(key), self._classes.get(key), self._functions.get(key)
        if (first := self._places.setdefault(key, where)) != where and before != after:
            raise MorphkitError(f"'{key}' is set on line {first.line} too", where, "Remove one.")

    def machine(self, lines: list[Line], name: str) -> TwoWay:
        self._complete_classes()
        for key in ("initial states", "final states"):
            if key not in self._settings:
                raise MorphkitError(f"the recipe lacks its {key}", fix=f"Add: {key} = ['…']")
        if not lines:
            raise MorphkitError("the recipe has no transitions", fix=_TRANSITION_FORM)
        rows: list[Row] = []
        seen: dict[tuple[Token, ...], Where] = {}
        for line in lines:
            if (first := seen.setdefault(tuple(line.tokens), line.where)) != line.where:
                warn(f"this repeats line {first.line}, and is read once", line.where)
                continue
            try:
                rows += self._rows(line)
            except MorphkitError as error:
                error.fix = error.fix or _TRANSITION_FORM
                raise
            check_size(len(rows), line.where)
        start = only_start(self._settings["initial states"], self._places["initial states"])
        self._note_dead_ends(rows, start)
        self._note_lookalikes(rows)
        start = with_initial_value(rows, start, "".join(self._settings.get("initial value", ())))
        classes = {key: members for key, members in self._classes.items() if key != "alphabet"}
        symbols = Alphabet(self._classes["alphabet"], classes)
        return TwoWay(rows, start, self._settings["final states"], symbols=symbols, name=name)

    def _complete_classes(self) -> None:
        [kind] = self._settings.get(ALPHABET_QUESTION, ["user"])
        if kind != "user":
            self._classes = built_in_classes(kind) | self._classes
        elif "alphabet" not in self._classes:
            fix = f"Add: alphabet = ['p', 'a', …], or: {ALPHABET_QUESTION} = keyboard ipa"
            raise MorphkitError("the recipe lacks its alphabet", fix=fix)

    def _note_dead_ends(self, rows: list[Row], start: str) -> None:
        """A state that is not listed and that nothing leaves is most likely misspelled."""
        known = {*self._settings.get("states", ()), *self._settings["final states"]}
        known.update(str(row[0]) for row in rows)
        mentions = {start: self._places["initial states"]}
        mentions |= {str(row[2]): where_of(row[0]) or self._where for row in rows}
        for state, where in mentions.items():
            if state not in known:
                cause = f"the state '{state}' is not listed and has no transitions"
                warn(cause, where, suggest(state, sorted(known)))
        if mentions.keys().isdisjoint(self._settings["final states"]):
            cause = "no transition leads to a final state, so no word has an output"
            warn(cause, self._places["final states"], "Check the names of the final states.")

    def _note_lookalikes(self, rows: list[Row]) -> None:
        alphabet = tuple(self._classes["alphabet"])
        known = {*alphabet, *EDGES}
        for state, symbol, *_ in rows:
            if symbol not in known:
                known.add(symbol)
                twin = lookalike(nfd(symbol), 0, alphabet)
                if twin and len(twin) == len(symbol) and twin.lower() != symbol.lower():
                    cause = f"{describe(symbol)} is not in the alphabet, and is added to it"
                    fix = f"If {describe(twin)} is meant, write that."
                    warn(cause, where_of(state), fix)

    def _rows(self, line: Line) -> list[Row]:
        state = located(line.item("a state in quotes"), line.where)
        symbols = self._symbols(line)
        line.take("=", "=")
        target = line.item("the next state in quotes")
        parts = self._output(line)
        move = line.take("a move (1, -1 or 0)", "number")
        if line.tokens == [move]:
            line.typos.append(f"the second '{line.tokens.pop().value}' at the end is left out")
        if line.punctuation != "(,)(,,)":
            line.typos.append("a bracket or a comma is stray or missing; the rest is clear")
        line.finish()
        return [(state, s, target, "".join(p(s) for p in parts), move.value) for s in symbols]

    def _symbols(self, line: Line) -> list[str]:
        def operand() -> list[str]:
            kind, value = line.take(r"a symbol in quotes or a \class", "text", "name")
            if kind == "name" and value not in self._classes:
                cause = f"there is no class '{value}'"
                raise MorphkitError(cause, line.where, suggest(value, self._classes))
            return self._classes[value] if kind == "name" else [value]

        if not line.skip("{"):
            return operand()
        symbols = operand()
        while line.skip("-"):
            removed = set(operand())
            symbols = [symbol for symbol in symbols if symbol not in removed]
        line.take("- or }", "}")
        return symbols

    def _output(self, line: Line) -> list[Callable[[str], str]]:
        if not line.skip("["):
            return [self._output_part(line)]
        parts = []
        while not line.skip("]"):
            if line.skip("+"):
                line.typos.append("the + between the parts of the output is read as a space")
            parts.append(self._output_part(line))
        return parts

    def _output_part(self, line: Line) -> Callable[[str], str]:
        kind, value = line.take(r"an output (text in quotes, \ID or a \function)", "text", "name")
        if kind == "text":
            return lambda _: value
        if value == "ID":
            return str
        if value not in self._functions:
            fix = suggest(value, ["ID", *self._functions])
            raise MorphkitError(f"there is no function '{value}'", line.where, fix)

        def mapped(symbol: str) -> str:
            if symbol not in self._functions[value]:
                fix = f"Add ('{symbol}', '…') to it on line {self._places[value].line}."
                raise MorphkitError(f"'{value}' has no value for '{symbol}'", line.where, fix)
            return self._functions[value][symbol]

        return mapped


def _alphabet_named(value: str, where: Where) -> str:
    names = {name.replace(" ", ""): name for name in [*BUILT_IN, "user"]}
    found = names.get(re.sub(r"#.*|[\W_]", "", value.lower()))
    if found is None:
        fix = suggest(value.strip(), names.values())
        raise MorphkitError(f"there is no alphabet '{value.strip()}'", where, fix)
    return found


def _members(line: Line) -> list[str]:
    if not line.skip("["):
        return [line.item("a list such as ['a', 'b']")]
    members = []
    while line.tokens and not line.is_at("]"):
        members.append(line.item("text in quotes, or ]"))
    if not line.skip("]"):
        line.typos.append("the list lacks its ]")
    return members


def _function(line: Line) -> dict[str, str]:
    line.skip("{")
    values: dict[str, str] = {}
    while not line.skip("}"):
        symbol = line.take("a pair such as ('a', 'a:'), or }", "text").value
        if line.skip(":"):
            line.typos.append("the : in a pair is read as a comma")
        value = line.take(f"what '{symbol}' becomes, in quotes", "text").value
        if values.setdefault(symbol, value) != value:
            raise MorphkitError(f"the function has two values for '{symbol}'", line.where)
    return values
