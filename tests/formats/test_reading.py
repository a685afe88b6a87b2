import math
import pickle
import random
import struct

import pynini
import pytest
import pywrapfst
from pynini.lib import byte

import morphkit
from morphkit.formats.oneway_files import read_one_way
from morphkit.process.public import published

SAME, OTHER = "@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"
RULE = f"0\t0\ta\tb\n0\t0\tb\tb\n0\t0\t{SAME}\t{SAME}\n0\n"


def read(content):
    step = read_one_way(content if isinstance(content, bytes) else content.encode(), "m")
    return step and published(step)


def outputs(machine, word):
    return {result.text: result.weight for result in machine.apply(word)}


def with_tables():
    table = pynini.SymbolTable()
    for name in ("<eps>", "ng", "+N", "<space>"):
        table.add_symbol(name)
    fst = pynini.cross(*(pynini.accep(text, token_type=table) for text in ("ng +N", "<space>")))
    fst = fst + pynini.accep("", weight=1.5)
    return fst.optimize().set_input_symbols(table).set_output_symbols(table)


def in_archive(path, kind, **machines):
    with pynini.Far(path, "w", far_type=kind) as far:
        for key, fst in machines.items():
            far.add(key, fst)
    return path.read_bytes()


@pytest.mark.parametrize("arcs", ["identity", "to_log", "to_log64"])
@pytest.mark.parametrize("kind", ["vector", "const"])
def test_binary_files(arcs, kind):
    def saved(fst):
        return read(pywrapfst.convert(pynini.arcmap(fst, map_type=arcs), kind).write_to_string())

    assert outputs(saved(with_tables()), "ng+N") == {" ": 1.5}
    assert outputs(saved(with_tables().set_output_symbols(None)), "ng+N") == {" ": 1.5}
    assert outputs(saved(pynini.cross("aé", "ŋ")), "aé") == {"ŋ": 0}
    code_points = pynini.cross(*(pynini.accep(text, token_type="utf8") for text in ("aé", "ŋ")))
    assert outputs(saved(code_points), "aé") == {"ŋ": 0}


@pytest.mark.parametrize("kind", ["sttable", "stlist"])
def test_archives(kind, tmp_path):
    assert outputs(read(in_archive(tmp_path / "1", kind, a=with_tables())), "ng+N") == {" ": 1.5}
    with pytest.raises(morphkit.MorphkitError, match=r"2 machines \('a', 'b'\)"):
        read(in_archive(tmp_path / "2", kind, a=with_tables(), b=with_tables()))


def test_a_pynini_rule_over_all_bytes(write):
    change = pynini.string_map([("a", "é"), ("ŋ", "X")])
    path = write("r.fst", pynini.cdrewrite(change, "", "b", byte.BYTE.closure()).write_to_string())
    machine = morphkit.load_machine(path)
    assert machine.apply("abŋbж😀").texts == ["ébXbж😀"]
    assert machine.unapply("Xbж").texts == ["Xbж", "ŋbж"]
    grammar = morphkit.Grammar(alphabet={"S": "a b ŋ ng ж"}, processes={"r": {"fst": str(path)}})
    assert grammar.process("r").apply("ngжabŋb").texts == ["ngжébXb"]


@pytest.mark.parametrize(
    ("text", "word", "expected"),
    [
        ("0\t1\t \t@0@\n1\t2\t+N\t \n2\n", " +N", {" ": 0}),
        ("0\t1\t@_SPACE_@\ta@_SPACE_@b\t1.500000\n1\t0.250000\n--\n", " ", {"a b": 1.75}),
        ("3 0 a <eps> 2\n0 1 <eps> b\n1\n", "a", {"b": 2}),
        ("1\t2\tb\t@0@\n0\t1\ta\ta\n1\t0\tc\tc\n2\n", "ab", {"a": 0}),
        ("1\t2\tb\tc\n0\t1\ta\ta\n2\n", "ab", {"ac": 0}),
        ("0\t1\ta\n1\t2\tb\t3\n2\n", "ab", {"ab": 3}),
        ("0\t1\ta\t0.5\n1\n", "a", {"a": 0.5}),
        ("0\t1\ta\t3\n1\t2\t0\t1\n2\n", "a0", {"31": 0}),
        ("0\t1\t97\t0\n1\t2\t0\t331\n2\n", "a", {"ŋ": 0}),
        ("0\t1\ta\tb\tInfinity\n0\t1\ta\tc\t-1\n1\n", "a", {"c": -1}),
        ("0\n", "", {"": 0}),
        ("0\t1\ta\te\u0301\r\n1\r\n", "a", {"é": 0}),
        (RULE, "añ x̌ab", {"bñ x̌bb": 0}),
        (f"0\t1\t{OTHER}\tx\n1\t2\ta\t{OTHER}\n2\n", "ña", {"x?": 0, "xñ": 0}),
        (f"0\t1\t{OTHER}\t{OTHER}\n1\n", "ñ", {"?": 0}),
        (
            "0 1 @P.F.x@ @0@\n1 2 a a\n2 3 @R.F.x@ @R.F.x@\n2 4 @D.F@ @D.F@\n4 3 @0@ b\n3",
            "a",
            {"a": 0},
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:.*read as outputs")
def test_text(text, word, expected):
    assert outputs(read(text), word) == expected
    assert outputs(read(text.encode("utf-16")), word) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0\t1\ta\tb\nx\n", "m:2: 'x' is not the number of a state"),
        ("0\t1\ta\tb\theavy\n", "m:1: 'heavy' is not a weight"),
        ("0\t1\t\tb\n", "empty one"),
        ("0\t1\ta\tb\n1\n--\n0\n", "m:4: a second machine"),
        ("0\t1\t@E.F.G@\t@E.F.G@\n1\n", "@E.F.G@ is not supported"),
        ("0\t1\t@0@\ta\t1\n1\t0\t@0@\tb\t-2\n1\n", "loop of negative weight"),
        (b"\x1f\x8b\x08\0", "compressed file is damaged"),
        (pynini.accep("[+N]").write_to_string(), "has no name"),
        (with_tables().write_to_string()[:-3], "ends too early"),
    ],
)
def test_refusals(content, message):
    with pytest.raises(morphkit.MorphkitError) as error:
        read(content)
    assert message in str(error.value)


def test_a_negative_weight_in_a_loop_that_costs_is_kept():
    assert outputs(read("0\t1\t@0@\t@0@\t3\n1\t0\t@0@\t@0@\t-2\n0\t2\ta\ta\t0\n2\n"), "a") == {
        "a": 0
    }


@pytest.mark.parametrize(
    "text",
    [
        "morphkit: 1\nalphabet: {}\n",
        "# 0 1 a b\nmorphkit: 1\n",
        "what type of alphabet will you use = keyboard ipa\n",
        "transitions = [('0', '#', '2', '', '1')]",
        "Initial states are = [ 0 ]\n0,#,2,,1\n",
        "0,#,2,,1\n",
        "",
        "name: caf\xe9",
    ],
)
def test_other_files_are_left_to_other_readers(text):
    assert read(text.encode("latin-1")) is None


def test_any_other_symbol_ranges_over_the_grammar(write):
    path = write("rule.att", RULE.replace("0\n", "0\t0\tg\tk\n0\t0\tc\t+X\n0\n"))
    for rule in ({"fst": str(path)}, pickle.loads(pickle.dumps(morphkit.load_machine(path)))):
        grammar = morphkit.Grammar(
            alphabet={"Letter": "a c g ng é"},
            lexicon={"noun": {"stems": ["ngagéc"]}},
            words={"noun": [{"+N": rule}]},
        )
        assert grammar.generate("ngagéc+N").texts == ["ngbké+X"]
        assert grammar.analyze("ngbké+X").texts == ["ngagéc+N"]


def test_earlier_words_change_no_result():
    machine = read(f"0\t0\ta\t{OTHER}\n0\t0\t{SAME}\t{SAME}\n0\n")
    before = machine.apply("a")
    assert machine.apply("xyz").texts == ["xyz"]
    assert machine.apply("a") == before


def test_false_properties_are_not_believed():
    data = bytearray(
        (pynini.cross("b", "x") | pynini.cross("a", "y")).rmepsilon().write_to_string()
    )
    place = data.index(b"standard") + 16
    data[place : place + 8] = struct.pack("<Q", 2**64 - 1)
    assert outputs(read(bytes(data)), "a") == {"y": 0}


def test_fuzz(tmp_path, capfd):
    rng = random.Random(0)
    samples = [
        with_tables().write_to_string(),
        pywrapfst.convert(with_tables(), "const").write_to_string(),
        pynini.cross("aé", "b").closure().write_to_string(),
        in_archive(tmp_path / "far", "sttable", a=with_tables()),
        RULE.encode(),
        f"0\t1\t@U.F.x@\t@U.F.x@\t1\n1\t0\ta\t{OTHER}\t-0.5\n1\t2\n".encode(),
    ]
    pieces = [b"\xff" * 4, b"\0", b"\t", b"\n", b" ", b"-", b"@0@", struct.pack("<f", -math.inf)]
    read_whole = 0
    for _ in range(3000):
        data = bytearray(rng.choice(samples))
        for _ in range(rng.randint(1, 3)):
            place, piece = rng.randrange(len(data)), rng.choice([*pieces, *[rng.randbytes(1)] * 8])
            data[place : place + rng.choice([len(piece)] * 5 + [0, 9])] = piece
        try:
            if machine := read(bytes(data)):
                machine.apply(rng.choice(["a", "aé", "ng+N"]), limit=3)
                machine.unapply("b", limit=3)
                read_whole += 1
        except morphkit.MorphkitError:
            pass
    assert 100 < read_whole < 2900
    assert capfd.readouterr().err == ""
