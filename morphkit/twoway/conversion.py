"""The two-way machine of a process.

A copy or a move is a few passes, each of which writes its share of the match, so every copied
symbol is written on its source. Any other process is one pass that follows its FST.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, blame
from morphkit.core.graphs import inverted, reachable
from morphkit.core.symbols import symbol_of
from morphkit.oneway import fsts, sites
from morphkit.oneway.copying import Copy, Move
from morphkit.oneway.marks import CLOSE, END, OPEN, START
from morphkit.oneway.process import NotOneWayError, Process, as_process, as_written
from morphkit.oneway.spans import deleting, unmarking
from morphkit.twoway.machine import TwoWay
from morphkit.twoway.passes import DONE, REWINDING, MatchPasses, Share, WordPass
from morphkit.twoway.table import LEFT, RIGHT, Row
from morphkit.twoway.tracks import SeveralOutputsError, Tracks

_Passes = Sequence[WordPass | MatchPasses]
_Moves = dict[str, tuple[int, tuple[int, ...], int]]
"""Of one state: symbol → next state, output, move."""


def two_way_of(given: Process | Fst) -> TwoWay:
    if not isinstance(given, Process | Fst):
        fix = "Take one from a grammar: grammar.process('name')."
        raise MorphkitError(f"a {type(given).__name__} is not a process", fix=fix)
    named = as_process(given)
    process = as_written(named)
    if isinstance(process, TwoWay):
        return process
    with blame(named._where, named.name):
        try:
            machine = _assembled(_passes(process), process._alphabet, named.name)
        except SeveralOutputsError:
            raise MorphkitError(
                f"'{named.name}' can give several outputs for a word, so it has no two-way machine",
                fix="A two-way machine gives one at most: take out what is optional.",
            ) from None
    machine._where = named._where
    return machine


def _passes(process: Process) -> _Passes:
    if isinstance(process, Move):
        return _copying(process.copy, process._alphabet, keeps_original=False)
    if isinstance(process, Copy) and not process._brackets:
        return _copying(process, process._alphabet, keeps_original=True)
    try:
        return [WordPass(process._machine, process._alphabet.symbols, (), last=True)]
    except NotOneWayError:
        raise MorphkitError(
            f"no two-way machine can be made of '{process.name}', which is not one copy or move "
            "and has no one-way transducer",
            fix="Ask for the machine of each of its steps.",
        ) from None


def _copying(copy: Copy, alphabet: Alphabet, keeps_original: bool) -> _Passes:
    if copy.marker is None:
        raise MorphkitError(
            "no two-way machine can be made, since choosing the longest match here means "
            "comparing lengths that have no bound",
            fix="Give the target or 'over' a longest length, or fix the match with 'right'.",
        )
    copies = [Share(copy.join, changed=True)] * copy.times
    base = Share(copy.join, over=True, original=keeps_original)
    first, *others = [*copies, base] if copy.site.before else [base, *copies]
    shares = [first._replace(join=()), *others]
    target, over = copy.languages.target, copy.languages.over
    changed = fsts.compose(target, copy.change._machine) if copy.change else target
    Tracks(changed).require_function()
    if not copy.site.everywhere:
        return _word_passes(copy, copy.marker, shares, changed, alphabet)
    match = _in_order(copy, sites.between(OPEN, changed, CLOSE), over)
    marked = sites.around(sites.between(START, match, END), alphabet, not copy.site.keep)
    return [MatchPasses(fsts.compose(copy.marker, marked), alphabet.symbols, shares)]


def _in_order(copy: Copy, target: Fst, over: Fst) -> Fst:
    return fsts.concat(over, target) if copy.site.before else fsts.concat(target, over)


def _word_passes(
    copy: Copy, marker: Fst, shares: list[Share], changed: Fst, alphabet: Alphabet
) -> _Passes:
    kept, dropped = fsts.any_string(alphabet.labels), deleting(alphabet)
    made: dict[tuple[Share, bool, bool], WordPass] = {}
    passes, is_checked = [], False
    for number, share in enumerate(shares):
        first, last = number == 0, number == len(shares) - 1
        if (share, first, last) not in made:
            target = changed if share.changed else kept if share.original else dropped
            if copy.change and not share.changed:
                target = fsts.compose(fsts.inputs(changed), target)
            over = kept if share.over else dropped
            match = _in_order(copy, unmarking(OPEN, target, CLOSE), over)
            left, right = kept if first else dropped, kept if last else dropped
            # Where a word may lack a match, only the match can tell that the join is due.
            lead, join = ((), share.join) if copy.site.keep else (share.join, ())
            word = fsts.concat(
                left, unmarking(START, fsts.concat(fsts.writing(*join), match), END), right
            )
            fst = fsts.tidy(fsts.compose(marker, fsts.union([word, *[left] * copy.site.keep])))
            if is_checked and fsts.has(fst, pynini.ACCEPTOR):
                fst = kept
            made[share, first, last] = WordPass(fst, alphabet.symbols, lead, last)
            is_checked = is_checked or made[share, first, last].checks_the_word()
        passes.append(made[share, first, last])
    return passes


def _assembled(passes: _Passes, alphabet: Alphabet, name: str) -> TwoWay:
    states: list[tuple[int, Hashable]] = [(0, passes[0].entry), (len(passes), DONE)]
    numbers = {state: number for number, state in enumerate(states)}
    table: list[_Moves] = []
    size = 0
    for index, state in states:
        table.append({})
        symbols = (LEFT,) if (index, state) == (0, REWINDING) else (LEFT, *alphabet, RIGHT)
        for symbol in symbols if state != DONE else ():
            if action := passes[index].step(state, symbol):
                target, output, move = action
                following = index, target
                if target == DONE and index + 1 == len(passes):
                    following = states[1]
                elif target == DONE:
                    following = index + 1, passes[index + 1].entry
                    is_back = following[1] == REWINDING
                    move = -(symbol != LEFT) if is_back else int(symbol != RIGHT)
                if numbers.setdefault(following, len(states)) == len(states):
                    states.append(following)
                table[-1][symbol] = numbers[following], output, move
        size += len(table[-1])
        limits.check("states", size, "the two-way machine, whose transitions count too,")
    return _named(_merged(table), table, states, alphabet, name)


def _merged(table: list[_Moves]) -> list[int]:
    """For each state the first that behaves like it (Moore), or -1 if it cannot reach the end."""
    live = reachable(
        inverted([[target for target, _, _ in moves.values()] for moves in table]), [1]
    )
    groups = [int(state == 1) if state in live else -1 for state in range(len(table))]
    while True:
        firsts: dict[Hashable, int] = {}
        finer = [
            firsts.setdefault(
                (group, *((s, groups[t], o, m) for s, (t, o, m) in moves.items() if t in live)),
                state,
            )
            if state in live
            else -1
            for state, (group, moves) in enumerate(zip(groups, table, strict=True))
        ]
        if finer == groups:
            return groups
        groups = finer


def _named(
    groups: list[int],
    table: list[_Moves],
    states: list[tuple[int, Hashable]],
    alphabet: Alphabet,
    name: str,
) -> TwoWay:
    names = {0: "start", 1: "end"}
    counts = [0] * states[1][0]
    for number in sorted(set(groups) - {-1, 0, 1}):
        index, state = states[number]
        counts[index] += state != REWINDING
        names[number] = (
            f"return {index}" if state == REWINDING else f"pass {index + 1}.{counts[index]}"
        )
    rows: list[Row] = [
        (names[number], symbol, names[groups[target]], [*map(symbol_of, output)], move)
        for number in names
        for symbol, (target, output, move) in table[number].items()
        if groups[target] >= 0
    ]
    return TwoWay(rows, "start", ["end"], symbols=alphabet, name=name)
