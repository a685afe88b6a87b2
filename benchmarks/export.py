"""The time and memory of `morphkit export`, and the size and speed of what it writes.

    python benchmarks/export.py [--against PYTHON] [--grammars FOLDER] [--only WORD]

With --against, every figure is also a ratio to that of another install, such as the last release,
and the status is 1 if a target is missed. First flookup checks that the two exports give the same
results, in both directions, for words that are drawn from each. Each install exports its own
bundled grammars; if their words have changed, name a FOLDER from which both take them.
It needs foma.
"""

import argparse
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from measuring import Cost, hardware, measure
from workloads import CONSONANTS, VOWELS, WORKLOADS, random_stems

NOISE = 1.15
"""Two runs of one program differ by less than this."""


class Case(NamedTuple):
    name: str
    arguments: list[str]
    prepare: Callable[[Path], None] | None = None
    formats: tuple[str, ...] = ("foma",)
    target: float = NOISE
    """The most time and memory, as a share of the other install's."""
    words: int = 10_000
    """How many are drawn from each export."""


def write_bantu(folder: Path) -> None:
    """Five slots of prefixes over a total copy, with rules that reach across both."""
    syllables = iter(random.Random(0).sample([c + v for c in CONSONANTS for v in VOWELS], 5))
    slots = "".join(f'    - {{"": [], P{n}+: {{prefix: {next(syllables)}}}}}\n' for n in range(5))
    (folder / "stems.txt").write_text("\n".join(random_stems(20_000, seed=1)) + "\n")
    (folder / "grammar.yaml").write_text(
        f"morphkit: 1\nalphabet:\n  C: {' '.join(CONSONANTS)}\n  V: {' '.join(VOWELS)}\n"
        "lexicon:\n  verb: {file: stems.txt}\nwords:\n  verb:\n"
        f"    - {{+V: [], +V+Red: {{copy: all}}}}\n{slots}"
        "    - {+Ind: {suffix: a}, +Sbjv: {suffix: e}}\n"
        "phonology:\n  - rules: [n -> m / _ (p | b), d -> r / V _ V, a -> 0 / _ V]\n"
    )


def cases(grammars: Path | None) -> list[Case]:
    def bundled(name: str) -> str:
        return str(grammars.absolute() / f"{name}.yaml") if grammars else name

    stems = random_stems(50_000, seed=1)
    return [
        Case(
            "Indonesian", [bundled("indonesian")], formats=("foma", "hfst", "openfst"), target=0.25
        ),
        Case("Tagalog", [bundled("tagalog")], words=200),
        Case("Turkish, depth 1", [bundled("turkish"), "--depth", "1"]),
        Case("Bantu-like, 20,000 stems", ["grammar.yaml"], write_bantu),
        *(
            Case(f"{each.name}, 50,000 stems", ["grammar.yaml"], partial(each.write, stems))
            for each in WORKLOADS
        ),
    ]


def exported(python: str, case: Case, to: str, folder: Path, name: str) -> Cost:
    command = [python, "-m", "morphkit", "export", *case.arguments, "--to", to, "-o", name]
    return measure([*command, "--max-export-states", "10000000"], folder)


def random_pairs(text: Path, count: int) -> tuple[list[tuple[str, str]], int]:
    """Analyses and words along random paths of a machine, and how many arcs it has."""
    arcs: dict[str, list[str]] = {}
    with text.open(encoding="utf-8") as lines:
        for line in lines:
            source, _, rest = line.rstrip("\n").partition("\t")
            arcs.setdefault(source, []).append(rest)  # nothing, for a final state
    rng, pairs = random.Random(0), []
    while len(pairs) < count:
        state, analysis, word = "0", "", ""
        # Going round a guess's loop for long gives a word that flookup takes minutes for.
        visits: Counter[str] = Counter()
        while visits[state] < 2 and (arc := rng.choice(arcs[state])):
            visits[state] += 1
            state, reads, writes = arc.replace("@0@", "").split("\t")
            analysis, word = analysis + reads, word + writes
        pairs.append((analysis, word))
    return pairs, sum(bool(arc) for each in arcs.values() for arc in each)


def looked_up(name: str, folder: Path) -> tuple[set[tuple[str, str]], float]:
    """flookup's results in both directions, and its best time for them."""
    script = ["-e", f"read att {name}", "-e", "save stack machine", "-s"]
    subprocess.run(["foma", "-q", *script], cwd=folder, capture_output=True, check=True)
    results, seconds = set(), 0.0
    for side, options in (("analyses", ["-i"]), ("words", [])):
        command = ["flookup", *options, "machine"]
        seconds += min(measure(command, folder, side, "results").seconds for _ in range(3))
        results |= {(side, line) for line in (folder / "results").read_text("utf-8").split("\n")}
    return results, seconds


def compared(folder: Path, words: int) -> tuple[int, float, float]:
    """Our arcs, and as ratios the arcs and flookup's time. It stops if the results differ."""
    (ours, our_arcs), (theirs, their_arcs) = (
        random_pairs(folder / n, words) for n in ("ours", "theirs")
    )
    for side, texts in zip(("analyses", "words"), zip(*ours, *theirs, strict=True), strict=True):
        near_misses = [text[:-1] for text in texts[::4]]
        (folder / side).write_text("\n".join([*texts, *near_misses, ""]), "utf-8")
    (results, seconds), (expected, before) = (looked_up(n, folder) for n in ("ours", "theirs"))
    if results != expected:
        sys.exit(f"the results differ: {sorted(results ^ expected)[:10]}")
    return our_arcs, our_arcs / their_arcs, seconds / before


def run(case: Case, other: str | None, folder: Path) -> bool:
    """Prints a row for each format, and tells whether the targets are met."""
    if case.prepare:
        case.prepare(folder)
    met = True
    for to in case.formats:
        cost = exported(sys.executable, case, to, folder, "ours")
        cells = [f"{cost.seconds:.1f}", f"{cost.megabytes:.0f}", "", ""]
        if other:
            before = exported(other, case, to, folder, "theirs")
            for column, (ours, theirs) in enumerate(zip(cost, before, strict=True)):
                cells[column] += f" ({ours / theirs:.2f}×)"
                met &= ours / theirs <= case.target or cost.seconds < 2
        if other and to == "foma":
            arcs, size, time = compared(folder, case.words)
            cells[2:] = f"{arcs:,} ({size:.2f}×)", f"{time:.2f}×"
            met &= size <= 1.01 and time <= NOISE
        elif to == "foma":
            cells[2] = f"{random_pairs(folder / 'ours', 0)[1]:,}"
        print(f"| {case.name} | {to} | {' | '.join(cells)} |", flush=True)
    return met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--against", metavar="PYTHON", help="the python of another install")
    parser.add_argument("--grammars", metavar="FOLDER", type=Path, help="in place of the bundled")
    parser.add_argument("--only", metavar="WORD", default="", help="a part of a grammar's name")
    options = parser.parse_args()
    other = options.against and str(Path(options.against).absolute())
    print(f"{hardware()}\n\n| Grammar | To | Seconds | Memory (MB) | Arcs | flookup's time |")
    print("|---|---|---|---|---|---|")
    missed = []
    for case in cases(options.grammars):
        if options.only.lower() in case.name.lower():
            with tempfile.TemporaryDirectory() as folder:
                if not run(case, other, Path(folder)):
                    missed.append(case.name)
    if missed:
        sys.exit(f"missed a target: {'; '.join(missed)}")


if __name__ == "__main__":
    main()
