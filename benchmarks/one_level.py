"""How long Temiar takes to compile, and how many words a second it generates and analyses.

    python benchmarks/one_level.py [WORDS]

Every word has a root of its own, which no lexicon lists. Times are CPU time.
"""

import os
import random
import sys
import tempfile
from time import process_time

import morphkit

CONSONANTS, VOWELS = "ptckʔbdjgshmnɲŋlrwy", "iʉueəoɛaɔ"
TAGS = [voice + aspect for voice in ("+Act", "+Caus") for aspect in ("+Perf", "+Sim", "+Cont")]


def analyses(count: int) -> list[str]:
    """Monosyllabic and schwa-form roots in equal numbers, through the six cells in turn."""
    chance = random.Random(0)
    roots: dict[str, None] = {}
    while len(roots) < count:
        first, onset, coda = chance.choices(CONSONANTS, k=3)
        minor = (first + "ə") * (len(roots) // len(TAGS) % 2)
        roots[minor + onset + chance.choice(VOWELS) * chance.randint(1, 2) + coda] = None
    return [root + TAGS[number % len(TAGS)] for number, root in enumerate(roots)]


def main(count: int) -> None:
    start = process_time()
    grammar = morphkit.load("temiar")
    grammar.compile(os.path.join(os.environ["MORPHKIT_CACHE"], "temiar.mkc"))
    print(f"compile   {process_time() - start:8.2f} s")

    wanted = analyses(count)
    start = process_time()
    forms = [grammar.generate(analysis) for analysis in wanted]
    print(f"generate  {count / (process_time() - start):8.0f} words/s")
    assert all(len(each) == 1 for each in forms)

    grammar = morphkit.load("temiar")  # so that nothing is left over from generating
    grammar.analyze("kɔɔw")
    start = process_time()
    found = [grammar.analyze(each[0].text, guess="always") for each in forms]
    print(f"analyze   {count / (process_time() - start):8.0f} words/s")
    assert all(analysis in each for analysis, each in zip(wanted, found, strict=True))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:
        os.environ["MORPHKIT_CACHE"] = cache
        main(min(int(sys.argv[1]), 10_000) if sys.argv[1:] else 6_000)
