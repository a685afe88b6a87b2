# Format 1, with one of each key. Never change this file: every later version must open it.
morphkit: 1
name: Format 1
description: A made-up language.
sources: [The forms are model-labelled.]
alphabet:
  C: p t k m n ng s
  V: [a, i, u, é]
  Mark: "-"
patterns:
  Open: "C? V"
lexicon:
  noun:
    file: stems-1.csv
    stems:
      - pati
      - {stem: ngu, lemma: WATER, class: mass, forms: {+Pl: [ngi, ngé]}}
    guess: ["Open+", {pattern: "Open+ s", class: human}]
processes:
  double: {copy: all, join: "-", examples: {pa: pa-pa}}
  echo: {copy: all, place: after, times: 2, change: ["C* -> m / # _"], examples: {ta: tamama}}
  first-syllable: {copy: Open, left: "#", otherwise: keep, examples: {tika: titika}}
  flip: {move: V, over: C, right: "#", examples: {pati: pait}}
  trade: {swap: [p, t], over: V, everywhere: true, examples: {patapit: tapatip}}
  shorten: {delete: Open, over: "0", examples: {papati: pati}}
  affixes: {steps: [{prefix: a}, {infix: um, left: C}], weight: 1, examples: {ta: atuma}}
  either: {any: [double, {first: [shorten, {suffix: s}]}], examples: {ta: [ta-ta, tas]}}
  spread:
    rules: [{rule: "i -> u / u C _", direction: ltr, optional: true, weight: 0.5}]
    examples: {uti: [uti, utu]}
  doubled: {require: "(.+)^C", examples: {tata: tata, tati: []}}
  single: {forbid: "(.+)^C", examples: {tata: []}}
  imported: {fst: machine-1.att, examples: {pa: pi}}
  twice:
    two_way:
      start: s
      final: f
      transitions:
        - [s, "#", go, "", 1]
        - [go, ., go, $ $, 1]
        - [go, "%", f, "", 1]
    examples: {pa: ppaa}
words:
  noun:
    - +Sg: []
      +Pl:
        cases:
          - {if: {class: human}, steps: double}
          - first-syllable
    - {"": [], +Poss: {suffix: pa, unless: {class: mass}}}
phonology:
  - rules: ["n -> m / _ p"]
tests:
  Nouns:
    pati+Pl: [papati, ~pati-pati]
    kan+Pl+Poss: kan-kampa
    WATER+Pl: [ngi, ngé]
    WATER+Sg+Poss: []
    tis+Pl: tis-tis
