"""Machines of other tools in the lookup loop give what the lattices and a brute force give."""

import gzip
import pickle
import random
import struct
import subprocess
import sys
from collections import Counter
from itertools import product

import pytest

import morphkit
from morphkit.cli.output import result_lines
from morphkit.formats import machine_files
from morphkit.formats.machines import read_machine
from morphkit.formats.tool_machine import UnbuiltMachine, lookup_of
from morphkit.process.public import Process, step_of

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")

SAME, OTHER = "@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"
FLAGS = [f"@{op}.{f}.{v}@" for op in "PNURD" for f in "FG" for v in "xy"]
FLAGS += ["@R.F@", "@D.F@", "@C.F@", "@P.F@", "@U.G@"]
ACUTE = "\u0301"


def words_over(letters, longest):
    return ["".join(w) for size in range(longest + 1) for w in product(letters, repeat=size)]


def random_arcs(rng, symbols, wild=False):
    """Each state leads to the next, and may lead anywhere."""
    arcs = []
    for source in range(5):
        targets = [source + 1] * 3 + [rng.randrange(6)]
        for target in targets:
            flag, symbol = rng.choice(FLAGS), rng.choice(symbols)
            pairs = [(flag, flag)] * 5 + [(symbol, rng.choice(symbols))] * 9
            if target > source:
                pairs += [(flag, symbol), (symbol, flag), (symbol, "@0@"), ("@0@", symbol)]
            if wild:
                pairs += [(SAME, SAME)] * 3 + [(OTHER, OTHER), (symbol, OTHER), (OTHER, symbol)]
            arcs.append((source, target, *rng.choice(pairs), rng.randint(0, 6) / 4))
    return arcs


FINALS = {2: 0.5, 4: 0, 5: 0}


def att(arcs, finals=FINALS):
    return "".join("\t".join(map(str, row)) + "\n" for row in [*arcs, *finals.items()])


def load(text, dialect=None):
    return read_machine(text if isinstance(text, bytes) else text.encode(), "m", dialect)


def after_flag(flag, settings, as_foma):
    """Beesley and Karttunen's table. A setting is a value and whether it is meant or denied."""
    operator, feature, value = [*flag.strip("@").split("."), ""][:3]
    held, is_meant = settings.get(feature, (None, None))
    denies_another = is_meant is False and held != value
    is_so = (held, is_meant) == (value, True) if value else held is not None
    passes = {
        "R": is_so,
        "D": not is_so and not (as_foma and denies_another),
        "U": held is None or (held, is_meant) == (value, True) or denies_another,
    }
    if not passes.get(operator, True):
        return None
    rest = {name: setting for name, setting in settings.items() if name != feature}
    if operator in "PNU":
        return {**rest, feature: (value, operator != "N")}
    return rest if operator == "C" else settings


def brute_force(arcs, word, as_foma, longest):
    """The results up to a length, for a machine whose symbols are single letters."""
    best, found = {}, {}
    pending = [(0, word, "", {}, 0)]
    while pending:
        state, rest, text, settings, weight = pending.pop()
        key = state, rest, text, frozenset(settings.items())
        if len(text) > longest or best.get(key, weight + 1) <= weight:
            continue
        best[key] = weight
        if not rest and state in FINALS:
            found[text] = min(weight + FINALS[state], found.get(text, 1000))
        for source, target, reads, writes, cost in arcs:
            after = after_flag(reads, settings, as_foma) if reads in FLAGS else settings
            reads, writes = ("" if "@" in symbol else symbol for symbol in (reads, writes))
            if source == state and after is not None and rest.startswith(reads):
                pending.append((target, rest[len(reads) :], text + writes, after, weight + cost))
    return found


def test_against_a_brute_force():
    counts = Counter()
    for seed in range(30):
        arcs, dialect = random_arcs(random.Random(seed), "ab"), ["foma", "hfst"][seed % 2]
        lookup = lookup_of(load(att(arcs), dialect))
        turned = [(source, target, w, r, weight) for source, target, r, w, weight in arcs]
        for word, backward in product(words_over("ab", 3), (False, True)):
            results = lookup.results(word, backward)
            counts["declined" if results is None else "found" if results else "none"] += 1
            if results is not None:
                longest = max(map(len, results.texts), default=2) + 1
                way = turned if backward else arcs
                expected = brute_force(way, word, dialect == "foma", longest)
                assert {r.text: r.weight for r in results} == expected, (seed, word, backward)
    assert counts["found"] > 400 and counts["none"] > 40 and counts["declined"] < 250, counts


def by_lattices(machine, word, backward):
    return Process._run(machine, word, None, backward)


def described(results):
    return list(results), results.note, results.cut


@pytest.mark.parametrize("seed", range(16))
def test_against_the_lattices(seed):
    rng = random.Random(seed)
    symbols = rng.sample(["a", "b", "ab", "+X", "é", "e", ACUTE, "?", '"', " "], 5)
    arcs = random_arcs(rng, symbols, wild=seed % 2)
    if seed % 4 == 0:  # these are read with pynini
        arcs += [(0, 9, "ba", "bb", 0), (0, 1, "a", "a", -1)][: 1 + seed % 8 // 4]
    machine = load(att(arcs), ["foma", "hfst", None][seed % 3])
    lookup, answered = lookup_of(machine), 0
    words = ["".join(rng.choices([*symbols, "ñ"], k=rng.randint(0, 4))) for _ in range(25)]
    words = [*map(morphkit.core.symbols.nfc, words)]
    for backward in (False, True):
        expected = {word: by_lattices(machine, word, backward) for word in words}
        for word in words:
            if (results := lookup.results(word, backward)) is not None:
                assert described(results) == described(expected[word]), (word, backward)
                answered += 1
        for style in ("text", "json", "flookup"):
            lines = {word: result_lines(word, expected[word], style) for word in words}
            output = lookup.output(words, backward, style, lines.get)
            assert "".join(output) == "".join(map(lines.get, words))
    assert answered >= 30


def chain(size, symbol):
    return [(state, state + 1, symbol, "x") for state in range(size)]


@pytest.mark.parametrize(
    ("arcs", "finals", "word", "is_quick"),
    [
        ([(0, 0, "a", "b")], {0: 0}, "a" * 100, True),
        ([(0, 0, "a", "b")], {0: 0}, "a" * 5000, False),
        ([(0, 0, "a", "b"), (0, 0, "a", "b", 1)], {0: 0}, "a" * 40, False),
        ([(0, 0, "@0@", "b"), (0, 1, "a", "a")], {1: 0}, "a", False),
        ([(0, 0, "@U.F.x@", "@U.F.x@"), (0, 0, "@0@", "@0@"), (0, 1, "a", "a")], {1: 0}, "a", True),
        ([*chain(300, "@0@"), (300, 301, "a", "a")], {301: 0}, "a", None),
        ([(0, 0, "é", "x"), (0, 1, "e", "e"), (1, 0, ACUTE, "y"), (0, 2, "q", "q")], {2: 0},
         "é" * 9, False),
        ([(0, 1, "\u0921", "d"), (1, 2, "\u093c", "."), (0, 2, "\u095c", "r")], {2: 0},
         "\u095c", True),
        ([(0, 0, "a", "b"), (0, 0, SAME, SAME)], {0: 0}, "a\na", True),
    ],
    ids=["long", "too long", "ambiguous", "endless", "silent", "chain", "parts", "nukta", "line"],
)  # fmt: skip
def test_what_the_loop_leaves_to_the_lattices(arcs, finals, word, is_quick):
    machine, word = load(att(arcs, finals)), morphkit.core.symbols.nfc(word)
    assert described(machine.apply(word)) == described(by_lattices(machine, word, False))
    assert is_quick in (None, lookup_of(machine).results(word, False) is not None)


def test_more_other_letters_than_are_remembered():
    machine = load(att([(0, 0, "a", "b"), (0, 0, SAME, SAME)], {0: 0}))
    for start in range(0x4E00, 0x4E00 + 1200, 20):
        word = "".join(map(chr, range(start, start + 20)))
        assert lookup_of(machine).results(f"a{word}\u4e00", False).texts == [f"b{word}\u4e00"]


def test_large_weights_have_the_digits_of_single_precision():
    machine = load(att([(0, 1, "a", "b", 10000), (1, 2, "a", "b", 12.3456)], {2: 0}))
    assert machine.apply("aa") == by_lattices(machine, "aa", False) == [("bb", 10012.3457, False)]


def test_limits_hold():
    machine = load(att([(0, 0, "a", "b"), (0, 0, "a", "c")], {0: 0}))
    for limit in ({"max_results": 7}, {"max_word_length": 2}):
        with morphkit.limits(**limit), pytest.raises(morphkit.LimitError):
            machine.apply("aaa")


def test_a_machine_that_has_run_can_be_pickled_and_built():
    machine = load(att([(0, 1, "@P.F.x@", "@P.F.x@"), (1, 2, "a", "b")], {2: 0}))
    assert machine.apply("a").texts == ["b"]
    assert "machine" not in vars(step_of(machine))
    twin = pickle.loads(pickle.dumps(machine))
    assert twin.unapply("b").texts == ["a"]
    assert (twin @ twin.fst.invert()).apply("a").texts == ["a"]


def test_the_command_imports_pynini_only_for_a_word_that_needs_it(write):
    arcs = [(0, 1, "a", "b"), (0, 2, "c", "c"), (2, 2, "@0@", "c")]
    path = write("m.att", att(arcs, {1: 0, 2: 0}))

    def run(words):
        command = [sys.executable, "-X", "importtime", "-m", "morphkit", "apply", path]
        done = subprocess.run(command, input=words, capture_output=True, text=True, check=True)
        return done.stdout, {line.split("|")[-1].strip() for line in done.stderr.split("\n")}

    output, imported = run(" a \n\nb\nq\n")
    assert output == "a\tb\nb\t+?\nq\t+?\n"
    assert imported.isdisjoint({"pynini", "numpy", "yaml"})
    output, imported = run("a\nc\na\n")
    assert output.startswith("a\tb\nc\tc\nc\tcc\n") and output.endswith("\na\tb\n")
    assert "pynini" in imported


PIECES = [b"\xff" * 4, b"\0", b"\t", b"\n", b" ", b"-", b"9" * 10, b"\0\0\0\x80", b"@0@", b"1"]
PIECES += [struct.pack("<f", float(text)) for text in ("nan", "inf", "-inf", "-1")]


def damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 2)):
        place, piece = rng.randrange(len(data)), rng.choice([*PIECES, *[rng.randbytes(1)] * 8])
        data[place : place + rng.choice([len(piece)] * 5 + [0, 9])] = piece
    return bytes(data[: rng.randrange(len(data))] if rng.random() < 0.05 else data)


def outcome(data, run):
    """The results for a few words, or the message."""
    try:
        machine = load(data)
        return machine and [described(run(machine, word, word == "b")) for word in ("ab", "b")]
    except morphkit.MorphkitError as error:
        return str(error)


def by_either_way(machine, word, backward):
    return machine.unapply(word) if backward else machine.apply(word)


SMALL = [(0, 1, "@P.F.x@", "@P.F.x@", 0.5), (1, 2, "a", "@0@", 1.25), (1, 2, "ab", " ", 0)]
SMALL += [(2, 4, "b", "b", 0), (2, 4, "@R.F@", "b", 2), (4, 5, SAME, SAME, 0), (1, 5, "b", "a", 0)]


def test_text_read_in_bulk_means_what_it_does_line_by_line(monkeypatch):
    rng, in_bulk = random.Random(0), 0
    texts = [att(SMALL), att(arc[:4] for arc in SMALL), att((*a[:4], f"{a[4]:f}") for a in SMALL)]
    for data in (damaged(rng, rng.choice(texts).encode()) for _ in range(400)):
        found = outcome(data, by_either_way)
        in_bulk += isinstance(found, list) and isinstance(step_of(load(data)), UnbuiltMachine)
        with monkeypatch.context() as patch:
            patch.setattr(machine_files, "read_att_table", lambda *_: None)
            assert found == outcome(data, by_lattices), data
    assert in_bulk > 30


def test_damaged_binaries_are_refused_or_run(tools, need, write, capfd):
    need("hfst-fst2fst")
    write("m.att", att(SMALL))
    write("plain.att", att([arc[:4] for arc in SMALL], {}) + "4\n5\n")
    tools.foma("read att plain.att", "save stack m.foma")
    tools.run("hfst-txt2fst", "m.att", "-o", "m.hfst")
    for option in ("-O", "-w"):
        tools.run("hfst-fst2fst", option, "m.hfst", "-o", f"m{option}")
    samples = [(tools.folder / name).read_bytes() for name in ("m.hfst", "m-O", "m-w")]
    samples.append(gzip.decompress((tools.folder / "m.foma").read_bytes()))
    assert [type(step_of(load(sample))) for sample in samples] == [UnbuiltMachine] * 4
    rng, kinds = random.Random(0), Counter()
    for data in (damaged(rng, rng.choice(samples)) for _ in range(1000)):
        found = outcome(data, by_either_way)
        assert found == outcome(data, by_lattices), data
        kinds[type(found)] += 1
    assert kinds[list] > 100 and kinds[str] > 100
    assert capfd.readouterr().err == ""
