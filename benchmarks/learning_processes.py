"""Learn each process of the `copying` library, and each RedTyp machine, from 30 random pairs.

The bases are random syllables over the process's own alphabet, without boundary or stress marks
where it can do without; those that it has no output for are drawn again. A process is learnt if
the compiled grammar gets 95% of 200 new bases, within 10 s of CPU time. The second run corrupts 3
of the 30 forms: one by a slip of one symbol, one for its bare base, one for another base's form.
The exit status is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import random
import sys
import tempfile
import time
import unicodedata
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import yaml

import morphkit

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared" / "data"
PAIRS, NEW, SECONDS = 30, 200, 10
TARGETS = {0: 0.9, 3: 0.8}
"""The share of processes to be learnt, by the number of corrupted pairs."""


class Subject(NamedTuple):
    name: str
    process: morphkit.Process
    consonants: list[str]
    vowels: list[str]


def subjects(data: Path) -> Iterator[Subject]:
    library = morphkit.load("copying")
    classes = yaml.safe_load((ROOT / "grammars" / "copying.yaml").read_text("utf-8"))["alphabet"]
    for name in library.process_names:
        yield Subject(name, library.process(name), classes["C"].split(), classes["V"].split())
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        catalog = morphkit.Catalog(Path(folder) / "catalog.db")
        catalog.import_redtyp(data / "redtyp" / "RedTyp.sql")
        machines = [
            (e.name, e.process)
            for e in catalog.machines()
            if e.source == "redtyp" and not e.no_machine
        ]
    for name, machine in machines:
        symbols = [s for s in machine.symbols if s not in "+-.<>~" and "`" not in s]
        letters = "aeiouəɪɛɔʊ" + "y" * ("j" in symbols)
        vowels = [s for s in symbols if unicodedata.normalize("NFD", s)[0] in letters]
        yield Subject(name, machine, [s for s in symbols if s not in vowels], vowels)


def random_pairs(subject: Subject, chance: random.Random) -> list[tuple[str, str]]:
    """Too few if the process needs a mark. A rare context is waited for."""
    pairs: dict[str, str] = {}
    for attempt in range(1_000_000):
        if len(pairs) == PAIRS + NEW or (attempt == 20_000 and not pairs):
            break
        sizes = [
            (chance.choice([0, 1, 1, 1, 1, 1, 2]), chance.choice([0, 0, 1]))
            for _ in range(chance.choice([1, 2, 2, 3, 3]))
        ]
        base = "".join(
            "".join(chance.choices(subject.consonants, k=onset))
            + chance.choice(subject.vowels)
            + "".join(chance.choices(subject.consonants, k=coda))
            for onset, coda in sizes
        )
        if len(forms := subject.process.apply(base).texts) == 1:
            pairs[base] = forms[0]
    return list(pairs.items())


def corrupted(
    pairs: list[tuple[str, str]], subject: Subject, chance: random.Random
) -> list[tuple[str, str]]:
    pairs = list(pairs)
    slip, bare, mixed, other = chance.sample(range(len(pairs)), 4)
    base, form = pairs[slip]
    place = chance.randrange(len(form))
    wrong = chance.choice([s for s in subject.consonants + subject.vowels if s != form[place]])
    pairs[slip] = base, form[:place] + wrong + form[place + 1 :]
    pairs[bare] = pairs[bare][0], pairs[bare][0]
    pairs[mixed] = pairs[mixed][0], pairs[other][1]
    return pairs


def first_output(process: morphkit.Process, base: str) -> str | None:
    try:
        return next(iter(process.apply(base).texts), None)
    except morphkit.MorphkitError:  # a symbol that the learnt alphabet lacks
        return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="a part of the names to run")
    arguments = parser.parse_args()
    learnt: dict[int, list[bool]] = {noise: [] for noise in TARGETS}
    slowest = 0.0
    for subject in subjects(arguments.data):
        if arguments.only not in subject.name:
            continue
        chance = random.Random(f"{arguments.seed} {subject.name}")
        pairs = random_pairs(subject, chance)
        if len(pairs) < PAIRS + NEW:
            print(f"{subject.name[:60]:60} left out: it needs a boundary or stress mark")
            continue
        line = f"{subject.name[:60]:60}"
        for noise, results in learnt.items():
            shown = corrupted(pairs[:PAIRS], subject, chance) if noise else pairs[:PAIRS]
            start = time.process_time()
            with warnings.catch_warnings(action="ignore"):
                process = morphkit.learn(shown).grammar.process("learned")
            seconds = time.process_time() - start
            right = sum(first_output(process, base) == form for base, form in pairs[PAIRS:]) / NEW
            results.append(right >= 0.95 and seconds < SECONDS)
            slowest = max(slowest, seconds)
            line += f" {right:6.1%} {seconds:4.1f} s {'    ' if results[-1] else 'MISS'}"
        print(line, flush=True)
    for noise, results in learnt.items():
        share = sum(results) / len(results)
        print(f"{noise} corrupted: {sum(results)} of {len(results)} learnt ({share:.0%})")
    print(f"slowest: {slowest:.1f} s of CPU time")
    sys.exit(any(sum(r) < TARGETS[noise] * len(r) for noise, r in learnt.items()))


if __name__ == "__main__":
    main()
