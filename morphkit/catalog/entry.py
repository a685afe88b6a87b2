"""One pattern of the catalogue."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from morphkit.catalog.relations import BUNDLED, FLAGS, MACHINE_ID, MORPHEME_ID, SOURCE, Record
from morphkit.core.errors import MorphkitError
from morphkit.core.text import decode
from morphkit.formats.machines import machine_text, read_two_way, two_way_reader
from morphkit.formats.redtyp.recipes import read_recipe
from morphkit.grammar.grammar import Grammar, load
from morphkit.grammar.storage import bundled
from morphkit.process.public import Process
from morphkit.twoway.public import TwoWay


@cache
def library() -> Grammar:
    """The bundled grammar whose processes are the bundled patterns."""
    return load(bundled.path_of("copying"))


@dataclass(frozen=True, repr=False)
class Entry:
    """A morpheme with its machine, or a machine by itself. Each row is a dict by column."""

    morpheme_row: Record
    """Empty for a machine by itself."""
    machine_row: Record
    """Empty for a morpheme that no machine is matched with."""
    used_by: tuple[str, ...] = ()
    """For a machine by itself, the names of its morphemes."""

    def __repr__(self) -> str:
        return f"<morphkit catalogue entry {self.name}>"

    def _text(self, column: str) -> str:
        return _cell_text((self.morpheme_row or self.machine_row).get(column)).strip()

    @property
    def name(self) -> str:
        return self._text(MORPHEME_ID) or self._text(MACHINE_ID)

    @property
    def source(self) -> str:
        """One of "redtyp", "user" and "bundled"."""
        return self._text(SOURCE)

    @property
    def language(self) -> str:
        return self._text("language")

    @property
    def function(self) -> str:
        return self._text("function")

    @property
    def form(self) -> str:
        return self._text("default form name")

    @property
    def description(self) -> str:
        return self._text("description")

    @property
    def flags(self) -> dict[str, bool]:
        """The boolean columns that its rows have."""
        row = self.machine_row | self.morpheme_row
        return {flag: bool(row[column]) for flag, column in FLAGS.items() if column in row}

    @property
    def examples(self) -> list[tuple[str, str]]:
        """Inputs and outputs, as the source spells them: RedTyp's are not always its machine's."""
        lines = self._text("example data").split("\n")
        rows = [[c.strip() for c in line.split("|")[1:]] for line in lines if line.startswith("|")]
        if not rows or not {"Input", "Output"} <= set(rows[0]):
            return []
        word, output = rows[0].index("Input"), rows[0].index("Output")
        pairs = [(row[word], row[output]) for row in rows[2:] if len(row) > max(word, output)]
        return [(a.replace("&#124;", "|"), b.replace("&#124;", "|")) for a, b in pairs if a and b]

    @property
    def machine_name(self) -> str | None:
        return str(self.machine_row[MACHINE_ID]) if self.machine_row else None

    @property
    def no_machine(self) -> str | None:
        """Why it has no machine; None if it has one."""
        if not self.machine_row:
            ambiguous = self.flags.get("too_ambiguous")
            return "the data are too ambiguous" if ambiguous else "none is matched with it"
        if self.source == BUNDLED or _machine_text(self.machine_row):
            return None
        remark = " ".join(_cell_text(self.machine_row["FST recipe"]).split())
        return f'in place of a recipe there is the remark "{remark}"'

    @cached_property
    def process(self) -> Process:
        """A `TwoWay`, or for a bundled pattern the process of its grammar. See `no_machine`."""
        if self.source == BUNDLED:
            return library().process(self.name)
        machine = machine_in(self.machine_row) if self.machine_row else None
        if machine is None:
            fix = "You can give it one under a name of your own, with: morphkit catalog add"
            raise MorphkitError(f"'{self.name}' has no machine: {self.no_machine}", fix=fix)
        return machine

    def to_dict(self) -> dict[str, Any]:
        """The entry in short, as plain data for JSON."""
        names = ("name", "source", "language", "function", "form", "machine_name", "no_machine")
        return {name: getattr(self, name) for name in (*names, "flags", "examples", "used_by")}

    def __str__(self) -> str:
        lines = [self.name]
        if self.no_machine:
            lines.append(f"no machine: {self.no_machine}")
        lines += _shown(self.morpheme_row)
        if self.machine_row and self.source != BUNDLED:
            lines += ["", f"machine: {self.machine_name}"] if self.morpheme_row else []
            lines += _shown(self.machine_row | {"morphemes": "\n".join(self.used_by)})
        return "\n".join(lines)


def machine_file(entry: Entry, style: str) -> str:
    """A stored recipe is given as it is, with its comments."""
    stored = _machine_text(entry.machine_row) if entry.machine_row else ""
    if style == "recipe" and two_way_reader(stored) is read_recipe:
        return stored.rstrip() + "\n"
    return machine_text(TwoWay.from_process(entry.process), style)


def _shown(row: Record) -> Iterable[str]:
    for column, value in row.items():
        text = ("yes" if value else "no") if column in FLAGS.values() else _cell_text(value).strip()
        if text and column not in (MORPHEME_ID, MACHINE_ID, "FST diagram", "FST code"):
            lines = [f"    {line}".rstrip() for line in text.split("\n")]
            title = column.removesuffix("?") + ":"
            yield from [title, *lines] if len(lines) > 1 else [f"{title} {text}"]


def _cell_text(value: str | int | None) -> str:
    return decode(str(value or "").replace("\0", "").encode(), "the catalogue")


def _machine_text(row: Record) -> str:
    texts = (_cell_text(row[column]) for column in ("FST recipe", "FST code"))
    return next(filter(two_way_reader, texts), "")


def machine_in(row: Record) -> TwoWay | None:
    """The machine of a row of the machines' table; None if it holds none."""
    name = str(row[MACHINE_ID])
    return read_two_way(_machine_text(row), f"recipe '{name}'", name)


def example_table(examples: Iterable[tuple[str, str]]) -> str:
    """In Markdown, as RedTyp keeps them."""
    rows = [[" ".join(cell.split()).replace("|", "&#124;") for cell in pair] for pair in examples]
    table = [["Input", "Output"], ["---", "---"], *rows] if rows else []
    return "\n".join(f"| {' | '.join(row)} |" for row in table)
