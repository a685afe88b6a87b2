"""Random machines give the results that flookup, hfst-lookup and pynini give for them."""

import random
from itertools import product

import pynini
import pytest
from pynini.lib import byte, utf8

import morphkit

SAME, OTHER = "@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"
FLAGS = [f"@{op}.{f}.{v}@" for op in "PNURD" for f in "FG" for v in "xy"]
FLAGS += ["@R.F@", "@D.F@", "@C.F@"]
MACHINES = 12


def words_over(letters, longest):
    return ["".join(w) for size in range(1, longest + 1) for w in product(letters, repeat=size)]


def weights(results):
    return {result.text: result.weight for result in results}


def random_att(rng, weighted, wild):
    """Without loops, so that the tools list all results."""
    symbols = ["a", "b", "ŋ", "ab", "@0@"]
    lines = []
    for source in range(5):
        for _ in range(rng.randint(3, 6)):
            flag, symbol = rng.choice(FLAGS), rng.choice(symbols)
            pairs = [(flag, flag)] * 4 + [(flag, symbol), (symbol, flag)]
            pairs += [(symbol, rng.choice(symbols))] * 8 + [(SAME, SAME)] * 2 * wild
            target = min(5, source + rng.choice([1, 1, 1, 2]))
            lines.append(
                [source, target, *rng.choice(pairs), *[f"{rng.randint(0, 6) / 2:f}"] * weighted]
            )
    lines += ([state] for state in (3, 4, 5))
    return "".join("\t".join(map(str, line)) + "\n" for line in lines)


@pytest.mark.parametrize("seed", range(MACHINES))
def test_flookup(seed, tools, write):
    write("m.att", random_att(random.Random(seed), weighted=False, wild=seed % 2))
    words = words_over("abŋx", 3)
    down, up = (tools.flookup("m.att", words, up) for up in (False, True))
    assert any(down.values()) and any(up.values())
    tools.foma("load stack machine.foma", "write att again.att")
    for file in ["machine.foma", *["again.att"] * (seed % 2 == 0)]:
        machine = morphkit.load_machine(tools.folder / file, dialect="foma")
        assert {word: set(machine.apply(word).texts) for word in words} == down, file
        assert {word: set(machine.unapply(word).texts) for word in words} == up, file


@pytest.mark.parametrize("seed", range(MACHINES))
def test_hfst_lookup(seed, tools, write):
    write("m.att", random_att(random.Random(seed), weighted=True, wild=False))
    words = words_over("abŋ", 4)
    up, down = (tools.hfst_lookup("m.att", words, up) for up in (True, False))
    assert any(down.values()) and any(up.values())
    for file in ("m.att", "down.hfst", "machine.hfst"):
        machine = morphkit.load_machine(tools.folder / file)
        assert {word: weights(machine.apply(word)) for word in words} == down, file
        assert {word: weights(machine.unapply(word)) for word in words} == up, file


@pytest.mark.parametrize("regex", ["[\\a]:b", "[\\[a|c]]:0 b", "[b:[\\a]].i", "~$[c]", "[? - a]+"])
def test_a_symbol_on_no_arc_is_not_any_other(regex, tools, need):
    need("hfst-regexp2fst")
    words = words_over("abcx", 2)
    tools.foma(f"regex {regex};", "save stack m.foma")
    expected = {word: set() for word in words}
    for line in tools.run("flookup", "-i", "m.foma", stdin="\n".join([*words, ""])).split("\n"):
        word, _, result = line.partition("\t")
        expected.get(word, set()).update({result} - {"+?"})
    tools.run("hfst-regexp2fst", "-o", "m.hfst", stdin=regex)
    tools.run("hfst-regexp2fst", "-f", "foma", "-o", "foma.hfst", stdin=regex)
    tools.run("hfst-fst2fst", "-O", "m.hfst", "-o", "m.hfstol")
    for file in ("m.foma", "m.hfst", "foma.hfst", "m.hfstol"):
        machine = morphkit.load_machine(tools.folder / file)
        assert {word: set(machine.apply(word).texts) for word in words} == expected, file


@pytest.mark.parametrize("seed", range(6))
def test_twolc_rules_hold_together_between_the_edges(seed, tools, need, write):
    need("hfst-twolc", "hfst-compose-intersect")
    rng = random.Random(seed)
    contexts = ["_ .#.", ".#. _", "_ :b", "c: _", ".#. ? _", "_ c .#."]
    rules = [
        f'"{pair}"\n{pair} {rng.choice(["<=>", "<=>", "=>"])} {rng.choice(contexts)} ;'
        for pair in rng.sample(["a:b", "c:0", "b:c"], 1 + seed % 3)
    ]
    write("r.twolc", "\n".join(["Alphabet a b c ;", "Rules", *rules, ""]))
    words = words_over("abcx", 3)
    tools.run("hfst-twolc", "-q", "r.twolc", "-o", "r.hfst")
    tools.run("hfst-fst2txt", "r.hfst", "-o", "r.att")
    tools.run("hfst-strings2fst", "-j", "-o", "words.hfst", stdin="\n".join(words))
    tools.run("hfst-compose-intersect", "-1", "words.hfst", "-2", "r.hfst", "-o", "both.hfst")
    expected = {word: set() for word in words}
    for line in tools.run("hfst-fst2strings", "both.hfst").split():
        word, colon, form = line.partition(":")
        expected[word].add(form if colon else word)
    for file in ("r.hfst", "r.att"):
        machine = morphkit.load_machine(tools.folder / file)
        assert {word: set(machine.apply(word).texts) for word in words} == expected, file
    grammar = morphkit.Grammar(
        alphabet={"L": "a b c x"},
        lexicon={"n": {"stems": words}},
        phonology={"fst": str(tools.folder / "r.hfst")},
    )
    assert {word: set(grammar.generate(word).texts) for word in words} == expected


LETTERS = ["a", "n", "é", "ŋ", "ᐊ", "日", "𞤢", "😀"]


def by_pynini(fst, word, tokens):
    lattice = (pynini.accep(word, token_type=tokens) @ fst).project("output").rmepsilon()
    return set(lattice.paths(output_token_type=tokens, input_token_type=tokens).ostrings())


@pytest.mark.parametrize("seed", range(24))
def test_pynini(seed, write):
    rng = random.Random(seed)
    letters = rng.sample(LETTERS, 3)
    tokens = "utf8" if seed % 6 == 0 else "byte"

    def some(least=1):
        text = "".join(rng.choices(letters, k=rng.randint(least, 2)))
        return pynini.accep(text, token_type=tokens)

    fst = pynini.union(*(pynini.cross(some(), some(0)) for _ in range(3)))
    listed = pynini.union(*(pynini.accep(each, token_type=tokens) for each in [*letters, "ж"]))
    sigma = [listed, listed, byte.BYTE, utf8.VALID_UTF8_CHAR, None, None][seed % 6]
    fst = fst.closure() if sigma is None else pynini.cdrewrite(fst, some(0), "", sigma.star)
    machine = morphkit.load_machine(write("m.fst", fst.write_to_string()))
    for word in words_over([*letters, "ж"], 3):
        assert set(machine.apply(word).texts) == by_pynini(fst, word, tokens), word
