"""Reading and running a large analyser whose prefixes and suffixes agree through flag diacritics.

It needs foma. The results are compared with those of flookup.
"""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measuring import hardware

from morphkit import load_machine

FEATURES = 15


def lexc(stems: list[str]) -> str:
    flags = [f"@{op}.F{n}.ON@" for n in range(FEATURES) for op in "PRD"]
    lines = ["Multichar_Symbols +V", *flags, *(f"P{n}/ +S{n}" for n in range(FEATURES))]
    lines += ["LEXICON Root", "Before0 ;"]
    for n in range(FEATURES):
        sets, needs, bans = flags[3 * n : 3 * n + 3]
        lines += [f"LEXICON Before{n}", f"Before{n + 1} ;"]
        lines += [f"{sets}P{n}/:{sets}{prefix(n)} Before{n + 1} ;"]
        lines += [f"LEXICON After{n}", f"{bans} After{n + 1} ;"]
        lines += [f"{needs}+S{n}:{needs}{prefix(n)[::-1]} After{n + 1} ;"]
    lines += [f"LEXICON Before{FEATURES}", *(f"{stem}+V:{stem} After0 ;" for stem in stems)]
    return "\n".join([*lines, f"LEXICON After{FEATURES}", "# ;", ""])


def prefix(n: int) -> str:
    return "ptkmn"[n % 5] + "aio"[n // 5]


def measure(size: int, folder: Path) -> None:
    """Prints a row for each file. The times are CPU time, without the imports."""
    rng = random.Random(0)
    syllables = [c + v for c in "ptkcsmnwyh" for v in "aioêâîô"]
    stems = ["".join(rng.choices(syllables, k=rng.randint(3, 6))) for _ in range(size)]
    (folder / "m.lexc").write_text(lexc(stems), encoding="utf-8")
    commands = ["read lexc m.lexc", "save stack m.foma", "write att m.att"]
    arguments = [part for command in commands for part in ("-e", command)]
    subprocess.run(["foma", "-q", *arguments, "-s"], cwd=folder, capture_output=True, check=True)
    words = []
    for stem in rng.sample(stems, 500):
        chosen = sorted(rng.sample(range(FEATURES), 3))
        ending = "".join(prefix(n)[::-1] for n in chosen[rng.random() < 0.3 :])
        words.append("".join(map(prefix, chosen)) + stem + ending)
    theirs = subprocess.check_output(
        ["flookup", "m.foma"], cwd=folder, input="\n".join([*words, ""]), encoding="utf-8"
    )
    states = len({line.split()[0] for line in (folder / "m.att").read_bytes().splitlines()})
    for name in ("m.foma", "m.att"):
        start = time.process_time()
        machine = load_machine(folder / name)
        machine.unapply(words[0])
        ready = time.process_time()
        ours = {f"{w}\t{each}" for w in words for each in machine.unapply(w).texts or ["+?"]}
        speed = len(words) / (time.process_time() - ready)
        assert ours == set(theirs.split("\n")) - {""}
        print(f"| {size:,} | {states:,} | {name} | {ready - start:.1f} | {speed:,.0f} |")


if __name__ == "__main__":
    print(f"{hardware()}\n\n| Stems | States | File | Seconds to start | Words a second |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for stems in map(int, sys.argv[1:] or ["20000", "200000"]):
            measure(stems, Path(scratch))
