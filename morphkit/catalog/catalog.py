"""The catalogue: bundled patterns, those of RedTyp once imported, and the user's own."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Literal

from pynini import Fst

from morphkit.catalog import importing, store
from morphkit.catalog.bundled_patterns import bundled_entries
from morphkit.catalog.entry import Entry, example_table
from morphkit.catalog.importing import Imported
from morphkit.catalog.relations import (
    BUNDLED,
    FLAGS,
    MACHINE_ID,
    MACHINES,
    MATCHES,
    MORPHEME_ID,
    MORPHEMES,
    REDTYP,
    SOURCE,
    USER,
    Contents,
    Record,
)
from morphkit.core.arguments import explains_arguments
from morphkit.core.errors import MorphkitError, check_choice, suggest, warn
from morphkit.core.files import PathLike
from morphkit.core.graphs import by_key
from morphkit.core.symbols import nfc
from morphkit.core.text import read_text
from morphkit.formats.machines import machine_text, two_way_reader
from morphkit.formats.redtyp.recipes import read_recipe
from morphkit.grammar.opening import open_process
from morphkit.process.public import Process
from morphkit.twoway.public import TwoWay

Source = Literal["redtyp", "user", "bundled", "all"]
SOURCES = (REDTYP, USER, BUNDLED, "all")


@explains_arguments
class Catalog:
    """Copying patterns in an SQLite file; by default the user's own, in their data folder.

    `catalog[name]` is the entry of a morpheme or a machine, and iterating gives `entries()`. The
    file is read at each call, and is made only when something is put in it.

    Every method raises `MorphkitError` if the file is damaged, in use, or no catalogue;
    `catalog[name]` also if there is no such name.
    """

    def __init__(self, path: PathLike | None = None) -> None:
        self.path = store.default_path() if path is None else os.fspath(path)

    def __repr__(self) -> str:
        return f"<morphkit.Catalog {self.path}>"

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries())

    def __contains__(self, name: str) -> bool:
        return any(_caseless(entry.name) == _caseless(name) for entry in self._everything())

    def __getitem__(self, name: str) -> Entry:
        known, near = [], None
        for entry in self._everything():
            if entry.name == _single_spaced(name):
                return entry
            near = near or (entry if _caseless(entry.name) == _caseless(name) else None)
            known.append(entry)
        if near:
            return near
        fix = suggest(name, [entry.name for entry in known])
        if not fix.startswith("Did"):
            fix = "See the names with: morphkit catalog list"
        if all(entry.source != REDTYP for entry in known):
            fix += " (RedTyp is not imported into this catalogue.)"
        raise MorphkitError(f"the catalogue has no morpheme or machine '{name}'", fix=fix)

    def _everything(self) -> Iterator[Entry]:
        contents = store.read(self.path)
        yield from _morphemes(contents)
        yield from _machines(contents)
        yield from bundled_entries()

    def entries(
        self,
        *,
        language: str | None = None,
        function: str | None = None,
        form: str | None = None,
        source: Source | None = None,
        **flags: bool | None,
    ) -> list[Entry]:
        """The morphemes that pass every filter, by name. A flag such as `affixes` is True or False.

        Text is found in any case: as whole words, or if no entry has them, as part of a word.
        Without `source`, the bundled patterns are listed only until RedTyp is imported.

        For one entry whose name is known, use `catalog[name]`. Raises `MorphkitError` for an
        unknown flag or source.
        """
        _check_flags(flags)
        check_choice("source", source, SOURCES)
        entries = _morphemes(store.read(self.path))
        is_imported = any(entry.source == REDTYP for entry in entries)
        if source in (BUNDLED, "all") or not (source or is_imported):
            entries += bundled_entries()
        wanted = [entry for entry in entries if source in (None, "all", entry.source)]
        for attribute, text in (("language", language), ("function", function), ("form", form)):
            if text:
                part = re.escape(_caseless(text))
                values = {_caseless(getattr(entry, attribute)) for entry in entries}
                found = {value for value in values if re.search(rf"(?<!\w){part}(?!\w)", value)}
                found = found or {value for value in values if re.search(part, value)}
                wanted = [
                    entry for entry in wanted if _caseless(getattr(entry, attribute)) in found
                ]
        for flag, value in flags.items():
            wanted = [entry for entry in wanted if value in (None, entry.flags.get(flag, False))]
        return sorted(wanted, key=lambda entry: _caseless(entry.name))

    def machines(self) -> list[Entry]:
        """The rows of the machines' table, those without a morpheme or a recipe included.

        Pick it to meet each machine once: in `entries`, many morphemes share one.
        """
        return sorted(_machines(store.read(self.path)), key=lambda entry: _caseless(entry.name))

    def import_redtyp(self, dump: PathLike) -> Imported:
        """Read RedTyp's MySQL dump, whole or not at all. The user's own patterns stay.

        Call it once, and again for a newer dump. Raises `MorphkitError` if the dump cannot be read
        or is not whole; a recipe with a mistake only gives a warning.
        """
        store.read(self.path)  # a wrong file is refused before the recipes' warnings
        rows = importing.read_redtyp(dump)
        summary = importing.summary(rows)
        with store.editing(self.path) as contents:
            return summary._replace(changed=importing.merge(rows, contents))

    def add(
        self,
        name: str,
        machine: Process | Fst | PathLike,
        *,
        language: str = "",
        function: str = "",
        form: str = "",
        description: str = "",
        sources: str = "",
        examples: Mapping[str, str] | Iterable[tuple[str, str]] = (),
        replace: bool = False,
        **flags: bool | None,
    ) -> Entry:
        """Keep a pattern of one's own: a machine file, or a process that has a two-way machine.

        An example that the machine does not give is a warning. Raises `MorphkitError` for an
        unknown flag, a process with no two-way machine, or a name that is empty or taken; `replace`
        frees only a name of one's own.
        """
        _check_flags(flags)
        if not (name := _single_spaced(name)):
            raise MorphkitError("a pattern needs a name", fix="Name it, as in: ind-PL-Total")
        two_way, recipe = _with_recipe(machine)
        pairs = list(examples.items() if isinstance(examples, Mapping) else examples)
        for word, output in pairs:
            if (given := two_way.apply(word).texts) != [nfc(output)]:
                warn(f"the machine gives {(given or ['+?'])[0]} for {word}, not {output}")
        values: Record = {
            MORPHEME_ID: name,
            MACHINE_ID: name,
            "language": _single_spaced(language),
            "function": _single_spaced(function),
            "default form name": _single_spaced(form),
            "FST recipe": recipe,
            **{FLAGS[flag]: int(bool(value)) for flag, value in flags.items()},
        }
        rows = {
            relation: {c: values.get(c, blank) for c, blank in relation.blank(USER).items()}
            for relation in (MORPHEMES, MACHINES, MATCHES)
        }
        rows[MORPHEMES] |= {"description": description, "sources": sources}
        rows[MORPHEMES]["example data"] = example_table(pairs)
        if any(entry.name == name for entry in bundled_entries()):
            raise MorphkitError(f"'{name}' is a bundled pattern", fix="Choose another name.")
        with store.editing(self.path) as contents:
            if (owner := _owner(contents, name)) and not (replace and owner == USER):
                fix = "Choose another name" + (", or use --replace." if owner == USER else ".")
                raise MorphkitError(f"the catalogue has '{name}' already", fix=fix)
            for relation, row in rows.items():
                contents[relation][relation.key_of(row)] = row
        return Entry(rows[MORPHEMES], rows[MACHINES])

    def remove(self, name: str) -> None:
        """Take out a pattern of one's own.

        To change one, use `add` with `replace`. Raises `MorphkitError` if the name is unknown, or
        is that of a bundled pattern or one of RedTyp's.
        """
        entry = self[name]
        if entry.source != USER:
            cause = f"'{entry.name}' is not one of your own patterns, so it cannot be removed"
            raise MorphkitError(cause, fix="See yours with: morphkit catalog list --source user")
        with store.editing(self.path) as contents:
            for relation, rows in contents.items():
                rows.pop((entry.name,) * len(relation.key), None)


def tally(catalog: Catalog) -> tuple[int, int, int]:
    """The morphemes, the matches and the machines that can be run."""
    contents = store.read(catalog.path)
    machines = sum(not entry.no_machine for entry in _machines(contents))
    return len(contents[MORPHEMES]), len(contents[MATCHES]), machines


def _with_recipe(machine: Process | Fst | PathLike) -> tuple[TwoWay, str]:
    """A recipe is kept as it was written, with its comments."""
    if not isinstance(machine, str | os.PathLike):
        two_way = TwoWay.from_process(machine)
        return two_way, machine_text(two_way, "recipe")
    loaded = open_process(machine)
    if isinstance(loaded, TwoWay) and two_way_reader(text := read_text(machine)) is read_recipe:
        return loaded, text
    return _with_recipe(loaded)


def _owner(contents: Contents, name: str) -> str | None:
    row = contents[MORPHEMES].get((name,)) or contents[MACHINES].get((name,))
    return str(row[SOURCE]) if row else None


def _morphemes(contents: Contents) -> list[Entry]:
    machines = {match[0]: match[1] for match in sorted(contents[MATCHES])}
    return [
        Entry(row, contents[MACHINES].get((machines.get(name, ""),), {}))
        for (name,), row in contents[MORPHEMES].items()
    ]


def _machines(contents: Contents) -> list[Entry]:
    users = by_key((machine, morpheme) for morpheme, machine in sorted(contents[MATCHES]))
    return [Entry({}, row, tuple(users.get(key[0], ()))) for key, row in contents[MACHINES].items()]


def _check_flags(flags: Iterable[str]) -> None:
    for flag in flags:
        check_choice("flag", flag, FLAGS)


def _single_spaced(text: str) -> str:
    return " ".join(nfc(text).split())


def _caseless(text: str) -> str:
    return _single_spaced(text).casefold()
