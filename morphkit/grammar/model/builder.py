"""From checked definitions to processes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.columns import shortened
from morphkit.core.errors import MorphkitError, blame, suggest
from morphkit.core.located import where_of
from morphkit.core.notation import Notation
from morphkit.fst import fsts
from morphkit.grammar.syntax.definitions import declare
from morphkit.grammar.syntax.nodes import Entries, Node, listed
from morphkit.grammar.syntax.schema import Field
from morphkit.grammar.syntax.sources import Sources
from morphkit.process.combinators import Chain, Regular
from morphkit.process.joining import within
from morphkit.process.public import step_of
from morphkit.process.step import Step


@dataclass(frozen=True)
class Kind:
    """The key that names a kind of process, the keys that go with it, and how it is built."""

    key: str
    value: Field
    build: Callable[[Entries, Builder], Step]
    """From a definition that has passed the check of its shape."""
    options: Mapping[str, Field] = field(default_factory=dict)
    brings: Callable[[Entries, Alphabet, Sources], Iterable[str]] | None = None
    """The symbols that it adds to the declared alphabet, such as those that a machine writes."""


KINDS: dict[str, Kind] = {}


def register(kinds: Iterable[Kind]) -> None:
    """From here on, the checker, the schema and the builder know these kinds."""
    for kind in kinds:
        KINDS[kind.key] = kind
        declare(kind.key, kind.value, kind.options)


class Example(NamedTuple):
    process: Step
    word: str
    outputs: list[str]


def kind_of(node: Node) -> Kind | None:
    keys = node if isinstance(node, dict) else ()
    return next((KINDS[key] for key in keys if key in KINDS), None)


def definitions_in(node: Node) -> Iterator[Node]:
    """Every definition and every ready-made process in a process node, nested ones too."""
    if isinstance(node, list):
        for item in node:
            yield from definitions_in(item)
    elif not isinstance(node, str):
        yield node
        for key in ("steps", "first", "any", "cases") if isinstance(node, dict) else ():
            yield from definitions_in(node.get(key, ""))


def summary(node: Node) -> str:
    """A name for a process that has none."""
    if isinstance(node, list):
        return ", ".join(map(summary, node)) or "nothing"
    if not isinstance(node, dict):
        return node if isinstance(node, str) else step_of(node).name
    kind = kind_of(node)
    if kind is None:
        return str(node.get("rule", "nothing"))
    value = node[kind.key]
    text = (
        kind.key
        if isinstance(value, dict) and not kind_of(value)
        else f"{kind.key} {summary(value)}"
    )
    return shortened(text, 60)


class Builder:
    """What a kind of process needs to build one: the notation, the files and other processes."""

    def __init__(
        self, notation: Notation, definitions: Mapping[str, Node], sources: Sources
    ) -> None:
        self.notation = notation
        self.alphabet: Alphabet = notation.alphabet
        self.sources = sources
        self.definitions = definitions
        self.examples: list[Example] = []
        self.used: set[str] = set()
        """The processes that a definition has mentioned by name."""
        self.current = ""
        """The name of the process that is being built."""
        self._built: dict[str, tuple[Step, int, int]] = {}  # with its height and its steps
        self._unfinished: list[str] = []
        self._depth = self._deepest = self._steps = 0

    def process(self, node: Node, name: str | None = None) -> Step:
        """The process that a name, a definition or a list of them stands for."""
        if isinstance(node, str) and node:
            self.used.add(node)
            found = self.named(node)
            return found.renamed(name) if name else found
        outer = self.current
        self._depth += 1
        try:
            self._grow(self._depth, 1, node)
            self.current = name or summary(node or [])
            with blame(where_of(node), self.current):
                process = self._defined(node).renamed(self.current, where_of(node))
            process.anonymous = name is None
        finally:
            self._depth -= 1
            self.current = outer
        if isinstance(node, dict):
            for word, outputs in node.get("examples", {}).items():
                self.examples.append(Example(process, word, listed(outputs)))
        return process

    def _grow(self, depth: int, steps: int, node: Node) -> None:
        self._deepest = max(self._deepest, depth)
        self._steps += steps
        limits.check("nesting", depth, "the process", where_of(node))

    def _defined(self, node: Node) -> Step:
        if isinstance(node, list | str):
            return Chain([self.process(item) for item in node], self.alphabet, self.current)
        if not isinstance(node, Entries):
            return within(step_of(node), self.alphabet)
        kind = kind_of(node)
        assert kind, "the check of its shape has found one"
        process = kind.build(node, self)
        if "weight" in node and "weight" not in kind.options:
            cost = fsts.any_string(self.alphabet.labels).set_final(0, float(node["weight"]))
            weighting = Regular(cost, self.alphabet, f"weight {node['weight']}")
            return Chain([process, weighting], self.alphabet, self.current)
        return process

    def named(self, name: str) -> Step:
        if name not in self.definitions:
            fix = suggest(name, self.definitions)
            if "->" in name:
                fix = f'A rule stands under "rules": {{rules: ["{name}"]}}.'
            elif not fix.startswith("Did"):
                fix += f" To add text, write {{suffix: {name}}} or {{prefix: {name}}}."
            raise MorphkitError(f"there is no process '{name}'", where_of(name), fix)
        if name in self._unfinished:
            circle = " → ".join([*self._unfinished[self._unfinished.index(name) :], name])
            fix = "A process cannot run itself: take it out of its own steps."
            raise MorphkitError(f"'{name}' refers to itself ({circle})", where_of(name), fix)
        if name not in self._built:
            self._build(name)
        process, height, steps = self._built[name]
        self._grow(self._depth + height, steps, name)
        return process

    def _build(self, name: str) -> None:
        limits.check("nesting", len(self._unfinished), f"the process '{name}'", where_of(name))
        deepest, steps = self._deepest, self._steps
        self._deepest, self._steps = self._depth, 0
        self._unfinished.append(name)
        try:
            process = self.process(self.definitions[name], name)
            # Names can double the work at each level, as aliases can.
            limits.check("steps", self._steps, f"the process '{name}'", process.where)
            self._built[name] = process, self._deepest - self._depth, self._steps
        finally:
            self._unfinished.pop()
            self._deepest, self._steps = deepest, steps
