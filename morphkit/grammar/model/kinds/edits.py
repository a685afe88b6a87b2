"""`prefix`, `suffix`, `infix`, `copy`, `move`, `delete` and `swap`."""

from __future__ import annotations

from pynini import Fst

from morphkit.core import limits, patterns
from morphkit.core.errors import MorphkitError
from morphkit.core.located import where_of
from morphkit.core.notation import Notation
from morphkit.core.patterns import NOTHING, Pattern, Repeat, Replacement, Symbols
from morphkit.fst import fsts
from morphkit.fst.acceptors import guarded_acceptor
from morphkit.grammar.model.builder import Builder, Kind
from morphkit.grammar.model.kinds.rules import RULES, rules
from morphkit.grammar.syntax.nodes import Entries, listed
from morphkit.grammar.syntax.schema import (
    COUNT,
    FLAG,
    PATTERN,
    SYMBOLS,
    Field,
    Keyword,
    ListOf,
    is_true,
    one_or_list,
)
from morphkit.process.combinators import Chain
from morphkit.process.copy.copying import Copy, Edit, Move
from morphkit.process.copy.edits import Delete, DeleteTwin, EdgeAffix, Infix, Swap
from morphkit.process.copy.sites import Site, nonempty
from morphkit.process.rewrite.rules import Rule
from morphkit.process.step import NotOneWayError, Step

_SITE = {
    "left": Field(PATTERN, "What stands before the match; # is the word's edge."),
    "right": Field(PATTERN, "What stands after the match; # is the word's edge."),
    "everywhere": Field(FLAG, "Apply at every match, not only the leftmost."),
    "otherwise": Field(Keyword(("keep", "fail")), "keep: leave a word without a match as it is."),
}
_OVER = {"over": Field(PATTERN, "The pivot: what stands between the two places.")}
_PLACE = {"place": Field(Keyword(("before", "after")), "On which side of the pivot it acts.")}
_COPY = {
    **_SITE,
    **_OVER,
    **_PLACE,
    "join": Field(SYMBOLS, "Text written between the copy and the rest."),
    "times": Field(COUNT, "How many copies are written."),
    "change": Field(RULES, "Rules for the copy alone; # is the copy's own edge."),
}
_LEAVE = {
    "leave": Field(
        one_or_list(PATTERN), "The marks, such as a tier of tones, that the copy goes without."
    )
}


class _WithTwoWay(Edit):
    """A span without a bound may still need no memory: moving C+ over V only moves the V."""

    def build_fst(self) -> Fst:
        from morphkit.twoway.conversion import fst_by_two_way

        try:
            return super().build_fst()
        except NotOneWayError:
            if (fst := fst_by_two_way(self)) is None:
                raise
            return fst


class _Copy(_WithTwoWay, Copy):
    pass


class _Move(_WithTwoWay, Move):
    pass


class _Swap(_WithTwoWay, Swap):
    pass


def _target(text: str, builder: Builder) -> Pattern:
    riding, pattern = builder.notation.riding, builder.notation.stretch(text)
    if not riding.tiers_named(pattern):
        pattern = riding.over(pattern, bounded=True)
    if fsts.is_empty(nonempty(guarded_acceptor(pattern, builder.alphabet))):
        fix = "Write a pattern such as C V, or all for the whole word."
        raise MorphkitError(f"the pattern '{text}' matches no symbols", where_of(text), fix)
    return pattern


def _check_variables(node: Entries, notation: Notation) -> None:
    keys = ("copy", "move", "delete", "swap", "left", "over", "right")
    seen: set[str] = set()
    for text in (text for key in keys for text in listed(node.get(key, [])) if text != "all"):
        if shared := seen & (own := notation.variables(text)):
            raise MorphkitError(
                f"{min(shared)} stands in two patterns, but a variable holds within one only",
                where_of(text),
                "Write the process as a rule, in which it holds for the contexts too; or, if the "
                "two may differ, use another number or letter.",
            )
        seen |= own


def _site(node: Entries, target: str | None, builder: Builder) -> Site:
    notation, riding = builder.notation, builder.notation.riding
    # With a context, `all` is all that the context leaves: left "<" copies from there to the end.
    whole, after = target == "all", node.get("place") == "after"
    if whole:
        pattern: Pattern = Repeat(notation.any_symbol, 1, None)
        if riding:  # it cannot begin with the marks of the left context
            pattern = patterns.Sequence(
                (Symbols(riding.segments), Repeat(notation.any_symbol, 0, None))
            )
    else:
        pattern = NOTHING if target is None else _target(target, builder)
    _check_variables(node, notation)
    edge = "#" if whole else ""
    return Site(
        pattern,
        notation.context(node.get("left", edge)),
        riding.over(notation.stretch(node.get("over", "")), bounded=True),
        riding.after(notation.as_written(node.get("right", edge)), not riding.tiers_named(pattern)),
        before=not after,
        everywhere=is_true(node.get("everywhere")),
        keep=node.get("otherwise") == "keep",
    )


def _copy_or_move(node: Entries, builder: Builder) -> Step:
    key = "copy" if "copy" in node else "move"
    times = int(node.get("times", 1))
    limits.check("repeats", times, "'times'", where_of(node.get("times")))
    return (_Copy if key == "copy" else _Move)(
        _site(node, node[key], builder),
        builder.alphabet,
        builder.current,
        builder.notation.text(node.get("join", "")),
        times,
        _change(node, builder),
    )


def _change(node: Entries, builder: Builder) -> Step | None:
    change = rules(node["change"], builder) if "change" in node else None
    if not (texts := listed(node.get("leave", []))):
        return change
    marks = patterns.symbols(label for text in texts for label in builder.notation.members(text))
    dropped = Replacement(marks, NOTHING, text=texts[0])
    leaving = Rule([dropped], builder.alphabet, f"leave {', '.join(texts)}")
    leaving.where = where_of(texts[0])
    return Chain([leaving, *(change.children if change else ())], builder.alphabet, "rules")


def _affix(node: Entries, builder: Builder) -> Step:
    for text in (node.get("prefix"), node.get("suffix")):
        if text == "0" and text not in builder.alphabet:
            fix = "For an entry that adds nothing, write [] in place of the whole process."
            raise MorphkitError(
                "an affix is plain text, so 0 is not 'nothing'", where_of(text), fix
            )
    before, after = (builder.notation.text(node.get(key, "")) for key in ("prefix", "suffix"))
    if "left" in node or "right" in node:
        edge, other_side = ("suffix", "right") if "suffix" in node else ("prefix", "left")
        site = _site(Entries({other_side: "#", **node}), None, builder)
        return Infix(before + after, site, builder.alphabet, builder.current, edge)
    return EdgeAffix(before, after, builder.alphabet, builder.current)


def _infix(node: Entries, builder: Builder) -> Step:
    text = builder.notation.text(node["infix"])
    return Infix(text, _site(node, None, builder), builder.alphabet, builder.current)


def _delete(node: Entries, builder: Builder) -> Step:
    site = _site(node, node["delete"], builder)
    return (DeleteTwin if "over" in node else Delete)(site, builder.alphabet, builder.current)


def _swap(node: Entries, builder: Builder) -> Step:
    first, second = node["swap"]
    site = _site(node, first, builder)
    return _Swap(_target(second, builder), site, builder.alphabet, builder.current)


def _only(*keys: str) -> dict[str, Field]:
    return {key: _SITE[key] for key in keys}


KINDS = [
    Kind(
        "prefix",
        Field(SYMBOLS, "Add this text before the word."),
        _affix,
        _only("right", "otherwise"),
    ),
    Kind(
        "suffix",
        Field(SYMBOLS, "Add this text after the word."),
        _affix,
        _only("left", "otherwise"),
    ),
    Kind("infix", Field(SYMBOLS, "Add this text between left and right."), _infix, _SITE),
    Kind(
        "copy", Field(PATTERN, "Copy this; all is the whole word."), _copy_or_move, _COPY | _LEAVE
    ),
    Kind("move", Field(PATTERN, "Move this across the pivot."), _copy_or_move, _COPY),
    Kind("delete", Field(PATTERN, "Remove this."), _delete, {**_SITE, **_OVER, **_PLACE}),
    Kind(
        "swap",
        Field(ListOf(PATTERN, 2, "a list of two patterns"), "These two change places."),
        _swap,
        {**_SITE, **_OVER},
    ),
]
