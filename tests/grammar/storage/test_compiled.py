"""Compiled grammars and the cache."""

import hashlib
import json
import os
import random
import subprocess
import sys
import zlib

import pytest

import morphkit
from morphkit.core import files
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.storage import compiled

GRAMMAR = """\
morphkit: 1
alphabet: {C: p t, V: a i}
lexicon:
  n: {file: stems.txt, guess: "C V C V", stems: [{stem: ap, lemma: AP, forms: {+Pl: ip}}]}
processes:
  double: {copy: all, examples: {pa: papa}}
words:
  n: [{+Sg: [], +Pl: double}]
"""


@pytest.fixture
def grammar(write, tmp_path, monkeypatch):
    monkeypatch.setenv("MORPHKIT_CACHE", str(tmp_path / "cache"))
    write("stems.txt", "pat\ntip\n")
    return write("g.yaml", GRAMMAR)


def test_every_command_accepts_a_compiled_grammar_without_its_sources(cli, grammar, tmp_path):
    commands = [
        ("generate", "pat+Pl"),
        ("analyze", "tiptip"),
        ("apply", "-p", "double", "pa"),
        ("trace", "AP+Sg"),
        ("paradigm", "pat"),
        ("test",),
        ("export", "--to", "hfst", "-o", "out.att"),
    ]
    expected = [cli(name, "g.yaml", *rest).stdout for name, *rest in commands]
    cli("compile", "g.yaml")
    grammar.unlink()
    (tmp_path / "stems.txt").unlink()
    assert [cli(name, "g.mkc", *rest).stdout for name, *rest in commands] == expected


def test_a_grammar_built_in_python_compiles(tmp_path):
    built = morphkit.Grammar(alphabet={"S": "a ŋ"}, lexicon={"n": {"stems": ["ŋa"]}}, name="Mine")
    built.compile(tmp_path / "g.mkc")
    loaded = morphkit.load(tmp_path / "g.mkc")
    assert (loaded.name, loaded.analyze("ŋa").texts) == ("Mine", ["ŋa"])


def test_another_version_makes_its_own_tables(grammar, tmp_path, monkeypatch):
    morphkit.load(grammar).compile(tmp_path / "g.mkc")
    monkeypatch.setattr(compiled, "VERSION", "99")
    monkeypatch.setattr(compiled.packing, "unpack", None)
    assert morphkit.load(tmp_path / "g.mkc").analyze("patpat").texts == ["pat+Pl"]


def test_a_newer_format_is_refused(grammar, write):
    data = bytearray(loaded_of(morphkit.load(grammar)).compiled())
    data[len(compiled.MAGIC)] += 1
    with pytest.raises(morphkit.MorphkitError, match="Update morphkit"):
        morphkit.load(write("g.mkc", bytes(data)))


def test_any_damage_is_refused(grammar, write):
    data, rng = loaded_of(morphkit.load(grammar)).compiled(), random.Random(0)
    for place in [*range(60), *rng.sample(range(len(data)), 100)]:
        flipped = data[:place] + bytes([data[place] ^ 1 << rng.randrange(8)]) + data[place + 1 :]
        for damaged in (flipped, data[: place + 1][:-1] or b"\x89", data + b"\0"):
            with pytest.raises(morphkit.MorphkitError, match="damaged"):
                morphkit.load(write("g.mkc", damaged))


def mutated(value, rng):
    if isinstance(value, list | dict) and value and rng.random() < 0.9:
        key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
        value[key] = mutated(value[key], rng)
        return value
    return rng.choice([None, -1, 0, 7, 2**40, 1.5, "", "a\n", [], [[]], {}, {"a": 1}])


def test_nonsense_under_a_good_checksum_is_a_result_or_an_error(grammar, write):
    original, rng = (
        compiled.Compiled(loaded_of(morphkit.load(grammar)).compiled(), ""),
        random.Random(0),
    )
    outcomes = set()
    for _ in range(1500):
        index = json.loads(json.dumps(original._index))
        blocks = {name: zlib.decompress(block) for name, block in original._blocks.items()}
        name = rng.choice([name for name in blocks if name.startswith("tables/")])
        if rng.random() < 0.5 and (block := bytearray(blocks[name])):
            block[rng.randrange(len(block))] = rng.choice([0, 1, 2, 3, 10, 127, 255])
            blocks[name] = bytes(block)
        else:
            index["tables"] = mutated(index["tables"], rng)
        deflated = [zlib.compress(block) for block in blocks.values()]
        index["blocks"] = list(zip(blocks, map(len, deflated), strict=True))
        head = zlib.compress(json.dumps(index).encode())
        body = len(head).to_bytes(4, "little") + head + b"".join(deflated)
        data = original.data[: len(compiled.MAGIC) + 4] + hashlib.sha256(body).digest() + body
        try:
            loaded = morphkit.load(write("g.mkc", data))
            (
                loaded.analyze("patpat", guess="always"),
                loaded.generate("pati+Pl"),
                loaded.generate("AP+Sg"),
            )
            outcomes.add("result")
        except morphkit.MorphkitError:
            outcomes.add("error")
    assert outcomes == {"result", "error"}


def test_the_cache_spares_pynini_and_follows_every_file(grammar, write):
    script = (
        "import sys, morphkit;"
        f"print(morphkit.load({str(grammar)!r}).analyze('tat').texts, 'pynini' in sys.modules)"
    )

    def run():
        return subprocess.check_output([sys.executable, "-c", script], text=True).strip()

    assert [run(), run()] == ["[] True", "[] False"]
    write("stems.txt", "pat\ntat\n")
    assert [run(), run()] == ["['tat+Sg'] True", "['tat+Sg'] False"]
    write("g.yaml", GRAMMAR.replace("+Sg", "+One"))
    assert run() == "['tat+One'] True"


def test_a_damaged_or_unusable_cache_does_no_harm(grammar, tmp_path, monkeypatch):
    morphkit.load(grammar).analyze("pat")
    (entry,) = (tmp_path / "cache").iterdir()
    whole = entry.read_bytes()
    entry.write_bytes(whole[:-9])
    assert morphkit.load(grammar).analyze("pat").texts == ["pat+Sg"]
    assert entry.read_bytes() == whole
    monkeypatch.setenv("MORPHKIT_CACHE", str(grammar))
    assert morphkit.load(grammar).analyze("pat").texts == ["pat+Sg"]


def test_several_processes_fill_the_cache_at_once(grammar, tmp_path):
    command = [sys.executable, "-m", "morphkit", "analyze", grammar, "patpat"]
    running = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(4)]
    assert {each.communicate()[0] for each in running} == {b"patpat\tpat+Pl\n"}
    assert len(os.listdir(tmp_path / "cache")) == 1


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError(28, "No space left on device")])
def test_a_failed_write_leaves_the_earlier_file_whole(write, tmp_path, failure):
    path = write("out", "earlier")
    with pytest.raises((KeyboardInterrupt, morphkit.MorphkitError)), files.replacing(path) as new:
        with open(new, "w") as file:
            file.write("half")
        raise failure
    assert (path.read_text(), os.listdir(tmp_path)) == ("earlier", ["out"])
