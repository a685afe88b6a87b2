"""`rules`: rewrite rules in order."""

from __future__ import annotations

from morphkit.core.errors import MorphkitError, blame, warn
from morphkit.core.located import where_of
from morphkit.core.notation.variables import loosened
from morphkit.fst import fsts
from morphkit.fst.acceptors import guarded_acceptor, longest_string
from morphkit.fst.guards import unguarded
from morphkit.grammar.model.builder import Builder, Kind
from morphkit.grammar.model.doubts import doubts_about
from morphkit.grammar.syntax.nodes import Entries, Node, listed
from morphkit.grammar.syntax.schema import (
    FLAG,
    NUMBER,
    PATTERN,
    RULE,
    TEXT,
    Field,
    Keyword,
    OneOf,
    Record,
    is_true,
    one_or_list,
)
from morphkit.process.combinators import Chain
from morphkit.process.rewrite.rules import Rule
from morphkit.process.step import Step

_RULE = Field(RULE, 'The rule: "A -> B / L _ R".', required=True)
_OPTIONS = {
    "direction": Field(
        Keyword(("simultaneous", "ltr", "rtl")),
        "ltr or rtl applies the rule step by step, so that it can spread.",
    ),
    "optional": Field(FLAG, "Whether each match may also be left as it is."),
    "weight": Field(NUMBER, "The cost of each application."),
    "paired": Field(FLAG, "Whether the members of the two sides correspond, in their order."),
    "tier": Field(PATTERN, "The symbols that the rule sees; it passes over all others."),
    "in": Field(
        one_or_list(TEXT), "Where the target must lie: stem, affix, clitic, copy, base or a tag."
    ),
    "identity": Field(
        Keyword(("normal", "over", "under")),
        "over changes a copy and its base alike; under changes neither unless it changes both.",
    ),
}
RULES = one_or_list(OneOf(RULE, Record({"rule": _RULE, **_OPTIONS}, noun="{rule: …}")))


def _rule(node: Node, builder: Builder) -> Step:
    options = node if isinstance(node, dict) else {"rule": node}
    text = options["rule"]
    rule = Rule(
        builder.notation.rule(text),
        builder.alphabet,
        str(text),
        options.get("direction", "simultaneous"),
        is_true(options.get("optional")),
        float(options.get("weight", 0)),
        is_true(options.get("paired")),
        builder.notation.members(options["tier"]) if "tier" in options else None,
        listed(options.get("in", [])),
        options.get("identity", "normal"),
    )
    rule.where = where_of(text)
    if "in" in options and not rule.inside:
        fix = "Name a part of the word, as in 'in: stem', or take 'in' out."
        raise MorphkitError("'in' names nothing", rule.where, fix)
    if rule.identity != "normal":
        _check_identity(rule)
    builder.notation.doubts += doubts_about(rule)
    with blame(rule.where, rule.name):
        if rule.writes_without_end():
            fix = "Take the * or + out of what follows the arrow."
            warn(
                f"the rule '{text}' inserts without end: its outputs are infinite", rule.where, fix
            )
        elif rule.feeds_itself():
            warn(
                f"the rule '{text}' makes its own context again, and would insert without end; "
                "it inserts once at each place",
                rule.where,
                "Narrow its context, or take out 'direction'.",
            )
    return rule


def _check_identity(rule: Rule) -> None:
    one = fsts.one_of(rule.alphabet.labels)
    for each in rule.replacements:
        where = where_of(each.text) or rule.where
        target = unguarded(guarded_acceptor(loosened(each.target), rule.alphabet))
        if longest_string(target) == 0:
            raise MorphkitError(
                f"'{each.text}' inserts, but 'identity' compares a symbol with its partner",
                where,
                "Put a neighbour before the arrow and repeat it after it, as in V1 -> V1 j / _ V. "
                "To add a mark, leave out 'tier' and name its bearer, as in a -> a H / H C _.",
            )
        if not fsts.is_empty(fsts.difference(target, one)):
            raise MorphkitError(
                f"a rule with 'identity' changes one symbol at a time, but the target of "
                f"'{each.text}' can have another length",
                where,
                "Split the rule into one for each symbol, with the other symbols in its context: "
                "for n p -> m, write p -> m / n _ and then n -> 0 / _ m.",
            )
    if rule.writes_without_end():
        cause = f"the rule '{rule.name}' has 'identity', and endlessly many results"
        raise MorphkitError(cause, rule.where, "Take the * or + out of what follows the arrow.")


def rules(node: Node, builder: Builder) -> Step:
    return Chain([_rule(each, builder) for each in listed(node)], builder.alphabet, "rules")


def _rules(node: Entries, builder: Builder) -> Step:
    return rules(node["rules"], builder)


KINDS = [
    Kind("rules", Field(RULES, "Rewrite rules, applied in order."), _rules),
    Kind("rule", _RULE, _rule, _OPTIONS),
]
