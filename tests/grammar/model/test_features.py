"""Charts of features, the notation that uses them, and its messages."""

import random
import subprocess
import sys
from itertools import combinations

import openpyxl
import pytest
import yaml

import morphkit
from morphkit.core.alphabet import Alphabet
from morphkit.core.features.chart import FeatureChart
from morphkit.core.features.natural_classes import natural_class
from morphkit.formats.feature_charts import read_chart
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.model import ipa
from morphkit.grammar.tools.features import symbols_named

ALPHABET = {"Voiced": "b d g", "Voiceless": "p t k", "C": "p t k b d g m n ŋ s", "V": "a i u e o ẽ"}
FEATURES = {
    "voice": {"+": "Voiced m n ŋ", "-": "Voiceless"},
    "nasal": {"+": "m n ŋ ẽ", "−": "Voiced Voiceless i u e o"},
    "place": {"labial": "p b m", "coronal": "t d n", "dorsal": "k g ŋ"},
    "high": {"+": "i u", "-": "e o ẽ"},
    "round": {"+": "u o", "-": "i e ẽ"},
}
GRAMMAR = morphkit.Grammar(alphabet=ALPHABET, features=FEATURES, patterns={"Twins": "C1 C1"})


def grammar_with(definition, **keys):
    keys = {"alphabet": ALPHABET, "features": FEATURES, **keys}
    return morphkit.Grammar(processes={"p": definition}, **keys)


def saved(folder, **keys):
    text = yaml.safe_dump({"morphkit": 1, **keys}, allow_unicode=True, sort_keys=False)
    (folder / "g.yaml").write_text(text, encoding="utf-8")
    return folder / "g.yaml"


@pytest.mark.parametrize(
    ("definition", "word", "output"),
    [
        ({"rule": "[+ voice, −nasal] -> [-voice]"}, "bam", "pam"),
        ({"rule": "[labial] -> [place = dorsal]"}, "bam", "gaŋ"),
        ({"rule": "n -> [αplace] / _ [αplace]"}, "ankan", "aŋkan"),
        ({"rule": "[C 0voice] -> 0"}, "sat", "at"),
        ({"rule": "C+ -> [-voice] / _ #"}, "badg", "batk"),
        ({"rule": "C+ -> a [-voice] / _ #"}, "badg", "baatk"),
        ({"rule": "Voiced+ -> [αvoice] / _ [Voiceless αvoice]", "direction": "rtl"}, "dgp", "tkp"),
        ({"rule": "V n -> [+nasal]"}, "ben", "bẽ"),
        ({"rule": "V -> [+high] [-high]"}, "be", "bie"),
        ({"rule": "V1 V2 -> [V2 +high]"}, "beo", "bu"),
        ({"rule": "V1 C1 -> C1 (V1 & [+high])"}, "ot", "tu"),
        ({"rule": "0 -> [+high αround] / [αround] C _ C"}, "otketk", "otuketik"),
        ({"rule": "[+nasal]1 -> 0 / _ [+nasal]1"}, "mmnm", "mnm"),
        ({"rule": "C₁ -> C1 C1 / V _ V"}, "ata", "atta"),
        ({"rule": "0 -> i / C1 _ (C & !C1)"}, "attka", "attika"),
        ({"rule": "C1 C2 C3 C4 -> C4 C1 C2 C3"}, "ptkb", "bptk"),
        ({"rule": "Twins Twins -> s"}, "ppttpt", "spt"),
        ({"rule": "Voiceless -> Voiced Voiced", "paired": True}, "ka", "gga"),
        ({"rule": "(d | b) V -> (p | p) i", "paired": True}, "daba", "pipi"),
        ({"rule": "n Voiceless -> Voiced, s -> 0", "paired": True}, "santa", "ada"),
        ({"rule": "Voiced (i | u) -> Voiceless (e | o)", "paired": True}, "gubi", "kope"),
        ({"rule": "(a | i) (a | i) -> p | t | k | s", "paired": True}, "ia", "k"),
        ({"rule": "[+nasal +voice] -> Voiced", "paired": True}, "ŋam", "gab"),
        ({"copy": "[-nasal] [-high]", "change": "[+voice] -> [-voice]"}, "abe", "apebe"),
        ({"infix": "a", "left": "[+nasal]"}, "tmk", "tmak"),
        ({"forbid": ".* [αround] C* [-αround] .*"}, "tuki", None),
        ({"forbid": ".* [αround] C* [-αround] .*"}, "tuko", "tuko"),
        ({"require": "([-voice] V)^C"}, "baba", None),
        ({"require": "(C1 V)^C C1"}, "babab", "babab"),
    ],
)  # fmt: skip
def test_the_notation(definition, word, output):
    process = GRAMMAR.process(definition)
    assert process.apply(word).texts == [output] * bool(output)
    assert not output or word in process.unapply(output, limit=5000).texts


def test_bundles_serve_in_prosody_a_guess_and_a_match():
    definition = {"prosody": {"nucleus": "[αhigh]"}, "then": {"rule": "[+voice] -> 0 / _ '⟫'"}}
    grammar = grammar_with(definition, lexicon={"noun": {"guess": "([-voice] V)+"}})
    assert grammar.process("p").apply("tegmik").texts == ["temik"]
    assert [grammar.analyze(word).texts for word in ("taki", "tagi")] == [["taki"], []]
    machine = morphkit.BufferedMachine.from_expression("([+nasal] V)^C", grammar)
    assert [bool(machine.match(word)) for word in ("mama", "papa")] == [True, False]


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ({"rule": "V -> [αround]"}, "α has no value"),
        ({"rule": "C -> C2"}, "C2 has no value"),
        ({"rule": "C1? a -> C1"}, "left out or negated"),
        ({"rule": "a -> C1 / Twins _"}, "named pattern are its own"),
        ({"rule": "[+vioce] -> 0"}, "Did you mean 'voice'"),
        ({"rule": "[voice] -> 0"}, "Write \\+voice"),
        ({"rule": "[+place] -> 0"}, "place=labial"),
        ({"rule": "[place=labail] -> 0"}, "Did you mean 'labial'"),
        ({"rule": "[-αplace] -> 0"}, "no opposites"),
        ({"rule": "[+voice -> 0"}, "not closed"),
        ({"rule": "Voiced{2} -> Voiceless{2}", "paired": True}, "a count cannot be"),
        ({"rule": "b -> p / _ {#, C}"}, r"a choice as \(a \| b\)"),
        ({"rule": "(p | t)1 -> 0"}, "right after the name of a class"),
        ({"rule": "C10 -> 0"}, "from 1 to 9"),
        ({"rule": "Twins1 -> 0"}, "must be one symbol"),
        ({"rule": "0 -> [+high]"}, "could be 'i' or 'u'"),
        ({"rule": "C C V -> [+high]"}, "which of the matched symbols"),
        ({"rule": "Voiced -> p | t", "paired": True}, "3 members before the arrow and 2 after"),
        ({"rule": "C1 C2 C3 C4 C5 -> C1 C2 C3 C4 C5 C1 C2 C3 C4 C5"}, "remembering C1, C2, C3"),
        ({"forbid": "C1 C2 C3 C4 C5 C1 C2 C3 C4 C5"}, "remembering C"),
        ({"copy": "C1 V", "right": "C1"}, "C1 stands in two patterns"),
    ],
)
def test_mistakes_are_named(definition, message):
    with pytest.raises(morphkit.MorphkitError, match=message):
        GRAMMAR.process(definition)


def test_several_symbols_that_fit_are_named():
    features = {"voice": {"+": "d", "-": "t s"}}
    with pytest.raises(morphkit.MorphkitError, match=r"'d' changed to .* could be 't' or 's'"):
        grammar_with({"rule": "d -> [-voice]"}, features=features)
    assert grammar_with({"rule": "t -> [-voice]"}, features=features).process("p").apply("t")


def test_digits_and_brackets_that_are_symbols_mean_what_they_meant():
    alphabet = {
        "C": "t v o c",
        "V": "a e i",
        "C2": "t",
        "[+low]": "a",
        "Tone": "1 2",
        "Other": "[ ] - α",
    }
    grammar = morphkit.Grammar(alphabet=alphabet)
    without_brackets = morphkit.Grammar(alphabet={"[+low]": "a", "V": "e"})
    assert without_brackets.process({"rule": "[+low] -> e"}).apply("a").texts == ["e"]
    for rule, word, output in [
        ("V1 -> 0", "ta1ta2", "tta2"),
        ("[+low] -> e", "ta", "te"),
        ("C2 -> 0", "tv2", "v2"),
        ("[-voice] -> a", "[-voice]t", "at"),
        ("V₁ 1 -> V₁ V₁", "ti1", "tii"),
    ]:
        assert grammar.process({"rule": rule}).apply(word).texts == [output]


@pytest.mark.parametrize(
    ("definition", "warning"),
    [
        ({"rule": "Voiced -> Voiceless / _ #"}, "paired: true"),
        ({"rule": "C C C -> C a C a C"}, "number them on both sides: C1 C2 C3."),
        ({"rule": "V -> V V / _ #"}, "write V1 for V"),
        ({"rule": "Voiced -> Voiceless", "optional": True}, None),
        ({"rule": "Voiced -> Voiceless", "paired": True}, None),
        ({"rule": "b -> p | t"}, None),
        ({"rule": "V1 -> V1 V1, Voiced -> [-voice]"}, None),
        ({"copy": "C | [+high +nasal]"}, "no symbol has the features [+high +nasal]"),
        ({"rule": "[+voice] -> [-voice]"}, "leaves 'm', 'n', 'ŋ' unchanged"),
        ({"rule": "m -> [-voice]"}, "For 'p', the bundle would also need -nasal"),
        ({"rule": "a -> e / _, b -> p / a # _"}, "'b -> p' can never apply in the rule"),
        ({"rule": "a i -> e / _, i -> u / a _"}, "'i -> u' can never apply in the rule"),
        ({"rules": ["b -> p", "b -> m, d -> n"]}, "'b -> m' can never apply in the rule"),
        ({"rules": ["u -> i", {"rule": "a -> u / _, i -> e / u _", "direction": "ltr"}]}, None),
    ],
)
def test_warnings(definition, warning):
    found = grammar_with(definition).warnings()
    assert len(found) == bool(warning), found
    assert not warning or warning in found[0]


def test_a_name_that_is_a_symbol_and_a_symbol_that_holds_a_mark_are_warned_of():
    (warning,) = morphkit.Grammar(alphabet={"C": "c k", "Arch": "C I", "N": "N"}).warnings()
    assert "'C' is both a class and a symbol" in warning
    marks = {"Tone": {"symbols": "◌́", "on": "V"}}
    (warning,) = morphkit.Grammar(alphabet={"V": "a á"}, marks=marks).warnings()
    assert "'á'" in warning


ROWS = [
    ["", "voice", "main place"],
    ["p", "−", "labial"],
    ["b", "+", "labial"],
    ["q", "-", "uvular"],
    ["t", "-", "coronal"],
    ["d", "+", "coronal"],
    ["a", 0, ""],
]
DEVOICING = {
    "alphabet": {"C": "p t b d", "V": "a", "Join": "-"},
    "processes": {"p": {"rule": "[main place=labial] -> [-voice]"}},
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", [",", ";", "\t", "xlsx"])
@pytest.mark.parametrize("title", [[], [["Consonants and vowels"], []]])
def test_a_chart_as_people_save_it(kind, title, tmp_path):
    name = "chart.xlsx" if kind == "xlsx" else "chart.csv"
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in title + ROWS:
            book.active.append(row)
        book.save(tmp_path / name)
    else:
        text = "\r\n".join(kind.join(map(str, row)) for row in title + ROWS)
        (tmp_path / name).write_text(text, encoding="utf-8-sig")
    grammar = morphkit.load(saved(tmp_path, features=name, **DEVOICING))
    assert grammar.process("p").apply("bad").texts == ["pad"]
    grammar.compile(tmp_path / "g.mkc")
    (tmp_path / name).unlink()
    assert morphkit.load(tmp_path / "g.mkc").process("p").apply("bad").texts == ["pad"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,voice\np,-\np,+", "csv:3: 'p' has two different rows"),
        ("x,voice,voice\np,-,-", "two columns 'voice'"),
        ("x,voice\np,-,+", "column without a name"),
        (",p,b\nvoice,-,+", "Turn the table"),
        ("p,-\nb,+", "no row of features"),
        ("", "no row of the chart"),
    ],
)
def test_a_bad_chart_is_explained(text, message, tmp_path):
    (tmp_path / "chart.csv").write_text(text)
    with pytest.raises(morphkit.MorphkitError, match=message):
        morphkit.load(saved(tmp_path, features="chart.csv", **DEVOICING)).process("p")


def chart_in(text):
    alphabet = Alphabet(["p", "b", "a", "i"])
    return read_chart(text.replace(" ", "\n").encode(), "chart.csv", alphabet)


@pytest.mark.parametrize(
    "text",
    [
        "symbol,voice p,- b,+  symbol,high a,- i,+",
        "Consonants,voice p,- b,+ Vowels,high a,- i,+ Source,Hayes",
        ",voice,Notes p,-,rare b,+ ,high a,- i,+",
        "C,voice p,- b,+ V,high a,- i,+",
        ",voice p,- q,- b,+ Vowels ,high a,- i,+",
        ",[±voice] /p/,- [b],＋ ,+/-high a,－ i,+",
    ],
)
def test_consonants_and_vowels_under_headers_of_their_own(text):
    assert chart_in(text) == {"voice": {"p": "-", "b": "+"}, "high": {"a": "-", "i": "+"}}


def test_the_row_of_another_languages_sound_is_no_header():
    chart = chart_in("sound,place,voice p,lab,- ŋ͡m,labiovelar b,lab,+")
    assert chart == {"place": {"p": "lab", "b": "lab"}, "voice": {"p": "-", "b": "+"}}
    with pytest.raises(morphkit.MorphkitError, match="'lab' stands in a column without a name"):
        chart_in("voice,place q,-,uvular p,-,lab")


@pytest.mark.parametrize(
    ("text", "message"),
    [(",voice p,_ b,+", "neither \\+ nor -"), (",place p,lab b,Lab", "not the same as 'lab'")],
)
def test_a_slip_in_a_chart_is_warned_of(text, message):
    with pytest.warns(morphkit.MorphkitWarning, match=message):
        chart_in(text)


@pytest.mark.parametrize(
    ("members", "warned"), [('p " "', True), ("p '#'", True), ("p' t' '", False), (["#"], False)]
)
def test_quotes_that_became_symbols_are_warned_of(members, warned):
    found = morphkit.Grammar(alphabet={"C": members}, processes={"p": {"copy": "C"}}).warnings()
    assert any("are read as letters" in each for each in found) == warned


def test_a_symbol_that_the_chart_lacks_is_named(tmp_path):
    (tmp_path / "chart.csv").write_text("symbol,voice,main place\np,-,labial\nb,+,labial\n")
    features = ["chart.csv", {"voice": {"0": "a"}}]
    with pytest.warns(morphkit.MorphkitWarning, match="lacks 't', 'd', so"):
        morphkit.load(saved(tmp_path, features=features, **DEVOICING)).process("p")
    with pytest.raises(morphkit.MorphkitError, match="'z' has a feature, but is not in the alph"):
        morphkit.Grammar(alphabet=ALPHABET, features={"voice": {"+": "z"}})


def test_features_from_panphon():
    if ipa.find_spec("panphon") is None:
        pytest.skip("panphon is not installed")
    alphabet = {"C": "k g tʃ dʒ Q", "V": "a a:"}
    with pytest.warns(morphkit.MorphkitWarning, match="panphon lacks 'Q', so"):
        grammar = morphkit.Grammar(alphabet=alphabet, features="ipa")
    process = grammar.process({"rule": "[-son] -> [-voi], V -> [+long]"})
    assert process.apply("gadʒ").texts == ["ka:tʃ"]


def test_without_panphon_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(ipa, "find_spec", lambda _: None)
    with pytest.raises(morphkit.MorphkitError, match=r'pip install "morphkit\[ipa\]"'):
        morphkit.Grammar(alphabet=ALPHABET, features="ipa")


@pytest.mark.parametrize("seed", range(40))
def test_the_shortest_bundle_against_trying_all(seed):
    rng, symbols = random.Random(seed), "abcdefghijkl"
    columns = {f"f{n}": {s: rng.choice("++-") for s in symbols} for n in range(8)}
    chosen = rng.sample(symbols, rng.choice([1, 2, 3]))

    def members(terms):
        return {s for s in symbols if all(columns[term[1:]][s] == term[0] for term in terms)}

    terms = [sign + feature for feature in columns for sign in "+-"]
    holding = [term for term in terms if members([term]) >= set(chosen)]
    bundles = [each for size in range(1, 9) for each in combinations(holding, size)]
    best = min(bundles, key=lambda each: (len(members(each)), len(each)), default=())
    found = natural_class(chosen, symbols, FeatureChart(columns))
    assert len(found.terms) == len(best)
    assert members(found.terms) == members(best) == {*chosen, *found.others}


def test_these_rules_are_exported_classified_drawn_and_reported():
    grammar = grammar_with({"rule": "[+voice -nasal] -> 0 / [+nasal +voice] _"})
    assert "[+nasal +voice]" in morphkit.draw(grammar.process("p")).dot
    assert morphkit.classify(GRAMMAR.process({"rule": "V1 -> V1 V1 / _ #"})).one_way
    assert GRAMMAR.process({"rule": "C1 C2 C3 -> C1 a C2 a C3 / # _ #"}).fst.num_states() < 10
    assert ">place</th>" in morphkit.report(grammar)


def test_a_feature_without_its_brackets_is_explained():
    with pytest.raises(morphkit.MorphkitError, match="in brackets"):
        symbols_named(["+voice"], loaded_of(GRAMMAR).cascade.notation)


def test_the_command(tmp_path):
    def features(*arguments):
        command = [sys.executable, "-m", "morphkit", "features", str(path), *arguments]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
        return done.returncode, done.stdout

    path = saved(tmp_path, alphabet=ALPHABET, features=FEATURES)
    assert features("Voiceless", "--format", "json") == (
        0,
        '{"symbols": ["p", "t", "k"], "bundle": "[-voice]"}\n',
    )
    assert features("[+high +nasal]") == (1, "")
    (tmp_path / "chart.tsv").write_text(features("--format", "tsv")[1], encoding="utf-8")
    path = saved(tmp_path, alphabet=ALPHABET, features="chart.tsv")
    assert features("[-nasal place=labial]") == (0, "b p\n")


def test_the_processes_of_the_sample(shared):
    sample = yaml.load((shared / "examples" / "notation.yaml").read_text("utf-8"), yaml.BaseLoader)
    keys = {key: sample[key] for key in ("alphabet", "features", "processes")}
    report = morphkit.Grammar(**keys).test()
    assert (len(report.outcomes), report.failures) == (17, [])


def test_the_schema_of_a_fresh_run_has_the_keys_of_processes():
    command = [sys.executable, "-m", "morphkit", "schema"]
    schema = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    assert all(f'"{key}"' in schema for key in ("times", "paired", "tier", "leave"))
