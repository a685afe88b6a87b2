morphkit: 1
name: Semai edge copying
description: >-
  The first and the last consonant of a root are copied in front of it, in one-level prosodic
  morphology. The pattern is Semai's. The alphabet and the roots only illustrate it: they are
  made up, as are the forms in the tests (model-labelled).
sources:
  - Markus Walther (2000), Temiar Reduplication in One-Level Prosodic Morphology, section 3.

alphabet:
  C: p t c k ʔ b d j g s h m n ɲ ŋ l r w y
  V: i u e ə o ɛ a ɔ

lexicon:
  root:
    stems: [blɔh, cɛɛt, səlɔg]
    guess: "C (C | V)* V (C | V)* C"

processes:
  # One edge of the root, over its inside, the other edge, back to the start, and the whole root.
  edges:
    one_level: ":1 producer(skip)* :1 producer(repeat)* base"
    stem: [base, C segment* C]

words:
  root:
    - {"": [], +Red: edges}

tests:
  Listed roots:
    blɔh: blɔh
    blɔh+Red: bhblɔh
    cɛɛt+Red: ctcɛɛt
    səlɔg+Red: sgsəlɔg
  Unlisted roots:
    pal+Red: plpal
    kəmrandooc+Red: kckəmrandooc
