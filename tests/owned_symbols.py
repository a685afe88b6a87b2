"""Rules that see morphs, by brute force on lists of symbols with their owners.

It shares no code with morphkit. A form is a tuple of `Symbol`s, and a process is a function from a
form and an entry to a list of forms.
"""

from itertools import chain, count, pairwise, product
from typing import NamedTuple

ALPHABET = {"V": "a i", "C": "p t"}
PLACES = ["Boundary"] * 4 + [k + e for k in ("Stem", "Copy", "Clitic") for e in ("Start", "End")]
_fresh = count()


class Symbol(NamedTuple):
    text: str
    morph: int
    kinds: frozenset
    family: tuple
    """The same for a symbol and its copies."""
    is_base: bool = False


class Entry:
    """One use of an entry. The phonology has None for its kinds."""

    def __init__(self, kinds):
        self.kinds, self.morphs = kinds, set()

    def new(self, text, kind):
        kinds = set(self.kinds or ())
        kinds |= {kind} if kind == "copy" or "clitic" not in kinds else set()
        self.morphs.add(morph := next(_fresh))
        return (
            tuple(Symbol(s, morph, frozenset(kinds), (next(_fresh),)) for s in text),
            morph,
            kinds,
        )


def stem(text):
    morph = next(_fresh)
    return tuple(Symbol(s, morph, frozenset(["stem"]), (next(_fresh),)) for s in text)


def spelled(form):
    return "".join(symbol.text for symbol in form)


def holds(place, form, gap):
    """Gap n is the one before symbol n."""
    if not 0 <= gap <= len(form):
        return False
    if place == "Boundary":
        return 0 < gap < len(form) and form[gap - 1].morph != form[gap].morph
    if place.endswith("End"):
        return holds(place.replace("End", "Start"), form[::-1], len(form) - gap)
    if gap == len(form) or place.removesuffix("Start").lower() not in form[gap].kinds:
        return False
    return all(symbol.morph != form[gap].morph for symbol in form[:gap])


class Pattern(NamedTuple):
    """`ends` gives the gaps at which a match from one gap can end. -1 is before the first edge."""

    text: str
    ends: object


def one_of(text, members):
    return Pattern(
        text, lambda f, i: {i + 1} if 0 <= i < len(f) and f[i].text in members else set()
    )


def place(name):
    return Pattern(name, lambda f, i: {i} if holds(name, f, i) else set())


def then(*parts):
    def ends(form, start):
        found = {start}
        for part in parts:
            found = {end for i in found for end in part.ends(form, i)}
        return found

    return Pattern(" ".join(f"({part.text})" for part in parts) or "0", ends)


def either(one, other):
    return Pattern(f"({one.text}) | ({other.text})", lambda f, i: one.ends(f, i) | other.ends(f, i))


def but_not(one, other):
    return Pattern(
        f"({one.text}) & !({other.text})", lambda f, i: one.ends(f, i) - other.ends(f, i)
    )


def star(part):
    def ends(form, start):
        found = {start}
        while more := {end for i in found for end in part.ends(form, i)} - found:
            found |= more
        return found

    return Pattern(f"({part.text})*", ends)


NOTHING = then()
EDGE = Pattern("#", lambda f, i: {i + 1} if i in (-1, len(f)) else set())
ANY, C, V = one_of(".", "aipt"), one_of("C", "pt"), one_of("V", "ai")
SINGLES = [C, V, *(one_of(s, s) for s in "aipt")]


def before(left, form, gap):
    return any(gap in left.ends(form, start) for start in range(-1, gap + 1))


def random_context(rng, side, places=True):
    parts = [rng.choice([*SINGLES, C, V, ANY, star(C)]) for _ in range(rng.choice([0, 0, 1, 1, 2]))]
    for _ in range(rng.choice([0, 1, 1, 1, 2]) if places else 0):
        named = place(rng.choice(PLACES))
        if rng.random() < 0.15:
            named = either(named, rng.choice(SINGLES))
        elif rng.random() < 0.15:
            named = but_not(rng.choice([NOTHING, ANY]), either(named, then(named, ANY)))
        parts.insert(rng.randint(0, len(parts)), named)
    if rng.random() < 0.12:
        parts.insert(0 if side == "left" else len(parts), EDGE)
    return then(*parts)


def random_contexts(rng):
    """Two that are both demanding would seldom be met."""
    sides = [random_context(rng, side, rng.random() < 0.6) for side in ("left", "right")]
    sides[rng.randrange(2)] = NOTHING if rng.random() < 0.5 else rng.choice([NOTHING, C, V])
    return sides


def random_stretch(rng):
    one, other = rng.choice([C, V, ANY, *SINGLES]), rng.choice([C, V, ANY])
    named = place(rng.choice(PLACES))
    return rng.choice(
        [
            *[one, then(C, V), then(one, other)] * 2,
            then(one, named, other),
            then(named, one),
            then(one, star(other)),
            then(one, star(ANY), named),
            but_not(then(one, other), then(ANY, named, ANY)),
        ]
    )


def is_in(symbol, names):
    return bool(symbol.kinds & {*names}) or (symbol.is_base and "base" in names)


class Rule:
    def __init__(self, rng, tags, identity):
        self.identity, self.number = identity, next(_fresh)
        self.direction = rng.choice(["simultaneous"] * 3 + ["ltr", "rtl"])
        self.optional = rng.random() < 0.12
        names = ["stem", "affix", "clitic", "copy", "base", *tags]
        self.inside = rng.sample(names, rng.choice([1, 1, 2])) if rng.random() < 0.3 else []
        self.replacements = [self._replacement(rng) for _ in range(rng.choice([1, 1, 1, 2]))]

    @property
    def deletes(self):
        """Then a word with a guessed stem, or with a loop, may have endless analyses."""
        return any(not result for _, result, _, _ in self.replacements)

    def _replacement(self, rng):
        target, result = rng.choice(SINGLES), rng.choice([*"aipt", *"aipt", "", "ta", "ii"])
        if self.direction != "simultaneous":
            result = rng.choice("aipt")
        elif self.identity == "normal":
            target = rng.choice([target, target, NOTHING, place("Boundary"), random_stretch(rng)])
        return target, result, *random_contexts(rng)

    @property
    def definition(self):
        text = ", ".join(
            f"{a.text} -> {' '.join(b) or 0} / {left.text} _ {right.text}"
            for a, b, left, right in self.replacements
        )
        keys = {"rule": text, "direction": self.direction, "optional": self.optional}
        return keys | {"identity": self.identity} | ({"in": self.inside} if self.inside else {})

    def _matches(self, form, start):
        for target, result, left, right in self.replacements:
            for end in target.ends(form, start):
                hosts = form[start:end] or form[max(start - 1, 0) :][:1]
                is_inside = not self.inside or (hosts and all(is_in(s, self.inside) for s in hosts))
                if is_inside and before(left, form, start) and right.ends(form, end):
                    yield end, result

    def _scanned(self, form, start=0):
        """Each list of (start, end, result), leftmost and longest."""
        if start > len(form):
            return [[]]
        found = [*self._matches(form, start)]
        longest = max((end for end, _ in found), default=None)
        ways = self._scanned(form, start + 1) if self.optional or not found else []
        for result in {result for end, result in found if end == longest}:
            rests = self._scanned(form, max(longest, start + 1))
            ways += [[(start, longest, result), *rest] for rest in rests]
        return ways

    def _spread(self, form, positions):
        """The same for a rule that changes single symbols, and sees what it has written."""
        if not positions:
            return [[]]
        at, ways = positions[0], []
        results = {result for _, result in self._matches(form, at)}
        if self.optional or not results:
            ways += self._spread(form, positions[1:])
        for result in results:
            changed = (*form[:at], form[at]._replace(text=result), *form[at + 1 :])
            ways += [[(at, at + 1, result), *r] for r in self._spread(changed, positions[1:])]
        return ways

    def _restored(self, form, changes):
        """Each way to restore identity. Partners that differ could each set the example."""
        results = {start: result for start, _, result in changes if result != form[start].text}
        options = []
        for at, symbol in enumerate(form):
            partners = [n for n, other in enumerate(form) if other[0::3] == symbol[0::3]]
            theirs = {results.get(n) for n in partners}
            if self.identity == "under":
                options.append([results.get(at) if len(theirs) == 1 else None])
            else:
                options.append([results[at]] if at in results else [*theirs - {None}] or [None])
                if len(options[-1]) > 1:
                    raise UnspecifiedError
        for chosen in product(*options):
            yield [(n, n + 1, result) for n, result in enumerate(chosen) if result is not None]

    def __call__(self, form, entry):
        positions = range(len(form))[:: -1 if self.direction == "rtl" else 1]
        is_at_once = self.direction == "simultaneous"
        ways = self._scanned(form) if is_at_once else self._spread(form, positions)
        if self.identity != "normal":
            ways = [restored for changes in ways for restored in self._restored(form, changes)]
        return [self._rewritten(form, sorted(changes), entry) for changes in ways]

    def _rewritten(self, form, changes, entry):
        written, done = [], 0
        for start, end, result in changes:
            written += form[done:start]
            if start == end:
                written += _inserted(result, form, start, entry)
            for n, text in enumerate(result if start < end else ""):
                family = (*form[start].family, (self.number, n)) if n else form[start].family
                written.append(form[start]._replace(text=text, family=family))
            done = end
        return (*written, *form[done:])


class UnspecifiedError(Exception):
    """The manual does not say what comes out."""


def _inserted(result, form, gap, entry):
    """It joins a neighbour, if possible the left one. In a slot that must be the entry's own."""
    neighbours = [*form[max(gap - 1, 0) : gap], *form[gap : gap + 1]]
    hosts = [s for s in neighbours if entry.kinds is None or s.morph in entry.morphs]
    if hosts:
        return [hosts[0]._replace(text=s, family=(next(_fresh),), is_base=False) for s in result]
    if entry.kinds is None:
        raise UnspecifiedError
    return Entry(entry.kinds).new(result, "affix")[0]


class Edit:
    """An infix, a copy, a move, a swap or a deletion."""

    def __init__(self, rng, kind, tags=()):
        self.kind, (self.left, self.right) = kind, random_contexts(rng)
        self.before, self.keep = rng.random() < 0.6, rng.random() < 0.8
        self.everywhere = rng.random() < 0.12
        self.target, self.other = random_stretch(rng), rng.choice([C, V])
        self.over = rng.choice([C, V, star(C), then(V, place("Boundary"))])
        if kind in ("delete", "infix") or (kind == "copy" and rng.random() < 0.8):
            self.over = NOTHING
        self.join, self.times, self.change = "", 1, None
        if kind == "copy":
            self.join, self.times = rng.choice(["", "", "t"]), rng.choice([1] * 7 + [2])
            if rng.random() < 0.7:
                self.left = rng.choice([EDGE, EDGE, place("StemStart")])
                self.right = rng.choice([EDGE, place("StemEnd"), NOTHING, NOTHING])
                self.target = then(ANY, star(ANY))
                if self.right is NOTHING:
                    self.target = rng.choice([then(ANY, ANY), then(star(C), V), ANY])
            self.change = Rule(rng, tags, "normal") if rng.random() < 0.2 else None

    @property
    def definition(self):
        value = {"infix": "it", "swap": [self.target.text, self.other.text]}
        keys = {self.kind: value.get(self.kind, self.target.text), "everywhere": self.everywhere}
        keys |= {"left": self.left.text, "right": self.right.text}
        keys |= {"otherwise": "keep" if self.keep else "fail"}
        if self.kind in ("copy", "move", "swap"):
            keys["over"] = self.over.text
        if self.kind in ("copy", "move"):
            keys |= {"place": "before" if self.before else "after"}
            keys |= {"join": self.join, "times": self.times}
        return keys | ({"change": [self.change.definition]} if self.change else {})

    def _best(self, form, start):
        """The gaps between the parts of the best match."""
        parts = {"infix": [], "swap": [self.target, self.over, self.other]}.get(self.kind)
        is_turned = self.before and self.kind in ("copy", "move")
        if parts is None:
            parts = [self.over, self.target] if is_turned else [self.target, self.over]
        cuts = [[start]]
        for part in parts:
            cuts = [[*cut, end] for cut in cuts for end in part.ends(form, cut[-1])]
        cuts = [cut for cut in cuts if self.right.ends(form, cut[-1])]

        def rank(cut):
            sizes = [b - a for a, b in pairwise(cut)]
            return [s * (-1) ** n for n, s in enumerate(sizes[::-1] if is_turned else sizes)]

        return max(cuts, key=rank, default=None) if before(self.left, form, start) else None

    def _copies(self, original, entry):
        join, morph, kinds = entry.new(self.join, "copy")
        kinds = frozenset(kinds)
        copy = tuple(s._replace(morph=morph, kinds=kinds, is_base=False) for s in original)
        changed = self.change(copy, Entry(None)) if self.change else [copy]
        return [(*each, *join) if self.before else (*join, *each) for each in changed]

    def _edited(self, pieces, entry):
        if self.kind in ("infix", "delete", "swap"):
            return [entry.new("it", "affix")[0] if self.kind == "infix" else
                    () if self.kind == "delete" else sum(pieces[::-1], ())]  # fmt: skip
        if self.kind == "move":
            return [pieces[1] + pieces[0]]
        pivot, original = pieces if self.before else pieces[::-1]
        base = tuple(symbol._replace(is_base=True) for symbol in original)
        ways = product(*(self._copies(original, entry) for _ in range(self.times)))
        copies = [sum(way, ()) for way in ways]
        return [each + pivot + base if self.before else base + pivot + each for each in copies]

    def __call__(self, form, entry):
        forms, done, applied = [()], 0, False
        for start in range(len(form) + 1):
            if start >= done and (self.everywhere or not applied):  # noqa: SIM102
                if cut := self._best(form, start):
                    pieces = [form[a:b] for a, b in pairwise(cut)]
                    edited = self._edited(pieces, entry)
                    forms = [each + form[done:start] + new for each in forms for new in edited]
                    done, applied = cut[-1], True
        return [each + form[done:] for each in forms] if applied or self.keep else []


class Affix:
    def __init__(self, rng):
        self.side, self.text = rng.choice(["prefix", "suffix"]), rng.choice(["a", "t", "pi", "at"])
        self.key = "right" if self.side == "prefix" else "left"
        self.context = random_context(rng, self.key) if rng.random() < 0.15 else None
        self.definition = {self.side: self.text}
        if self.context:
            self.definition |= {self.key: self.context.text, "otherwise": "keep"}

    def __call__(self, form, entry):
        context, affix = self.context or NOTHING, entry.new(self.text, "affix")[0]
        if self.side == "prefix":
            return [affix + form if context.ends(form, 0) else form]
        return [form + affix if before(context, form, len(form)) else form]


class Filter:
    def __init__(self, rng):
        self.forbid, self.twice = rng.random() < 0.6, rng.random() < 0.2
        self.pattern = then(star(ANY), random_context(rng, "left"))
        text = f"{self.pattern.text} {'(.+)^C' * self.twice} .*"
        self.definition = {"forbid" if self.forbid else "require": text}

    def __call__(self, form, entry):
        ends = {end for start in (-1, 0) for end in self.pattern.ends(form, start)}
        ends |= {e for end in EDGE.ends(form, -1) for e in self.pattern.ends(form, end)}
        rests = [spelled(form[end:]) for end in ends if 0 <= end <= len(form)]
        if self.twice:
            rests = [r for r in rests if any(r[:n] == r[n : 2 * n] for n in range(1, len(r)))]
        return [form] if bool(rests) != self.forbid else []


class Group:
    def __init__(self, key, members):
        self.key, self.members = key, members
        self.definition = {key: [member.definition for member in members]}

    def __call__(self, form, entry):
        if self.key == "steps":
            forms = [form]
            for member in self.members:
                forms = [new for old in forms for new in member(old, entry)]
            return forms
        ways = [member(form, entry) for member in self.members]
        return [*chain(*ways)] if self.key == "any" else next(filter(None, ways), [])


def random_addition(rng, tags=()):
    kind = rng.choice(["affix"] * 4 + ["copy"] * 3 + ["infix"])
    return Affix(rng) if kind == "affix" else Edit(rng, kind, tags)


def random_step(rng, tags=(), is_copied=False):
    kind = rng.choice(["rule"] * 8 + ["add"] * 3 + ["move", "swap", "delete", "filter", "group"])
    if kind == "rule":
        return Rule(rng, tags, rng.choice(["normal", "over", "under"]) if is_copied else "normal")
    if kind == "group":
        first = rng.choice([Filter(rng), Edit(rng, "infix"), Edit(rng, "copy")])
        first.keep = False
        return Group(rng.choice(["first", "any"]), [first, random_step(rng, tags, is_copied)])
    if kind == "filter":
        return Filter(rng)
    return random_addition(rng, tags) if kind == "add" else Edit(rng, kind)


def random_process(rng):
    steps = [Edit(rng, "copy"), *(random_addition(rng) for _ in range(rng.choice([0, 1, 1])))]
    rng.shuffle(steps)
    return Group("steps", steps + [random_step(rng, (), True) for _ in range(rng.randint(1, 3))])


class Language:
    """A random grammar. `keys` define it, and `forms` says what it means."""

    def __init__(self, rng):
        self.cases = {}
        self.tags = [f"+{slot}{entry}" for slot in "ABC" for entry in "12"]
        slots = [{"": []} for _ in "ABC"]
        copying = rng.choice(self.tags[:4])
        for number, tag in enumerate(self.tags):
            steps = [Edit(rng, "copy") if tag == copying else random_addition(rng, self.tags)]
            if tag != copying and getattr(steps[0], "kind", "") == "copy" and rng.random() < 0.6:
                steps = [Affix(rng)]
            if rng.random() < 0.25:
                steps.append(random_step(rng, self.tags, is_copied=tag == copying))
            keys = {"clitic": rng.random() < 0.25}
            if number in (1, 3) and rng.random() < 0.3:
                keys |= rng.choice([{"becomes": "n"}, {"compound": "n"}])
            self.cases[tag] = Group("steps", steps), keys
            slots[number // 2][tag] = self.cases[tag][0].definition | keys
        self.stems = {"pa": "x", "tat": "y", "ati": "x"}
        self.phonology = [self._item(rng) for _ in range(rng.randint(1, 3))]
        self.relax = [self._item(rng)] if rng.random() < 0.3 else []
        stems = [{"stem": text, "kind": kind} for text, kind in self.stems.items()]
        self.keys = {
            "alphabet": ALPHABET,
            "lexicon": {"n": {"stems": stems, "guess": {"pattern": "C V C?", "kind": "y"}}},
            "words": {"n": slots},
            "phonology": [step.definition | asked for step, asked in self.phonology],
            "relax": [step.definition | asked for step, asked in self.relax],
        }

    def _item(self, rng):
        identity = rng.choice(["normal"] * 3 + ["over", "under"])
        condition = rng.choice([rng.choice(self.tags), {"kind": "x"}, rng.sample(self.tags, 2)])
        asked = {rng.choice(["if", "unless"]): condition} if rng.random() < 0.35 else {}
        return Rule(rng, self.tags, identity), asked

    def random_word(self, rng):
        """Stems and tags, with at most one turn of a loop."""
        items, turns = [rng.choice([*self.stems, "pi", "tip"])], 0
        slot = 0
        while slot < 3:
            tag = rng.choice(["", *self.tags[2 * slot : 2 * slot + 2]])
            keys = self.cases[tag][1] if tag else {}
            if not {"becomes", "compound"}.isdisjoint(keys):
                if not turns:
                    items += [tag, rng.choice([*self.stems])] if "compound" in keys else [tag]
                    slot, turns = 0, 1
                continue
            items, slot = items + [tag] * bool(tag), slot + 1
        return items

    def forms(self, items, relaxed=False):
        forms, tags = [()], set()
        for item in items:
            if item not in self.cases:
                forms, kind = [form + stem(item) for form in forms], self.stems.get(item, "y")
                continue
            process, keys = self.cases[item]
            kinds = {item, "clitic"} if keys["clitic"] else {item}
            forms = [new for form in forms for new in process(form, Entry(kinds))]
            tags = {item} if len(keys) > 1 else tags | {item}

        def through(steps, forms):
            for step, asked in steps:
                for key, condition in asked.items():
                    names = [condition] if isinstance(condition, str) else condition
                    is_met = kind == "x" if isinstance(condition, dict) else bool(tags & {*names})
                    step = step if is_met == (key == "if") else lambda form, _: [form]
                forms = [new for form in forms for new in step(form, Entry(None))]
                if len(forms) > 200:
                    raise UnspecifiedError
            return forms

        forms = through(self.phonology, forms)
        return {*map(spelled, forms + through(self.relax, forms) if relaxed else forms)}
