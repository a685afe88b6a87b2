"""Rules that see morphs, with each kind of step and each tool."""

import itertools
import pickle
import re

import pynini
import pytest

import morphkit
from morphkit.process.public import published, step_of
from morphkit.twoway.conversion import two_way_of

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")
ALPHABET = {"C": "p t k b m n s h l r", "V": "a i u ã", "Hyphen": "-"}
TONES = {"marks": {"Tone": {"symbols": "\u0301 \u0300", "on": "V"}}}
FEATURES = {"features": {"voice": {"+": "b", "-": "p"}, "high": {"+": "i", "-": "a"}}}
TOTAL, CV = {"copy": "all", "join": "-"}, {"copy": "C V", "left": "#"}
TWO_WAY = {
    "start": "out",
    "final": "end",
    "transitions": [
        ["out", "#", "out", "", 1],
        ["out", ".", "out", "$", 1],
        ["out", "%", "back", "", -1],
        ["back", ".", "back", "", -1],
        ["back", "#", "again", "", 1],
        ["again", ".", "again", "$", 1],
        ["again", "%", "end", "", 1],
    ],
}
MALAY = [TOTAL, {"rule": "a -> ã / (m | ã) (h | -)* _", "direction": "ltr", "identity": "over"}]
SHOWN = {"rule": "0 -> - / _ Boundary"}


def process(steps, **keys):
    return morphkit.Grammar(alphabet=ALPHABET, processes={"p": steps}, **keys).process("p")


def syllables(then, **settings):
    return {"prosody": {"nucleus": "V", **settings}, "then": then}


def over(text, **keys):
    return {"rule": text, "identity": "over", **keys}


CASES = {
    "features": ([{"suffix": "pi"}, {"rule": "[-voice] -> [+voice] / Boundary _"}], "pa", "pabi"),
    "a bundle beside a place": (
        [{"suffix": "pi"}, {"rule": "Boundary C -> [+voice] / V _"}],
        "papa",
        "papabi",
    ),
    "variables": ([{"suffix": "a"}, {"rule": "C1 -> C1 C1 / _ Boundary"}], "tat", "tatta"),
    "a variable across a place": (
        [{"suffix": "ta"}, {"rule": "0 -> i / C1 Boundary _ C1"}],
        "tattat",
        "tattatita",
    ),
    "a tier": (
        [{"suffix": "tata"}, {"rule": "a -> i / i Boundary _", "tier": "V"}],
        "pitapik",
        "pitapiktita",
    ),
    "a tier from the right": (
        [{"suffix": "ti"}, {"rule": "a -> i / _ i", "tier": "V", "in": "stem", "direction": "rtl"},
         {"prefix": "ma"}, {"rule": "a -> u / _ i", "tier": "V", "in": "stem"}],
        "papa",
        "mapipiti",
    ),
    "a place passes a tone": (
        [{"suffix": "i"}, {"rule": "a -> u / _ Boundary i"}], "tátá", "tátúi"
    ),
    "tone spreads inside the stem": (
        [{"suffix": "ta"}, {"rule": "◌ -> \u0301 / \u0301 _", "tier": "Tone", "in": "stem",
                            "direction": "ltr"}],
        "tátata",
        "tátátáta",
    ),
    "partners keep their own tones": (
        [TOTAL | {"leave": "Tone"}, over("a -> a i / _ #")], "tá", "tai-tái"
    ),
    "a tone has partners": ([TOTAL, over("\u0301 -> \u0300 / _ #")], "tátá", "tátà-tátà"),
    "identity on a tier": (
        [TOTAL, {"suffix": "ti"}, over("a -> i / _ Boundary i", tier="V")], "patak", "patik-patikti"
    ),
    "a copy of a copy": ([CV, TOTAL, over("a -> i / _ t #")], "pat", "pipit-pipit"),
    "three copies": (
        [TOTAL | {"times": 2}, {"rule": "t -> s / _ -", "identity": "under"}], "pat", "pat-pat-pat"
    ),
    "results are paired in order": (
        [TOTAL, {"rule": "t -> t s"}, over("s -> h / _ #")], "pat", "path-path"
    ),
    "an infix that is gone leaves no boundary": (
        [{"infix": "u", "left": "# C"}, {"rule": "u -> 0"}, SHOWN], "pat", "pat"
    ),
    "a stem starts where it goes on": (
        [{"infix": "um", "left": "# C"}, {"rule": "p -> 0"}, {"rule": "0 -> - / _ StemStart"}],
        "pat",
        "um-at",
    ),
    "a moved symbol stays in its morph": (
        [{"prefix": "hit"}, {"swap": ["t", "s"]}, SHOWN], "sal", "hi-s-t-al"
    ),
    "a syllable of the stem": (
        [{"prefix": "ma"}, syllables({"copy": "Syllable", "left": "StemStart"})],
        "tanpa",
        "matantanpa",
    ),
    "a place in a nucleus": (
        [{"suffix": "i"},
         syllables({"copy": "Syllable", "right": "#"}, nucleus="V V? & !(V Boundary V)")],
        "tauka",
        "taukaii",
    ),
    "identity after a syllable is copied": (
        [syllables({"copy": "Syllable"}), over("n -> m / _ p")], "tanpa", "tamtampa"
    ),
    "first": (
        [{"suffix": "a"}, {"first": [{"infix": "l", "left": "V Boundary"}, {"suffix": "n"}]}],
        "pat",
        "patan",
    ),
    "a twin of any length": (
        [{"suffix": "tata"}, {"delete": ".+", "over": "Boundary", "place": "after"}],
        "pata",
        "patata",
    ),
    "a two-way machine": ([{"two_way": TWO_WAY}, {"rule": "a -> i", "in": "copy"}], "pa", "pipa"),
    "a pynini machine": (
        [pynini.union(*"pa").closure() + pynini.cross("", "ta"), SHOWN], "pa", "pa-ta"
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", CASES)
def test_with_each_kind_of_step(name):
    steps, word, output = CASES[name]
    made = process(steps, **FEATURES, **(TONES if "tone" in name else {}))
    assert made.apply(word).texts == [output]
    assert word in made.unapply(output, limit=300)


def test_a_long_word_has_one_guess_at_identity():
    stem = "ha" * 300 + "m"
    assert process(MALAY).apply(stem).texts == ["-".join([stem.replace("a", "ã")] * 2)]


def test_an_over_applied_deletion_has_finitely_many_guessed_stems():
    grammar = morphkit.Grammar(
        alphabet=ALPHABET,
        lexicon={"v": {"guess": "(C | V)+"}},
        words={"v": [{"+Red": TOTAL}, {"+I": {"suffix": "i"}}]},
        phonology=[over("h -> 0 / V _ Boundary V")],
    )
    results = grammar.analyze("bata-batai")
    assert (results.texts, results.cut) == (["bata+Red+I", "batah+Red+I"], False)


def test_places_and_conditions_in_compounds_and_relax():
    grammar = morphkit.Grammar(
        alphabet=ALPHABET,
        lexicon={"n": {"stems": ["pat", {"stem": "tik", "old": "yes", "forms": {"+Pl": "tuk"}}]}},
        words={"n": [{"": [], "+C#": {"compound": "n"}}, {"": [], "+Pl": {"suffix": "ta"}}]},
        phonology=[{"rule": "0 -> s / StemEnd _ StemStart"}],
        relax=[{"rule": "k -> h / _ StemEnd", "if": {"old": "yes"}}],
    )
    assert grammar.generate("pat+C#pat+Pl").texts == ["patspatta"]
    assert grammar.analyze("patstih").texts == ["pat+C#tik"]
    assert grammar.analyze("tihspat").texts == []
    assert grammar.analyze("tuh").texts == ["tik+Pl"]


@pytest.mark.parametrize(
    "steps", [MALAY, [CV, TOTAL, {"suffix": "i"}, over("h -> 0 / V _ Boundary V")]]
)
def test_an_unbounded_copy_has_a_two_way_machine(steps):
    made = process(steps)
    machine = published(two_way_of(step_of(made)))
    words = ["".join(w) for n in range(1, 5) for w in itertools.product("hamt", repeat=n)]
    assert [machine.apply(w).texts for w in words] == [made.apply(w).texts for w in words]
    assert sum(len(made.apply(word)) for word in words) > 50


def test_a_bounded_copy_is_an_fst():
    made = process([CV | {"change": "V -> i"}, {"rule": "k -> s / _ i", "identity": "under"}])
    assert {symbol for _, symbol in made.fst.input_symbols()} == {"<eps>", *"ptkbmnshlraiuã-"}
    again = morphkit.Grammar(alphabet=ALPHABET, processes={"p": made.fst}).process("p")
    assert [again.apply(word).texts for word in ("ka", "ki")] == [["kika"], ["sisi"]]


def test_the_parts_of_a_process_run_on_plain_words():
    assert [part.apply("hama").texts for part in process(MALAY).parts] == [["hama-hama"], ["hamã"]]


GRAMMAR = """morphkit: 1
alphabet: {C: p t k s, V: a i}
lexicon: {n: {stems: [kat]}}
words:
  n: [{"": [], +Red: {copy: C V, left: "#", change: "V -> i"}}, {"": [], +Pl: {suffix: i}}]
phonology:
  - {rule: "k -> s / _ i", identity: under}
  - {rule: "t -> s / _ Boundary i", unless: +Red}
"""


def test_the_tools_follow(cli, write):
    path = write("g.yaml", GRAMMAR)
    trace = cli("trace", path, "kat+Red+Pl").stdout
    assert re.search(r"undone for identity +k → s at symbol 1", trace)
    assert re.search(r"\(not for this word\) +ki\+kat\+i", trace)
    assert "ki~kat-i" in cli("gloss", path, "kikati").stdout
    assert cli("test", path).stderr.count("warning") == 0
    cli("export", path, "--to", "openfst", "-o", "g.fst")
    forms = cli("apply", "g.fst", "kat+Pl", "kat+Red+Pl").stdout
    assert forms == "kat+Pl\tkasi\nkat+Red+Pl\tkikati\n"
    cli("report", path, "-o", "g.html")
    assert "\ufdd2" not in (path.parent / "g.html").read_text(encoding="utf-8")
    assert set(morphkit.load(path).surface().words()) == {"kat", "kasi", "kikat", "kikati"}


@pytest.mark.parametrize(
    ("item", "cause", "cure"),
    [
        ('{rule: "a -> i", in: +Du}', "no entry has that tag", "+Pl"),
        ('{rule: "a -> i", in: stems}', "no kind of morph", "Did you mean 'stem'"),
        ('{rule: "a t -> i", identity: over}', "one symbol at a time", "Split the rule"),
        ('{rule: "0 -> i", identity: over}', "inserts", "Put a neighbour"),
        ('{rule: "a -> i Boundary"}', "after the arrow", "in the context"),
        ('{rule: "a -> i / _ Boundry"}', "neither a name", "Did you mean 'Boundary'"),
        ('{rule: "a -> i", if: +Du}', "no slot here has the tag", "+Pl"),
        ('{rule: "a -> i", unless: {old: yes}}', "has the feature 'old'", "tag"),
    ],
)
def test_mistakes_have_their_line_and_cure(write, item, cause, cure):
    with pytest.raises(morphkit.MorphkitError, match=f"g.yaml:9:.*{cause}") as error:
        morphkit.load(write("g.yaml", f"{GRAMMAR}  - {item}\n"))
    assert cure in error.value.fix


def test_identity_needs_a_copy_before_it(write):
    text = GRAMMAR.replace('{copy: C V, left: "#", change: "V -> i"}', "{prefix: ki}")
    with pytest.raises(
        morphkit.MorphkitError, match=r"g.yaml:7:.*nothing has been copied"
    ) as error:
        morphkit.load(write("g.yaml", text))
    assert "after a step with 'copy'" in error.value.fix
    with pytest.raises(morphkit.MorphkitError, match="nothing has been copied"):
        process(MALAY[::-1])


def test_a_place_cannot_stand_in_a_guess():
    with pytest.raises(morphkit.MorphkitError, match="Boundary cannot stand here"):
        morphkit.Grammar(alphabet=ALPHABET, lexicon={"n": {"guess": "C V Boundary"}})


def test_a_name_keeps_the_meaning_that_a_grammar_gives_it():
    steps = [{"suffix": "i"}, {"rule": "t -> s / _ Boundary"}]
    assert process(steps, patterns={"Boundary": "a"}).apply("tat").texts == ["sati"]
    letters = {"Letter": "B o u n d a r y t s i"}
    with pytest.warns(morphkit.MorphkitWarning, match=r"write \{Boundary\}"):
        spelled = morphkit.Grammar(alphabet=letters, processes={"p": steps}).process("p")
    assert spelled.apply("tBoundaryt").texts == ["sBoundaryti"]
    steps[1] = {"rule": "t -> s / _ {Boundary}"}
    assert morphkit.Grammar(alphabet=letters).process(steps).apply("tat").texts == ["tasi"]


def test_the_shared_example(shared):
    grammar = morphkit.load(shared / "examples" / "identity.yaml")
    assert "19 passed, 0 failed" in str(grammar.test())


def test_kalamang_needs_no_boundary_symbol(shared, write):
    path = shared / "examples" / "kalamang.yaml"
    text = path.read_text(encoding="utf-8").replace("../data", str(shared / "data"))
    text = text.replace('      - "^ -> 0"\n', "").replace("- ^", "-").replace("V ^? _", "V _")
    text = re.sub(r"\^(?=[a-z])|(?<=[a-z])\^", "", text).replace("^", "Seam")
    text += "\npatterns: {Seam: Boundary & !CopyStart}\n"  # the file puts no ^ before a copy
    by_hand, rewritten = morphkit.load(path), morphkit.load(write("kalamang.yaml", text))
    stems = "ma", "ka", "kewe", "min", "pak", "sara", "tep"
    slots = stems, ("", "+Red", "+Poss3", "+Poss2Sg"), ("+Obj", "+Loc", "+Nfin"), ("", "+Foc")
    analyses = [*map("".join, itertools.product(*slots))]
    forms = [*by_hand.generate_many(analyses)]
    assert [*rewritten.generate_many(analyses)] == forms
    assert sum(map(len, forms)) > 200


def test_joined_processes_see_the_morphs_of_the_earlier_ones():
    process = morphkit.Grammar(alphabet=ALPHABET).process
    suffix, rule = process({"suffix": "i"}), process({"rule": "t -> s / _ Boundary i"})
    assert (suffix @ rule).apply("tit").texts == ["tisi"]
    over = process([{"copy": "all"}, {"rule": "t -> s / V _", "identity": "over"}])
    assert (process({"prefix": "k"}) @ over).apply("ta").texts == ["ktakta"]
    assert (suffix @ over).apply("ta").texts == ["saisai"]


@pytest.mark.parametrize(
    ("steps", "output"),
    [
        ([{"rule": "t -> s / V _"}], "tasa"),
        ([{"copy": "all"}, {"rule": "t -> s / V _", "identity": "over"}], "sasasasa"),
    ],
)
def test_a_process_can_be_pickled_before_it_has_run(steps, output):
    process = morphkit.Grammar(alphabet=ALPHABET).process(steps)
    assert pickle.loads(pickle.dumps(process)).apply("tata").texts == [output]


@pytest.mark.parametrize(
    ("step", "output"),
    [
        ({"rule": "a -> i / _ StemEnd"}, "kalíma"),
        ({"rule": "a -> i / _ Boundary m"}, "kalíma"),
        ({"rule": "0 -> h / _ StemEnd"}, "kaláhma"),
        ({"copy": "all", "left": "StemStart", "right": "StemEnd"}, "kalákaláma"),
    ],
)
def test_a_tone_suffix_does_not_hide_the_end_of_the_stem(step, output):
    grammar = morphkit.Grammar(alphabet=ALPHABET, **TONES)
    process = grammar.process([{"suffix": "\u0301"}, {"suffix": "ma"}, step])
    assert process.apply("kala").texts == [output]


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ({"one_level": "base StemEnd"}, "StemEnd cannot stand in a constraint"),
        ({"rule": "t -> s", "in": []}, "'in' names nothing"),
        ({"rules": ["t -> s"], "in": "stem"}, "Write it on each rule"),
        ({"rules": [{"rule": "t -> s", "if": "+Pl"}]}, "on a whole item of 'phonology'"),
    ],
)
def test_a_key_or_a_place_in_the_wrong_spot(step, message):
    with pytest.raises(morphkit.MorphkitError, match=message):
        morphkit.Grammar(alphabet=ALPHABET, processes={"p": step}).process("p").apply("ta")
