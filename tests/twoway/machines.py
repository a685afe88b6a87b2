"""Small machines for the tests, and the definition of a run, written as plainly as can be."""

import itertools
import random

from morphkit import TwoWay
from morphkit.core.symbols import spell
from morphkit.fst import fsts, lattices


def words(symbols, longest):
    for size in range(longest + 1):
        yield from map("".join, itertools.product(symbols, repeat=size))


def copier(symbols="ab", join="~", times=1):
    rows = [("start", "#", "copy 0", "", 1), (f"copy {times}", "%", "end", "", 1)]
    for n in range(times + 1):
        rows += [(f"copy {n}", s, f"copy {n}", s, 1) for s in symbols]
    for n in range(times):
        rows += [
            (f"copy {n}", "%", f"back {n}", "", -1),
            (f"back {n}", "#", f"copy {n + 1}", join, 1),
        ]
        rows += [(f"back {n}", s, f"back {n}", "", -1) for s in symbols]
    return TwoWay(rows, "start", "end")


def by_definition(rows, word):
    """State 0 starts and "end" is final. A run longer than its configurations is in a loop."""
    table = {row[:2]: row[2:] for row in rows}
    tape, state, position, output = f"#{word}%", 0, 0, ""
    for _ in range(len(table) * len(tape) + 1):
        if position == len(tape):
            return output if state == "end" else None
        if position < 0 or (state, tape[position]) not in table:
            return None
        state, written, move = table[state, tape[position]]
        output, position = output + written, position + move
    return None


def random_rows(chance):
    """Most states have a direction that they keep, or hardly any run would end."""
    size = chance.randint(2, 6)
    outputs = chance.choice([["x", "y", "xy"], ["x"], ["x", "y", "", "", "", ""], ["xy", "", ""]])
    heading = [1, *(chance.choice([1, -1]) for _ in range(size - 2)), 1]
    rows = []
    for state, symbol in itertools.product(range(size), "#ab%"):
        onward = min(state + 1, size - 1)
        target = chance.choice([state, state, state, onward, chance.randrange(size)])
        if symbol in "#%":
            target = chance.choice([onward, onward, chance.randrange(size)])
        move = heading[target] if chance.random() < 0.9 else chance.choice([-1, 0, 1])
        if (symbol, move) == ("%", 1):
            target = "end" if chance.random() < 0.9 else target
        if chance.random() < 0.96:
            rows.append((state, symbol, target, chance.choice(["", *outputs]), move))
    return rows


def sweeping_rows(chance):
    """Three or five sweeps of one or two states each, which write out of the input's order."""
    outputs = chance.choice([["x", "y"], ["x"], ["x", "", "", ""], ["xy", "yx", "", "", ""]])
    sweeps = [[(n, i) for i in range(chance.randint(1, 2))] for n in range(chance.choice([3, 5]))]
    rows = [(0, "#", str(sweeps[0][0]), chance.choice(["", "y"]), 1)]
    for n, states in enumerate(sweeps):
        move, silent = -1 if n % 2 else 1, chance.random() < 0.3
        for state, symbol in itertools.product(states, "ab" + "#%"[move > 0]):
            turns = symbol in "#%" or (n + 1 < len(sweeps) and chance.random() < 0.2)
            last = turns and n + 1 == len(sweeps)
            target = "end" if last else str(chance.choice(sweeps[n + turns]))
            written = "" if silent else chance.choice(["", *outputs])
            if chance.random() < 0.9:
                rows.append(
                    (str(state), symbol, target, written, move if last or not turns else -move)
                )
    return rows


def random_machines(count, seed):
    """Machines that are defined for some word, each with its outputs for short words."""
    chance = random.Random(seed)
    while count:
        rows = (random_rows if count % 2 else sweeping_rows)(chance)
        if any(by_definition(rows, word) is not None for word in words("ab", 3)):
            count -= 1
            function = {word: by_definition(rows, word) for word in words("ab", 6)}
            yield TwoWay(rows, 0, "end", symbols="ab"), rows, function


def strings_of(acceptor, longest=None):
    """Text → weight, for a finite acceptor or the short words over a and b of any."""
    acceptor = acceptor.copy().set_input_symbols(None).set_output_symbols(None)
    if longest:
        acceptor = fsts.compose(acceptor, fsts.one_of(b"ab").closure(0, longest))
    return {spell(labels): weight for labels, weight in lattices.all_strings(acceptor)}


def through(fst, labels):
    fst = fst.copy().set_input_symbols(None).set_output_symbols(None)
    return list(strings_of(fsts.outputs(fsts.compose(fsts.linear(labels), fst))))
