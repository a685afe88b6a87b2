"""Random graphs of words, and what they mean by the plainest reading of the manual."""

import re
from typing import NamedTuple

ALPHABET = {"V": "a i", "C": "p t", "Hyphen": "-"}
REVERSING = {
    "start": "go",
    "final": "end",
    "transitions": [
        ["go", "#", "go", "", 1],
        ["go", ".", "go", "$", 1],
        ["go", "%", "back", "", -1],
        ["back", ".", "back", "$", -1],
        ["back", "#", "end", "", 1],
        ["end", ".", "end", "", 1],
        ["end", "%", "end", "", 1],
    ],
}


def when(holds, form):
    return {form: 0} if holds else {}


# A definition, and the outputs with their weights. None makes a word shorter.
AFFIXES = [
    ({"suffix": "a"}, lambda w: {w + "a": 0}),
    ({"suffix": "ti"}, lambda w: {w + "ti": 0}),
    ({"suffix": "t", "weight": 1}, lambda w: {w + "t": 1}),
    ({"suffix": "p", "left": "V"}, lambda w: when(w[-1] in "ai", w + "p")),
    (
        {"first": [{"suffix": "pi", "left": "V"}, {"suffix": "i"}]},
        lambda w: {w + ("pi" if w[-1] in "ai" else "i"): 0},
    ),
    ({"any": [{"suffix": "a"}, {"suffix": "i"}]}, lambda w: {w + "a": 0, w + "i": 0}),
]
GROWING = [
    *AFFIXES,
    ({"prefix": "p"}, lambda w: {"p" + w: 0}),
    ({"prefix": "i", "weight": 0.5}, lambda w: {"i" + w: 0.5}),
    ({"steps": [{"prefix": "t"}, {"suffix": "a"}]}, lambda w: {"t" + w + "a": 0}),
    ({"copy": "all", "join": "-"}, lambda w: {f"{w}-{w}": 0}),
    ({"copy": "all"}, lambda w: {w + w: 0}),
    ({"infix": "i", "left": "# C"}, lambda w: when(w[0] in "pt", w[0] + "i" + w[1:])),
    ({"two_way": REVERSING}, lambda w: {w + w[::-1]: 0}),
]


def doubled(pattern, word):
    return when(re.search(pattern, word), re.sub(pattern, r"\g<0>\g<0>", word, count=1))


HARD = [
    *GROWING[-4:],
    ({"copy": "C V", "left": "#"}, lambda w: doubled("^[pt][ai]", w)),
    ({"copy": "C? V", "right": "#", "place": "after"}, lambda w: doubled("[pt]?[ai]$", w)),
    ({"copy": "all", "times": 2}, lambda w: {w * 3: 0}),
    (
        {"copy": "V .*", "left": "#", "over": "C"},
        lambda w: when(re.match("[pt][ai]", w), w[1:] + w),
    ),
    ({"steps": [{"suffix": "t"}, {"rule": "a -> i"}]}, lambda w: {w.replace("a", "i") + "t": 0}),
    (
        {"steps": [{"delete": "V", "right": "#"}, {"suffix": "pp"}], "weight": 1},
        lambda w: {w[:-1] + "pp": 1} if w[-1] in "ai" else {},
    ),
]
"""Growing steps that do more than add an affix."""
NOTHING = {"steps": []}, lambda w: {w: 0}
PROCESSES = [
    *GROWING,
    *[NOTHING] * 5,
    ({"rule": "a -> i / _ #"}, lambda w: {re.sub("a$", "i", w): 0}),
    ({"forbid": "(.+)^C"}, lambda w: when(not re.fullmatch(r"(.+)\1", w), w)),
    (
        {"first": [{"require": ".* (.+)^C"}, {"suffix": "t"}]},
        lambda w: {w if re.fullmatch(r".*(.+)\1", w) else w + "t": 0},
    ),
]
PHONOLOGIES = [
    ([], lambda w: w),
    ([{"rule": "t -> p / _ p"}], lambda w: re.sub("t(?=p)", "p", w)),
    ([{"rule": "0 -> t / a _ a"}], lambda w: re.sub("(?<=a)(?=a)", "t", w)),
]
DELETING = [
    ([{"rule": "t -> 0 / . _ #"}], lambda w: re.sub("(?<=.)t$", "", w)),
    ([{"rule": "i -> 0 / # C _ C"}], lambda w: re.sub("(?<=^[pt])i(?=[pt])", "", w)),
]
"""Phonologies that take away at most one symbol."""
GUESSES = ["pa", "ti", "ta"]


class Word(NamedTuple):
    analysis: str
    form: str
    weight: float
    guessed: bool
    lemmas: tuple
    depth: int


class Graph:
    """`keys` are those of a grammar."""

    def __init__(self, rng, in_loops=GROWING, elsewhere=PROCESSES, before=0.2, rules=PHONOLOGIES):
        self.meanings, self.rng = {}, rng
        names = ["noun", "verb", "derived"]
        self.tags = {
            name: [[self._tag(f"{name[0].upper()}{s}{e}", before) for e in "ab"] for s in range(2)]
            for name in names
        }
        self.entering = {name: [] for name in names}
        words = {name: [] for name in names}
        for name in names:
            for first, second in self.tags[name]:
                slot = {rng.choice(["", first]): self._case(elsewhere)}
                slot[second] = self._case(in_loops)
                if rng.random() < 0.55 or (name == "noun" and not words[name]):
                    onward = {"becomes": "derived" if not words["noun"] else rng.choice(names)}
                    if words["noun"] and rng.random() < 0.35:
                        onward = {"compound": rng.choice(names[:2]), "guess": rng.random() < 0.4}
                    slot[second] |= onward
                    self.entering[onward.get("becomes") or onward["compound"]].append(second)
                words[name].append(slot)
        for name, slots in words.items():
            known = [tag for slot in slots for tag in slot if tag] + self.entering[name]
            for slot in slots:
                for tags, case in slot.items():
                    case |= self._conditions(known)
                    if rng.random() < 0.15:
                        rival = self._case(in_loops) | {"if": rng.choice(known)}
                        slot[tags] = {"cases": [rival, case]}
        own = [tag for slot in words["noun"] for tag in slot if tag]
        stems = [
            "pa",
            {"stem": "ti", "kind": "x", "weight": 2},
            {"stem": "a", "lemma": "A1", "kind": "y", "bases": {rng.choice(own): "ip"}},
        ]
        phonology, self.phonology = rng.choice(rules)
        self.keys = {
            "alphabet": ALPHABET,
            "lexicon": {
                "noun": {"stems": stems, "guess": {"pattern": "|".join(GUESSES), "kind": "x"}},
                "verb": {"stems": ["t", {"stem": "pa", "kind": "y"}]},
            },
            "words": words,
            "phonology": phonology,
        }

    def _tag(self, name, before):
        return f"{name}+" if self.rng.random() < before else f"+{name}"

    def _case(self, processes):
        definition, meaning = self.rng.choice(processes)
        case = dict(definition)
        if self.rng.random() < 0.15:
            case["with"] = {"kind": self.rng.choice("xy")}
        self.meanings[id(case)] = case, meaning
        case["description"] = str(id(case))
        return case

    def _conditions(self, tags):
        rng = self.rng
        options = [rng.choice(tags), rng.sample(tags, 2), {"kind": rng.choice("xy")}]
        options.append({"kind": "x", "tag": rng.choice(tags)})
        return {key: rng.choice(options) for key in ("if", "unless") if rng.random() < 0.13}

    def stems(self, name, guess):
        for stem in self.keys["lexicon"][name]["stems"]:
            yield {"stem": stem} if isinstance(stem, str) else stem, False
        if name == "noun" and guess:
            yield {"stem": "ta", "kind": "x"}, True  # the other guesses are listed

    def passes(self, name, kind, entered):
        """Each row of (tags, case) that the conditions select, and the kind after it."""

        def rows(slots):
            if not slots:
                yield []
                return
            for tags, entry in slots[0].items():
                for case in entry.get("cases", [entry]):
                    leaves = "becomes" in case or "compound" in case
                    yield from (
                        [(tags, entry, case), *r] for r in rows([] if leaves else slots[1:])
                    )

        def holds(condition, tags, kind):
            condition = condition if isinstance(condition, dict) else {"tag": condition}
            asked = condition.get("tag", [])
            asked = [asked] if isinstance(asked, str) else asked
            return condition.get("kind", kind) == kind and (not asked or bool(tags & set(asked)))

        for row in rows(self.keys["words"][name]):
            tags, now = {entered, *(each[0] for each in row)}, kind
            for _, entry, case in row:
                fitting = (
                    each
                    for each in entry.get("cases", [entry])
                    if holds(each.get("if", {}), tags, now)
                    and not ("unless" in each and holds(each["unless"], tags, now))
                )
                if next(fitting, None) is not case:
                    break
                now = case.get("with", {}).get("kind", now)
            else:
                yield [(each[0], each[2]) for each in row], now

    def words(self, longest):
        """Every word of at most this length, and some longer ones."""
        empty = Word("", "", 0, False, (), 0)
        for name in self.keys["lexicon"]:
            yield from self._with_stem(empty, name, True, None, "", longest)

    def _with_stem(self, word, name, guess, kind, entered, longest):
        for stem, guessed in self.stems(name, guess):
            lemma = stem.get("lemma", stem["stem"])
            longer = word._replace(
                analysis=word.analysis + lemma,
                form=word.form + stem["stem"],
                weight=word.weight + stem.get("weight", 0),
                guessed=word.guessed or guessed,
                lemmas=(*word.lemmas, lemma),
            )
            bases = {t: (word.form + f, longer.weight) for t, f in stem.get("bases", {}).items()}
            yield from self._onward(longer, name, kind or stem.get("kind"), entered, longest, bases)

    def _onward(self, word, name, kind, entered, longest, bases):
        if len(word.form) > longest:
            return
        for row, after in self.passes(name, kind, entered):
            forms, analysis = [(word.form, word.weight)], word.analysis
            for tags, case in row:
                analysis = tags + analysis if tags.endswith("+") else analysis + tags
                meaning = self.meanings[int(case["description"])][1]
                forms = [(new, w + more) for old, w in forms for new, more in meaning(old).items()]
                forms = [bases[tags]] if tags in bases else forms
            tags, case = row[-1]
            for form, weight in forms:
                made = word._replace(analysis=analysis, form=form, weight=weight)
                deeper = made._replace(depth=word.depth + 1)
                if "compound" in case:
                    given = case.get("with", {}).get("kind")
                    yield from self._with_stem(
                        deeper, case["compound"], case["guess"], given, tags, longest
                    )
                elif "becomes" in case:
                    yield from self._onward(deeper, case["becomes"], after, tags, longest, {})
                else:
                    yield made._replace(form=self.phonology(form))
