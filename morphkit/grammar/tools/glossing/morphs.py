"""From the owner of each symbol to the lines of the Leipzig Glossing Rules.

Neighbouring symbols of one owner are a morph. What stands between two parts of an earlier morph is
inside it; what stands between two parts of a later one is not, and those are a circumfix. All
lines are written from one tree of morphs, so they cannot differ in their boundaries. The
conventions are those of Comrie, Haspelmath and Bickel (2008), rules 2, 4, 8, 9 and 10.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, islice
from typing import Literal, NamedTuple

from morphkit.core.symbols import nfc, nfd
from morphkit.grammar.tools.glossing.history import (
    AFFIX,
    INSERTED,
    History,
    Owner,
    Written,
    undivided,
)
from morphkit.grammar.tools.glossing.underlying import first_written

Kind = Literal["stem", "affix", "clitic", "copy"]
BOUNDARIES = frozenset("-‐‑=")
"""A word's own boundary marks, which the gloss writes in its own way."""
_NOTHING = "∅"


class Morph(NamedTuple):
    form: str
    gloss: str
    kind: Kind
    inside: bool = False
    """Whether it stands inside another morph, as an infix does."""


class Item(NamedTuple):
    """A stem or a slot entry of a derivation."""

    gloss: str
    kind: Kind
    of_morph: str | None = None
    """If given, its gloss where it owns a symbol."""


class _Run(NamedTuple):
    owner: Owner
    text: str
    is_cut: bool = False
    """Whether a hyphen of the word's own stands before it."""
    sources: tuple[int, ...] = (-1,)
    """Those of its letters, as `History` has them."""
    number: int = 0


@dataclass
class _Node:
    owner: Owner
    parts: list[_Run | _Node] = field(default_factory=list)

    @property
    def inner(self) -> list[_Node]:
        return [part for part in self.parts if isinstance(part, _Node)]

    @property
    def runs(self) -> list[_Run]:
        return [part for part in self.parts if isinstance(part, _Run)]


def as_one_gloss(text: str) -> str:
    """With full stops for spaces and for all that would be read as a boundary, and a slash
    between the senses that a dictionary lists."""
    text = re.sub(r"\s*[,;/]\s+(?=\S)", "/", text)
    boundary = r"[-=~<>\s]+" if "<" in text else r"[-=~\s]+"  # 1SG>3SG is one gloss
    return ".".join(filter(None, re.split(rf"\.?{boundary}", text)))


def _dotted(*glosses: str | None) -> str:
    return ".".join(filter(None, glosses))


def _is_copy(owner: Owner) -> bool:
    return owner.role not in (AFFIX, INSERTED)


def rides(character: str) -> bool:
    """Whether it is an accent, which stays on its letter."""
    return character >= "\u0300" and unicodedata.category(character) in ("Mn", "Me")


def _as_written(symbols: Sequence[str], word: str) -> Sequence[str]:
    """With the capitals that the word has."""
    if "".join(symbols) == word:
        return symbols
    letters = nfd(word)
    if len(letters) != sum(len(nfd(symbol)) for symbol in symbols):
        return symbols
    written = iter(letters)
    return ["".join(islice(written, len(nfd(symbol)))) for symbol in symbols]


def _runs(history: History, word: str) -> list[_Run]:
    """Without hyphens, and without spaces at their edges."""
    letters: list[tuple[Owner, str, int]] = []
    symbols = _as_written(history.symbols, word)
    for symbol, owner, source in zip(symbols, history.owners, history.sources, strict=True):
        for character in symbol:
            if letters and rides(character) and owner != letters[-1][0]:
                letters.append((letters[-1][0], character, letters[-1][2]))
            else:
                letters.append((owner, character, source))
    runs: list[_Run] = []
    is_cut = False
    for (owner, is_mark), group in groupby(letters, lambda x: (x[0], x[1] in BOUNDARIES)):
        _, characters, sources = zip(*group, strict=True)
        if is_mark:
            is_cut = True
        elif text := "".join(characters).strip():
            runs.append(_Run(owner, text, is_cut, sources, len(runs)))
            is_cut = False
    return runs


def _in_copy(runs: list[_Run], index: int) -> Owner | None:
    """The copy that one of an entry's neighbouring runs is part of: it is inserted beside that
    copy, or added on the side of the base with no hyphen between."""
    for side, step in ("before", -1), ("after", 1):
        at = index
        while 0 <= at + step < len(runs) and not runs[max(at, at + step)].is_cut:
            at += step
            if runs[at].owner.role.kind == side:
                return runs[at].owner
    copies = [at for at, run in enumerate(runs) if _is_copy(run.owner)]
    if copies and runs[index].owner.role == INSERTED:
        return runs[min(copies, key=lambda at: abs(at - index))].owner
    return None


def _with_whole_copies(runs: list[_Run]) -> list[_Run]:
    """All else that an entry writes has one owner, however it was written."""
    if all(run.owner.role == AFFIX for run in runs):
        return runs
    whole: list[_Run] = []
    for item, group in groupby(runs, lambda run: run.owner.item):
        own = [*group]
        for index, run in enumerate(own):
            owner = run.owner if _is_copy(run.owner) else _in_copy(own, index) or Owner(item)
            whole.append(run._replace(owner=owner))
    return whole


def _glosses(items: Sequence[Item], runs: list[_Run]) -> dict[int, str]:
    """Of the items that own a symbol, each with those after it that own none."""
    owning = {run.owner.item for run in runs}
    glosses, last = dict.fromkeys(owning, ""), min(owning)
    for number, item in enumerate(items):
        last = number if number in owning else last
        if number in owning and item.of_morph is not None:
            glosses[last] = _dotted(glosses[last], item.of_morph)
        elif item.gloss != items[last].of_morph:  # or the morph's own name has said it
            glosses[last] = _dotted(glosses[last], item.gloss)
    return glosses


def _without_unglossed(runs: list[_Run], glosses: dict[int, str]) -> list[_Run]:
    """A morph with no gloss, such as a linking element, joins its neighbour on the stem's side."""
    glossed = [index for index, run in enumerate(runs) if glosses[run.owner.item]]
    if len(glossed) == len(runs):
        return runs

    def host(index: int) -> Owner:
        item = runs[index].owner.item
        if glosses[item] or not glossed:
            return runs[index].owner
        beside = [i for i in glossed if i < index][-1:] + [i for i in glossed if i > index][:1]
        return runs[min(beside, key=lambda i: runs[i].owner.item > item)].owner

    return [run._replace(owner=host(index)) for index, run in enumerate(runs)]


def _tree(runs: Sequence[_Run]) -> list[_Node]:
    nodes, index = [], 0
    while index < len(runs):
        owner = runs[index].owner
        nodes.append(node := _Node(owner, [runs[index]]))
        index += 1
        for end in range(index, len(runs)):
            run = runs[end]
            if run.owner == owner and not (run.is_cut and end == index):
                node.parts += *_tree(runs[index:end]), run
                index = end + 1
            elif run.owner.item <= owner.item:
                break
    return nodes


def _without_signs(text: str, surface: str) -> str:
    """A grammar may write boundary signs of its own, for its rules to see and delete."""
    return "".join(c for c in text if c not in BOUNDARIES and (c not in "<>~" or c in surface))


class Lines:
    """The segmented word, its underlying morphs and its gloss."""

    def __init__(self, history: History, items: Sequence[Item], word: str) -> None:
        """`word` is the history's symbols as the user wrote them."""
        self._history, self.items = history, items
        self._runs = _with_whole_copies(_runs(history, word)) or [_Run(Owner(0), _NOTHING)]
        self._glosses = _glosses(items, self._runs)
        nodes = _tree(_without_unglossed(self._runs, self._glosses))
        marks = ["", *(self._boundary(nodes, index) for index in range(1, len(nodes)))]
        self._marked = [*zip(marks, nodes, strict=True)]
        self.segments = self._line([run.text for run in self._runs])
        self.gloss = "".join(mark + self._gloss(node) for mark, node in self._marked)
        self.morphs = tuple(morph for node in nodes for morph in self._morphs(node, False))
        """In the order of their glosses."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Lines) and self._shown() == other._shown()

    def __hash__(self) -> int:
        return hash(self._shown())

    def _shown(self) -> tuple[object, ...]:
        return self.segments, self.gloss, self.morphs, self.underlying

    @cached_property
    def underlying(self) -> str:
        shares = first_written(self._history, [run.sources for run in self._runs])
        texts = [""] * len(shares)
        nodes = [node for _, node in self._marked]
        for node in nodes:
            nodes += node.inner
            # What a rule inserts counts only for a morph that is nothing else.
            for with_rules in False, True:
                for run in node.runs:
                    share = (w.symbol for w in shares[run.number] if with_rules or not w.is_by_rule)
                    texts[run.number] = _without_signs("".join(share), run.text)
                if any(texts[run.number].strip() for run in node.runs):
                    break
            else:
                texts[node.runs[0].number] = _NOTHING
        return self._line([text.strip() for text in texts])

    def _line(self, texts: list[str]) -> str:
        """With these texts for the runs."""
        line = "".join(mark + self._form(node, texts) for mark, node in self._marked)
        return nfc(re.sub(r"\s", "_", line))

    def _kind(self, node: _Node) -> Kind:
        kind = self.items[node.owner.item].kind
        return "copy" if kind == "affix" and _is_copy(node.owner) else kind

    def _boundary(self, nodes: list[_Node], index: int) -> str:
        """The mark before a morph. A clitic or a copy has its own on the side of its host."""
        left, right = nodes[index - 1], nodes[index]
        if left.owner == right.owner or {self._kind(left), self._kind(right)} <= {"stem", "affix"}:
            return "-"
        sides = ((left, index - 1, "before"), (right, index, "after"))
        facing = {self._kind(node) for node, at, side in sides if self._side(nodes, at) == side}
        return "=" if "clitic" in facing else "~" if "copy" in facing else "-"

    def _side(self, nodes: list[_Node], index: int) -> str:
        """Whether a morph stands before its host or after it."""
        owner = nodes[index].owner
        if _is_copy(owner):
            return owner.role.kind
        earlier = [i for i, node in enumerate(nodes) if node.owner.item < owner.item]
        hosts = [i for i in earlier if self._kind(nodes[i]) == "stem"] or earlier
        return "after" if hosts and hosts[0] < index else "before"

    def _form(self, node: _Node, texts: list[str]) -> str:
        return "".join(
            texts[part.number] if isinstance(part, _Run) else f"<{self._form(part, texts)}>"
            for part in node.parts
        )

    def _own_gloss(self, node: _Node) -> str:
        return self._glosses[node.owner.item] or "?"

    def _gloss(self, node: _Node) -> str:
        return "".join(f"<{self._gloss(inner)}>" for inner in node.inner) + self._own_gloss(node)

    def _morphs(self, node: _Node, inside: bool) -> Iterator[Morph]:
        for inner in node.inner:
            yield from self._morphs(inner, True)
        form = nfc("".join(run.text for run in node.runs))
        yield Morph(form, self._own_gloss(node), self._kind(node), inside)


def irregular_lines(word: str, spelling: str, forms: Sequence[str], items: Sequence[Item]) -> Lines:
    """For a word that the lexicon lists whole, among `forms`."""
    listed = spelling if spelling in forms else forms[0]
    if BOUNDARIES.isdisjoint(word) or len(word) != len(listed):
        return Lines(undivided(word, listed), items, word)
    letters = [Written(letter, Owner(0)) for letter in listed]
    return Lines(History(word, range(len(word)), letters), items, word)
