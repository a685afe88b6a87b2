"""Plain definitions to test against, and seeded random machines and expressions."""

import re
from itertools import product
from typing import NamedTuple

import pynini

from morphkit import BufferedMachine


def strings(longest, symbols="ab"):
    """Shortest first, then in code-point order."""
    return ["".join(s) for size in range(longest + 1) for s in product(symbols, repeat=size)]


class Tuple7(NamedTuple):
    """Wang's Definition 10."""

    delta: list
    initial: set
    final: set
    g: set
    h: set

    @classmethod
    def of(cls, machine):
        states = machine.states
        assert not any("K" in sets for sets in states.values())
        assert all(each.buffered is None for each in machine.transitions)
        sets = ({state for state in states if name in states[state]} for name in "IFGH")
        return cls([each[:3] for each in machine.transitions], *sets)

    def machine(self):
        return BufferedMachine(
            self.delta, initial=self.initial, final=self.final, buffering=self.g, emptying=self.h
        )

    def yields(self, configuration):
        """Definition 12, line by line."""
        u, q, v, mode = configuration
        for q1, x, q2 in self.delta:
            if q1 == q and u.startswith(x):
                if q1 not in self.h or q2 not in self.h:
                    if mode == "N" and not v and q1 not in self.g:
                        yield u[len(x) :], q2, "", "N"
                    if mode == "B" and q2 not in self.g:
                        yield u[len(x) :], q2, v + x, "B"
                elif mode == "E" and v.startswith(x):
                    yield u[len(x) :], q2, v[len(x) :], "E"
        if q in self.g and (v, mode) == ("", "N"):
            yield u, q, "", "B"
        if q in self.h and mode == "B":
            yield u, q, v, "E"
        if q in self.h and (v, mode) == ("", "E"):
            yield u, q, "", "N"

    def reachable(self, word):
        seen = {(word, q, "", "N") for q in self.initial}
        pending = list(seen)
        while pending:
            fresh = set(self.yields(pending.pop())) - seen
            seen |= fresh
            pending += fresh
        return seen

    def accepts(self, word):
        """Definition 13."""
        return not self.reachable(word).isdisjoint(("", q, "", "N") for q in self.final)

    def language(self, longest, symbols="ab"):
        return [word for word in strings(longest, symbols) if self.accepts(word)]

    def is_complete(self):
        """Definition 17, on all paths up to a length that must show any fault."""
        sort = dict.fromkeys(self.g, "G") | dict.fromkeys(self.h, "H")
        paths = {(q, sort.get(q, "P")) for q in self.initial}
        for _ in range(12):
            paths |= {
                (
                    q2,
                    re.sub(
                        r"(.)\1", lambda m: "GG" if m[1] == "G" else m[1], p + sort.get(q2, "P")
                    ),
                )
                for q, p in paths
                for q1, _, q2 in self.delta
                if q1 == q and len(p) < 9
            }
        return all(re.fullmatch("(P|GP*H+)*", p) for q, p in paths if q in self.final)


def random_machine(random):
    """Mostly around a copying path, with stray arcs that make ε-cycles and incomplete paths."""
    size = random.randint(3, 5)
    g, h = {0}, {size - 1, *random.sample(range(1, size), random.randint(0, 1))}
    if len(spare := [q for q in range(size) if q not in g | h]) > 1 and random.random() < 0.3:
        g.add(spare[-1])

    def symbol():
        return random.choice(["a", "a", "b", "b", ""])

    delta = [(q, symbol(), q + 1) for q in range(size - 1)]
    delta += [
        (q, x, random.choice(sorted(h))) for q in sorted(h) for x in "ab" if random.random() < 0.9
    ]
    delta += [
        (random.randrange(size), symbol(), random.randrange(size))
        for _ in range(random.randint(0, 6))
    ]
    initial = {0 if random.random() < 0.8 else random.randrange(size), random.choice([0, 0, 1])}
    return Tuple7(delta, initial, {size - 1, random.randrange(size)}, g, h)


def random_expression(random, depth=3, groups=None, copying=True, copy=lambda group: group):
    """An expression, and a regular expression with back-references for the same language."""
    groups = [] if groups is None else groups

    def part(may_copy=copying):
        return random_expression(random, depth - 1, groups, may_copy, copy)

    kind = random.choice(["sequence", "sequence", "either", "repeat"] + ["copy"] * 2 * copying)
    if depth == 0:
        return random.choice([("a", "a"), ("b", "b"), (".", "."), ("0", ""), ("(a|b)+", "[ab]+")])
    if kind == "copy":
        groups.append(name := f"g{len(groups)}")
        ours, theirs = part(False)
        return f"({ours})^C", f"(?P<{name}>{theirs}){copy(f'(?P={name})')}"
    if kind == "repeat":
        (ours, theirs), count = part(), random.choice(["*", "+", "?", "{2}", "{0,2}"])
        return f"({ours}){count}", f"(?:{theirs}){count}"
    (a, x), (b, y) = part(), part()
    return (f"{a} {b}", x + y) if kind == "sequence" else (f"({a} | {b})", f"(?:{x}|{y})")


def acceptor_of(arcs, finals):
    """From (source, symbol, target, weight), and the weight of each final state. 0 is initial."""
    fst = pynini.Fst()
    fst.add_states(1 + max(max(arc[0], arc[2]) for arc in arcs))
    for source, symbol, target, weight in arcs:
        label = ord(symbol) if symbol else 0
        fst.add_arc(source, pynini.Arc(label, label, weight, target))
    for state, weight in finals.items():
        fst.set_final(state, weight)
    return fst.set_start(0)


def random_acceptor(random, weights=(0,)):
    arcs = [
        (source, symbol, random.randrange(3), random.choice(weights))
        for source in range(3)
        for symbol in ("a", "b", "", "a")
        if random.random() < (0.8 if symbol else 0.4)
    ]
    finals = {random.randrange(3): random.choice(weights) for _ in range(2)}
    return acceptor_of([*arcs, (2, "", 2, 0)], finals)


def weight_in(acceptor, word):
    """The least weight of a word in a pynini acceptor; None if it is not there."""
    paths = pynini.accep(word) @ acceptor
    if paths.start() < 0:
        return None
    return float(pynini.shortestdistance(paths, reverse=True)[paths.start()])
