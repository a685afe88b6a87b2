"""The second law: an exported FST gives the same results as its source."""

import random
import warnings
from itertools import product

import pynini
import pytest
from definitions import ALPHABET, random_process, words

import morphkit
from morphkit.core.symbols import nfc
from morphkit.fst import fsts, lattices
from morphkit.grammar.tools.export import finishing, paths

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")


def exported(source, path, to="openfst", **options):
    """The notices of an export."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        morphkit.export(source, path, to=to, **options)
    return "\n".join(str(each.message) for each in caught)


def look_up(fst, text):
    """As another tool would: longest match over the symbol table, then composition."""
    table, rest, labels = fst.input_symbols(), text, []
    while rest:
        fits = [(len(name), label) for label, name in table if label and rest.startswith(name)]
        if not fits:
            return {}
        rest = rest[max(fits)[0] :]
        labels.append(max(fits)[1])
    word = fsts.linear(labels)
    found = pynini.project(word @ fst, "output")
    return {
        "".join(map(table.find, labels)): round(weight, 4)
        for labels, weight in lattices.all_strings(found)
    }


def weights(results):
    return {result.text: result.weight for result in results}


def random_grammar(rng):
    stems = rng.sample(words(3, shortest=1), 4)
    condition = rng.choice([{}, {"if": {"kind": "x"}}, {"unless": "+A"}])
    special = {"cases": [{"if": {"kind": "y", "tag": "+X"}, "suffix": "b"}, random_process(rng)]}
    listed = [
        stems[0],
        {"stem": stems[1], "kind": "x", "forms": {"+A+X": ["cc", "ab"], "+B": []}},
        {"stem": stems[2], "kind": "y", "lemma": "to +A"},
    ]
    guess = rng.choice([".{1,2}", {"pattern": "C .*", "kind": "x"}, ".+", []])
    return morphkit.Grammar(
        alphabet={**ALPHABET, **({"Long": "bc"} if rng.random() < 0.5 else {})},
        lexicon={"one": {"stems": listed, "guess": guess}, "two": {"stems": stems[2:]}},
        words={
            "one": [
                {"+A": random_process(rng), "+B": special},
                {"": [], "+X": {**random_process(rng), **condition}},
            ],
            "two": [{"+A": random_process(rng), "+Ab": []}],
        },
        phonology=[random_process(rng, 0)] * (rng.random() < 0.4),
    )


@pytest.mark.parametrize("seed", range(40))
def test_random_grammar(seed, tmp_path, monkeypatch):
    if seed % 2:  # as for a long list
        monkeypatch.setattr(paths, "_LONG_LIST" if seed % 4 == 1 else "_LARGE", 0)
        monkeypatch.setattr(finishing, "_LONG_LIST", 0)
    rng = random.Random(seed)
    grammar, path = random_grammar(rng), tmp_path / "grammar.fst"
    guessing = "guessing is lost" not in exported(grammar, path)
    down = pynini.Fst.read(path)
    made = set()
    for lemma in [*words(3, shortest=1), "to +A"]:
        for tags in ("+A", "+B", "+A+X", "+B+X", "+Ab"):
            expected = weights(
                r for r in grammar.generate(lemma + tags) if guessing or not r.guessed
            )
            assert look_up(down, lemma + tags).keys() == expected.keys(), lemma + tags
            if guessing:
                assert look_up(down, lemma + tags) == expected, lemma + tags
            made.update(expected)
    up = pynini.invert(down)
    for word in rng.sample(sorted(made), min(10, len(made))) + rng.sample(words(4), 5):
        found = grammar.analyze(word, guess="always" if guessing else "never")
        if not found.cut:
            assert look_up(up, word) == weights(found), word


@pytest.mark.parametrize("seed", range(30))
def test_random_process_and_back(seed, tmp_path):
    rng = random.Random(seed)
    stems = words(3, shortest=1)
    grammar = morphkit.Grammar(
        alphabet={**ALPHABET, "Long": "bc"},
        lexicon={"all": {"stems": stems}},
        processes={"it": [random_process(rng), {"suffix": "c"}]},
    )
    path, to = tmp_path / "process", rng.choice(["openfst", "far", "hfst"])
    if not any(map(grammar.process("it").apply, words(4))):
        return
    notices = exported(grammar, path, to, process="it")
    machine = morphkit.load_machine(path)
    for word in stems if "guessing is lost" in notices else words(4):
        assert machine.apply(word) == grammar.process("it").apply(word), word


def nouns(slots, stems=("buku",), guess=(), **more):
    return morphkit.Grammar(
        alphabet={"C": "b k n y ny", "V": "a u", "Mark": ["-", "\u0301", "\u0323"]},
        lexicon={"noun": {"stems": list(stems), "guess": guess or []}},
        words={"noun": slots},
        **more,
    )


DOUBLE = {"double": {"copy": "all", "join": "-"}}


def test_guessing_is_kept_where_a_lexicon_is_regular(tmp_path):
    grammar = morphkit.Grammar(
        alphabet={"Letter": "a b k u -"},
        lexicon={name: {"stems": ["buku"], "guess": "(a|b|k|u)+"} for name in ("noun", "verb")},
        processes=DOUBLE,
        words={"noun": [{"+Pl": "double"}], "verb": [{"+Fut": {"copy": "..", "left": "#"}}]},
    )
    notices = exported(grammar, tmp_path / "x")
    assert "guessing is lost in 'noun' (and kept in 'verb'): 'double'" in notices
    fst = pynini.Fst.read(tmp_path / "x")
    assert look_up(fst, "buku+Pl") == {"buku-buku": 0}
    assert look_up(fst, "kaba+Pl") == {}
    assert look_up(fst, "kaba+Fut") == {"kakaba": 0}


def test_a_copy_without_listed_stems_is_refused_by_name(tmp_path):
    grammar = nouns([{"+Pl": "double"}], stems=(), guess="C V+", processes=DOUBLE)
    for options in ({}, {"process": "double"}):
        with pytest.raises(morphkit.MorphkitError, match="'double' has no finite machine"):
            morphkit.export(grammar, tmp_path / "x", to="foma", **options)
    assert not (tmp_path / "x").exists()


def test_a_copy_of_infinitely_many_forms_is_refused_by_name(tmp_path):
    endless = pynini.union("a", "b", "k", "u").closure() + pynini.cross("", "a").closure()
    grammar = nouns([{"+Pl": [endless, "double"]}], processes=DOUBLE)
    with pytest.raises(morphkit.MorphkitError, match="'double' has no finite machine"):
        morphkit.export(grammar, tmp_path / "x", to="hfst")


def test_millions_of_cells_are_not_listed(tmp_path):
    slots = [
        {"": [], **{f"+{v}{n}": {"suffix": f"k{v}", "unless": f"+{v}{(n + 1) % 14}"} for v in "au"}}
        for n in range(14)
    ]
    exported(nouns(slots, guess="(C V)+"), tmp_path / "x")
    fst = pynini.Fst.read(tmp_path / "x")
    assert look_up(fst, "ba+a0+u1+a13") == {}
    assert look_up(fst, "ba+a0+u1+u13") == {"bakakuku": 0}


def test_many_prefixes_are_refused_at_the_limit(tmp_path):
    slots = [{f"+{v}{n}": {"prefix": f"k{v}"} for v in "au"} for n in range(30)]
    with morphkit.limits(max_export_states=3000), pytest.raises(morphkit.LimitError) as error:
        morphkit.export(nouns(slots), tmp_path / "x", to="openfst")
    assert "3,000 states" in str(error.value)
    assert "--max-export-states" in str(error.value)


def test_a_long_list_with_many_prefixes_is_refused_from_samples(tmp_path):
    rng = random.Random(0)
    stems = {"".join(rng.choices("bkau", k=12)) for _ in range(6000)}
    slots = [{f"+{v}{n}": {"prefix": f"k{v}"} for v in "au"} for n in range(3)]
    grammar = nouns(slots, sorted(stems))
    with morphkit.limits(max_export_states=20_000), pytest.raises(morphkit.LimitError) as error:
        morphkit.export(grammar, tmp_path / "x", to="openfst")
    assert "'noun', at some" in str(error.value)
    assert "--max-export-states" in str(error.value)
    with morphkit.limits(max_export_states=100_000):
        morphkit.export(grammar, tmp_path / "x", to="openfst")
    stem = min(stems)
    assert look_up(pynini.Fst.read(tmp_path / "x"), f"{stem}+a0+u1+u2") == {f"kukuka{stem}": 0}


def test_accents_from_other_morphemes_are_composed(tmp_path):
    slots = [{"": [], "+H": {"suffix": "\u0301"}}, {"": [], "+L": {"suffix": "\u0323"}}]
    grammar = nouns(slots, stems=["ba", "bany", "bán"])
    assert not exported(grammar, tmp_path / "x")
    fst = pynini.Fst.read(tmp_path / "x")
    for analysis in map("".join, product(["ba", "bany", "bán"], ["", "+H"], ["", "+L"])):
        (form,) = grammar.generate(analysis).texts
        assert form == nfc(form)
        assert look_up(fst, analysis) == {form: 0}
        assert analysis in look_up(pynini.invert(fst), form)


def test_jamo_are_composed(tmp_path):
    grammar = morphkit.Grammar(
        alphabet={"Jamo": "\u1100 \u1161 \u11ab"},
        lexicon={"verb": {"stems": ["가"]}},
        words={"verb": [{"": [], "+Past": {"suffix": "\u11ab"}}]},
    )
    exported(grammar, tmp_path / "x")
    assert look_up(pynini.invert(pynini.Fst.read(tmp_path / "x")), "간") == {"가+Past": 0}


def test_accents_without_end_are_cut_with_a_notice(tmp_path):
    assert "2 accents" in exported(nouns([{"+N": []}], guess=".+"), tmp_path / "x")
    assert look_up(pynini.Fst.read(tmp_path / "x"), "bạ́+N") == {"bạ́": 0}


def test_an_archive_is_one_that_pynini_reads(tmp_path):
    exported(nouns([{"+Pl": {"suffix": "a"}}], name="nouns"), tmp_path / "x.far", "far")
    assert look_up(pynini.Far(tmp_path / "x.far")["nouns"], "buku+Pl") == {"bukua": 0}


GRAMMAR = """morphkit: 1
alphabet: {Letter: a b k u -}
lexicon: {noun: {file: nouns.txt, guess: "(a|b|k|u)+"}}
processes:
  double: {copy: all, join: "-"}
  lower: {rules: [{rule: u -> a, optional: true, weight: 2}]}
words: {noun: [{+Sg: lower, +Pl: double}]}
"""


def test_command(cli, write):
    write("g.yaml", GRAMMAR)
    stems = write("nouns.txt", "bu\n")
    done = cli("export", "g.yaml", "--to", "foma", "-o", "g.att")
    assert "guessing is lost" in done.stderr
    assert "foma has no weights" in done.stderr
    assert cli("apply", "g.att", "--inverse", "bu-bu", "ba").stdout == "bu-bu\tbu+Pl\nba\tbu+Sg\n"
    done = cli("export", "g.yaml", "-p", "lower", "--to", "hfst", "-o", "-")
    assert weights(morphkit.load_machine(write("p", done.stdout)).apply("bu")) == {"bu": 0, "ba": 2}
    assert not done.stderr
    assert "destroy" in cli("export", "g.yaml", "--to", "far", "-o", stems, status=2).stderr
    assert stems.read_text() == "bu\n"
