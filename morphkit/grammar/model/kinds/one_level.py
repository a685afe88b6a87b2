"""`one_level`: prosodic morphology by the intersection of constraints."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from morphkit.core import limits
from morphkit.core.errors import MorphkitError
from morphkit.core.located import located, where_of
from morphkit.grammar.model.builder import Builder, Kind
from morphkit.grammar.syntax.nodes import Entries, Node, listed
from morphkit.grammar.syntax.schema import (
    NUMBER,
    TEXT,
    Field,
    Keyword,
    ListOf,
    Notated,
    OneOf,
    Record,
    Scalar,
    map_of,
    one_or_list,
)
from morphkit.process.step import Step

if TYPE_CHECKING:
    from morphkit.onelevel.system import Declaration

_CONSTRAINT = Notated("a constraint (a pattern)")
_CONSTRAINTS = one_or_list(_CONSTRAINT)
_TYPE = Notated("a type (a pattern)")
_LOOPS = "self_loops_before"
_ENRICHMENT = OneOf(
    Keyword(("repeats", "skips", "self_loops")),
    Record({_LOOPS: Field(_TYPE, "The type that an infix precedes.", True)}, noun=f"{_LOOPS}: …"),
)
_COSTS = {kind: Field(NUMBER, f"The cost of a {kind}.") for kind in ("segment", "skip", "repeat")}
_DECLARATION = {
    "dimensions": Field(map_of(one_or_list(TEXT)), "Dimension → its values, as in tone: H L"),
    "sonority": Field(ListOf(_TYPE), "Classes, from the least sonorous to the most."),
    "macros": Field(map_of(_CONSTRAINT), "Name, or name(X, Y) → a type or a constraint."),
    "alternations": Field(map_of(_TYPE), "A segment of a stem → the type that it stands for."),
    "stem": Field(_CONSTRAINTS, "Constraints on the stem alone; by default, base."),
    "enrich": Field(one_or_list(_ENRICHMENT), "What is added to it; by default repeats and skips."),
    "word": Field(_CONSTRAINTS, "Constraints on the word, which do not see skips and repeats."),
    "costs": Field(Record(_COSTS), "What local optimization counts."),
    "lookahead": Field(Scalar("a whole number"), "How many symbols it compares; 0 turns it off."),
}
_USING = Field(Scalar("the name of a process"), "A one_level process that this one builds on.")


def _build(node: Entries, builder: Builder) -> Step:
    from morphkit.onelevel.process import OneLevelStep
    from morphkit.onelevel.system import Declaration, System
    from morphkit.onelevel.wordform import Wordform

    system, morphemes = None, _constraints(node["one_level"])
    if "using" in node:
        parent = builder.process(node["using"]) if node["using"] else None
        if not isinstance(parent, OneLevelStep):
            fix = "Name the one_level process that holds the shared declarations."
            cause = f"'{node['using']}' is not a one_level process"
            raise MorphkitError(cause, where_of(node["using"]), fix)
        system, morphemes = parent.wordform.system, [*parent.wordform.texts, *morphemes]
    if system is None or node.keys() & _DECLARATION.keys():
        inherited = system.declaration if system else Declaration()
        system = System(builder.notation, _declared(node, inherited))
    return OneLevelStep(Wordform(system, morphemes), builder.current)


def _constraints(node: Node) -> list[str]:
    return [text for text in listed(node) if text]


def _declared(node: Entries, inherited: Declaration) -> Declaration:
    """Mappings add to what is inherited; other keys take its place."""
    dimensions = {
        name: [located(value, where_of(each)) for each in listed(values) for value in each.split()]
        for name, values in node.get("dimensions", {}).items()
    }
    costs = {str(kind): float(cost) for kind, cost in node.get("costs", {}).items()}
    changes: dict[str, Any] = {
        "dimensions": {**inherited.dimensions, **dimensions},
        "macros": {**inherited.macros, **node.get("macros", {})},
        "alternations": {**inherited.alternations, **node.get("alternations", {})},
        "costs": inherited.costs._replace(**costs),
    }
    changes |= {key: _constraints(node[key]) for key in ("sonority", "stem", "word") if key in node}
    if "enrich" in node:
        changes |= _enrichment(listed(node["enrich"]))
    if "lookahead" in node:
        changes["lookahead"] = _lookahead(node["lookahead"])
    return replace(inherited, **changes)


def _enrichment(items: list[Node]) -> dict[str, Any]:
    conditions = [item[_LOOPS] for item in items if isinstance(item, dict)]
    if len(conditions) + ("self_loops" in items) > 1:
        fix = "Keep one; join the places of an infix with |."
        raise MorphkitError("'enrich' adds self loops twice", where_of(conditions[-1]), fix)
    loops = conditions[0] if conditions else "self_loops" in items
    return {"repeats": "repeats" in items, "skips": "skips" in items, "self_loops": loops}


def _lookahead(text: str) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) < 18):
        cause = f"'lookahead' must be a whole number, but is '{text}'"
        raise MorphkitError(cause, where_of(text), "Write 1 or more, or 0 to keep every form.")
    limits.check("repeats", int(text), "'lookahead'", where_of(text))
    return int(text)


KINDS = [
    Kind(
        "one_level",
        Field(_CONSTRAINTS, "The morphemes: constraints that the word must meet. [] for none."),
        _build,
        {"using": _USING, **_DECLARATION},
    )
]
