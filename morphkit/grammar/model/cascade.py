"""A checked description, built into lexicons and processes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, suggest
from morphkit.core.located import where_of
from morphkit.core.notation import Notation
from morphkit.grammar.model import kinds  # noqa: F401 (registers them)
from morphkit.grammar.model.builder import Builder, definitions_in, kind_of
from morphkit.grammar.model.lexicon import Lexeme, Lexicon
from morphkit.grammar.model.reachable import ReachableForms
from morphkit.grammar.syntax.definitions import PROCESS
from morphkit.grammar.syntax.description import check_description
from morphkit.grammar.syntax.nodes import Entries, Node, from_python, listed
from morphkit.grammar.syntax.sources import Sources
from morphkit.process.joining import joined
from morphkit.process.public import step_of
from morphkit.process.step import Step


class Reading(NamedTuple):
    """A way to split an analysis into a lemma and the rest."""

    lexicon: Lexicon
    lexeme: Lexeme
    tags: str


class Cascade:
    def __init__(self, description: Node, sources: Sources) -> None:
        check_description(description)
        self.description: Entries = description
        self.sources = sources
        self.alphabet = _alphabet(description, sources)
        patterns = description.get("patterns", {})
        for name in patterns:
            if name in self.alphabet.classes:
                cause = f"'{name}' is both a pattern and a class of the alphabet"
                raise MorphkitError(cause, where_of(name), "Rename one of them.")
        self.notation = Notation(self.alphabet, patterns)
        for name in patterns:
            self.notation.named(name, where_of(name))
        self.builder = Builder(self.notation, description.get("processes", {}), sources)
        self.processes = {name: self.builder.named(name) for name in self.builder.definitions}
        lexicons, words = description.get("lexicon", {}), description.get("words", {})
        for name in words:
            if name not in lexicons:
                cause = f"'words' has slots for '{name}', but 'lexicon' has no such name"
                raise MorphkitError(cause, where_of(name), suggest(name, lexicons))
        self.lexicons = [
            Lexicon(name, node, words.get(name, []), self.builder)
            for name, node in lexicons.items()
        ]
        self.phonology = self.builder.process(listed(description.get("phonology", [])), "phonology")
        self.reachable = [ReachableForms(lexicon, self.phonology) for lexicon in self.lexicons]
        self.examples = list(self.builder.examples)

    def process(self, definition: object) -> Step:
        """A process by its name, or one that Python data defines over this grammar's alphabet."""
        if definition == "phonology" and definition not in self.processes:
            return self.phonology
        if isinstance(definition, str):
            if definition not in self.processes:
                fix = suggest(definition, self.processes)
                raise MorphkitError(f"the grammar has no process '{definition}'", fix=fix)
            return self.processes[definition]
        if isinstance(definition, list | tuple) and definition:
            return joined([self.process(item) for item in definition])
        if not isinstance(definition, Mapping | list | tuple | Fst):
            raise MorphkitError(f"a process must be a name or a definition, not {definition!r:.40}")
        node = from_python(definition)
        PROCESS.check(node, "a process")
        return self.builder.process(node) if isinstance(node, list | dict) else step_of(node)

    def readings(self, analysis: str) -> Iterator[Reading]:
        """Every lemma that an analysis may begin with, with what follows it."""
        for lexicon in self.lexicons:
            earliest = max(0, len(analysis) - lexicon.inflection.longest_tags())
            for split in range(earliest, len(analysis) + 1):
                if lexicon.inflection.spells(analysis[split:]):
                    for lexeme in lexicon.lexemes(analysis[:split]):
                        yield Reading(lexicon, lexeme, analysis[split:])


def _alphabet(description: Entries, sources: Sources) -> Alphabet:
    """The declared symbols, and those that machines from elsewhere bring with them."""
    classes = {}
    for name, node in description.get("alphabet", {}).items():
        classes[name] = node.split() if isinstance(node, str) else node
        _check_class(name, node, classes[name])
    declared = Alphabet(classes=classes)
    entries = [
        entry
        for slots in description.get("words", {}).values()
        for slot in slots
        for entry in slot.values()
    ]
    roots = [*description.get("processes", {}).values(), description.get("phonology", ""), *entries]
    brought: list[str] = []
    for node in definitions_in(roots):
        if not isinstance(node, Entries):
            brought += (s for s in step_of(node).alphabet if not declared.can_read(s))
        elif (kind := kind_of(node)) and kind.brings:
            brought += kind.brings(node, declared, sources)
    return Alphabet(brought, classes)


def _check_class(name: str, node: Node, symbols: list[str]) -> None:
    if not name.strip() or not symbols:
        fix = 'Write its symbols after its name, as in V: a e i o u. Quote a # or a -: "#".'
        raise MorphkitError(f"the class '{name}' has no symbols or no name", where_of(name), fix)
    if isinstance(node, str) and any(s.endswith(",") and s != "," for s in symbols):
        fix = "Separate them with spaces alone, or write a list: [a, e, i]."
        raise MorphkitError(f"the symbols of '{name}' have commas between", where_of(node), fix)
    for symbol in symbols:
        if not symbol or any(character in symbol for character in "\0\t\r\n"):
            cause = "a symbol cannot be empty, or hold a tab or a line break"
            raise MorphkitError(cause, where_of(symbol) or where_of(node))
