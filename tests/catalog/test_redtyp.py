"""Against the real database and what its own interpreter gives."""

import warnings

import pytest
from twoway.machines import through

from morphkit import Catalog
from morphkit.core.symbols import label_of
from morphkit.formats.machines import machine_text, read_two_way

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")


@pytest.fixture(scope="module")
def imported(shared, tmp_path_factory):
    catalog = Catalog(tmp_path_factory.mktemp("redtyp") / "c.db")
    with warnings.catch_warnings(record=True, action="always") as typos:
        return catalog, catalog.import_redtyp(shared / "data/redtyp/RedTyp.sql"), typos


@pytest.fixture(scope="module")
def machines(imported):
    return {entry.name: entry.process for entry in imported[0].machines() if not entry.no_machine}


@pytest.fixture(scope="module")
def rows(shared):
    lines = (shared / "data/redtyp/outputs.tsv").read_text("utf-8").splitlines()
    return [line.split("\t") for line in lines[1:]]


def test_the_import_is_whole(imported, shared):
    catalog, summary, typos = imported
    assert summary[:3] == (138, 136, 57)
    assert len(summary.without_machine) == 2
    assert len(typos) == 8
    assert len(catalog.entries()) == 138
    assert not catalog.import_redtyp(shared / "data/redtyp/RedTyp.sql").changed


def test_the_list_says_how_much_there_is(imported, cli):
    listed = cli("catalog", "list", "--db", imported[0].path)
    assert len(listed.stdout.splitlines()) == 138
    assert "138 morphemes, 136 matches and 57 machines" in listed.stderr


def test_every_output_agrees_in_both_directions(machines, rows):
    assert len(rows) == 1676
    for name, word, output in rows:
        machine = machines[name]
        assert (machine.apply(word).texts or ["+?"]) == [output]
        if output != "+?":
            inputs = machine.unapply(output).texts
            assert word in inputs
            assert all(machine.run(each).output == output for each in inputs)


def test_every_machine_is_decided(machines):
    for machine in machines.values():
        verdict = machine.one_way()
        assert verdict.exists is not None
        if verdict.witness:
            word, output = verdict.witness.example(3, 5)
            assert machine.run(word).output == output


def test_the_one_way_forms_agree(machines, rows):
    """Over the symbols of one word at a time, since whole alphabets make the FSTs large."""
    defined = {name: (word, output) for name, word, output in rows if output != "+?"}
    for name, (word, output) in defined.items():
        if machines[name].one_way().exists:
            symbols = machines[name].run(word).tape[1:-1]
            small = machines[name].without(set(machines[name].symbols) - set(symbols))
            assert through(small.fst, map(label_of, symbols)) == [output]


def test_every_machine_can_be_written(machines):
    for machine in machines.values():
        assert read_two_way(machine_text(machine, "recipe"), "m").transitions == machine.transitions


def test_the_stored_transition_lists_are_read(imported):
    lists = [entry.machine_row["FST code"] for entry in imported[0].machines()]
    starts = [read_two_way(text.replace("\r", ""), "m").start for text in lists if text]
    assert starts == ["start"] * 57
