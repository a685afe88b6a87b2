"""Two-way machines that follow one-way transducers, in passes over the word or over each match.

An FST may guess, and a two-way machine may not. A pass keeps the set of the FST's states for as
long as all of them write the same, and otherwise looks ahead (see `lookaround`) to learn which path
will succeed. Its states are such sets, so exponentially many at worst.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cache
from typing import NamedTuple

from pynini import Fst

from morphkit.core import limits
from morphkit.core.graphs import breadth_first
from morphkit.core.symbols import label_of
from morphkit.fst import marks
from morphkit.fst.lattices import Labels
from morphkit.fst.realtime.determinising import determinized
from morphkit.fst.realtime.transducer import RealTime
from morphkit.twoway.assembly import DONE, REWINDING, Action
from morphkit.twoway.lookaround import SEEKING, Follower, Search
from morphkit.twoway.table import LEFT, RIGHT, START, Nodes
from morphkit.twoway.tracks import Track, Tracks


class _TrackFollower(Follower):
    def __init__(self, tracks: Tracks, symbols: Sequence[str]) -> None:
        super().__init__(tracks.after, tracks.before, symbols)
        self._tracks = tracks

    def _open_tracks(self, nodes: Sequence[int] | Nodes, symbol: str, rest: int) -> list[Track]:
        finishing = self._rest.subsets[rest]
        return [track for track in self._tracks.leaving(nodes, symbol) if track.target in finishing]


class WordPass(_TrackFollower):
    """Writes `lead`, and then what a functional FST writes for the whole word.

    It looks ahead only for as long as the output depends on what is to come. Unless it is the
    `last` pass, it is DONE as soon as there is nothing more to write.
    """

    def __init__(self, fst: Fst, symbols: Sequence[str], lead: Labels, last: bool) -> None:
        self._lead, self._last = lead, last
        for replacing in (True, False, True):
            super().__init__(Tracks(fst, replacing), symbols)
            self._certain: dict[Nodes, bool] = {}
            if self._is_certain(frozenset([START])):
                break
        self.entry = REWINDING if self._is_certain(frozenset([START])) else SEEKING
        """The state in which it starts, wherever the head is."""

    def step(self, state: Hashable, symbol: str) -> Action:
        if state == REWINDING:
            if symbol != LEFT:
                return REWINDING, (), -1
            state = frozenset([START])
        if not isinstance(state, frozenset):
            return self._look_ahead(state, symbol, START)
        tracks = self._tracks.leaving(state, symbol)
        nodes = self._tracks.after(state, symbol)
        return self._taking(tracks[0], symbol, nodes, nodes) if tracks else None

    def _follow(self, errand: Hashable, symbol: str, rest: int) -> Action:
        assert isinstance(errand, int)
        for track in self._open_tracks([errand], symbol, rest):
            nodes = frozenset([track.target])
            state = nodes if self._is_certain(nodes) else Search(track.target, rest)
            return self._taking(track, symbol, nodes, state)
        return None

    def _taking(self, track: Track, symbol: str, nodes: Nodes, state: Hashable) -> Action:
        output = self._lead * (symbol == LEFT) + track.inserted + track.written
        return DONE if symbol == RIGHT or self._stops_at(nodes) else state, output, 1

    def _stops_at(self, nodes: Nodes) -> bool:
        return not self._last and self._tracks.writing.isdisjoint(nodes)

    def _is_certain(self, nodes: Nodes) -> bool:
        """Whether from here on all paths that are still open write the same on each symbol."""
        if nodes not in self._certain:
            subsets, seen = [nodes], {nodes}
            for subset in subsets:
                for symbol in () if subset in self._certain else self._cells:
                    outputs = {t.inserted + t.written for t in self._tracks.leaving(subset, symbol)}
                    following = self._tracks.after(subset, symbol)
                    if len(outputs) > 1 or not self._certain.get(following, True):
                        self._certain[nodes] = False
                        return False
                    if following not in seen:
                        seen.add(following)
                        subsets.append(following)
                limits.check("states", len(subsets), "the machine")
            self._certain.update(dict.fromkeys(subsets, True))
        return self._certain[nodes]

    def checks_the_word(self) -> bool:
        """Whether it fails on every word that the FST fails on, although it may stop early."""
        if self.entry == SEEKING:
            return True
        after = self._tracks.after
        following = cache(lambda nodes: {after(nodes, symbol) for symbol in self._cells[1:-1]})
        return all(
            frozenset() not in following(nodes) and after(nodes, RIGHT)
            for nodes in breadth_first([after(frozenset([START]), LEFT)], following)
            if nodes and self._stops_at(nodes)
        )


class DelayingPass:
    """Writes what a subsequential function does, without ever turning back."""

    entry: Hashable = REWINDING

    def __init__(self, machine: RealTime) -> None:
        self._spell, self._machine = machine.spell, determinized(machine)
        self._codes = {symbol: code for code, symbol in machine.symbols.items()}

    def step(self, state: Hashable, symbol: str) -> Action:
        initial, arcs, finals = self._machine
        found: tuple[str, Hashable] | None
        if not isinstance(state, int):
            found = initial, 0
        elif symbol == RIGHT:
            found = (finals[state], DONE) if state in finals else None
        else:
            found = arcs[state].get(self._codes.get(symbol, ""))
        return found and (found[1], tuple(map(label_of, self._spell(found[0]))), 1)


class Share(NamedTuple):
    """What one pass over a match writes: `join`, and of the match the parts that are true."""

    join: Labels
    changed: bool = False
    over: bool = False
    original: bool = False
    other: bool = False
    """The second target of a swap."""

    def writes(self, mark: int) -> bool:
        """Whether it passes on what the FST writes after this mark."""
        return {marks.OPEN: self.changed, marks.OPEN_OTHER: self.other}.get(mark, self.over)


class _Place(NamedTuple):
    share: int
    mark: int
    """The last mark that was passed."""
    node: int
    start: int
    """What is known of the start of the word."""


class _Back(NamedTuple):
    """On the way back to the start of the match, for the next share."""

    share: int
    rest: int


class MatchPasses(_TrackFollower):
    """Goes over each match once for each share. The FST marks matches and changes their targets."""

    def __init__(self, fst: Fst, symbols: Sequence[str], shares: Sequence[Share]) -> None:
        super().__init__(Tracks(fst), symbols)
        self._shares = shares

    def step(self, state: Hashable, symbol: str) -> Action:
        if not isinstance(state, Search) or not isinstance(state.errand, _Back):
            return self._look_ahead(state, symbol, _Place(0, marks.END, START, 0))
        start = self._start.step(state, symbol)
        if not isinstance(start, int):
            return start and (start[0], (), start[1])
        share, rest = state.errand
        for track in self._open_tracks(self._start.subsets[start], symbol, rest):
            if marks.START in track.inserted:
                inside = track.inserted[track.inserted.index(marks.START) + 1 :]
                place = _Place(share, marks.START, 0, start)
                track = track._replace(inserted=inside)
                return self._take(place, track, symbol, rest, self._shares[share].join)
        return self._back(share, start, symbol, rest, ())

    def _back(self, share: int, start: int, symbol: str, rest: int, output: Labels) -> Action:
        longer = self._rest.moves.get((rest, symbol))
        if longer is None or symbol == LEFT:
            return None
        return Search(_Back(share, longer), start), output, -1

    def _follow(self, errand: Hashable, symbol: str, rest: int) -> Action:
        assert isinstance(errand, _Place)
        tracks = self._open_tracks([errand.node], symbol, rest)
        return self._take(errand, tracks[0], symbol, rest, ()) if tracks else None

    def _take(self, place: _Place, track: Track, symbol: str, rest: int, output: Labels) -> Action:
        share, mark, _, start = place
        for label in (*track.inserted, 0, *track.written):  # 0 stands for the symbol that is read
            wanted = self._shares[share]
            if label == marks.END and share + 1 < len(self._shares):
                return self._back(share + 1, start, symbol, rest, output)
            if marks.is_mark(label):
                share, mark = 0 if label == marks.END else share, label
            elif not label:
                output += (label_of(symbol),) * (mark == marks.OPEN and wanted.original)
            elif mark == marks.END or wanted.writes(mark):
                output += (label,)
        if symbol == RIGHT:
            return DONE, output, 1
        following = _Place(share, mark, track.target, self._start.moves[start, symbol])
        return Search(following, rest), output, 1
