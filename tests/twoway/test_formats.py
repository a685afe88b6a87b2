import json
import random
import re
from contextlib import suppress

import pytest
from twoway.machines import copier, random_machines
from twoway.samples import NEW_LIST, OLD_LIST, RECIPE, ROWS, TUPLES, mutations

from morphkit import (
    LimitError,
    MorphkitError,
    MorphkitWarning,
    TwoWay,
    limits,
    load_machine,
    save_machine,
)
from morphkit.core.symbols import nfc
from morphkit.formats.machines import machine_text, read_machine, read_two_way
from morphkit.formats.redtyp.alphabets import built_in_classes


def read(text):
    return read_two_way(text, "m.txt")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_recipe_is_read(write, encoding):
    machine = load_machine(write("long.txt", RECIPE.replace("\n", "\r\n").encode(encoding)))
    assert machine.name == "long"
    assert machine.apply("piŋa:").texts == ["pi:~piŋa:"]
    assert machine.apply("ŋa") == []


@pytest.mark.filterwarnings("error")
def test_a_list_may_go_on_over_lines():
    text = RECIPE.replace("'ŋ', 'a',", "'ŋ',\n  'a',").replace("'a:'), ", "'a:'),\n")
    assert read(text).transitions == read(RECIPE).transitions


def test_a_no_break_space_is_a_space():
    assert read(RECIPE.replace(" ", "\xa0")).transitions == read(RECIPE).transitions
    assert read(NEW_LIST.replace(" ", "\xa0")).transitions == read(NEW_LIST).transitions


def test_an_initial_value_is_written_first():
    assert read(RECIPE.replace("value = ''", "value = 'ti'")).apply("pa").texts == ["tipa:~pa"]


@pytest.mark.parametrize(
    ("kind", "word"), [("keyboard ipa", "p`a:+"), ("Simple IPA", "t͡sə"), ("default ipa", "t̪ˤːˈãː")]
)
def test_a_built_in_alphabet_can_be_named(kind, word):
    text = f"""what type of alphabet will you use = {kind}
        initial states = ['s']
        final states = ['e']
        ('s', '#') = ('s', '', 1)
        ('s', \\alphabet) = ('s', [\\ID '|'], 1)
        ('s', '%') = ('e', '', 1)"""
    assert read(text).run(word).output.count("|") == 2 + ("+" in word)


def test_the_built_in_alphabets_are_redtyps(shared):
    for name, classes in json.loads((shared / "data/redtyp/alphabets.json").read_bytes()).items():
        ours = built_in_classes(name)
        assert set(ours) == {*classes, "alphabet", *["segments"] * ("boundaries" in classes)}
        for key, members in classes.items():
            assert set(map(nfc, ours[key])) == set(map(nfc, members)), (name, key)


@pytest.mark.parametrize(
    ("right", "wrong", "line"),
    [
        (r"('V', \ID, 1)", r"('V', \ID, 1))", 15),
        (r"('V', \ID, 1)", r"('V', \ID, 1(", 15),
        (r"('V', \ID, 1)", r"('V' \ID, 1)", 15),
        (r"('V', \ID, 1)", r"('V', \ID, 1) 1", 15),
        (r"('V', \ID, 1)", r"(‘V’, \ID, 1)", 15),
        (r"[\lengthen '~']", r"[\lengthen+'~']", 16),
        ("('i', 'i:')", "('i':'i:')", 8),
        ("'back', 'base', 'end']", "back, 'base', 'end']", 9),
        ("vowels = ['a', 'i']", "vowels = ['a', 'i'", 6),
        ("('end', '', 1)\n", "('end', '', 1)\n('base','%') = ('end','',1)\n", 21),
    ],
)
def test_an_evident_typo_is_read_as_meant(right, wrong, line):
    with pytest.warns(MorphkitWarning, match=f"m.txt:{line}: "):
        assert read(RECIPE.replace(right, wrong)).transitions == read(RECIPE).transitions


def test_a_misspelled_state_is_pointed_out():
    with pytest.warns(MorphkitWarning, match="(?s)m.txt:18: .*'bsae'.*Did you mean 'base'"):
        read(RECIPE.replace("('base', '', +1)", "('bsae', '', +1)"))


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (RECIPE + "('V', 'a') = ('V', '', 1)", "m.txt:21: state 'V' has two conflicting"),
        (RECIPE + "('V', 'a') = ('V', '', 1)", "the other is on line 16"),
        (RECIPE.replace("\\vowels", "\\vowel"), "Did you mean 'vowels'?"),
        (RECIPE.replace(", ('i', 'i:')", ""), "m.txt:16: 'lengthen' has no value for 'i'"),
        (RECIPE.replace("+1", "2"), "m.txt:18: '2' is not a move"),
        (RECIPE.replace("+1)", "1) -1"), "m.txt:18: expected the end of the line"),
        (RECIPE.replace("[ 'start' ]", "['start', 'C']"), "one initial state"),
        (RECIPE.replace("final states", "finale states"), "Did you mean 'final states'?"),
        (RECIPE.replace("= user", "= keybord ipa"), "Did you mean 'keyboard ipa'?"),
        (RECIPE + "vowels = ['a']", "m.txt:21: 'vowels' is set on line 6 too"),
        (NEW_LIST + "2,a,1,,1", "m.txt:7: state '2' has two conflicting"),
        (NEW_LIST + "2,a,1", "m.txt:7: this line is not a transition"),
        (TUPLES.replace("'~'", "open('x', 'w')"), "m.txt:3:5: expected five values"),
        (TUPLES + "import os", "m.txt:4:1: something follows"),
    ],
)
def test_a_mistake_is_placed(text, says):
    with pytest.raises(MorphkitError, match=re.escape(says)):
        read(text)


@pytest.mark.parametrize("text", [ROWS, NEW_LIST, OLD_LIST, TUPLES])
def test_each_kind_of_list_is_read(text):
    assert read(text).apply("a,a").texts == ["aa,aa~"]


def test_the_old_header_names_the_states():
    assert set(read(OLD_LIST).states) == {"start", "double", "end"}


def test_a_grammar_with_a_recipe_in_it_is_no_machine():
    inline = "".join(f"      {line}\n" for line in RECIPE.splitlines())
    text = f"# a = b\nmorphkit: 1\nprocesses:\n  p:\n    recipe: |\n{inline}"
    assert read_machine(text.encode(), "g.yaml") is None


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("style", ["recipe", "transitions"])
def test_what_is_written_reads_back(style, tmp_path):
    for machine, _, function in random_machines(25, seed=6):
        twin = read(machine_text(machine, style))
        assert {word: twin.run(list(word)).output for word in function} == function
    save_machine(copier(["'", ",", "\\", "a:", "=", "["], '"'), tmp_path / "m", style)
    assert load_machine(tmp_path / "m").apply("',\\a:=[").texts == ["',\\a:=[\"',\\a:=["]


def test_what_a_format_cannot_hold_is_refused(tmp_path):
    with pytest.raises(MorphkitError, match="is an edge"):
        save_machine(TwoWay([(0, "#", 1, "", 1)], 0, 1, symbols="#"), tmp_path / "m")
    with pytest.raises(MorphkitError, match="cannot hold"):
        save_machine(copier(join=" "), tmp_path / "m", "transitions")
    assert not list(tmp_path.iterdir())


@pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")
@pytest.mark.parametrize("text", [RECIPE, NEW_LIST, OLD_LIST, TUPLES], ids=range(4))
def test_a_damaged_file_gives_a_machine_or_a_message(text):
    machines = 0
    for changed in mutations(text, random.Random(7), 300):
        with suppress(MorphkitError):
            if machine := read_machine(changed.encode(), "m"):
                machine.apply("pa"), machine.unapply("aa~"), machine.one_way()
                machines += 1
    assert 0 < machines < 300


def test_the_study_machines_are_all_decided(shared):
    paths = sorted((shared / "data/classification/machines").iterdir())
    verdicts = [load_machine(path).one_way().exists for path in paths]
    assert len(verdicts) == 133
    assert None not in verdicts


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("final states = [ 'end' ]", "final states = [ 'fin' ]", "m.txt:12.*leads to a final"),
        (
            "('base', '%')",
            "('base', 'aː') = ('base', '', 1)\n('base', '%')",
            "m.txt:20.*TRIANGULAR",
        ),
    ],
)
def test_a_likely_mistake_in_a_recipe_is_pointed_out(old, new, says):
    with pytest.warns(MorphkitWarning, match=says):
        read(RECIPE.replace(old, new))


def test_a_title_that_is_no_comment():
    with pytest.raises(MorphkitError, match=r"(?s)m\.txt:1.*comment with #"):
        read(RECIPE.removeprefix("#"))


@pytest.mark.parametrize("text", [RECIPE, NEW_LIST, TUPLES])
def test_transitions_count_towards_the_limit(text):
    with limits(max_states=3), pytest.raises(LimitError, match="--max-states"):
        read(text)
