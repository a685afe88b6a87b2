"""The hidden symbols of an unfinished form, which are of three kinds.

A *header* says who owns the symbols from there on. A form begins as a stem. So pa-sulat-in is

    new(affix) p a resume(stem) s u l a t new(affix) i n

A header that is `new` begins a morph; any other goes on with the latest morph of that owner. A step
that deletes a symbol leaves the headers alone, so a morph may have no symbols left.

A *claim* stands right before a symbol that has partners (see `partners`). A *flag* stands at the
end of the form, and says that the word meets a condition of `phonology` or `relax`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import FIRST_HIDDEN, hidden_label, spell, symbol_of
from morphkit.grammar.model.morphs.machines import each_of, spread
from morphkit.grammar.model.morphs.partners import Claim

SYMBOL = hidden_label("any symbol")
"""Stands for all the symbols of the alphabet while a machine is built that treats them alike."""
_HEADER = re.compile(r"(new|resume) (\d+)")


class Owner(NamedTuple):
    number: int
    """Morphs that can lie inside one another have different numbers."""
    kinds: frozenset[str]
    """Of stem, affix, clitic, copy and the tags, those that are true and that some rule asks."""
    is_base: bool = False

    @property
    def morph(self) -> Owner:
        """What all the symbols of one morph share, whether or not they have been copied."""
        return self._replace(is_base=False)

    def header(self, is_new: bool = False) -> int:
        words = [str(self.number), *sorted(self.kinds), "base" if self.is_base else ""]
        return hidden_label(f"{'new' if is_new else 'resume'} {' '.join(words)}")

    def header_after(self, inserted: Owner) -> int:
        """On a loop, a step may insert into what it wrote before. The two must not become one."""
        return self.header(is_new=self.number == inserted.number)


class Header(NamedTuple):
    owner: Owner
    is_new: bool


class Hidden:
    """Those of one grammar, or of one process that runs alone."""

    def __init__(self, plain: Alphabet, stem: Owner, has_bases: bool) -> None:
        self.plain, self.stem, self.has_bases = plain, stem, has_bases
        self.headers: dict[int, Header] = {}
        self.claims: dict[int, Claim] = {}
        self.flags: list[int] = []

    def admit(self, owner: Owner, is_new: bool = True) -> Owner:
        """Let forms hold morphs of this owner. Only a compound has a new stem."""
        for each in [owner, owner._replace(is_base=True)] if self.has_bases else [owner]:
            for header in Header(each, False), Header(each, is_new):
                self.headers[each.header(header.is_new)] = header
        return owner

    def with_first_headers(self, count: int) -> Hidden:
        """For an early step. Its machines grow with the square of the headers that it can meet."""
        early = Hidden(self.plain, self.stem, self.has_bases)
        early.headers = dict(islice(self.headers.items(), count))
        early.claims, early.flags = self.claims, self.flags
        return early

    @cached_property
    def labels(self) -> list[int]:
        return [*self.headers, *self.claims, *self.flags]

    @cached_property
    def alphabet(self) -> Alphabet:
        """The symbols of unfinished forms."""
        return widened(self.plain, self.labels)

    @cached_property
    def void_claims(self) -> list[int]:
        """Those that a symbol may take with it when it is deleted."""
        return [label for label, claim in self.claims.items() if claim.is_void]

    def spread(self, machine: Fst, symbols: Sequence[int] = ()) -> Fst:
        """With the symbols of the alphabet, or else these, in the place of SYMBOL."""
        return spread(machine, {SYMBOL: symbols or self.plain.labels})

    def erasing(self) -> Fst:
        """Finishes a form. A claim that no rule has met is wrong, unless it is void."""
        gone = [*self.headers, *self.void_claims, *self.flags]
        return each_of(kept=self.plain.labels, dropped=gone)


def with_boundaries(form: Iterable[int]) -> str:
    """A form for a reader, with + between its morphs."""
    labels: list[int] = []
    last, morph, is_renewed = None, 0, False
    for label in form:
        if label < FIRST_HIDDEN:
            if last is not None and (morph != last or is_renewed):
                labels.append(ord("+"))
            labels.append(label)
            last, is_renewed = morph, False
        elif header := _HEADER.match(symbol_of(label), 1):
            morph = int(header[2])
            is_renewed |= header[1] == "new" and morph == last
    return spell(labels)


def widened(alphabet: Alphabet, labels: Iterable[int]) -> Alphabet:
    return alphabet | Alphabet(map(symbol_of, labels))
