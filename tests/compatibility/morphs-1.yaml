# Places, in, identity and conditions on phonology. The forms are made up.
morphkit: 1
alphabet: {C: d h k m n p r s t, V: a i u, Hyphen: "-"}
lexicon:
  noun:
    stems: [tita, patit, tudah, {stem: kat, keeps: t}]
words:
  noun:
    - {"": [], +Pl: {copy: all, join: "-"}, +Dim: {copy: C V, left: "#"}}
    - {"": [], +Loc: {suffix: i}}
    - {"": [], +Q: {suffix: ka, clitic: true}}
phonology:
  - {rule: "t -> s / _ Boundary i", unless: {keeps: t}}
  - {rule: "h -> 0 / V _ StemEnd V", identity: over}
  - {rule: "p -> m / V _", identity: under}
  - {rule: "a -> u", in: clitic}
tests:
  Nouns:
    patit+Loc: patisi
    kat+Loc+Q: katiku
    tudah+Pl+Loc: tuda-tudai
    patit+Dim: papatit
    tita+Dim: titita
