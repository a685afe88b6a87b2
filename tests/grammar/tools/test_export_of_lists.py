"""The export of long lists: copies that are written out last, and machines as arrays."""

import random
from collections import Counter
from itertools import product

import pynini
import pytest
from definitions import ALPHABET, random_process, words

import morphkit
from morphkit.formats.arrays import arrays_of, fst_of
from morphkit.fst import fsts
from morphkit.grammar.tools.export import finishing, paths, subsets, writing

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")


def relation(fst, spelled=str):
    """The best weight of each pair, by following every path of a machine without loops."""
    graph, found = fsts.graph_of(fst), {}
    pending = [(graph.start, "", "", 0.0)]
    while pending:
        state, reads, writes, weight = pending.pop()
        if state in graph.finals:
            total = round(weight + graph.finals[state], 3)
            found[reads, writes] = min(total, found.get((reads, writes), total))
        for arc in graph.arcs[state]:
            more = [spelled(label) if label else "" for label in arc[:2]]
            pending.append((arc.target, reads + more[0], writes + more[1], weight + arc.weight))
    return found


def exported_relation(grammar, path):
    morphkit.export(grammar, path, to="openfst")
    fst = pynini.Fst.read(path)
    return relation(fst, fst.input_symbols().find)


def generated(grammar, analyses):
    return {(each, r.text): round(r.weight, 3) for each in analyses for r in grammar.generate(each)}


@pytest.fixture
def attempts(monkeypatch):
    """Counts the copies that were written out last, and the exports that had to begin again."""
    counts, determinised, flat_grammar = Counter(), subsets.determinised, writing.flat_grammar

    def counting_copies(machine, second_tape=None):
        counts["deferred"] += second_tape is not None
        return determinised(machine, second_tape)

    def counting_exports(cascade, depth, relax, defers):
        counts["again"] += not defers
        return flat_grammar(cascade, depth, relax, defers)

    monkeypatch.setattr(finishing, "determinised", counting_copies)
    monkeypatch.setattr(writing, "flat_grammar", counting_exports)
    return counts


RULES = [
    "a -> b / c _",
    "c -> 0 / _ C",
    "0 -> a / C _ C",
    "b -> c a / _ .* a #",
    "a -> c / # b .* _",
    {"rule": "b -> a / a _", "direction": "ltr"},
    {"rule": "c -> b / _ #", "optional": True, "weight": 2},
]
COPIES = [
    {"copy": "all"},
    {"copy": "all", "join": "c"},
    {"copy": "all", "left": "a", "place": "after", "otherwise": "keep"},
    {"copy": "C+", "everywhere": True, "otherwise": "keep"},
    {"copy": "V .*", "over": ".?", "place": "after"},
]


@pytest.mark.parametrize("seed", range(30))
def test_steps_after_a_deferred_copy(seed, tmp_path, monkeypatch, attempts):
    monkeypatch.setattr(paths, "_LONG_LIST", 0)
    if seed % 2:  # steps are soon composed with the stems
        monkeypatch.setattr(paths, "_LARGE", 0)
    else:  # never before the end
        monkeypatch.setattr(paths, "_count_arcs", lambda _: 100_000)
    monkeypatch.setattr(finishing, "_LONG_LIST", 0)
    monkeypatch.setattr(subsets, "_AT_ONCE", 7)
    rng = random.Random(seed)
    stems = [*rng.sample(words(4, shortest=1), 8), "bac"]
    grammar = morphkit.Grammar(
        alphabet={**ALPHABET, **({"Long": "bc"} if seed % 3 == 0 else {})},
        lexicon={"all": {"stems": stems}},
        words={
            "all": [
                {"+A": [], "+B": {"prefix": "b", "weight": 0.5}},
                {"": [], "+Red": COPIES[seed % len(COPIES)]},
                {"": [], "P+": {"prefix": "ca", "weight": 1}, "Q+": random_process(rng, 0)},
                {"": [], "+S": {"suffix": "c"}},
            ]
        },
        phonology=[{"rules": [rng.choice(RULES) for _ in range(2)]}],
    )
    cells = product(["", "P+", "Q+"], stems, ["+A", "+B"], ["", "+Red"], ["", "+S"])
    expected = generated(grammar, map("".join, cells))
    assert exported_relation(grammar, tmp_path / "x") == expected
    assert attempts["deferred"] and not attempts["again"]


def long_list(slots, more=(), **rest):
    rng = random.Random(0)
    stems = sorted({"".join(rng.choices("bkdug", k=9)) for _ in range(300)}.union(more))
    alphabet = {"Letter": "a b d e g k u -"}
    lexicon = {"noun": {"stems": stems}}
    return stems, morphkit.Grammar(
        alphabet=alphabet, lexicon=lexicon, words={"noun": slots}, **rest
    )


def test_a_copy_of_a_copy_of_a_long_list(tmp_path, attempts):
    double = {"copy": "all", "join": "-"}
    stems, grammar = long_list([{"+A": double}, {"": [], "+B": double}])
    expected = {(f"{s}+A", f"{s}-{s}"): 0 for s in stems}
    expected |= {(f"{s}+A+B", f"{s}-{s}-{s}-{s}"): 0 for s in stems}
    assert exported_relation(grammar, tmp_path / "x") == expected
    assert attempts["deferred"] and not attempts["again"]


def test_a_list_that_branches_widely_has_no_variants(tmp_path, attempts):
    letters = "bcdfghjklmnpqrstvwxz"
    stems = random.Random(0).sample([*map("".join, product(letters, repeat=4))], 12_000)
    grammar = morphkit.Grammar(
        alphabet={"Letter": [*letters]},
        lexicon={"noun": {"stems": stems}},
        words={"noun": [{"+Red": {"copy": "all"}}]},
    )
    morphkit.export(grammar, tmp_path / "x", to="hfst")
    assert attempts["deferred"] and not attempts["again"]
    assert morphkit.load_machine(tmp_path / "x").apply(f"{stems[0]}+Red").texts == [stems[0] * 2]


def test_prefixes_with_their_tags_share_one_list(tmp_path):
    prefixes = [{"": [], **{f"{v}{n}+": {"prefix": f"k{v}"} for v in "aeu"}} for n in range(12)]
    stems, grammar = long_list([{"+Red": {"copy": "all"}}, *prefixes])
    with morphkit.limits(max_export_states=10_000):
        morphkit.export(grammar, tmp_path / "x", to="hfst")
    machine = morphkit.load_machine(tmp_path / "x")
    assert machine.apply(f"u11+a3+{stems[5]}+Red").texts == ["kuka" + stems[5] * 2]


def test_a_copy_with_countless_variants_is_written_out_first(tmp_path, attempts):
    rules = [{"rules": [{"rule": "a -> e", "optional": True, "weight": 1}]}]
    _, grammar = long_list([{"+Red": {"copy": "all"}}], ["a" * 30], phonology=rules)
    with pytest.warns(morphkit.MorphkitWarning, match="no weights") as caught:
        morphkit.export(grammar, tmp_path / "x", to="foma")
    assert len(caught) == 1
    assert attempts["again"] == 1
    machine = morphkit.load_machine(tmp_path / "x")
    assert machine.unapply("a" * 30 + "ea" * 15).texts == ["a" * 30 + "+Red"]


def test_a_copy_with_endless_insertions_is_written_out_first(tmp_path, attempts):
    drawl = (pynini.union(*"bdgk") | "u" + pynini.cross("", "u").closure()).closure()
    stems, grammar = long_list([{"+Red": {"copy": "all"}}], phonology=[drawl])
    morphkit.export(grammar, tmp_path / "x", to="hfst")
    assert attempts["again"] == 1
    stem = next(stem for stem in stems if "u" in stem)
    found = morphkit.load_machine(tmp_path / "x").unapply(stem + stem.replace("u", "uuu"))
    assert found.texts == [f"{stem}+Red"]


def random_acyclic(rng):
    fst, size = pynini.Fst(), rng.randint(2, 9)
    fst.add_states(size)
    order = rng.sample(range(size), size)
    for _ in range(3 * size):
        source, target = (order[n] for n in sorted(rng.sample(range(size), 2)))
        fsts.add_arc(fst, source, *rng.choices([0, 1, 2], k=2), rng.choice([0, 0, 0.5]), target)
    for state in order[:: rng.randint(1, 3)]:
        fst.set_final(state, rng.choice([0, 0, 2]))
    return fst.set_start(order[0]).connect()


@pytest.mark.parametrize("seed", range(40))
def test_lists_are_joined_as_arrays(seed, monkeypatch):
    monkeypatch.setattr(finishing, "_LONG_LIST", 0)
    rng = random.Random(seed)
    parts = [random_acyclic(rng) for _ in range(rng.randint(1, 3))]
    assert relation(fst_of(arrays_of(parts[0]))) == relation(parts[0])
    joined = fst_of(finishing.finished(parts))
    assert relation(joined) == relation(fsts.union(parts))
    assert fsts.has(joined, pynini.NO_EPSILONS | pynini.I_LABEL_SORTED)
    assert joined.num_states() == fsts.optimized(joined).num_states()
