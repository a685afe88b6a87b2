"""How a symbol and its copies agree about a rule with `identity`, without a pointer between them.

Partners may lie any distance apart, so no FST can compare them when the rule runs. They agree
beforehand instead. When a symbol is copied, the step guesses what the rule will do to the partners,
and writes that before the symbol as a *claim*. The claim is copied along, and at the rule each
partner checks its own share. A wrong guess dies there. So identity needs nothing but FSTs and the
replay that the copy has anyway, and it runs backward as they do.

What the rule does to the partners, taken in order, is summed up by a *tally*. A claim holds the
verdict, which is the last tally, and the tallies before and after its own symbol. A copy cuts that
stretch into one for each partner. The tally is deterministic, so just one guess is right.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise, product
from typing import NamedTuple

from morphkit.core.symbols import hidden_label
from morphkit.fst.lattices import Labels

ROUNDS = 2
"""For a rule on a loop: how many of its applications a symbol holds claims for."""

Result = Labels | None
"""What a rule makes of one symbol; None if it leaves it alone."""
Tally = Labels | str
UNCHANGED, UNDONE = "nothing yet", "undone"
"""Any other tally is a result: for `over` the first one, for `under` the one that all have."""


class Key(NamedTuple):
    """Which partners a claim is about: those that are `symbol` when the rule begins."""

    rule: int
    round: int
    path: tuple[tuple[int, int], ...]
    """Where earlier rules write several symbols for one: each such rule, and the position of the
    heir among them. The first symbol of a result simply continues the old one."""
    symbol: int


class Claim(NamedTuple):
    key: Key
    verdict: Tally
    before: Tally
    after: Tally

    @property
    def is_void(self) -> bool:
        """Whether it holds even if no such symbol comes to the rule."""
        return self.before == self.after

    @property
    def label(self) -> int:
        return hidden_label(f"claim {tuple(self.key)} {self[1:]}")

    def with_key(self, **changes: object) -> Claim:
        return self._replace(key=self.key._replace(**changes))  # type: ignore[arg-type]


class Agreement(NamedTuple):
    """The part that one rule with `identity` plays."""

    is_over: bool
    results: Mapping[int, Collection[Labels]]
    """For each symbol that the rule can change."""

    def tallied(self, tally: Tally, result: Result) -> Tally:
        if self.is_over:
            return result if tally == UNCHANGED and result is not None else tally
        return result if result is not None and tally in (UNCHANGED, result) else UNDONE

    def restored(self, result: Result, verdict: Tally) -> Result:
        """What becomes of a partner to which the rule did this."""
        if self.is_over:
            return verdict if result is None and not isinstance(verdict, str) else result
        return result if result == verdict else None

    def _tallies(self, symbol: int) -> list[Tally]:
        undone = [] if self.is_over else [UNDONE]
        return [UNCHANGED, *sorted(self.results[symbol]), *undone]

    def first_claims(self, key: Key) -> list[Claim]:
        """The guesses for a symbol that has no partner yet. The first is void."""
        return [Claim(key, verdict, UNCHANGED, verdict) for verdict in self._tallies(key.symbol)]

    def all_claims(self, key: Key) -> Iterator[Claim]:
        for whole in self.first_claims(key):
            yield from (shares[1] for shares in self.shared_out(whole, 3))

    def shared_out(self, claim: Claim, partners: int) -> Iterator[tuple[Claim, ...]]:
        """Each way to cut a claim into one for each partner."""
        if partners == 1:
            yield (claim,)
            return
        for middle in self._tallies(claim.key.symbol):
            if all(_can_become(*pair) for pair in pairwise([claim.before, middle, claim.after])):
                rests = self.shared_out(claim._replace(before=middle), partners - 1)
                yield from ((claim._replace(after=middle), *rest) for rest in rests)


def _can_become(tally: Tally, later: Tally) -> bool:
    return tally in (later, UNCHANGED) or later == UNDONE


Keys = dict[int, frozenset[Key]]
"""At some point of a derivation: the keys that each symbol needs claims for."""
Rewrite = tuple[int, int, int]
"""A symbol, a position in what a step writes for it, and the symbol that may stand there."""


def before_rewrites(keys: Keys, step: int, rewrites: Iterable[Rewrite]) -> Keys:
    """The keys before a step, given those after it. A step may also leave a symbol alone."""
    found = {symbol: set(own) for symbol, own in keys.items()}
    for old, position, new in rewrites:
        for key in keys.get(new, ()):
            if not position:
                found.setdefault(old, set()).add(key)
            elif step not in dict(key.path):
                found.setdefault(old, set()).add(key._replace(path=((step, position), *key.path)))
    return {symbol: frozenset(own) for symbol, own in found.items()}


def before_agreement(keys: Keys, rule: int, agreement: Agreement) -> Keys:
    """The same for a rule with `identity`, which needs claims of its own."""
    rewrites = (
        (old, position, new)
        for old, results in agreement.results.items()
        for result in results
        for position, new in enumerate(result)
    )
    found = before_rewrites(keys, rule, rewrites)
    for symbol in {*found, *agreement.results}:
        own = found.get(symbol, frozenset())
        again = product((key for key in own if key.rule == rule), range(1, ROUNDS))
        own = own.union(key._replace(round=number) for key, number in again)
        found[symbol] = own | {Key(rule, 0, (), symbol)} if symbol in agreement.results else own
    return found
