"""Semigroups, Green's relations and classes, against their definitions on the full table."""

import itertools
import pickle
import random

import pytest
from algebra.by_table import ByTable, random_moves, reachable_part, side_by_side

from morphkit import LimitError, MorphkitError, limits
from morphkit.algebra.semigroups import syntactic
from morphkit.algebra.semigroups.classes import CLASSES
from morphkit.algebra.semigroups.syntactic import NOWHERE, syntactic_semigroup

FIRST_AND_LAST = side_by_side(
    {"a": [1, 1, 2], "b": [2, 1, 2], "c": [0, 1, 2]}, {"a": [0, 0], "b": [1, 1], "c": [0, 1]}
)
# Locally commutative and aperiodic, but not locally threshold testable: a* b c* d a* b' c*.
ORDER_OF_CROSSINGS = {
    "a": [0, -1, 2, -1],
    "b": [1, -1, -1, -1],
    "c": [-1, 1, -1, 3],
    "d": [-1, 2, -1, -1],
    "e": [-1, -1, 3, -1],
}


@pytest.fixture(scope="module")
def cases():
    chance = random.Random(4)
    found = [ORDER_OF_CROSSINGS, FIRST_AND_LAST, side_by_side(FIRST_AND_LAST, {"a": [0], "b": [0]})]
    while len(found) < 900:
        moves = random_moves(chance)
        if chance.random() < 0.4:
            moves = side_by_side(moves, random_moves(chance))
        if syntactic_semigroup(moves).size <= 24:
            found.append(moves)
    return [(moves, syntactic_semigroup(moves), ByTable(moves)) for moves in found]


def test_elements_table_and_idempotents(cases):
    for _, semigroup, plain in cases:
        assert semigroup.elements == plain.all
        assert semigroup.table() == [[plain.table[x, y] for y in plain.all] for x in plain.all]
        assert semigroup.idempotents == plain.idempotents


def test_greens_relations_and_egg_boxes(cases):
    for _, semigroup, plain in cases:
        for relation in "RLHJ":
            assert semigroup.green(relation) == plain.green(relation)
        boxes, (rs, ls) = semigroup.egg_boxes(), (map(set, plain.green(each)) for each in "RL")
        rows = [set().union(*row) for box in boxes for row in box]
        columns = [set().union(*column) for box in boxes for column in zip(*box, strict=True)]
        assert sorted(map(sorted, rows)) == sorted(map(sorted, rs))
        assert sorted(map(sorted, columns)) == sorted(map(sorted, ls))
        for above, below in semigroup.j_order():
            x, y = boxes[above][0][0][0], boxes[below][0][0][0]
            sides = ["", *plain.all]
            assert any(plain.name(u + x + v) == y for u in sides for v in sides)


def test_each_class_against_its_identity(cases):
    seen = set()
    for moves, semigroup, plain in cases:
        expected = plain.classes()
        tier = {s: column for s, column in moves.items() if column != sorted(range(len(column)))}
        assert sorted(semigroup.tier) == sorted(tier)
        on_tier = ByTable(tier).classes() if len(tier) < len(moves) else expected
        expected |= {f"T{name}": on_tier[name] for name in ("D", "K", "L1", "LJ1")}
        assert semigroup.classes == expected, moves
        seen |= set(semigroup.smallest)
    assert seen == set(CLASSES)  # so each class was told apart from all inside it


def test_the_hierarchy_holds(cases):
    for _, semigroup, _ in cases:
        for name, holds in semigroup.classes.items():
            assert all(semigroup.classes[larger] for larger in CLASSES[name].within if holds)


def spelled_out(side, values):
    """x^w as a power that is idempotent in every semigroup of these tests."""
    words = [""]
    for token in side.replace("(", "( ").split():
        if token == "(":
            words.append("")
            continue
        word = values[token[0]]
        if ")" in token:
            word = words.pop() + word
        words[-1] += word * (60 if token.endswith("^w") else 1)
    return words[0]


def test_every_counterexample_replays(cases):
    for moves, semigroup, plain in cases:
        for name, holds in semigroup.classes.items():
            found = semigroup.why_not(name)
            assert (found is None) == holds
            if found:
                assert found.identity in CLASSES[name].identities
                sides = [spelled_out(side, found.values) for side in found.identity.split("=")]
                assert [*map(plain.name, sides)] == [*map(plain.name, found[2:])], moves
                assert plain.name(found.left) != plain.name(found.right)


def test_the_least_k(cases):
    for moves, semigroup, plain in cases:
        for name in {"D", "K"} & set(semigroup.k):

            def decides(k, name=name, plain=plain, moves=moves):
                words = map("".join, itertools.product(moves, repeat=k))
                longer = (lambda w, x: x + w) if name == "D" else (lambda w, x: w + x)
                return all(
                    len({plain.name(longer(w, x)) for x in ["", *plain.all] if w + x}) == 1
                    for w in words
                )

            assert semigroup.k[name] == next(k for k in itertools.count() if decides(k))


def test_a_users_identity_agrees_with_the_classes(cases):
    for _, semigroup, _ in cases[:120]:
        for name, each in CLASSES.items():
            if not each.on_tier and (name != "LTT" or semigroup.size < 12):
                failures = [semigroup.counterexample(identity) for identity in each.identities]
                assert semigroup.classes[name] == (not any(failures))
                assert all(found.left != found.right for found in failures if found)


def test_powers_in_an_identity():
    clock = syntactic_semigroup({"a": [1, 2, 3, 4, 5, 0]})
    assert clock.counterexample("x^7 = x") is None
    assert clock.counterexample("x^(ω+1) = x") is None
    assert clock.counterexample("(x y1)^{w+8} = y1^2 x x") is None
    assert str(clock.counterexample("x^3 = x")) == "x^3 = x fails for x = 'a': 'aaa' ≠ 'a'"


@pytest.mark.parametrize(
    "text",
    [
        "",
        "x",
        "x = ",
        "x = y = z",
        "(x = x",
        "x) = x",
        "^2 = x",
        "x^0 = x",
        "() = x",
        "x^2^2 = x",
        "x + y = x",
    ],
)
def test_a_bad_identity(text):
    with pytest.raises(MorphkitError, match="identity"):
        syntactic_semigroup({"a": [0]}).counterexample(text)


def test_fuzzed_identities():
    chance, semigroup, read = random.Random(1), syntactic_semigroup({"a": [1, 0]}), 0
    pieces = [*"xxyy()= ^w+{}0é²\0", "^w", "^2", "^(w+1)", "^999999999"]
    for _ in range(3000):
        sides = ("".join(chance.choices(pieces, k=chance.randint(0, 4))) for _ in range(2))
        try:
            semigroup.counterexample("=".join(sides))
            read += 1
        except MorphkitError:
            pass
    assert read


def full_transformations(n):
    rest = list(range(2, n))
    return {"a": [*range(1, n), 0], "b": [1, 0, *rest], "c": [0, 0, *rest]}


def test_against_libsemigroups():
    oracle = pytest.importorskip("libsemigroups_pybind11")
    oracle.ReportGuard(False)
    chance = random.Random(5)
    for moves in [full_transformations(5), *(random_moves(chance) for _ in range(150))]:
        semigroup = syntactic_semigroup(moves)
        sink = len(moves["a"])
        maps = [oracle.Transf([q % (sink + 1) for q in [*c, sink]]) for c in moves.values()]
        listed, classes = oracle.FroidurePin(maps), oracle.Konieczny(maps)
        assert semigroup.size == listed.size()
        assert len(semigroup.idempotents) == listed.number_of_idempotents()
        for relation in "RLHD":
            expected = getattr(classes, f"number_of_{relation}_classes")()
            assert len(semigroup.green(relation)) == expected


def test_following_a_sample_of_states_gives_the_same(monkeypatch):
    chance = random.Random(6)
    for _ in range(25):
        size = chance.randint(10, 30)
        steps = [0, 1, 1, 2, 7, size, size]
        columns = {s: [q + chance.choice(steps) for q in range(size)] for s in "ab"}
        columns["c"] = [q + 1 if chance.random() < 0.7 else size for q in range(size)]
        moves = reachable_part(
            {s: [q if q < size else NOWHERE for q in c] for s, c in columns.items()}
        )
        whole = syntactic_semigroup(moves)
        with monkeypatch.context() as patch:
            patch.setattr(syntactic, "_FEW_STATES", 0)
            assert syntactic_semigroup(moves)._cayley.right == whole._cayley.right


def test_limits_name_their_option():
    with limits(max_elements=3000):
        with pytest.raises(LimitError, match="--max-elements"):
            syntactic_semigroup(full_transformations(5))
        semigroup = syntactic_semigroup(full_transformations(4))
        for costly in semigroup.table, lambda: semigroup.counterexample("(x y) z = x (y z)"):
            with pytest.raises(LimitError, match="--max-elements"):
                costly()


def test_words_with_long_symbols_and_pickling():
    semigroup = syntactic_semigroup({"n": [1, -1, -1], "y": [-1, 2, -1], "ny": [0, 1, 2]})
    assert semigroup.classes["TK"]
    copy = pickle.loads(pickle.dumps(semigroup))
    assert copy.element("nyn y") == "n y"
    assert copy.element("nyny") == "ny"
    for bad in copy.element, copy.green, copy.why_not:
        with pytest.raises(MorphkitError):
            bad("x")
