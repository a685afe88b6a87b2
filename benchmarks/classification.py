"""How long `morphkit classify` takes as a whole process.

python benchmarks/classification.py
"""

import json
import os
import sys
import tempfile
from pathlib import Path
from string import ascii_letters

from measuring import hardware, measure

STUDY = Path(__file__).resolve().parents[2] / "shared" / "data" / "classification" / "machines"
COMMAND = [sys.executable, "-m", "morphkit", "classify", "--format", "json"]


def acceptor(moves: list[list[int]], finals: range | list[int]) -> str:
    """AT&T text, from the map of each symbol. State 0 starts."""
    arcs = (
        f"{state}\t{column[state]}\t{symbol}\t{symbol}\n"
        for state in range(len(moves[0]))
        for symbol, column in zip(ascii_letters, moves, strict=False)
    )
    return "".join([*arcs, *(f"{state}\n" for state in finals)])


def all_maps(n: int) -> list[list[int]]:
    """A cycle, a swap and a merger make every map of n states."""
    return [[*range(1, n), 0], [1, 0, *range(2, n)], [0, 0, *range(2, n)]]


def catalan(n: int) -> str:
    """Each symbol moves one state to the next: the maps that keep order and never go back."""
    return acceptor([[q + (q == i) for q in range(n)] for i in range(n - 1)], [n - 1])


def from_the_end(k: int) -> str:
    """The k-th symbol from the end is b."""
    size = 1 << k
    moves = [[(2 * q + bit) % size for q in range(size)] for bit in (0, 1)]
    return acceptor(moves, range(size // 2, size))


def forbidding(n: int) -> str:
    """The first symbol says which one of n others must not follow."""
    dead = n + 1
    choosing = [[i + 1, *[dead] * dead] for i in range(n)]
    others = [[dead, *(dead if q == i else q + 1 for q in range(n)), dead] for i in range(n)]
    return acceptor(choosing + others, range(1, dead))


def two_way(moves: list[list[int]]) -> str:
    """A transition list that runs the maps over the word, and then copies it."""
    rows = [("0", "#", "q0", "", "1"), ("q0", "%", "back", "", "-1")]
    rows += [("back", "#", "again", "", "1"), ("again", "%", "1", "", "1")]
    for symbol, column in zip("abc", moves, strict=True):
        rows += [(f"q{q}", symbol, f"q{to}", symbol, "1") for q, to in enumerate(column)]
        rows += [("back", symbol, "back", "", "-1"), ("again", symbol, "again", symbol, "1")]
    return f"transitions = {rows}"


LARGE = {
    "order-keeping maps of 11 states": catalan(11),
    "15th symbol from the end": from_the_end(15),
    "the first symbol forbids one of 16": forbidding(16),
    "at least 50,000 symbols": acceptor([[*range(1, 50_001), 50_000]], [50_000]),
    "all maps of 6 states, with a parity": acceptor(
        [
            [2 * to + (bit ^ (i == 0)) for to in each for bit in (0, 1)]
            for i, each in enumerate(all_maps(6))
        ],
        [0],
    ),
    "length modulo 50,000": acceptor([[*range(1, 50_000), 0]], [0]),
    "two-way, all maps of 6 states": two_way(all_maps(6)),
}


def cost_of(arguments: list[str], folder: Path) -> str:
    before = sum(os.times()[2:4])
    megabytes = measure([*COMMAND, *arguments], folder, stdout="out").megabytes
    return f"{sum(os.times()[2:4]) - before:.1f} s | {megabytes:.0f} MB"


def main() -> None:
    print(f"{hardware()}; CPU time of one run\n")
    print("| Input | Elements | Aperiodic | Time | Memory |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cost = cost_of(["copying", "--format", "summary"], folder)
        print(f"| the summary of `copying` | | | {cost} |")
        if machines := sorted(map(str, STUDY.glob("*.txt"))):
            for title, options in ("all symbols", []), ("segments", ["--ignore", "+ . < -"]):
                cost = cost_of([*machines, *options], folder)
                print(f"| the study's {len(machines)} machines, {title} | | | {cost} |")
        else:
            print(f"The study's machines are not in {STUDY}.", file=sys.stderr)
        for title, text in LARGE.items():
            (folder / "machine.txt").write_text(text)
            cost = cost_of(["machine.txt"], folder)
            found = next(iter(json.loads((folder / "out").read_text())["semigroups"].values()))
            aperiodic = "yes" if found["classes"]["aperiodic"] else "no"
            print(f"| {title} | {found['size']:,} | {aperiodic} | {cost} |", flush=True)


if __name__ == "__main__":
    main()
