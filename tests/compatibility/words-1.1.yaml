# The notation that version 1.1 added to format 1. The language is made up.
morphkit: 1
name: Words of 1.1
include: [sounds-1.1.yaml]
lexicon:
  noun:
    stems:
      - {stem: pata, gloss: stone, bases: {+Pl: patu}}
      - {stem: kíni, gloss: water, weight: 2}
slots:
  number: {+Sg: [], +Pl: {suffix: nI}}
words:
  noun:
    - "": []
      +Make: {suffix: lI, becomes: verb, with: {class: derived}}
      +Cmp#: {compound: noun}
    - number
  verb:
    - {"": [], Red+: {copy: "C V", left: "#", leave: Tone}}
    - +V: {if: {class: derived}, suffix: m, clitic: true, gloss: FIN}
relax: [{rule: "u -> a / _ #", weight: 1}]
glosses: {+Make: VBZ, +Sg: ""}
universal: {+Sg: NOUN Number=Sing}
