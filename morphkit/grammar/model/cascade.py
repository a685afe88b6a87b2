"""A checked description, built into lexicons and processes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, suggest
from morphkit.core.graphs import Numbering, by_key
from morphkit.core.located import where_of
from morphkit.core.notation import Notation
from morphkit.core.progress import waiting
from morphkit.core.results import Parse
from morphkit.core.tags import single_tags
from morphkit.formats.weights import read_weights
from morphkit.grammar.model import kinds  # noqa: F401 (registers them)
from morphkit.grammar.model.builder import Builder, definitions_in, kind_of
from morphkit.grammar.model.cells import Cells, allowed_cells
from morphkit.grammar.model.conditions import Conditions
from morphkit.grammar.model.features import with_features
from morphkit.grammar.model.lexicon import Group, Irregular, Lexeme, Lexicon, guesses_in
from morphkit.grammar.model.reachable import ReachableForms
from morphkit.grammar.model.slots import Case
from morphkit.grammar.model.stems import read_stems
from morphkit.grammar.model.universal import universal_table
from morphkit.grammar.model.words import WordGraph
from morphkit.grammar.syntax.definitions import PROCESS
from morphkit.grammar.syntax.includes import with_includes
from morphkit.grammar.syntax.nodes import Entries, Node, from_python, listed
from morphkit.grammar.syntax.sources import Sources
from morphkit.process.combinators import Chain, Choice
from morphkit.process.joining import joined
from morphkit.process.public import step_of
from morphkit.process.step import Step


class Cascade:
    def __init__(self, description: Node, sources: Sources) -> None:
        self.description = description = with_includes(description, sources)
        self.sources = sources
        self.alphabet = with_features(_alphabet(description, sources), description, sources)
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
        nodes = description.get("lexicon", {})
        stems = {name: read_stems(node, self.alphabet, sources) for name, node in nodes.items()}
        guesses = {name: guesses_in(node) for name, node in nodes.items()}
        self.graph = graph = WordGraph(description, self.builder)
        graph.check_conditions(
            {
                name: stems[name].columns.union(*(g for _, g in guesses[name])) - {"stem", "lemma"}
                for name in nodes
            }
        )
        groups: Numbering[Group] = Numbering()
        self.groups = groups.order
        self.named = {
            name: Lexicon(name, stems[name], guesses[name], graph, self.notation, groups)
            for name in nodes
        }
        self.lexicons = [*self.named.values()]
        self.conditions = Conditions(graph, self.groups)
        self.phonology = self.builder.process(listed(description.get("phonology", [])), "phonology")
        """From the forms that leave the slots to finished words."""
        self.before_relax = self.phonology
        """The same, but it leaves in a word whatever `relax` needs to know of its morphs."""
        self.inner_alphabet = self.alphabet
        """The symbols of unfinished forms: with those that tell their morphs, if a rule asks."""
        relaxing = self.builder.process(listed(description.get("relax", [])), "relax")
        self.is_relaxed = bool(relaxing.parts)
        unchanged = Chain([], self.alphabet, "the standard spelling")
        self.relax = (
            Choice([unchanged, relaxing], self.alphabet, "relax") if self.is_relaxed else unchanged
        )
        """From what `before_relax` gives to all the spellings that analysis accepts."""
        self.reachable = ReachableForms(graph, self.lexicons, self.phonology)
        self.examples = list(self.builder.examples)
        tags = {tag for case in graph.cases for tag in case.singles}
        self.universal = universal_table(description.get("universal", {}), tags)
        if path := description.get("weights"):
            read_weights(sources.read(path), sources.shown(path))  # mistakes show at once

    def lexicon_of(self, lexeme: Lexeme) -> Lexicon:
        return self.named[self.groups[lexeme.group].lexicon]

    def build_steps(self) -> None:
        """Build every step that words use now, and not when it is first run."""
        with waiting("Building the rules"):
            for step in [self.phonology, self.relax, *(case.process for case in self.graph.cases)]:
                _ = step.exact

    def is_exact(self, lexicon: Lexicon) -> bool:
        """Whether undoing its steps gives nothing that has to be confirmed."""
        steps = [case.process for case in self.graph.cases_from(lexicon.top)]
        return all(step.exact for step in [self.phonology, self.relax, *steps])

    def cells_of(self, groups: Iterable[int]) -> Cells:
        """For the words that begin with a stem of one of these groups."""
        return allowed_cells(self.graph, self.conditions, sorted(groups), range(len(self.groups)))

    @cached_property
    def cells(self) -> Cells:
        return self.cells_of(range(len(self.groups)))

    @cached_property
    def used_cases(self) -> set[Case]:
        """Those that the conditions let some word take."""
        return {label for label in self.cells.labels if isinstance(label, Case)}

    @cached_property
    def cases_into(self) -> dict[int, list[Case]]:
        """By their targets. A muted case is there only if its list's stems have bases."""
        based = {lexicon.name for lexicon in self.lexicons if lexicon.bases}
        cases = (
            c for c in self.graph.cases if not c.muted or self.graph.slots[c.slot].owner in based
        )
        return by_key((case.target, case) for case in cases)

    @cached_property
    def reaching(self) -> dict[int, Fst]:
        """For most slots, a set that holds every form before it."""
        with limits.unmetered():
            return self.reachable.reaching([c for cases in self.cases_into.values() for c in cases])

    @cached_property
    def irregular(self) -> dict[str, list[Irregular]]:
        """By analysis."""
        return by_key(pair for lexicon in self.lexicons for pair in lexicon.irregular.items())

    @cached_property
    def by_irregular_form(self) -> dict[str, list[tuple[str, Irregular]]]:
        pairs = (pair for lexicon in self.lexicons for pair in lexicon.irregular.items())
        return by_key((form, pair) for pair in pairs for form in pair[1].forms)

    @cached_property
    def irregular_forms(self) -> Fst:
        return self.lexicons[0].acceptor_of(self.by_irregular_form) if self.lexicons else Fst()

    def before_relax_of(self, irregular: Irregular, form: str) -> Fst:
        """An irregular form as `relax` takes it. Empty if the alphabet cannot spell it."""
        return self.lexicon_of(irregular.lexeme).acceptor_of([form])

    def parse_of_irregular(self, irregular: Irregular) -> Parse:
        lexeme, before, after, _ = irregular
        tags = *single_tags(before), *single_tags(after)
        return Parse((str(lexeme.lemma),), tags, self.lexicon_of(lexeme).features(lexeme.row))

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


def _alphabet(description: Entries, sources: Sources) -> Alphabet:
    """The declared symbols, and those that machines from elsewhere bring with them."""
    classes = {}
    for name, node in description.get("alphabet", {}).items():
        classes[name] = node.split() if isinstance(node, str) else node
        _check_class(name, node, classes[name])
    declared = Alphabet(classes=classes)
    lists = [*description.get("words", {}).values(), *description.get("slots", {}).values()]
    slots = (slot for each in lists for slot in listed(each) if isinstance(slot, dict))
    roots = [
        *description.get("processes", {}).values(),
        description.get("phonology", ""),
        description.get("relax", ""),
        *(entry for slot in slots for entry in slot.values()),
    ]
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
        if isinstance(node, str) and node.isspace():
            fix = f'Write a space in brackets: {name}: [" "].'
        raise MorphkitError(f"the class '{name}' has no symbols or no name", where_of(name), fix)
    if isinstance(node, str) and any(s.endswith(",") and s != "," for s in symbols):
        fix = "Separate them with spaces alone, or write a list: [a, e, i]."
        raise MorphkitError(f"the symbols of '{name}' have commas between", where_of(node), fix)
    for symbol in symbols:
        if not symbol or any(character in symbol for character in "\0\t\r\n"):
            cause = "a symbol cannot be empty, or hold a tab or a line break"
            raise MorphkitError(cause, where_of(symbol) or where_of(node))
