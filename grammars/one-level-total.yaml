morphkit: 1
name: Total reduplication in one level
description: >-
  A whole stem of any length is copied by intersection alone. The stems are made up, and so are
  the forms in the tests (model-labelled), except for selog, which is Walther's example.
sources:
  - Markus Walther (2000), Temiar Reduplication in One-Level Prosodic Morphology, section 3.

alphabet:
  C: p t k b d g s h m n ng l r w y
  V: a e i o u

lexicon:
  noun:
    stems: [selog, tangi]
    guess: "(C | V){2,}"

processes:
  # The stem from edge to edge, back to its start, and from edge to edge again.
  total:
    one_level: base producer(repeat)* base
    enrich: repeats

words:
  noun:
    - {+Sg: [], +Pl: total}

tests:
  Listed stems:
    selog+Sg: selog
    selog+Pl: selogselog
    tangi+Pl: tangitangi
  Unlisted stems:
    ab+Pl: abab
    matarakunidesolo+Pl: matarakunidesolomatarakunidesolo
