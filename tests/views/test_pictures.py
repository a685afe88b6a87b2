import pickle
from xml.etree import ElementTree

import pynini
import pytest

import morphkit
from morphkit import BufferedMachine, LimitError, MorphkitError, draw
from morphkit.core.symbols import nfc
from morphkit.grammar.grammar import loaded_of


def labels(picture):
    panels = picture._figure.panels
    return {line for panel in panels for edge in panel.edges for line in edge.lines}


def origin_graph(picture):
    """The output, and the place in the input of each of its symbols."""
    (panel,) = picture._figure.panels
    output = "".join(panel.nodes[edge.target].lines[0] for edge in panel.edges)
    # An accent that is a symbol of its own is shown on a dotted circle.
    return nfc(output.replace("◌", "")), [edge.source for edge in panel.edges]


def test_a_bounded_copy_is_drawn_with_variables(copying):
    picture = draw(copying.process("tagalog-future"))
    assert labels(picture) == {"C₁:C₁", "V:V C₁ V", "V:V V", "Σ:Σ"}


def test_an_unbounded_copy_is_drawn_as_its_two_way_machine(copying):
    picture = draw(copying.process("dyirbal-plural"))
    assert {"Σ:Σ, +1", "Σ:ε, −1", "⋊:-, +1"} <= labels(picture)
    with pytest.raises(MorphkitError, match="any length"):
        draw(copying.process("dyirbal-plural"), view="one-way")


def test_a_chain_around_a_copy_is_drawn_step_by_step(copying):
    titles = [p.title for p in draw(copying.process("sundanese-not-even-one"))._figure.panels]
    assert titles == ["Step 1 (copy all): two-way machine", "Step 2 (prefix sa): one-way machine"]


@pytest.mark.parametrize(
    "definition",
    [
        {"suffix": "ta"},
        {"infix": "um", "left": "# C"},
        {"rule": "a -> e / _ C i", "optional": True, "weight": 1.5},
        {"move": "V", "over": "C", "right": "#"},
        {"delete": "C+", "over": "V"},
        {"swap": ["C+", "V+"], "left": "#"},
        {"copy": "C+", "over": ".*"},
        {"any": [{"copy": "all"}, {"prefix": "a"}]},
        {"first": [{"copy": "V .*", "left": "#"}, {"copy": "all"}]},
        {"forbid": "(.+)^C"},
        {"steps": []},
        {"steps": [{"require": "a"}, {"require": "i"}]},
    ],
    ids=str,
)
def test_every_kind_of_process_gives_a_picture(definition, graphviz):
    grammar = morphkit.Grammar(alphabet={"C": "p t m", "V": "a e i u"})
    picture = draw(grammar.process(definition))
    texts = [each.text for each in ElementTree.fromstring(picture.svg).findall(".//{*}text")]
    assert labels(picture) <= {text.strip() for text in texts}


def test_weights_are_shown():
    grammar = morphkit.Grammar(alphabet={"V": "a e"})
    process = grammar.process({"rule": "a -> e", "optional": True, "weight": 1.5})
    assert "a:e / 1.5" in labels(draw(process))


def test_symbols_that_look_like_notation_are_quoted():
    grammar = morphkit.Grammar(alphabet={"V": ["ε", "a:", " ", "o"]})
    found = labels(draw(grammar.process({"suffix": "εa: "})))
    assert "ε:'ε' 'a:' ␣" in found


def test_a_buffered_machine_shows_its_two_kinds_of_state(copying):
    picture = draw(BufferedMachine.from_expression("(C V)^C", copying))
    roles = [node.lines[1] for node in picture._figure.panels[0].nodes if len(node.lines) > 1]
    assert sorted(roles) == ["G", "H"]
    assert {"C", "V"} <= labels(picture)


def test_one_level_automata_show_producers_and_types():
    temiar = morphkit.load("temiar")
    morpheme = draw(temiar.process({"one_level": "simulfactive", "using": "verb"}))
    bold = {line for e in morpheme._figure.panels[0].edges if e.style == "bold" for line in e.lines}
    assert bold == {"a & unstressed & :0", "skip", "repeat"}
    base = draw(temiar.process("verb"), view="base", word="gɛl")
    assert {"g & Ons & stressed & :1", "skip", "repeat", "Σ"} <= labels(base)


def test_a_pynini_machine_and_a_minimal_transducer(copying):
    assert labels(draw(pynini.accep("ab"))) == {"a", "b"}
    found = morphkit.classify(copying.process({"suffix": "ta"}))
    assert labels(draw(found.transducer())) == {"⋊:ε", "Σ:Σ", "⋉:t a"}


def test_a_hairball_is_refused_with_advice_until_the_limit_is_raised():
    long_word = pynini.accep("ab" * 40)
    with pytest.raises(LimitError, match=r"(?s)limit of 60 states.*--max-drawn-states"):
        draw(long_word)
    with morphkit.limits(max_drawn_states=100):
        assert draw(long_word).dot.count("shape=circle") == 81


def test_one_large_step_leaves_a_gap(copying):
    picture = draw(copying.process([{"copy": "all"}, {"require": "(C V){40}"}]))
    kinds = [panel.title.rpartition(": ")[2] for panel in picture._figure.panels]
    assert kinds == ["two-way machine", "too large to draw"]


def test_origins_of_a_copy_a_move_and_a_whole_word(copying):
    doubled = draw(copying.process("indonesian-plural"), word="buku")
    assert origin_graph(doubled) == ("buku-buku", [1, 2, 3, 4, 0, 1, 2, 3, 4])
    moved = draw(copying.process("greek-liquid"), word="gambro")
    assert origin_graph(moved) == ("grambo", [1, 5, 2, 3, 4, 6])
    whole = draw("indonesian", word="buku+N+Pl+Poss1")
    assert origin_graph(whole) == ("buku-bukuku", [1, 2, 3, 4, 0, 1, 2, 3, 4, 5, 5])


def test_the_origin_graph_shows_the_output_of_each_example(copying):
    for process, word, outputs in loaded_of(copying).cascade.examples:
        if outputs:
            assert origin_graph(draw(process, word=word))[0] in outputs
        else:
            with pytest.raises(MorphkitError, match="no output"):
                draw(process, word=word)


def test_the_egg_box_holds_each_element_once_and_stars_idempotents(copying):
    semigroup = morphkit.classify(copying.process("pima-plural")).semigroups["origin"]
    nodes = draw(semigroup)._figure.panels[0].nodes
    cells = [cell.text for node in nodes for row in node.cells for cell in row]
    assert sorted(cell.rstrip("*") for cell in cells) == sorted(semigroup.elements)
    assert {cell[:-1] for cell in cells if cell.endswith("*")} == set(semigroup.idempotents)


def test_the_hierarchy_marks_the_classes_that_hold(copying):
    found = morphkit.classify(copying.process("pima-plural"))
    nodes = draw(found, semigroup="origin")._figure.panels[0].nodes
    shaded = {node.lines[0].split(",")[0]: node.bold for node in nodes if node.tone != "faint"}
    semigroup = found.semigroups["origin"]
    assert shaded == {n: n in semigroup.smallest for n, holds in semigroup.classes.items() if holds}


def test_a_picture_pickles(copying):
    picture = draw(copying.process("pima-plural"))
    assert pickle.loads(pickle.dumps(picture)).dot == picture.dot


def test_the_suffix_or_the_option_gives_the_format(cli, tmp_path, graphviz):
    starts = {"a.svg": b"<svg", "a.PNG": b"\x89PNG", "a.pdf": b"%PDF", "a.tex": b"% Needs"}
    for name, start in starts.items():
        cli("draw", "-e", "(a+)^C", "-o", name)
        assert (tmp_path / name).read_bytes().startswith(start)
    assert cli("draw", "--catalog", "pima-plural").stdout.startswith("digraph")
    assert "of continuative" in cli("draw", "temiar", "-p", "+Act+Cont").stdout
    assert cli("draw", "--hierarchy", "--format", "svg").stdout.startswith("<svg")


def test_without_graphviz_dot_and_tikz_work_and_svg_says_what_to_install(
    cli, tmp_path, no_graphviz
):
    kept = tmp_path / "a.svg"
    kept.write_text("kept")
    assert "apt install graphviz" in cli("draw", "-e", "a^C", "-o", kept, status=2).stderr
    assert kept.read_text() == "kept"
    picture = draw(BufferedMachine.from_expression("a^C"))
    assert picture.tikz.count("\\draw") == picture.dot.count("->") > 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["copying"], "Choose with -p"),
        (["-e", "a", "-o", "a.jpeg"], "does not tell the format"),
        (["copying", "--egg-box", "--hierarchy"], "choose one"),
        (["indonesian", "-p", "+V"], "'verb +V 1', 'verb +V 2'"),
        (["temiar", "-p", "+Act+Sin"], "Did you mean '+Act+Sim'"),
        (["indonesian", "--origins", "buku"], "a stem with its tags"),
        (["copying", "-p", "pima-plural", "--base", "pa"], "not a one_level process"),
        (["g.yaml", "--format", "dot", "-o", "g.yaml"], "would destroy"),
    ],
)
def test_mistakes_on_the_command_line(cli, write, arguments, message):
    write("g.yaml", "morphkit: 1\nalphabet: {V: a}\nprocesses: {p: {suffix: a}}\n")
    assert message in cli("draw", *arguments, status=2).stderr


def test_the_picture_of_the_readme_is_the_products(request, graphviz):
    def texts(svg):
        return [each.text for each in ElementTree.fromstring(svg).findall(".//{*}text")]

    kept = (request.config.rootpath / "docs/images/origins.svg").read_text(encoding="utf-8")
    assert texts(kept) == texts(draw("indonesian", word="buku+N+Pl").svg)
