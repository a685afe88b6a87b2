"""The input and the output of `morphkit match`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from morphkit.buffered.machine import BufferedMachine, language_of
from morphkit.buffered.marked import OTHER
from morphkit.buffered.matching import Match
from morphkit.buffered.processes import Filter
from morphkit.cli.output import emit, json_line, notice
from morphkit.cli.streaming import input_blocks
from morphkit.core.errors import MorphkitError, UnknownSymbolError, suggest
from morphkit.core.results import no_results
from morphkit.core.text import lines_of
from morphkit.grammar.grammar import load
from morphkit.process.public import step_of

_USUAL_CLASSES = "CV"


def chosen_machine(
    expression: str,
    grammar: str | None,
    process: str | None,
    between: str,
    copies: int,
    pairs: Sequence[str],
) -> BufferedMachine:
    loaded = None if grammar is None else load(grammar)
    if process is None:
        return BufferedMachine.from_expression(
            expression, loaded, between=between, copies=copies, mapping=dict(map(_pair, pairs))
        )
    if loaded is None:
        raise MorphkitError("-p names a process of a grammar", fix="Name the grammar with -g.")
    if between or copies != 2 or pairs:
        cause = "--between, --copies and --map go with an expression, not with -p"
        raise MorphkitError(cause, fix="Write them in the grammar: between, copies, mapping.")
    filters = {
        name: each
        for name in loaded.process_names
        if isinstance(each := step_of(loaded.process(name)), Filter)
    }
    if process not in filters:
        cause = f"the grammar has no 'require' or 'forbid' called '{process}'"
        fix = f'Define one under processes, as in {process}: {{require: "(.+)^C"}}.'
        raise MorphkitError(cause, fix=suggest(process, filters) if filters else fix)
    return filters[process].machine


def _pair(text: str) -> tuple[str, str]:
    # A symbol may end in a colon of length, as in a::e.
    old, colon, new = text[:-1].rpartition(":") if text.count(":") > 1 else text.partition(":")
    if not old or not colon:
        fix = "Write the symbol of the base, a colon, and that of the copy: --map a:e."
        raise MorphkitError(f"'{text}' is not a pair of symbols", fix=fix)
    return old, new + text[-1] if text.count(":") > 1 else new


@dataclass
class Answers:
    machine: BufferedMachine
    style: str
    find: bool
    run: bool
    ignore_case: bool

    def print(self, words: Sequence[str]) -> None:
        """For each of `words`, or with none for each line of standard input."""
        alphabet, number = language_of(self.machine).alphabet, 0
        unmet = {name for name in _USUAL_CLASSES if name in alphabet and OTHER in alphabet}
        for lines in [words] if words else self._input():
            pieces = []
            try:
                for line in lines:
                    number += 1
                    pieces.append(self._found(number, line) if self.find else self._answer(line))
            finally:
                emit("".join(pieces))
            unmet = {name for name in unmet if not any(name in line for line in lines)}
        if (
            self.ignore_case
            and OTHER in alphabet
            and (capitals := [*filter(str.isupper, alphabet)])
        ):
            notice(
                f"note: -i reads the input in lower case, so '{capitals[0]}' matches nothing. "
                "Write it in lower case; or, if it is a class, name its grammar with --grammar."
            )
        elif unmet and number:
            notice(
                f"note: no input has the letter {' or '.join(sorted(unmet))}. "
                "If a class of sounds is meant, name its grammar with --grammar."
            )

    def _input(self) -> Iterator[list[str]]:
        for block in input_blocks():
            yield block.split("\n")[:-1] if self.find else lines_of(block)

    def _as_read(self, text: str) -> str:
        if not self.ignore_case:
            return text
        if text.isascii():
            return text.lower()
        return "".join(character.lower()[0] for character in text)  # keeps the offsets

    def _answer(self, word: str) -> str:
        text = self._as_read(word)
        match = self.machine.match(text)
        if not match and OTHER not in language_of(self.machine).alphabet.symbols:
            try:
                language_of(self.machine).alphabet.readings(text)
            except UnknownSymbolError as error:
                notice(f"note: {no_results(error).note}")
        run = self.machine.run(text) if self.run else None
        if self.style == "text":
            return f"{word}\t{'yes' if match else 'no'}\n" + ("" if run is None else f"{run}\n")
        answer = {"input": word, "match": bool(match), "copies": _copies(match) if match else []}
        if run is not None:
            answer["run"] = [step._asdict() for step in run.steps]
        return json_line(answer)

    def _found(self, number: int, line: str) -> str:
        pieces = []
        for match in self.machine.find(self._as_read(line)):
            text = line[slice(*match.span)]
            found = {"line": number, "text": text, "span": match.span, "copies": _copies(match)}
            row = f"{number}:{match.span[0] + 1}\t{text}\n"
            pieces.append(row if self.style == "text" else json_line(found))
        return "".join(pieces)


def _copies(match: Match) -> list[dict[str, tuple[int, int]]]:
    return [each._asdict() for each in match.copies]
