"""Building the steps of a grammar anew, so that they keep track of morphs.

The steps are taken in the order in which they can run. That order gives each step the numbers of
its morphs, tells each copy which claims the later rules need, and which forms those can take.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

from pynini import ACCEPTOR, Fst

from morphkit.buffered.processes import Filter
from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, blame
from morphkit.core.tags import single_tags
from morphkit.fst import fsts
from morphkit.grammar.model.morphs import needs
from morphkit.grammar.model.morphs.affixes import TrackedAffix, TrackedDeletion, TrackedInfix
from morphkit.grammar.model.morphs.conditional import Conditional, IfFlagged
from morphkit.grammar.model.morphs.copies import TrackedCopy
from morphkit.grammar.model.morphs.filters import TrackedFilter
from morphkit.grammar.model.morphs.hidden import Hidden, Owner
from morphkit.grammar.model.morphs.identity import IdentityRule
from morphkit.grammar.model.morphs.moves import TrackedMove, TrackedSwap
from morphkit.grammar.model.morphs.partners import Keys, before_agreement, before_rewrites
from morphkit.grammar.model.morphs.prosody import TrackedMarking
from morphkit.grammar.model.morphs.rules import TrackedMachine, TrackedRule
from morphkit.grammar.model.morphs.runs import TrackedRun
from morphkit.grammar.model.morphs.settling import Inserting
from morphkit.grammar.model.morphs.tracked import Erasing, Tracked
from morphkit.process.combinators import Chain, Choice, Regular
from morphkit.process.copy.copying import Copy, Move
from morphkit.process.copy.edits import Delete, DeleteTwin, EdgeAffix, Infix, Swap
from morphkit.process.first import First
from morphkit.process.prosody import Marking
from morphkit.process.rewrite.rules import Rule
from morphkit.process.step import Step

_AT_AN_EDGE = 1
"""The number that prefixes and suffixes share, since none lies inside another."""

_MANY = "following the partners of a symbol through the rules"


@dataclass
class Author:
    """Who writes what a step adds: an entry of a slot, or else the phonology."""

    kinds: frozenset[str] | None = None
    """The entry's tags, and "clitic" if it is one; None for the phonology."""
    number: int = _AT_AN_EDGE + 1
    """The first number that is free for a morph."""
    morphs: set[Owner] = field(default_factory=set)
    """Those that it has written so far."""
    inserts: bool = False
    """Whether a rule of the entry may insert beside them, and so must tell them from others."""
    is_moved: bool = True
    """Whether a move or a swap may mix them with other morphs."""
    insertion: Owner | None = None


class _TrackedFirst(First):
    def __init__(self, options: Sequence[Step], hidden: Hidden, name: str) -> None:
        super().__init__(options, hidden.plain, name)
        self._hidden = hidden

    def _taken_by(self, option: Step) -> Fst:
        """A form with a wrong guess must die, and not go on to the next option."""
        claims = self._hidden.claims
        return fsts.ignoring(fsts.minimal(fsts.erased(option.domain, claims)), claims)


class Tracking:
    """Call `tracked` on the steps in their order, and then `finish`."""

    def __init__(self, alphabet: Alphabet, roots: Iterable[Step], is_alone: bool) -> None:
        steps = needs.steps_in(roots)
        self.asked, self._is_alone = needs.kinds_asked(steps), is_alone
        places = {place for step in steps for place in needs.places_of(step)}
        self._is_numbered = bool(places - {"StemStart", "StemEnd"})
        """Whether a rule must tell one affix or copy from another."""
        stem = Owner(0, frozenset(["stem"]) & self.asked)
        self.hidden = Hidden(alphabet, stem, has_bases="base" in self.asked)
        if self.asked:
            self.hidden.admit(stem)
        self.leaves: list[Tracked[Step]] = []
        self.loops: list[range] = []
        """Stretches of `leaves` that a word can go through again."""
        self._combinations: dict[tuple[Step, ...], Step] = {}
        self._shared: dict[tuple[Step, Owner | None], Tracked[Step]] = {}
        """A slot may stand in many lists. Its affixes and weights are the same in all of them."""
        self._may_insert = cache(_may_insert)
        self._admitted: list[int] = []
        """For each leaf, how many headers there were once it had its own."""

    def author(self, tags: Collection[str], clitic: bool, step: Step, number: int) -> Author:
        kinds = {name for name in self.asked if {*single_tags(name)} <= {*tags}}
        steps = needs.steps_in([step])
        adds = any(isinstance(each, EdgeAffix | Infix | Copy) for each in steps)
        inserts = adds and any(map(self._may_insert, steps))
        return Author(frozenset(kinds | {"clitic"} if clitic else kinds), number, inserts=inserts)

    def _owner(self, author: Author, kind: str, is_at_edge: bool = False) -> Owner:
        kinds = author.kinds or frozenset()
        if kind == "copy" or "clitic" not in kinds:
            kinds |= {kind}
        if not self.asked:
            number = 0
        elif not author.inserts and (not self._is_numbered or (is_at_edge and not author.is_moved)):
            number = _AT_AN_EDGE
        else:
            number, author.number = author.number, author.number + 1
        author.morphs.add(owner := Owner(number, kinds & self.asked))
        return self.hidden.admit(owner)

    def _inserting(self, author: Author, step: Step) -> Inserting:
        if author.kinds is None or not self._may_insert(step):
            return Inserting()
        joins = frozenset(author.morphs)
        author.insertion = author.insertion or self._owner(author, "affix")
        return Inserting(author.insertion, joins)

    def tracked(self, step: Step, author: Author) -> Step:
        step = step.untracked  # a process of another grammar may have been made to run alone
        if isinstance(step, Conditional):
            return self._conditional(step, author)
        if not step.children or not isinstance(step, Chain | Choice | First):
            return self._leaf(step, author)
        if isinstance(step, Chain):
            return self._like(step, [self.tracked(child, author) for child in step.children])
        options, first, before = [], author.number, len(self.leaves)
        numbers = [first]
        for child in step.children:
            # A word takes one of them, so they may share numbers.
            author.number = max(first, author.insertion.number + 1 if author.insertion else 0)
            options.append(self.tracked(child, author))
            numbers.append(author.number)
        author.number = max(numbers)
        if isinstance(step, First) and any(
            isinstance(x, TrackedCopy) for x in self.leaves[:before]
        ):
            _check_options(step)
        return self._like(step, options)

    def finishing(self, step: Step, author: Author) -> Step:
        """The same, but it erases the hidden symbols once no later part of it needs them."""
        step = step.untracked
        erasing = Erasing(self.hidden, step)
        if not needs.needs_hidden(step):
            steps = [erasing, *step.children] if type(step) is Chain else [erasing, step]
        elif isinstance(step, Chain):
            last = max(n for n, child in enumerate(step.children) if needs.needs_hidden(child))
            steps = [self.tracked(child, author) for child in step.children[:last]]
            steps += self.finishing(step.children[last], author), *step.children[last + 1 :]
        else:
            steps = [self.tracked(step, author), erasing]
        whole = self._like(
            step if type(step) is Chain else Chain([], step.alphabet, step.name), steps
        )
        whole.anonymous = whole.anonymous or type(step) is not Chain
        return whole

    def _like(self, step: Step, members: Sequence[Step]) -> Step:
        made: Step
        if (key := (step, *members)) in self._combinations:
            return self._combinations[key]
        if isinstance(step, First):
            made = _TrackedFirst(members, self.hidden, step.name)
        else:
            made = (Choice if isinstance(step, Choice) else Chain)(
                members, step.alphabet, step.name
            )
        made.where, made.anonymous = step.where, step.anonymous
        self._combinations[key] = made
        return made

    def _conditional(self, step: Conditional, author: Author) -> Step:
        if self._is_alone:
            nothing = Chain([], step.alphabet, step.name)
            return self.tracked(step.step if step.is_met_alone else nothing, author)
        if step.flag not in self.hidden.flags:
            self.hidden.flags.append(step.flag)
        return IfFlagged(step, self.hidden, self.tracked(step.step, author))

    def _leaf(self, step: Step, author: Author) -> Step:
        hidden = self.hidden
        if isinstance(step, Chain):
            return self._like(step, [])
        if not self.asked:
            hidden.admit(hidden.stem)  # for a step that writes a header whatever is asked
        made: Tracked[Step]
        if isinstance(step, Copy):
            made = TrackedCopy(step, hidden, self._owner(author, "copy"))
            self._add(made)
            made.change = step.change and self.tracked(step.change, Author())
            return made
        if isinstance(step, Move):
            change = step.copy.change and self.tracked(step.copy.change, Author())
            join = self._owner(author, "affix") if step.copy.join else hidden.stem
            copy = self._owner(author, "copy") if step.copy.times > 1 else hidden.stem
            made = TrackedMove(step, hidden, change, join, copy)
        elif isinstance(step, Rule):
            kind = IdentityRule if needs.has_identity(step) else TrackedRule
            made = kind(step, hidden, self._inserting(author, step))
        elif isinstance(step, EdgeAffix):
            owner = self._owner(author, "affix", is_at_edge=True)
            made = self._shared.setdefault((step, owner), TrackedAffix(step, hidden, owner))
        elif isinstance(step, Infix):
            made = TrackedInfix(step, hidden, self._owner(author, "affix", bool(step.edge)))
        elif isinstance(step, Delete | DeleteTwin):
            made = TrackedDeletion(step, hidden)
        elif isinstance(step, Swap):
            made = TrackedSwap(step, hidden)
        elif isinstance(step, Filter):
            made = TrackedFilter(step, hidden)
        elif isinstance(step, Marking):
            made = TrackedMarking(step, hidden)
        elif isinstance(step.as_written, Regular) and step.fst_if_any is not None:
            made = TrackedMachine(step, hidden, self._inserting(author, step))
            if fsts.has(step.fst, ACCEPTOR):
                made = self._shared.setdefault((step, None), made)
        else:
            affix = None if author.kinds is None else self._owner(author, "affix")
            return TrackedRun(step, hidden, affix, self._owner(author, "copy"))
        return self._add(made)

    def _add(self, leaf: Tracked[Step]) -> Step:
        leaf.number = len(self.leaves)
        self.leaves.append(leaf)
        self._admitted.append(len(self.hidden.headers))
        return leaf

    def finish(self) -> Collection[object]:
        """Settles the hidden symbols. Gives the place and the name of each rule with `identity`
        that a copy comes before."""
        copies = [leaf for leaf in self.leaves if isinstance(leaf, TrackedCopy)]
        rules = [leaf for leaf in self.leaves if isinstance(leaf, IdentityRule)]
        reach = {n: loop.start for loop in self.loops for n in loop}
        first = min((reach.get(copy.number, copy.number) for copy in copies), default=None)
        if rules and first is not None:
            self._claim(first, rules)
        for copy in copies:
            copy.is_first = copy.number == first and copy.number not in reach
        last = {n: loop[-1] for loop in self.loops for n in loop}
        early = cache(self.hidden.with_first_headers)
        for leaf in self.leaves:
            # An affix must take any form, or a loop could not lay it out as it stands.
            if not isinstance(leaf.plain, EdgeAffix) and not getattr(leaf.plain, "edge", ""):
                leaf.hidden = early(self._admitted[last.get(leaf.number, leaf.number)])
        for step in self._combinations.values():
            step.alphabet = self.hidden.alphabet
        return {(r.where, r.name) for r in rules if first is not None and r.number >= first}

    def _claim(self, first: int, rules: list[IdentityRule]) -> None:
        """From the last rule back to the first copy, finds the keys that each symbol needs."""
        agreements, keys = {}, Keys()
        rewrites = cache(lambda leaf: {*leaf.rewrites()})
        ends = {loop[-1]: loop for loop in self.loops if loop}
        number = max([rules[-1].number, *(loop[-1] for loop in ends.values())])
        while number >= first:
            stretch, known = ends.get(number, range(number, number + 1)), None
            while keys != known and (known is None or number in ends):
                known = keys
                for leaf in (self.leaves[n] for n in reversed(stretch)):
                    with blame(leaf.where, leaf.name):
                        if isinstance(leaf, IdentityRule):
                            agreements[leaf.number] = leaf.agreement
                            keys = before_agreement(keys, leaf.number, leaf.agreement)
                        elif isinstance(leaf, TrackedCopy):
                            leaf.keys, leaf.agreements = keys, agreements
                        elif keys:
                            keys = before_rewrites(keys, leaf.number, rewrites(leaf))
                        limits.check("repeats", max(map(len, keys.values()), default=0), _MANY)
            number = stretch.start - 1
        for key in sorted(frozenset().union(*keys.values())):
            self.hidden.claims |= {c.label: c for c in agreements[key.rule].all_claims(key)}


def _may_insert(step: Step) -> bool:
    if isinstance(step, Rule):
        return not step.projection and step.may_insert()
    if isinstance(step.as_written, Regular) and not isinstance(step.as_written, EdgeAffix):
        return any(writes and not reads for reads, writes, _ in fsts.distinct_arcs(step.fst))
    return False


def _check_options(first: Step) -> None:
    """Whether such an option applies would depend on a comparison that no FST can make."""
    for option in first.children[:-1]:
        steps = [step for step in needs.steps_in([option]) if not step.children]
        rule = next(filter(needs.has_identity, steps), None)
        if rule and not all(isinstance(step, Rule | EdgeAffix) for step in _after(rule, option)):
            raise MorphkitError(
                f"in a 'first', the rule '{rule.name}' has 'identity' and a step after it may fail",
                rule.where,
                "Move the step that may fail before the rule, or the rule after the 'first'.",
            )


def _after(rule: Step, step: Step) -> list[Step]:
    def in_order(step: Step) -> list[Step]:
        return [x for child in step.children for x in in_order(child)] if step.children else [step]

    leaves = in_order(step)
    return leaves[leaves.index(rule) + 1 :] if rule in leaves else leaves
