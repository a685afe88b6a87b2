morphkit: 1
name: Temiar verbs
description: >-
  Voice and aspect of monosyllabic and schwa-form verbs in Northern Temiar, in one-level prosodic
  morphology. Long vowels are written double.
sources:
  - >-
    Markus Walther (2000), Temiar Reduplication in One-Level Prosodic Morphology: the analysis,
    and the forms, which it takes from Geoffrey Benjamin (1976), An outline of Temiar grammar.

# Walther lists no inventory. These are the segments of his forms and rules, with ɲ as the nasal
# of c, and with j and ʉ added so that roots which have them can be typed.
alphabet:
  C: p t c k ʔ b d j g s h m n ɲ ŋ l r w y
  V: i ʉ u e ə o ɛ a ɔ

patterns:
  Long: ii | ʉʉ | uu | ee | əə | oo | ɛɛ | aa | ɔɔ

lexicon:
  verb:
    stems:
      - kɔɔw    # call
      - səlɔg   # lie down, sleep, marry
      - yaap    # cry
      - pət     # long for
      - səlɔk   # hunt successfully
      - caaʔ    # eat
      - gɛl     # eat
    guess: "(C ə)? C (V | Long) C"

processes:
  # What all forms share. With no morpheme, it gives the bare root.
  verb:
    one_level: []
    sonority: [C, V]

    # A root segment that alternates stands for all its variants; the constraints choose.
    alternations:
      ə: ə | ɛ & unstressed
      p: p & !medial_coda | m & medial_coda
      t: t & !medial_coda | n & medial_coda
      c: c & !medial_coda | ɲ & medial_coda
      k: k & !medial_coda | ŋ & medial_coda

    stem: [root_shape, base, prosody, final_stress]
    enrich: [skips, repeats, {self_loops_before: stressed_onset}]
    word: [prosody, positions, stress_after_two_edges, schwa_if_open, epsilon_if_closed]

    macros:
      medial_coda: medial & Cod
      stressed_onset: stressed & Ons
      minor_vowel: "(ə | ɛ) & :0 & unstressed"

      root_shape: (C minor_vowel)? C V V? C
      prosody: syllabification & obligatory_onsets & no_geminates & no_complex_onsets
      schwa_if_open: minor_vowel -> ə / _ Ons
      epsilon_if_closed: minor_vowel -> ɛ / _ Cod
      # Rules out tɛrkɛwkɔɔw, where the aspect would start from the root and not from the r.
      stress_after_two_edges: "segment -> stressed / :1 :1 _"

      # An edge consonant, the infix a, and on from the stressed onset.
      simulfactive: "align(:1 seek(producer(a & :0 & unstressed) stressed_onset))"

      # An edge consonant, the infix ɛ, the last consonant, and on from the stressed onset.
      continuative: >-
        align(:1 seek(producer(ɛ & :0 & unstressed)) skip_to(:1) seek(stressed_onset))

      # A consonant, supplied only if the root has none to spare, then a minor vowel and r.
      causative: causative_with(t, !(c | t)) | causative_with(b, c | t)
      causative_with(Default, RootOnset): >-
        align_left(default(Default & unstressed, :1) producer(minor_vowel (r & :1 & unstressed)))
        & (stressed_onset -> RootOnset)

words:
  verb:
    - +Act+Perf: verb
      +Act+Sim: {one_level: simulfactive, using: verb}
      +Act+Cont: {one_level: continuative, using: verb}
      +Caus+Perf: {one_level: causative, using: verb}
      +Caus+Sim: {one_level: [causative, simulfactive], using: verb}
      +Caus+Cont: {one_level: [causative, continuative], using: verb}

tests:
  A monosyllabic root:
    kɔɔw+Act+Perf: kɔɔw
    kɔɔw+Act+Sim: kakɔɔw
    kɔɔw+Act+Cont: kɛwkɔɔw
    kɔɔw+Caus+Perf: tɛrkɔɔw
    kɔɔw+Caus+Sim: tərakɔɔw
    kɔɔw+Caus+Cont: tərɛwkɔɔw
    gɛl+Act+Cont: gɛlgɛl
  A schwa-form root:
    səlɔg+Act+Perf: səlɔg
    səlɔg+Act+Sim: salɔg
    səlɔg+Act+Cont: sɛglɔg
    səlɔg+Caus+Perf: sɛrlɔg
    səlɔg+Caus+Sim: səralɔg
    səlɔg+Caus+Cont: sərɛglɔg
  A voiceless stop is a nasal in a medial coda:
    yaap+Act+Cont: yɛmyaap
    pət+Act+Cont: pɛnpət
    səlɔk+Act+Cont: sɛŋlɔk
  The causative has b before c and t:
    caaʔ+Caus+Perf: bɛrcaaʔ
  Made-up roots, with the forms that the analysis predicts (model-labelled):
    tooc+Act+Cont: tɛɲtooc
    tooc+Caus+Sim: bəratooc
    mədap+Caus+Cont: mərɛmdap
