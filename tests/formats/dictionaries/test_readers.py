"""Each format of dictionary, from small made-up files. An unexpected warning fails a test."""

import json
import random
import warnings
from xml.sax.saxutils import escape

import pytest

import morphkit
from morphkit import MorphkitError, MorphkitWarning
from morphkit.formats.dictionaries import reading
from morphkit.formats.dictionaries.headwords import KINDS
from morphkit.formats.dictionaries.selection import Selection
from morphkit.grammar.syntax.sources import Sources

pytestmark = pytest.mark.filterwarnings("error::morphkit.MorphkitWarning")
TERMS = "http://cldf.clld.org/v1.0/terms.rdf#"


def entries(files, columns=None, where=None):
    """`files` maps names to contents, and the first is read."""
    files = {name: c if isinstance(c, bytes) else c.encode() for name, c in files.items()}
    path, sources = next(iter(files)), Sources(None, files)
    style = reading.format_of(files[path], path)
    dictionary = reading.read_dictionary(path, style, sources, columns or {})
    return Selection(
        dictionary, columns or {}, {"kind": KINDS} if where is None else where
    ).entries()


def summary(files, keys=("pos", "gloss"), **options):
    found = entries(files, **options)
    return [(e.stem, *("|".join(e.values.get(key, ())) for key in keys)) for e in found]


def sfm(text):
    return {"d.db": text.replace(" \\", "\n\\")}


def as_toolbox(words, layout):
    lines = ["\\_sh v3.0  400  MDF 4.0"]
    for stem, senses in words:
        lines += ["", f"\\lx {stem}"]
        for number, (pos, gloss) in enumerate(senses):
            is_new = not number or senses[number - 1][0] != pos
            lines += {
                "mdf": [f"\\ps {pos}"] * is_new + [f"\\sn {number}", f"\\ge {gloss}"],
                "fieldworks": [f"\\sn {number}", f"\\ps_Eng {pos}", f"\\g_Eng {gloss}"],
                "unnumbered": [f"\\ps {pos}", f"\\ge {gloss}"],
                "gloss first": [f"\\ge {gloss}", f"\\ps {pos}"],
            }[layout]
        lines.append("\\dt 01/Jan/2020")
    return {"d.txt": "\n".join(lines)}


def as_lift(words):
    sense = '<sense><grammatical-info value="{}"/><gloss lang="en"><text>{}</text></gloss></sense>'
    body = "\n".join(
        f'<entry><lexical-unit><form lang="x"><text>{stem}</text></form></lexical-unit>'
        + "".join(sense.format(pos, escape(gloss)) for pos, gloss in senses)
        + "</entry>"
        for stem, senses in words
    )
    return {"d.lift": f'<?xml version="1.0" encoding="UTF-8"?>\n<lift>\n{body}\n</lift>'}


def as_cldf(words):
    rows = [(stem, *sense) for stem, senses in words for sense in senses]
    tables = {
        "EntryTable": ("e.csv", {"Key": "id", "Word": "headword", "Class": "partOfSpeech"}),
        "SenseTable": ("s.csv", {"Key": "id", "Of": "entryReference", "Text": "description"}),
    }
    described = [
        {
            "dc:conformsTo": TERMS + kind,
            "url": url,
            "tableSchema": {
                "columns": [{"name": n, "propertyUrl": TERMS + t} for n, t in columns.items()]
            },
        }
        for kind, (url, columns) in tables.items()
    ]
    return {
        "m.json": json.dumps({"tables": described}),
        "e.csv": "Key,Word,Class\n" + "".join(f"{i},{r[0]},{r[1]}\n" for i, r in enumerate(rows)),
        "s.csv": "Key,Of,Text\n" + "".join(f's{i},{i},"{r[2]}"\n' for i, r in enumerate(rows)),
    }


def made_up(rng):
    glosses = ["tree", "go, walk", "a & b", "stem", "<it>", "x; y", "|fv{a}"]
    return [
        (
            "".join(rng.choices("aŋé", k=2)),
            [(rng.choice("nv"), rng.choice(glosses)) for _ in range(rng.randint(1, 4))],
        )
        for _ in range(rng.randint(1, 5))
    ]


def in_every_format(words):
    layouts = ("mdf", "fieldworks", "unnumbered", "gloss first")
    return [*(as_toolbox(words, each) for each in layouts), as_lift(words), as_cldf(words)]


def test_every_format_gives_back_each_sense_of_each_homograph():
    for seed in range(60):
        words = made_up(random.Random(seed))
        for files in in_every_format(words):
            assert summary(files) == [(stem, *sense) for stem, senses in words for sense in senses]


@pytest.mark.parametrize(
    ("headword", "stem", "kinds"),
    [
        ("aba-aba", "aba-aba", "stem"),
        ("a'a", "a'a", "stem"),
        ("*mata", "mata", "stem|bound"),
        ("-an", "an", "affix|suffix"),
        ("me-", "me", "affix|prefix"),
        ("-um-", "um", "affix|infix"),
        ("ke- -an", "ke- -an", "affix"),
        ("ke-...-an", "ke-...-an", "affix"),
        ("=ka", "ka", "clitic"),
        ("rumah sakit", "rumah sakit", "phrase"),
        ("an \\ps sfx", "an", "affix|suffix"),
    ],
)
def test_the_kind_of_a_headword(headword, stem, kinds):
    assert summary(sfm(f"\\lx {headword}"), ["kind"]) == [(stem, kinds)]


def test_only_stems_are_taken_unless_other_kinds_are_asked_for():
    files = sfm("\\lx pa \\lx -an \\lx me- \\lx pa ta")
    with pytest.warns(MorphkitWarning, match="d.db:2: left out 2 affixes and 1 phrase"):
        assert summary(files, [], where={}) == [("pa",)]
    assert summary(files, [], where={"kind": ["stem", "suffix"]}) == [("pa",), ("an",)]


def test_toolbox_fields_run_over_lines_and_a_definition_stands_in_for_a_gloss():
    files = sfm("\\lx pa \\ps n \\de a long\n  story\n \\lx ta \\ge \\de one \\lx ka \\ge a \\ge b")
    assert summary(files) == [("pa", "n", "a long story"), ("ta", "", "one"), ("ka", "", "a|b")]
    assert [entry.line for entry in entries(files)] == [1, 6, 9]


def test_a_subentry_is_an_entry_and_lends_nothing_to_its_parent():
    files = sfm("\\lx pa \\ps v \\ge go \\se papa \\ps n \\ge trip \\se ta2 \\se ka \\lx ta \\ps n")
    assert summary(files) == [
        ("pa", "v", "go"),
        ("papa", "n", "trip"),
        ("ka", "", ""),
        ("ta", "n", ""),
    ]


def test_a_class_holds_for_all_senses_with_its_part_of_speech():
    files = sfm("\\lx pa \\ps n \\sn 1 \\ge a \\sn 2 \\ge b \\nc 7 \\ps v \\ge c")
    found = summary(files, ["gloss", "class"], columns={"class": ["\\nc"]})
    assert found == [("pa", "a", "7"), ("pa", "b", "7"), ("pa", "c", "")]


def test_toolbox_with_markers_of_ones_own():
    files = sfm("\\w pa \\cat n \\eng tree \\cat v \\eng climb \\w ta \\cat n \\eng sun")
    found = summary(files, columns={"pos": ["cat"], "gloss": ["eng"]}, where={"CAT": ["n"]})
    assert found == [("pa", "n", "tree"), ("ta", "n", "sun")]


def test_a_title_above_entries_with_markers_of_ones_own_does_not_join_them():
    files = sfm("\\id Wordlist \\w pa \\g tree \\w ta \\g sun")
    for columns in (None, {"stem": ["w"]}):
        assert summary(files, ["gloss"], columns=columns) == [("pa", "tree"), ("ta", "sun")]
    assert summary(sfm("\\w pa \\g tree \\g wood"), ["gloss"]) == [("pa", "tree|wood")]


def test_a_headword_marker_in_capitals_begins_an_entry():
    files = sfm("\\lx pa \\ge tree \\Lx ta \\ge sun")
    assert summary(files, ["gloss"]) == [("pa", "tree"), ("ta", "sun")]


def test_what_a_dictionary_calls_a_root_is_a_stem_despite_its_hyphen():
    files = sfm("\\lx -soma \\mt root \\lx -ni \\mt suffix")
    found = summary(files, ["kind"], columns={"kind": ["mt"]})
    assert found == [("soma", "stem"), ("ni", "affix|suffix")]


def test_a_second_choice_of_column_and_entries_with_neither():
    files = sfm("\\lx pa \\lc paa \\lx ta")
    assert summary(files, [], columns={"stem": ["lc", "lx"]}) == [("paa",), ("ta",)]
    with pytest.warns(MorphkitWarning, match="d.db:3: left out 1 entry with nothing in 'lc'"):
        assert summary(files, [], columns={"stem": ["lc"]}) == [("paa",)]


def test_a_mistyped_column_or_value_is_named():
    files = sfm("\\lx pa \\ps Noun \\g_Eng tree")
    with pytest.raises(MorphkitError, match=r"(?s)no marker 'gEng'.*'g_Eng'"):
        entries(files, columns={"gloss": ["gEng"]})
    with pytest.warns(MorphkitWarning, match=r"(?s)has 'noun' for 'pos'.*'Noun'"):
        assert entries(files, where={"pos": ["noun"]}) == []


LIFT = """<lift><header><ranges><range id="a" href="a.lift-ranges"/></ranges></header>
<entry><lexical-unit><form lang="x-Zxxx-x-audio"><text>pa.wav</text></form>
  <form lang="x"><text>p<span lang="y">a&#x301;</span></text></form>
  <form lang="x-fonipa"><text>ba</text></form></lexical-unit>
  <variant><form lang="x"><text>po</text></form><trait name="morph-type" value="suffix"/></variant>
  <sense><grammatical-info value="n"><trait name="class" value="7"/></grammatical-info>
    <gloss lang="id"><text>pohon</text></gloss><gloss lang="en"><text>tree</text></gloss>
    <example><form lang="x"><text>pa ta</text></form></example>
    <subsense><definition><form lang="en"><text>wood</text></form></definition></subsense></sense>
</entry>
<entry dateDeleted="2020-01-01"><lexical-unit><form lang="x"><text>ka</text></form></lexical-unit>
</entry>
<entry><lexical-unit><form lang="x"><text>an</text></form></lexical-unit>
  <trait name="morph-type" value="suffix"/></entry></lift>"""


def test_lift_with_several_languages_subsenses_and_traits():
    found = summary({"d": LIFT}, ["pos", "gloss", "class", "kind"], columns={"class": ["class"]})
    assert found == [
        ("pá", "n", "tree", "7", "stem"),
        ("pá", "n", "wood", "7", "stem"),
        ("an", "", "", "", "affix|suffix"),
    ]
    columns = {"stem": ["lexical-unit_x-fonipa"], "gloss": ["gloss_id"]}
    found = summary({"d": LIFT}, columns=columns, where={"pos": ["n"]})
    assert found == [("ba", "n", "pohon"), ("ba", "n", "")]


def test_lift_is_read_in_the_encoding_that_it_declares():
    text = as_lift([("é", [("n", "a")])])["d.lift"]
    for encoding in ("ISO-8859-1", "UTF-16"):
        assert summary({"d": text.replace("UTF-8", encoding).encode(encoding)}) == [("é", "n", "a")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE lift [<!ENTITY e "pa">]>\n<lift>&e;</lift>', "d:1: .*entities"),
        ('<!DOCTYPE lift [<!ENTITY e SYSTEM "other.txt">]>\n<lift>&e;</lift>', "d:1: .*entities"),
        ('<!DOCTYPE lift SYSTEM "lift.dtd">\n<lift/>', "d:1: .*outside file"),
        ("\n<lift>\n&e;</lift>", "d:3:1: .*undefined entity"),
        ("<lift>\n<entry>", "d:2:.* not valid XML"),
        ('<?xml version="1.0"?><lift-ranges/>', "no LIFT dictionary"),
        ('<?xml version="1.0" encoding="unicode_escape"?><lift/>', "names the encoding"),
        ("<lift>" + "<sense>" * 100_000, "limit of 60 levels"),
    ],
    ids=range(8),
)
def test_xml_that_is_refused(text, message):
    with pytest.raises(MorphkitError, match=message):
        entries({"d": text, "other.txt": "pa"})


def test_cldf_without_metadata():
    files = {
        "entries.csv": "ID,Language_ID,Headword,Part_Of_Speech\n1,x,pa,n\n2,x,ta,v\n",
        "senses.csv": "ID,Description,Entry_ID\n1,tree,1\n2,wood,1\n",
    }
    assert summary(files) == [("pa", "n", "tree"), ("pa", "n", "wood"), ("ta", "v", "")]
    assert summary(files, where={"Sense_ID": ["2"]}) == [("pa", "n", "wood")]


def test_a_cldf_word_list_of_several_languages():
    files = {
        "forms.csv": "ID,Language_ID,Parameter_ID,Form\n1,x,c1,pa\n2,y,c1,ba\n",
        "parameters.csv": "ID,Name\nc1,tree\n",
    }
    assert summary(files, where={"Language_ID": ["y"]}) == [("ba", "", "tree")]
    with pytest.warns(MorphkitWarning, match="2 languages"):
        entries(files)


@pytest.mark.parametrize("url", ["../e.csv", "/e.csv", "file:e.csv"])
def test_cldf_metadata_name_nothing_outside_their_folder(url):
    files = as_cldf([("pa", [("n", "a")])])
    files |= {"m.json": files["m.json"].replace("e.csv", url), url: files["e.csv"]}
    with pytest.raises(MorphkitError, match="outside the data set's folder"):
        entries(files)


@pytest.mark.parametrize(
    ("settings", "written", "flags"),
    [
        ("", "AB", "A|B"),
        ("FLAG long", "AaBb", "Aa|Bb"),
        ("FLAG num", "12,3", "12|3"),
        ("FLAG long\nAF 2\nAF Aa # 1\nAF BbCc # 2", "2", "Bb|Cc"),
    ],
)
def test_hunspell_flags(settings, written, flags):
    files = {"d.dic": f"1\npa/{written}\tpo:noun\n", "d.aff": settings}
    assert summary(files, ["pos", "flags"]) == [("pa", "noun", flags)]


def test_hunspell_encodings_comments_and_special_flags():
    text = "5\n\tA comment\nкм\\/ч\nдом/X po:n st:д\nдо ма\nдам/!\n"
    for encoding, name in (
        ("cp1251", "microsoft-cp1251"),
        ("utf-8", "UTF-8"),
        ("koi8-r", "KOI8-R"),
    ):
        settings = f"# ж\nSET {name}\nFORBIDDENWORD !\nNEEDAFFIX X\n"
        files = {"d.dic": text.encode(encoding), "d.aff": settings.encode(encoding)}
        assert summary(files, ["pos", "kind"]) == [
            ("км/ч", "", "stem"),
            ("дом", "n", "stem|bound"),
            ("до ма", "", "phrase"),
            ("дам", "", "forbidden"),
        ]


def test_hunspell_without_its_affix_file():
    with pytest.warns(MorphkitWarning, match="d.dic:3: there is no 'd.aff'"):
        assert summary({"d.dic": "2\npa\nta/AB\n"}, ["flags"]) == [("pa", ""), ("ta", "A|B")]


def test_senses_that_multiply_are_stopped_by_the_limit():
    shared = "".join(f"\\m{n} x\n" for n in range(300))
    traits = "".join(f'<trait name="m{n}" value="x"/>' for n in range(300))
    many = [
        {"d": "\\lx pa\n" + shared + "\\sn 1\n" * 300},
        {"d": f"<lift><entry>{traits}{'<sense/>' * 300}</entry></lift>"},
        {
            "entries.csv": "ID,Language_ID,Headword\n" + "1,x,pa\n" * 300,
            "senses.csv": "Entry_ID\n" + "1\n" * 300,
        },
    ]
    for files in many:
        with morphkit.limits(max_file_size=50_000), pytest.raises(morphkit.LimitError):
            entries(files)


def test_damaged_files_give_entries_or_a_message():
    rng = random.Random(3)
    hunspell = {
        "d.dic": "3\npa/1 po:n\nta/2\t1\nk\\/a\n",
        "d.aff": "SET UTF-8\nFLAG long\nAF 2\nAF Aa\nAF Bb\nAM 1\nAM po:v\nNEEDAFFIX Aa\n",
    }
    samples = [*in_every_format(made_up(rng)), {"d": LIFT}, hunspell, sfm("\\lx a \\se b \\sn")]
    pieces = [*(bytes([b]) for b in b'\\\n\t ,"/<>&{}[]:09*-=\0\xff'), b"null", b"[]", b"{}", b""]
    outcomes = set()
    for _ in range(3000):
        files = {name: bytearray(text.encode()) for name, text in rng.choice(samples).items()}
        for _ in range(rng.randint(1, 3)):
            data = rng.choice([*files.values()])
            start, other = rng.randint(0, len(data)), rng.randint(0, len(data))
            piece = rng.choice([rng.choice(pieces), data[other : other + 20]])
            data[start : start + rng.choice([0, 1, 1, 5, 500])] = piece
        with warnings.catch_warnings(action="ignore"):
            try:
                found = entries({name: bytes(data) for name, data in files.items()}, where={})
            except MorphkitError:
                outcomes.add("refused")
            else:
                outcomes.add("read")
                assert all(entry.stem and entry.line > 0 for entry in found)
    assert outcomes == {"read", "refused"}
