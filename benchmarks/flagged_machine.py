"""Looking words up in a large machine with flag diacritics, against flookup and hfst-lookup.

    python benchmarks/flagged_machine.py [--keep FOLDER]

The machine is made up, after the pattern of the Plains Cree analyser: person prefixes whose tags
come last, a loop of preverbs, long chains of flags, and spelling rules. The times are those of
whole processes, loading included, and the results are compared first. The status is 1 if morphkit
takes longer than flookup on a list of words. It needs foma and HFST.
"""

import argparse
import random
import re
import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path

from measuring import hardware, measure

STEMS, PREVERBS = 96_000, 250
SIZES = (1, 3000, 100_000)
ONSETS = [*"ptkcsmnwyh", "sk", "st", "hk", "kw", "pw"]
SYLLABLES = [onset + vowel for onset in ONSETS for vowel in "aaiioêâîô"]
PERSONS = {"+1": "ni", "+2": "ki", "+3": ""}
OBJECTS = {"AI": [""], "II": [""], "TI": [""], "TA": ["+1O", "+2O", "+3SgO", "+3PlO", "+4O"]}
ORDERS = {"+Ind": "", "+Cnj": "ê-", "+Fut": ""}
NUMBERS = ["+Sg", "+Pl", "+Incl"]
RULES = """
define V [a|i|o|ê|â|î|ô];
define Rules [[..] -> t || .#. [n|k] i _ %< V] .o. [t -> c || _ %> i] .o. [w %> i -> o || k _]
    .o. [[..] -> y || V %> _ V] .o. [[%<|%>] -> 0];
define Relaxed [â (->) a, ê (->) e, î (->) i, ô (->) o] .o. [%- (->) 0] .o. [h (->) 0 || _ k];
"""


def lexc(stems: dict[str, list[str]], preverbs: list[str], rng: random.Random) -> str:
    lexicons: dict[str, list[tuple[str, str, str, str]]] = {}

    def add(lexicon: str, flags: str, upper: str, lower: str, following: str) -> None:
        lexicons.setdefault(lexicon, []).append((flags, upper, lower, following))

    def suffix() -> str:
        return "%>" + rng.choice("iaâ") + "".join(rng.choices(SYLLABLES, k=rng.randint(0, 2)))

    for person, prefix in PERSONS.items():
        add("Root", f"@U.order.Ind@@U.person.{person[1:]}@", "", prefix + "%<", "Tense")
        add("Root", f"@P.pos.N@@U.person.{person[1:]}@", "", prefix + "%<", "Noun")
        add("Possessor", f"@R.person.{person[1:]}@", "+Px" + person[1:], suffix(), "Number")
    add("Root", "@U.order.Cnj@@N.person.none@", "", ORDERS["+Cnj"], "Tense")
    add("Root", "@U.order.Fut@", "", "", "Tense")
    add("Root", "@P.pos.N@", "", "", "Noun")
    add("Tense", "@C.tense@", "", "", "Preverb")
    add("Tense", "@D.order.Fut@@P.tense.Past@", "Past/", "kî-", "Preverb")
    for preverb in preverbs:
        add("Preverb", "@D.redup@@P.preverb.yes@", f"PV/{preverb}+", f"{preverb}-", "Preverb")
    add("Preverb", "", "", "", "Chain1")
    for n in range(1, 9):  # as where reduplication, initial change and the like are left out
        add(f"Chain{n}", f"@U.slot{n}.off@", "", "", f"Chain{n + 1}")
        add(
            f"Chain{n}",
            f"@D.redup@@P.redup.{n}x@",
            f"Rdpl{n}x+",
            "ptkcsmnw"[n - 1] + "âh-",
            "Chain9",
        )
    for kind, objects in OBJECTS.items():
        add("Chain9", f"@P.class.{kind}@", "", "", kind)
        for stem in stems[kind]:
            add(kind, "", stem, stem, "Class")
        add("Class", f"@R.class.{kind}@", f"+V+{kind}", "", f"Order{kind}")
        for order in ORDERS:
            add(f"Order{kind}", f"@U.order.{order[1:]}@", order, "", f"{kind}{order[1:]}")
            for person, number, goal in product(PERSONS, NUMBERS, objects):
                flag = f"@U.person.{person[1:]}@"
                add(f"{kind}{order[1:]}", flag, person + number + goal, suffix(), "End")
    for stem in stems["N"]:
        add("Noun", "", stem, stem, "Nominal")
    add("Nominal", "@R.pos.N@", "+N", "", "Possessor")
    add("Possessor", "@D.person@", "", "", "Number")
    for number in ("+Sg", "+Pl", "+Obv", "+Loc"):
        add("Number", "", number, "" if number == "+Sg" else suffix(), "End")
    add("End", "@C.class@@C.redup@@C.preverb@@C.person@", "", "", "#")
    entries = [entry for each in lexicons.values() for entry in each]
    long_symbols = re.compile(r"@[^@]+@|^\w+/$|^[\w/]+\+$|\+\w+")
    symbols = {s for entry in entries for part in entry[:2] for s in long_symbols.findall(part)}
    lines = ["Multichar_Symbols", *sorted(symbols)]
    for name, own in lexicons.items():
        lines.append(f"LEXICON {name}")
        lines += (f"{f + up or 0}:{f + low or 0} {to} ;" for f, up, low, to in own)
    return "\n".join([*lines, ""])


def analysis(stems: dict[str, list[str]], preverbs: list[str], rng: random.Random) -> str:
    kind = rng.choice([*stems])
    stem = rng.choice(stems[kind])
    if kind == "N":
        return f"{stem}+N{rng.choice(['', '+Px1', '+Px3'])}{rng.choice(['+Sg', '+Pl', '+Loc'])}"
    before = [f"PV/{each}+" for each in rng.sample(preverbs, rng.choice([0, 0, 1, 2]))]
    before.append(rng.choice(["", "", "", f"Rdpl{rng.randint(1, 8)}x+"]))
    after = map(rng.choice, ([*ORDERS], [*PERSONS], NUMBERS, OBJECTS[kind]))
    return f"{''.join(before)}{stem}+V+{kind}{''.join(after)}"


def build(folder: Path) -> None:
    """An analyser of relaxed spellings and a strict generator, in each format; and words."""

    def run(command: str, text: str = "") -> str:
        return subprocess.run(
            command, shell=True, cwd=folder, input=text, encoding="utf-8", check=True,
            stdout=subprocess.PIPE,
        ).stdout  # fmt: skip

    def made_up(count: int, fewest: int, most: int) -> list[str]:
        drawn = (rng.choices(SYLLABLES, k=rng.randint(fewest, most)) for _ in range(count))
        return sorted({"".join(each)[rng.random() < 0.2 :] for each in drawn})

    rng = random.Random(0)
    stems = {kind: made_up(STEMS // 5, 2, 5) for kind in [*OBJECTS, "N"]}
    preverbs = made_up(PREVERBS, 2, 3)
    (folder / "m.lexc").write_text(lexc(stems, preverbs, rng), "utf-8")
    (folder / "m.script").write_text(
        f"read lexc m.lexc\ndefine Words\n{RULES}set flag-is-epsilon ON\n"
        "regex Words .o. Rules;\nsave stack strict.foma\nwrite att strict.att\nclear stack\n"
        "regex Words .o. [Rules .o. Relaxed];\nsave stack m.foma\nwrite att m.att\n",
        "utf-8",
    )
    run("foma -q -f m.script")
    run("hfst-txt2fst m.att -o m.hfst && hfst-txt2fst strict.att -o strict.hfst")
    run("hfst-fst2fst -w strict.hfst -o generator.hfstol")
    run("hfst-invert m.hfst | hfst-fst2fst -w -o analyser.hfstol")
    analyses = [*dict.fromkeys(analysis(stems, preverbs, rng) for _ in range(2 * max(SIZES)))]
    lines = run("flookup -i strict.foma", "\n".join([*analyses, ""])).split("\n")
    words = [*dict.fromkeys(line.split("\t")[1] for line in lines if line and "+?" not in line)]
    words = [word[:-1] + "w" if rng.random() < 0.15 else word for word in words]  # some misses
    for name, texts in (("words", words), ("analyses", analyses)):
        for size in SIZES:
            (folder / f"{name}{size}").write_text("\n".join([*texts[:size], ""]), "utf-8")


def timed(command: list[str], folder: Path, words: str) -> tuple[float, set[tuple[str, str]]]:
    """The best time, and the results."""
    seconds = measure(command, folder, words, "results").seconds
    for _ in range(4 if seconds < 1 else 0):
        seconds = min(seconds, measure(command, folder, words, "results").seconds)
    rows = (line.split("\t") for line in (folder / "results").read_text("utf-8").split("\n"))
    return seconds, {(row[0], row[1]) for row in rows if len(row) > 1 and "+?" not in row[1]}


def compare(folder: Path, analysing: bool, size: int) -> bool:
    """Prints a row, and tells whether no format took longer than flookup."""
    words = f"{'words' if analysing else 'analyses'}{size}"
    optimised = "analyser.hfstol" if analysing else "generator.hfstol"
    flookup = ["flookup", "m.foma"] if analysing else ["flookup", "-i", "strict.foma"]
    base, expected = timed(flookup, folder, words)
    apply = [sys.executable, "-m", "morphkit", "apply"]
    if analysing:
        commands = [[*apply, file, "--inverse"] for file in ("m.foma", "m.att", "m.hfst")]
    else:
        commands = [[*apply, file] for file in ("strict.foma", "strict.att", "strict.hfst")]
    commands = [["hfst-lookup", "-q", optimised], *commands, [*apply, optimised]]
    times = []
    for command in commands:
        seconds, results = timed(command, folder, words)
        if results != expected:
            sys.exit(f"{' '.join(command)} differs from flookup: {[*results ^ expected][:5]}")
        times.append(seconds)
    cells = " | ".join(f"{seconds:.2f} ({seconds / base:.2f}×)" for seconds in times)
    print(
        f"| {'analyse' if analysing else 'generate'} {size:,} | {base:.2f} | {cells} |", flush=True
    )
    return size == 1 or max(times[1:]) <= base


def main(folder: Path) -> None:
    if not (folder / f"analyses{max(SIZES)}").exists():
        build(folder)
    print(hardware())
    for name in ("m.att", "strict.att"):
        rows = [line.split(b"\t") for line in (folder / name).read_bytes().splitlines()]
        arcs = [row for row in rows if len(row) > 2]
        print(f"{name}: {len({row[0] for row in rows}):,} states, {len(arcs):,} arcs")
    print("\nSeconds, and as a share of flookup's. The last four are morphkit's, by its file.\n")
    print("| Words | flookup | hfst-lookup | foma | AT&T | HFST | optimised lookup |")
    print("|---|---|---|---|---|---|---|")
    met = [compare(folder, way, size) for way in (True, False) for size in SIZES]
    if not all(met):
        sys.exit("missed the target: morphkit took longer than flookup on a list of words")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="build there, or reuse it")
    kept = parser.parse_args().keep
    with tempfile.TemporaryDirectory() as scratch:
        (kept or Path(scratch)).mkdir(parents=True, exist_ok=True)
        main(kept or Path(scratch))
