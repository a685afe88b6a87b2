"""Random machines, and their semigroups by definition: from a full table."""

import itertools

from morphkit.algebra.semigroups.syntactic import NOWHERE


def reachable_part(moves):
    order = [0]
    for state in order:
        order += {column[state] for column in moves.values()} - {NOWHERE, *order}
    number = {state: index for index, state in enumerate(order)} | {NOWHERE: NOWHERE}
    return {symbol: [number[column[state]] for state in order] for symbol, column in moves.items()}


def random_moves(chance):
    """Random maps are nearly always wild, so most of these only go forward, or forget."""
    size, style = (
        chance.randint(1, 6),
        chance.choice(["any", "forward", "forward", "few", "window"]),
    )
    symbols = "abc"[: chance.randint(1, 3)]

    def column():
        if chance.random() < 0.1:
            return list(range(size))
        if style == "forward":
            return [chance.choice([q, *range(q, size), NOWHERE]) for q in range(size)]
        targets = chance.choices(range(-1, size), k=2) if style == "few" else range(-1, size)
        return chance.choices(targets, k=size)

    if style == "window":  # the last symbol, and a count up to a threshold
        most, counted = (
            chance.randint(1, 3),
            chance.sample([*itertools.product(range(3), symbols)], 2),
        )
        return reachable_part(
            {
                symbol: [
                    3 * min(most, q // 3 + ((q % 3, symbol) in counted)) + index
                    for q in range(3 * most + 3)
                ]
                for index, symbol in enumerate(symbols)
            }
        )
    return reachable_part({symbol: column() for symbol in symbols})


def action(moves, word):
    states = range(len(next(iter(moves.values()))))
    for symbol in word:
        states = [moves[symbol][q] if q != NOWHERE else q for q in states]
    return tuple(states)


def all_actions(moves):
    """Each map with its first word in order of length."""
    found, words = {}, list(moves)
    for word in words:
        if found.setdefault(action(moves, word), word) == word:
            words += [word + symbol for symbol in moves]
    return found


class ByTable:
    def __init__(self, moves):
        self.moves, self.words = moves, all_actions(moves)
        self.all = list(self.words.values())
        self.table = {(x, y): self.name(x + y) for x in self.all for y in self.all}
        self.idempotents = [e for e in self.all if self.table[e, e] == e]

    def name(self, word):
        return self.words[action(self.moves, word)]

    def times(self, x, *others):
        for y in others:
            x = self.table[x, y]
        return x

    def omega(self, x):
        power = x
        while power not in self.idempotents:
            power = self.table[power, x]
        return power

    def classes(self):
        t, w, s, e = self.times, self.omega, self.all, self.idempotents
        ex, xy = [*itertools.product(e, s)], [*itertools.product(s, s)]
        holds = {
            "1": len(s) <= 1,
            "D": all(t(x, a) == a for a, x in ex),
            "K": all(t(a, x) == a for a, x in ex),
            "L1": all(t(a, x, a) == a for a, x in ex),
            "J1": all(t(x, x) == x and t(x, y) == t(y, x) for x, y in xy),
            "LCom": all(t(a, x, a, y, a) == t(a, y, a, x, a) for a in e for x, y in xy),
            "R-trivial": all(t(w(t(x, y)), x) == w(t(x, y)) for x, y in xy),
            "L-trivial": all(t(y, w(t(x, y))) == w(t(x, y)) for x, y in xy),
            "DA": all(t(p := w(t(x, y, z)), y, p) == p for x, y in xy for z in s),
            "aperiodic": all(t(w(x), x) == w(x) for x in s),
        }
        holds["nilpotent"] = holds["D"] and holds["K"]
        holds["J-trivial"] = all(len(each) == 1 for each in self.green("J"))
        holds["LJ1"] = holds["LCom"] and all(t(a, x, a, x, a) == t(a, x, a) for a, x in ex)
        holds["LTT"] = holds["aperiodic"] and all(
            t(x, y, z) == t(z, y, x)
            for a, b in itertools.product(e, e)
            for x, z in itertools.product({t(a, x, b) for x in s}, repeat=2)
            for y in {t(b, y, a) for y in s}
        )
        return holds

    def green(self, relation):
        def ideal(x):
            right = frozenset({x, *(self.table[x, y] for y in self.all)})
            left = frozenset({x, *(self.table[y, x] for y in self.all)})
            both = right | {self.table[y, z] for y in self.all for z in right}
            return {"R": right, "L": left, "H": (right, left), "J": both}[relation]

        groups = {}
        for x in self.all:
            groups.setdefault(ideal(x), []).append(x)
        return list(groups.values())


def side_by_side(one, other):
    """The machine that runs both, over the symbols that they share."""
    symbols = [symbol for symbol in one if symbol in other]
    pairs = [*itertools.product(*([*range(len(each["a"])), NOWHERE] for each in (one, other)))]
    columns = {s: ([*one[s], NOWHERE], [*other[s], NOWHERE]) for s in symbols}
    return reachable_part(
        {s: [pairs.index((f[p], g[q])) for p, q in pairs] for s, (f, g) in columns.items()}
    )
