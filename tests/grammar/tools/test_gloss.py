import csv
import json
from functools import cache

import pynini
import pytest

import morphkit

ALPHABET = {"C": "p t k b d s m n l h y", "V": "a e i o u", "Hyphen": "-"}


def grammar_of(*slots, stem="bata", **keys):
    stems = [stem if isinstance(stem, dict) else {"stem": stem, "lemma": "x"}]
    keys = {"alphabet": ALPHABET, "lexicon": {"n": {"stems": stems}}, **keys}
    return morphkit.Grammar(words={"n": list(slots) or [{"": []}]}, **keys)


def lines(grammar, word):
    return [f"{r.segments} {r.gloss}" for r in grammar.gloss(word).words[0].results]


def test_the_shared_examples(shared):
    pyigt, load = pytest.importorskip("pyigt"), cache(morphkit.load)
    with open(shared / "examples/glosses.tsv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert rows
    for name, word, analysis, segments, gloss in map(dict.values, rows):
        for given, text in (word, analysis), (analysis, word):
            results = load(shared / "examples" / name).gloss(given).words[0].results
            assert [r[1:3] for r in results if r.text == text] == [(segments, gloss)]
        assert pyigt.IGT(phrase=segments, gloss=gloss).is_valid(strict=True)


def two_way(*rows):
    transitions = [[cell.strip() for cell in row.split(",")] for row in rows]
    return {"two_way": {"start": "s", "final": "end", "transitions": transitions}}


ECHO = two_way(
    "s,#,a,,1", "a,.,a,$,1", "a,%,b,,-1", "b,.,b,,-1", "b,#,c,-,1", "c,C,d,m,1", "d,.,d,$,1",
    "d,%,end,,1",
)  # fmt: skip
FIRST_CV = two_way(
    "s,#,a,,1", "a,C,a,$,1", "a,V,b,$,-1", "b,.,b,,-1", "b,#,d,,1", "d,.,d,$,1", "d,%,end,,1"
)
LATE = two_way("s,#,a,,1", "a,b,b,,1", "b,a,d,b u m a,1", "d,.,d,$,1", "d,%,end,n,1")
ONE_LEVEL = {"one_level": "base producer(repeat)* base"}


@pytest.mark.parametrize(
    "process, word, expected",
    [
        ({"copy": "all"}, "batabata", "bata~bata A~x"),
        ({"copy": "all", "place": "after", "join": "-"}, "bata-bata", "bata~bata x~A"),
        ({"copy": "C V", "times": 2}, "bababata", "ba~ba~bata A~A~x"),
        ({"copy": "C", "join": "e"}, "bebata", "be~bata A~x"),
        ({"copy": "C V", "right": "#"}, "batata", "ba<ta>ta <A>x"),
        ({"copy": "C V", "over": ".*", "left": "#", "right": "#"}, "tabata", "ta~bata A~x"),
        ({"copy": "C V", "change": {"rule": "a -> e e", "optional": True}},
         "beebata", "bee~bata A~x"),
        ({"copy": "all", "clitic": True}, "batabata", "bata=bata A=x"),
        ([{"copy": "C"}, {"rule": "0 -> i / C _ C"}], "bibata", "bi~bata A~x"),
        ([{"copy": "C"}, {"infix": "i", "left": "# C"}], "bibata", "bi~bata A~x"),
        ([{"copy": "all", "join": "-"}, {"infix": "me", "left": "-"}],
         "bata-mebata", "bata~me-bata A~A-x"),
        ([{"copy": "all"}, {"suffix": "n"}], "batabatan", "bata~bata-n A~x-A"),
        ([{"suffix": "n"}, {"suffix": "i"}], "batani", "bata-ni x-A"),
        ({"prefix": "ba"}, "babata", "ba-bata A-x"),
        ({"suffix": "ta"}, "batata", "bata-ta x-A"),
        ({"prefix": "ka-", "clitic": True}, "ka-bata", "ka=bata A=x"),
        ({"suffix": "-"}, "bata-", "bata x.A"),
        ({"infix": "l", "left": "C", "everywhere": True}, "blatla", "b<l>at<l>a <A><A>x"),
        ({"delete": "C V", "right": "#"}, "ba", "ba x.A"),
        ({"swap": ["b", "t"], "over": "V"}, "taba", "taba x.A"),
        ([{"copy": "all"}, {"delete": ".{2,}", "over": "", "place": "after"}], "bata", "bata x.A"),
        ({"rule": "a -> a n / _ #"}, "batan", "batan x.A"),
        ({"rule": "0 -> n / _ #"}, "batan", "bata-n x-A"),
        ({"rule": "0 -> i / _ C", "direction": "rtl"}, "ibaita", "i-ba<i>ta A-<A>x"),
        ([{"suffix": "ki"}, {"rule": "a i -> e e", "tier": "V"}], "bateke", "bate-ke x-A"),
        ({"first": [{"suffix": "n", "left": "C"}, {"prefix": "i"}]}, "ibata", "i-bata A-x"),
        ([{"any": [{"prefix": "i"}, {"suffix": "n"}]}, {"require": ".* C"}], "batan", "bata-n x-A"),
        ([{"copy": "all"}, {"require": "(.+)^C"}], "batabata", "bata~bata A~x"),
        ({"prosody": {"nucleus": "V"}, "then": {"copy": "Syllable"}}, "babata", "ba~bata A~x"),
        (ECHO, "bata-mata", "bata~mata x~A"),
        (FIRST_CV, "babata", "ba~bata A~x"),
        (LATE, "bumatan", "b<um>ata-n <A>x-A"),
        (ONE_LEVEL, "batabata", "bata~bata A~x"),
        (pynini.cross("bata", "kabatan"), "kabatan", "ka-bata-n A-x-A"),
    ],
)  # fmt: skip
def test_each_kind_of_process(process, word, expected):
    assert lines(grammar_of({"+A": process}), word) == [expected]


def test_one_level_infixes_and_copies():
    glossed = morphkit.load("temiar").gloss("kɔɔw+Act+Cont səlɔg+Act+Sim")
    assert glossed.segments == "kɛw~kɔɔw s<a>lɔg"


def test_a_machine_with_flags(write):
    arcs = (
        "0\t1\t@P.F.a@\t@P.F.a@\n1\t1\ta\ta\n1\t1\tb\tb\n1\t2\t@R.F.a@\t@R.F.a@\n2\t3\t@0@\tb\n3\n"
    )
    machine = {"fst": str(write("m.att", arcs))}
    assert lines(grammar_of({"+A": machine}, stem="bab"), "babb") == ["bab-b x-A"]


@pytest.mark.parametrize(
    "rule, word, expected",
    [
        ("0 -> y / a _ i", "batayin", "batay-in x-A"),
        ("0 -> e / # _", "ebatain", "ebata-in x-A"),
        ("a i -> e", "baten", "bate-n x-A"),
        ("a i n -> e m", "batem", "batem x.A"),
        ("a -> 0 / _ i", "batin", "bat-in x-A"),
    ],
)
def test_phonology(rule, word, expected):
    grammar = grammar_of({"+A": {"suffix": "in"}}, phonology=[{"rule": rule}])
    assert lines(grammar, word) == [expected]


def test_one_of_very_many_relaxed_spellings():
    relax = [{"rule": "a -> e", "optional": True}, {"rule": "n -> 0", "optional": True}]
    grammar = grammar_of({"+A": {"suffix": "na"}}, stem="ba" * 24, relax=relax)
    assert lines(grammar, "babe" * 12 + "e") == ["babe" * 12 + "-e x-A"]


def test_a_tone_stays_on_its_bearer():
    marks = {"Tone": {"symbols": {"H": "◌́"}, "on": "V"}}
    spread = {"rule": "0 -> H / H _", "tier": "Tone", "direction": "ltr"}
    high = {"rule": "0 -> H / _ #", "tier": "Tone"}
    grammar = grammar_of({"+A": high}, {"+B": {"suffix": "ni"}}, marks=marks, phonology=[spread])
    assert lines(grammar, "batání") == ["batá-ní x.A-B"]


def test_morphs_inside_others():
    grammar = grammar_of({"+A": {"infix": "um", "left": "b"}}, {"+B": {"infix": "l", "left": "u"}})
    assert lines(grammar, "bulmata") == ["b<u<l>m>ata <<B>A>x"]
    grammar = grammar_of({"+A": {"prefix": "hit"}}, stem="sade", phonology=[{"swap": ["t", "s"]}])
    assert lines(grammar, "histade") == ["hi-s<t>ade A-<A>x"]


def test_a_clitic_is_set_off_on_the_side_of_its_host():
    slots = {"+A": {"suffix": "mo", "clitic": True}}, {"+B": {"suffix": "n"}}, {"+C": []}
    assert lines(grammar_of(*slots), "batamon") == ["bata=mo-n x=A-B.C"]


def test_a_morph_without_a_gloss_joins_its_neighbour():
    grammar = grammar_of({"": {"suffix": "s"}}, {"+A": {"suffix": "i"}}, {"": {"prefix": "e"}})
    assert lines(grammar, "ebatasi") == ["ebatas-i x-A"]


def test_an_entry_may_name_its_morph():
    link = {"suffix": "s", "gloss": "LNK", "otherwise": "keep"}
    grammar = grammar_of({"": link | {"left": "V"}}, {"+A": link | {"left": "V"}})
    assert lines(grammar, "batas") == ["bata-s x-LNK.A"]


def test_stems_and_their_glosses():
    stem = {"stem": "kupu-kupu", "gloss": "son-in-law of", "forms": {"+A+B": "kip"}}
    grammar = grammar_of({"": [], "+A+B": {"suffix": "n"}}, stem=stem, glosses={"+B": "1SG>3"})
    assert lines(grammar, "kip") == ["kip son.in.law.of.A.1SG>3"]
    assert lines(grammar, "kupu-kupu") == ["kupu-kupu son.in.law.of-son.in.law.of"]
    homonyms = [{"stem": "ba", "gloss": "two", "weight": 1}, {"stem": "ba", "gloss": "one"}]
    assert lines(grammar_of(lexicon={"n": {"stems": homonyms}}), "ba") == ["ba one", "ba two"]


def test_a_sentence_of_words_and_analyses():
    grammar = grammar_of({"": [], "+Pl": {"suffix": "n"}})
    glossed = grammar.gloss("“Batan, x+Pl 12 — zzz.” x+Du", translation="No.")
    assert str(glossed).splitlines() == [
        "“Batan,  batan   12 —  zzz.”  x+Du",
        "Bata-n   bata-n  12    zzz    x+Du",
        "x-PL     x-PL    12    ???    ???",
        "‘No.’",
    ]
    assert grammar.gloss("").words == []


def test_wide_and_combining_characters_line_up():
    lexicon = {"n": {"stems": [{"stem": "人人", "gloss": "all"}, {"stem": "ɔ̃", "gloss": "a"}]}}
    grammar = morphkit.Grammar(alphabet={"X": "人 ɔ̃"}, lexicon=lexicon)
    glossed = grammar.gloss("人人 ɔ̃ ɔ̃")
    assert glossed.to_text(lines=2) == "人人  ɔ̃  ɔ̃\nall   a  a\n"
    assert glossed.to_text(7, lines=2) == "人人  ɔ̃\nall   a\n\nɔ̃\na\n"


def test_a_paradigm_with_glosses():
    grammar = grammar_of({"+Sg": [], "+Pl": {"suffix": "n"}}, {"": [], "+Q": {"prefix": "i"}})
    listed = grammar.paradigm("x", gloss=True)
    assert [each.gloss for each in listed.glosses["+Pl+Q"]] == ["Q-x-PL"]
    assert "+Pl & batan & bata-n & x-PL" in morphkit.report(listed, format="latex")
    grid = grammar.paradigm("x", rows="+Pl", gloss=True).grids[0]
    assert grid.rows[1] == ["+Pl", "bata-n ‘x-PL’", "i-bata-n ‘Q-x-PL’"]


def test_the_command(cli):
    done = cli("gloss", "temiar", "--format", "json", stdin="kakɔɔw zz.\ta translation\n")
    known, unknown = map(json.loads, done.stdout.splitlines())
    assert (known["input"], unknown) == ("kakɔɔw", {"input": "zz", "results": []})
    best = known["results"][0]
    assert (best["text"], best["segments"]) == ("kɔɔw+Act+Sim", "ka~kɔɔw")
    assert best["morphs"][0] == {"form": "ka", "gloss": "ACT.SIM", "kind": "copy", "inside": False}
    assert "for each TEXT" in cli("gloss", "temiar", "a", "b", "-t", "c", status=2).stderr


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("see, meet", "see/meet"),
        ("take away; steal", "take.away/steal"),
        ("he / she", "he/she"),
        ("k.o. tree", "k.o.tree"),
        ("1,000", "1,000"),
    ],
)
def test_a_gloss_from_a_dictionary_stays_one_gloss(given, expected):
    grammar = grammar_of({"+Pl": {"suffix": "n"}}, stem={"stem": "bata", "gloss": given})
    assert lines(grammar, "batan") == [f"bata-n {expected}-PL"]
    igt = pytest.importorskip("pyigt").IGT(phrase="bata-n", gloss=f"{expected}-PL")
    assert igt.is_valid(strict=True)


def test_a_tag_does_not_repeat_the_name_of_its_morph():
    grammar = grammar_of({"": {"suffix": "n", "gloss": "PASS"}}, {"+Pst": []}, {"+Pass": []})
    assert lines(grammar, "batan") == ["bata-n x-PASS.PST"]


@pytest.mark.parametrize(
    ("name", "word", "expected"),
    [
        ("tagalog", "nagsusulat", "nag-su~sulat AGFOC-IPFV.AGFOC~write"),
        ("warlpiri", "malikikilki", "maliki-ki=lki dog-DAT=then"),
    ],
)
def test_bundled_grammars_gloss_meanings_and_not_word_classes(name, word, expected):
    assert lines(morphkit.load(name), word)[0] == expected
