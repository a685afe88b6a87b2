"""A grammar in several files."""

import shutil

import pytest

import morphkit

MAIN = "morphkit: 1\nname: Main\ninclude: [parts/nouns.yaml, parts/sounds.yaml]\n"


@pytest.fixture
def main(write, tmp_path):
    (tmp_path / "parts" / "deep").mkdir(parents=True)
    write("parts/sounds.yaml", "name: Sounds\nalphabet: {C: t k s m, V: a i}\nfeatures: chart.csv")
    write("parts/chart.csv", "symbol,high\na,-\ni,+\nt,0\nk,0\ns,0\nm,0\n")
    write(
        "parts/nouns.yaml",
        "include: [deep/number.yaml, sounds.yaml]\n"
        "lexicon: {noun: {file: deep/stems.txt}}\nwords: {noun: [number]}\n",
    )
    write("parts/deep/stems.txt", "ta\n")
    write(
        "parts/deep/number.yaml",
        "include: ../sounds.yaml\n"
        'slots: {number: {+Sg: [], +Pl: [{suffix: s}, {rule: "V -> [+high]"}]}}\n',
    )
    return write("main.yaml", MAIN)


def test_paths_start_at_the_file_that_holds_them_and_a_file_is_read_once(main):
    grammar = morphkit.load(main)
    assert (grammar.name, grammar.generate("ta+Pl").texts) == ("Main", ["tis"])


def test_a_file_is_read_once_by_whatever_paths_it_is_reached(main, write, tmp_path):
    inner = write("parts/g.yaml", "morphkit: 1\ninclude: [nouns.yaml, ../main.yaml]\n")
    morphkit.load(inner).compile(tmp_path / "g.mkc")
    assert "tis" in str(morphkit.load(tmp_path / "g.mkc").trace("ta+Pl"))
    shutil.copy(tmp_path / "parts" / "sounds.yaml", tmp_path / "parts" / "twin.yaml")
    with pytest.raises(morphkit.MorphkitError, match="also defined"):
        morphkit.load(write("g.yaml", "morphkit: 1\ninclude: [main.yaml, parts/twin.yaml]\n"))


def test_a_compiled_grammar_holds_its_files(main, tmp_path):
    morphkit.load(main).compile(tmp_path / "g.mkc")
    shutil.rmtree(tmp_path / "parts")
    main.unlink()
    grammar = morphkit.load(tmp_path / "g.mkc")
    assert grammar.analyze("tis").texts == ["ta+Pl"]
    assert "tis" in str(grammar.trace("ta+Pl"))  # which builds it anew from its sources


def test_the_cache_notices_a_change_in_any_file(main, write):
    assert morphkit.load(main).analyze("tis").texts == ["ta+Pl"]
    write("parts/deep/number.yaml", "slots: {number: {+Pl: {suffix: m}}}")
    assert morphkit.load(main).analyze("tam").texts == ["ta+Pl"]
    write("parts/deep/stems.txt", "ka\n")
    assert morphkit.load(main).analyze("kam").texts == ["ka+Pl"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("include: ../../main.yaml", "includes itself (main.yaml → parts/nouns.yaml → parts/deep"),
        ("include: number.yaml", "includes itself"),
        ("include: missing.yaml", "there is no file"),
        ("slots: {number: {+Pl: {sufix: s}}}", "has no key 'sufix'"),
        ("slots: {number: {+Sg: [], +Pl: {becomes: verb}}}", "'verb' is neither"),
    ],
)
def test_a_mistake_is_placed_in_its_own_file(main, write, text, cause):
    path = write("parts/deep/number.yaml", f"# A comment\n{text}\n")
    with pytest.raises(morphkit.MorphkitError) as caught:
        morphkit.load(main)
    assert cause in caught.value.cause
    assert caught.value.where[:2] == (str(path), 2)


def test_a_name_in_two_files_is_an_error_with_both_places(main, write):
    write("main.yaml", MAIN + "slots: {number: {+Du: []}}\n")
    with pytest.raises(morphkit.MorphkitError, match=r"main.yaml:4:.*defined at .*number.yaml:2"):
        morphkit.load(main)
