# yaml-language-server: $schema=morphkit.schema.json
# The line above lets an editor complete and check this file. `morphkit schema` prints the schema.
#
# A starter grammar for a made-up language. Change it a little at a time, and after each change:
#   morphkit test FILE
#   morphkit generate FILE tanu+N+Pl
#   morphkit analyze FILE tanu-tanuka
#   morphkit trace FILE pakit+V+Prog+Past
morphkit: 1
name: My language

# Every symbol belongs to a class. A symbol may be several characters, like ng.
alphabet:
  C: p t k b d g m n ng s l r w y
  V: a e i o u
  Mark: "-"

# Names for patterns. Put every pattern and rule in double quotes.
patterns:
  Syllable: "C? V C?"

# Stems. `guess` is the shape of those that are not listed. A long list can go in `file: stems.txt`.
lexicon:
  noun:
    stems: [tanu, ngali, sok]
    guess: "Syllable+"
  verb:
    stems: [pakit, lumi]

# What can happen to a word. `examples` are tests of one process.
processes:
  double:
    copy: all
    join: "-"
    examples: {tanu: tanu-tanu}
  copy-first-syllable:
    copy: "C? V"
    left: "#"
    examples: {lumi: lulumi}

# For each lexicon its slots, innermost first. A word takes one entry of each slot.
# [] does nothing, and "" is an entry without a tag.
# After an entry with `becomes`, the word starts again at the top of that list. `compound: noun`
# would add a second stem. To see the whole: morphkit draw FILE --words -o words.svg
words:
  noun:
    - {+N+Sg: [], +N+Pl: double}
    - {"": [], +Loc: {suffix: ka}}
  verb:
    - {+V: [], +V+Prog: copy-first-syllable, +Agent: {prefix: ma, becomes: noun}}
    - {"": [], +Past: {prefix: an}}

# Rules for every finished word, in order: "A -> B / before _ after". # is the edge, 0 is nothing.
phonology:
  - rules:
      - "n -> m / _ (p | b)"
      - "k -> 0 / k _"

# An analysis, and all its forms. ~form must not be generated.
tests:
  Nouns:
    tanu+N+Pl: tanu-tanu
    sok+N+Sg+Loc: [soka, ~sokka]
  Verbs:
    pakit+V+Prog+Past: ampapakit
    lumi+Agent+N+Pl: malumi-malumi
