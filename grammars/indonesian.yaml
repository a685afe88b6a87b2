morphkit: 1
name: Indonesian
description: Indonesian words, with doubling, affixes and clitics.
sources:
  - "Plural doubling: Dolatian and Heinz (2019), RedTyp, example 3"
  - "Checked against UniMorph Indonesian (Vania, Suhardijanto, Nuriah) and UD Indonesian-GSD"
  - "The lexicons and the test forms are model-labelled; no stem is taken from those data."

include: [indonesian-spelling.yml, indonesian-tests.yml]

patterns:
  Onset: "C | (C & !Sonorant) C{1,2}"
  Root: "Onset? V (C | V)* & .{2,}"
  Monosyllable: C* V C*
  # Roots that a prefix would change. Loans among them often resist: mengkonsumsi, membom.
  Changeable: "Root & ((p | t | k | s) V .* | Monosyllable | C e r C .*)"
  # An unlisted stem that seems to hold an affix costs more than the stem without it.
  Suffixed: ".{3,} (ny a | k a n) | .{5,} a n"
  Prefixed: "(m e Sonorant | d i | b e r | t e r | p e (m | ng | ny)) .{4,}"
  UnlikelyNoun: Suffixed | Prefixed
  UnlikelyRoot: >-
    Suffixed | .{4,} (C & !s) i | p e r .{4,} | (m | n | ng | ny) .* | Monosyllable

lexicon:
  noun:
    file: indonesian-nouns.tsv
    guess:
      - {pattern: "Letter{2,} & !UnlikelyNoun"}
      - {pattern: "Letter{2,} & UnlikelyNoun", weight: 4}
  adjective:
    file: indonesian-adjectives.tsv
    guess: {pattern: Root, known: no, weight: 2}
  # Affixes make a verb, or a noun, of a root of any class: bernama, membersihkan, persatuan.
  verb:
    file:
      - indonesian-verbs.tsv
      - indonesian-adjectives.tsv
      - indonesian-nouns.tsv
      - indonesian-numerals.tsv
    guess:
      - {pattern: "Root & !UnlikelyRoot", known: no}
      - {pattern: "Root & UnlikelyRoot", known: no, weight: 2}
      - {pattern: Changeable, known: no, onset: kept}
  numeral:
    file: indonesian-numerals.tsv
    guess: {pattern: Digit+, written: digits}
  echo: {file: indonesian-echoes.tsv}
  function word: {file: indonesian-function-words.tsv}
  name: {file: indonesian-names.tsv}

# The weights put the plain reading first: a root before an affix, a common affix before a rare one.
slots:
  possessor:
    "": []
    +Poss1: {suffix: ku, clitic: true, weight: 1.5}
    +Poss2: {suffix: mu, clitic: true, weight: 1.5}
    +Poss3: {suffix: nya, clitic: true}
  # The object of an active verb or a preposition, or the agent of a passive verb.
  pronoun:
    "": []
    +Pron1: {suffix: ku, clitic: true, weight: 1.5}
    +Pron2: {suffix: mu, clitic: true, weight: 1.5}
    +Pron3: {suffix: nya, clitic: true, weight: 0.25}
  particle:
    "": []
    +Foc: {suffix: lah, clitic: true, weight: 1}
    +Q: {suffix: kah, clitic: true, weight: 1}
    +Add: {suffix: pun, clitic: true, weight: 1}
  clitics: [possessor, particle]

words:
  noun:
    - +N+Sg: []
      +N+Pl: double
      +N+Red+An: {steps: [double, {suffix: an}], weight: 1}   # buah-buahan, mobil-mobilan
      +N+Coll: {steps: [{copy: C, left: "#", join: e}, {suffix: an}], weight: 2}  # dedaunan
      +N+Se: {if: {pos: noun}, prefix: se, weight: 1}         # seorang, sehari
    - clitics

  # An unknown word is taken for an adjective or a verb only if it has an affix of one.
  adjective:
    - +Adj: {unless: {known: no}, steps: []}
      +Adj+Red: {unless: {known: no}, steps: double}          # besar-besar
      +Adj+Red+An: {steps: [double, {suffix: an}], weight: 1}               # besar-besaran
      +Adj+Sup: {prefix: teR, weight: 0.75}                                 # terbesar
      +Adj+Equ: {prefix: se, weight: 1}                                     # sebesar
      +Adj+Equ+Red: {steps: [double, {prefix: se}], weight: 1}              # sebesar-besar(nya)
      +Adj+Approx: {steps: [double, {prefix: ke}, {suffix: an}], weight: 1} # kemerah-merahan
    - clitics

  verb:
    - "":
        cases:
          - {if: {onset: kept}, weight: 1}
          - {if: {pos: [noun, adjective, numeral]}, weight: 0.25}
          - []
    # Prefixes that make a new stem. Their meanings vary, so the tags name the affix.
    - "": []
      +Per: {if: +V, unless: [+Mid, +Recp], prefix: peR, weight: 1}         # memperbesar
      +Ber: {if: [+Act, +Pass, +PeN, +PeNAn, +KeAn], prefix: beR, weight: 1.5}  # memberhentikan
      +Ter: {if: [+Act, +Pass, +KeAn], prefix: teR, weight: 1.5}            # keterbukaan
      +Ke: {if: [+Act, +Pass, +PeNAn], prefix: ke, weight: 1.5}             # mengetahui
      +Se: {if: [+Act, +Pass, +PeNAn, +PerAn, +KeAn], prefix: se, weight: 1.5}  # menyetujui
      +Neg: {if: +KeAn, prefix: tidak, weight: 0.5}                         # ketidaktahuan
    - +V:                                                     # imperative, or without voice
        cases:
          - {if: {pos: verb}, steps: []}
          - {if: [+Per, +Kan, +I], steps: [], weight: 1.5}
      +V+Act: {prefix: meN}
      +V+Pass: {prefix: di, weight: 0.5}
      +V+Pass+Ag1: {prefix: ku, clitic: true, weight: 2.5}    # kutulis
      +V+Pass+Ag2: {prefix: kau, clitic: true, weight: 2.5}
      +V+Mid: {prefix: beR, weight: 0.75}
      +V+Nvol: {prefix: teR, weight: 0.75}                    # accidental, or able to be done
      +V+Recp: [double, {infix: meN, left: "-"}]              # pukul-memukul
      # In place of a voice, an affix that makes a noun:
      # tulisan, penulis, penulisan, pekerja, pertanyaan, petani, pedesaan, kebersihan,
      # kepemimpinan, wartawan.
      +An: {suffix: an, becomes: derived noun, weight: 1.25}
      +PeN: {prefix: peN, becomes: derived noun, weight: 1}
      +PeNAn: {steps: [{prefix: peN}, {suffix: an}], becomes: derived noun, weight: 1}
      +Per: {prefix: peR, becomes: derived noun, weight: 1.75}
      +PerAn: {steps: [{prefix: peR}, {suffix: an}], becomes: derived noun, weight: 0.75}
      +Pe: {prefix: pe, becomes: derived noun, weight: 2}
      +PeAn: {steps: [{prefix: pe}, {suffix: an}], becomes: derived noun, weight: 2}
      +KeAn: {steps: [{prefix: ke}, {suffix: an}], becomes: derived noun, weight: 1}
      +PeNKeAn:
        {steps: [{prefix: peN}, {prefix: ke}, {suffix: an}], becomes: derived noun, weight: 2}
      +Wan: {suffix: wan, becomes: derived noun, weight: 1}
    - {"": [], +Iter: {unless: +Recp, steps: repeat-root, weight: 0.25}}
    - "":
        cases:
          - {if: {onset: kept}, steps: keep-root}
          - {unless: [+Act, +Recp], steps: []}
          - {if: +Iter, steps: [merge-in-copy, nasal]}
          - nasal
    - "": []
      +Kan: {suffix: kan, weight: 0.5}
      +I: {suffix: i, left: ". & !i", weight: 0.75}           # never after another i
      +An: {if: +Mid, suffix: an, weight: 1}                  # berlari-larian
    - pronoun
    - particle

  derived noun:
    - "":
        cases:
          - {if: {onset: kept}, steps: keep-root}
          - {if: [+PeN, +PeNAn, +PeNKeAn], steps: nasal}
          - []
    - +N+Sg: []
      +N+Pl: double                                           # the affixes are copied too
      +V+Mid: {if: [+PeN, +PeNAn, +KeAn], prefix: beR, weight: 0.5}  # berpenyakit
    - clitics

  numeral:
    - +Num: []
      +Num+Ord:
        cases:
          - {if: {written: digits}, prefix: ke-}              # ke-3
          - {prefix: ke, weight: 0.5}                         # ketiga
      +Num+An:
        cases:
          - {if: {written: digits}, suffix: -an}              # 1970-an
          - {suffix: an, weight: 0.5}                         # ribuan
      +Num+Mid: {unless: {written: digits}, prefix: ber, weight: 0.5}  # berdua
      +Num+Red: {unless: {written: digits}, steps: double}    # satu-satunya
    - clitics

  # No rule predicts the change of sound in sayur-mayur or bolak-balik, so the table gives it.
  echo:
    - +N+Echo: {if: {pos: noun}, steps: []}
      +V+Echo: {if: {pos: verb}, steps: []}
      +Adj+Echo: {if: {pos: adjective}, steps: []}
    - clitics

  function word:
    - +Pron: {if: {pos: pronoun}, steps: []}
      +Det: {if: {pos: determiner}, steps: []}
      +Prep: {if: {pos: preposition}, steps: []}
      +Conj: {if: {pos: conjunction}, steps: []}
      +Sub: {if: {pos: subordinator}, steps: []}
      +Aux: {if: {pos: auxiliary}, steps: []}
      +Adv: {if: {pos: adverb}, steps: []}
      +Part: {if: {pos: particle}, steps: []}
      +Interj: {if: {pos: interjection}, steps: []}
    - pronoun
    - particle

  name:
    - +Name: {steps: [], weight: 0.25}
    - particle

glosses:
  # A word's class, and a number that nothing marks, are not glossed.
  +N: ""
  +V: ""
  +Adj: ""
  +Num: ""
  +Name: ""
  +Pron: ""
  +Det: ""
  +Prep: ""
  +Conj: ""
  +Sub: ""
  +Aux: ""
  +Adv: ""
  +Part: ""
  +Interj: ""
  +Sg: ""
  +Pl: PL
  +Red: RED
  +Echo: RED
  +Coll: COLL
  +Ord: ORD
  +Sup: SUPL
  +Equ: EQU
  +Approx: APPROX
  +Act: ACT
  +Pass: PASS
  +Ag1: 1SG
  +Ag2: 2SG
  +Mid: MID
  +Nvol: NVOL
  +Recp: RECP
  +Iter: ITER
  +Kan: APPL
  +I: LOC
  +Neg: NEG
  +PeN: AGT
  +Pe: AGT
  +Wan: AGT
  +PeNAn: NMLZ
  +PerAn: NMLZ
  +PeAn: NMLZ
  +KeAn: NMLZ
  +PeNKeAn: AGT.NMLZ
  # These affixes have several meanings each, and are glossed by their names.
  +An: AN
  +Per: PER
  +Ber: BER
  +Ter: TER
  +Ke: KE
  +Se: SE
  +Poss1: 1SG.POSS
  +Poss2: 2SG.POSS
  +Poss3: 3.POSS
  +Pron1: 1SG
  +Pron2: 2SG
  +Pron3: "3"
  +Foc: FOC
  +Q: Q
  +Add: ADD

# For `morphkit annotate`: the tags in the terms of Universal Dependencies.
universal:
  +N: NOUN
  +V: VERB
  +Adj: ADJ
  +Num: NUM NumType=Card
  +Ord: ADJ NumType=Ord
  +Name: PROPN
  +Pron: PRON
  +Det: DET
  +Prep: ADP
  +Conj: CCONJ
  +Sub: SCONJ
  +Aux: AUX
  +Adv: ADV
  +Part: PART
  +Interj: INTJ
  +Sg: Number=Sing
  +Pl: Number=Plur
  +Sup: Degree=Sup
  +Equ: Degree=Equ
  +Act: Voice=Act
  +Pass: Voice=Pass
  +Recp: Voice=Rcp
  +Poss1: Number[psor]=Sing Person[psor]=1
  +Poss2: Number[psor]=Sing Person[psor]=2
  +Poss3: Person[psor]=3
