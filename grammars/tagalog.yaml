morphkit: 1
name: Tagalog
description: Tagalog verbs in three aspects and two voices, with CV reduplication and infixes.
sources:
  - "CV reduplication: Chandlee and Heinz (2012), example 14; in loans: Wang (2021), example 1"
  - "Tags from, and checked against, UniMorph Tagalog (Jennifer White, from NIU's materials)"
  - "The lexicon and the test forms are model-labelled; no stem is taken from those data."

#                        +AGFOC (agent)   +PFOC (patient)
#   +NFIN     infinitive    sumulat          sulatin
#   +PFV      completed     sumulat          sinulat       begun
#   +IPFV     ongoing       sumusulat        sinusulat     begun, and reduplicated
#   +LGSPEC1  contemplated  susulat          susulatin     reduplicated

alphabet:
  C: b c d f g h j k l m n ñ ng p q r s t v w x y z
  V: a e i o u
  # An accent is a symbol of its own, after its vowel, so a rule about a covers á as well.
  Acute: ["\u0301"]
  Glottal: ["\u0300", "\u0302", "'"]   # a final glottal stop, where it is written: à, â, a'
  Hyphen: "-"
  Nasal: N   # the end of mang- and pang-, which never reaches a finished word

patterns:
  Onset: "C | C (l | r | w | y) | s C (l | r | w | y)? | (c | p | t) h | t s y?"
  Nucleus: V Acute?
  Syllables: "Onset? Nucleus (C | Nucleus)*"
  Root: "Syllables (- Syllables)? Glottal? & .{2,} & !(.* C Glottal)"
  Suffix: StemEnd .
  Vocalic: V | Acute
  Merged: (m | n | ng) StemStart   # the end of mang- or pang-, once it has replaced a consonant
  # The prefixes after which the root itself is copied. After the others, part of the prefix is.
  BeforeRoot: "# (m a (g | N | k a | p a | i)? | p a (g | N)? | k a)? StemStart"

lexicon:
  # agent, patient: the affixes that a verb takes in each voice. A verb may have several rows.
  # root: glottal (ends in an unwritten glottal stop), syncope (loses its last vowel before a
  # suffix) or tap (its first d may become r).
  verb:
    file: tagalog-verbs.tsv
    stems:
      - stem: kuha
        gloss: get
        agent: um
        patient: in
        forms: {+V+NFIN+PFOC: kunin, +V+LGSPEC1+PFOC: kukunin}
      - stem: gawa
        gloss: make
        agent: um
        patient: in
        forms: {+V+NFIN+PFOC: gawin, +V+LGSPEC1+PFOC: gagawin}
    # An unknown root may be of any class.
    guess:
      - {pattern: Root, root: unknown, agent: um, patient: in}
      - {pattern: Root, root: unknown, agent: mag, patient: i}
      - {pattern: Root, root: unknown, agent: mag-an, patient: an}
      - {pattern: Root, root: unknown, agent: magka, patient: ka-an}
      - {pattern: Root, root: unknown, agent: magpa, patient: pa-in}
      - {pattern: Root, root: unknown, agent: mang, patient: pang-an}
      - {pattern: Root, root: unknown, agent: mang-kept, patient: ipang}
      - {pattern: Root, root: unknown, agent: ma, patient: ika}
      - {pattern: Root, root: unknown, agent: ma-an, patient: ma-an}
      - {pattern: Root, root: unknown, agent: maka, patient: ma}
      - {pattern: Root, root: unknown, agent: makapag, patient: mai}
      - {pattern: Root, root: unknown, agent: maki, patient: ipag}
      - {pattern: Root, root: unknown, agent: makipag, patient: pag-an}
      - {pattern: Root, root: unknown, agent: m, patient: pa-an}
      - {pattern: Root, root: unknown, agent: magma, patient: ipa}
      - {pattern: Root, root: unknown, agent: magpaka, patient: pag-in}
      - {pattern: Root, root: unknown, agent: mapa, patient: mapa}
      - {pattern: Root, root: unknown, patient: maka-an}
      - {pattern: Root, root: unknown, patient: ka-in}

processes:
  # Changes nothing, but ranks a form lower.
  rarer: {steps: [], weight: 1}

  reduplicate:
    any:
      # The first vowel, then the first consonant, if there is one: aalis, susulat, tatrabaho.
      - - {copy: V, left: BeforeRoot, over: C*}
        - {copy: C, over: V StemStart, otherwise: keep}
      # A cluster may also be copied whole: tratrabaho.
      - {copy: "C (l | r | w | y) V", left: BeforeRoot}
      # A long prefix copies its second syllable: magpapakita, makikipag-usap.
      - {copy: "(k | m | p)? V", left: "# m a g?", right: .* StemStart}
      - either-syllable
      - {copy: Merged V, left: "# (m | p) a"}
  # pa-, pag- and ka- may be copied in place of the root: pinapakain beside pinakakain.
  either-syllable: {copy: (p | k) a, left: "# (m a k a)?", right: "g? StemStart"}
  # This comes before the copy, so both syllables show it: mamimili, mangingisda.
  substitute:
    rule: "N (p | b) -> m, N (t | d | s) -> n, N k? -> ng / _ V"

  # An infix goes before the first vowel, or splits a cluster: trinabaho, tinrabaho.
  um:
    any:
      - {infix: um, left: "# C*", right: V}
      - {infix: um, left: "# C", right: l | r | w | y}
  in:
    any:
      - {infix: in, left: "# C*", right: V}
      - {infix: in, left: "# C", right: l | r | w | y}
  # An action that has begun has n for the m of its prefix, or else -in-.
  m-to-n: {rule: "m -> n / # _"}
  # -in- is ni- before l and y: niluto. Other roots vary: linakad, nilakad, nirekord.
  begun: {first: [{infix: ni, left: "#", right: l | y}, in]}
  in-or-ni: {any: [in, {infix: ni, left: "#", right: h | l | r | w | y}]}
  # After i- it is also ni- before a vowel, and often before h or w: iniulat, inihanda.
  i-before-in:
    - {prefix: i}
    - rules:
        - "i n -> n i / # i _ V"
        - {rule: "h i n -> n i h, w i n -> n i w / # i _ V", optional: true}

  # What a suffix does to the root.
  add-h: {rule: "Vocalic1 -> Vocalic1 h / _ Suffix"}                 # puntahan
  drop-vowel: {delete: a | i | o, left: Nucleus C, right: C Suffix}  # buksan, bilhin
  raise: {rule: "o -> u / _ Acute? (C* | Glottal) Suffix"}           # inumin
  tap: {rule: "d -> r / Nucleus _ Suffix"}                           # bayaran
  # Between vowels, the first d of a root may do the same: dumudungaw, dumurungaw.
  initial-tap: {rule: "d -> r / V StemStart _ V, d -> r / V _ V StemStart", optional: true}

  # Of an unknown root we cannot tell which of these it does. The rarer ones cost more.
  unknown-ending:
    - any:
        - add-h
        - []                                                         # a glottal stop: piliin
        - [add-h, drop-vowel, {rule: "ng -> n / C _ Suffix"}, rarer]      # tingnan
        - {rule: "Vocalic1 -> Vocalic1 n / _ Suffix", weight: 2}       # tawanan
    - any: [raise, rarer]                                            # loans may resist: botohan
    - any: [tap, rarer]
    - {rule: "e -> i / _ Acute? C* Suffix", optional: true, weight: 1}    # atakihin
    # Stress moves one syllable to the right, though not every text shows it: pútol, putúlin.
    - any:
        - []
        - {move: Acute, over: C* V, right: "(C | V | Glottal)* Suffix", place: after}
        - {move: Acute, over: C* StemEnd V, place: after}
    - {rule: "Glottal -> 0 / _ Suffix", optional: true, weight: 1}
  unknown-beginning:
    - initial-tap
    - {rule: "N -> ng / _ C", optional: true, weight: 1}             # nangloko for nanloko
    # Some texts mark the long vowel of the copy, or set a loan off: súsulat, nag-drive.
    - {rule: "0 -> \u0301 / # (.* V & !(m a)) _ StemStart", in: affix, optional: true, weight: 3}
    - {rule: "0 -> \u0301 / V _ (StemStart | Merged)", in: copy, optional: true, weight: 3}
    - {rule: "0 -> - / (C | V | N) _ (StemStart C | Merged V)", optional: true, weight: 3}
    - {rule: "0 -> - / g _ C C V Acute? -? StemStart", in: affix, optional: true, weight: 3}

words:
  verb:
    # The suffix of each class. -in is absent once the action has begun.
    - "":
        cases:
          - {if: {tag: +PFOC, patient: [in, ka-in, pa-in, pag-in]}, unless: [+PFV, +IPFV], suffix: in, gloss: PFOC}
          - {if: {tag: +PFOC, patient: [an, ma-an, maka-an, pa-an, pag-an, pang-an, ka-an]}, suffix: an, gloss: PFOC}
          - {if: {tag: +AGFOC, agent: [mag-an, ma-an]}, suffix: an, gloss: AGFOC}
          - []

    # What the suffix does to the root.
    - "":
        cases:
          - {if: {root: unknown}, steps: unknown-ending}
          - {if: {root: glottal}, steps: raise}
          - {if: {root: syncope}, steps: [add-h, {first: [drop-vowel, []]}]}
          - [add-h, raise, tap]

    # The prefixes of each class. The i- of i-, ipa-, ika- and the like comes last.
    - +V:
        cases:
          - {if: {tag: +AGFOC, agent: um}, steps: []}
          - {if: {tag: +AGFOC, agent: [mag, mag-an]}, prefix: mag, gloss: AGFOC}
          - {if: {tag: +AGFOC, agent: magka}, prefix: magka, gloss: AGFOC}
          - {if: {tag: +AGFOC, agent: magpa}, prefix: magpa, gloss: AGFOC}
          - {if: {tag: +AGFOC, agent: magpaka}, prefix: magpaka, gloss: AGFOC}
          - {if: {tag: +AGFOC, agent: magma}, prefix: magma, gloss: AGFOC}
          - {if: {tag: +AGFOC, agent: mang}, steps: [{prefix: maN}, substitute], gloss: AGFOC}
          - {if: {tag: +AGFOC, agent: mang-kept}, prefix: maN, gloss: AGFOC}
          - {if: {tag: +AGFOC, agent: [ma, ma-an]}, prefix: ma, gloss: AGFOC}
          - {if: {tag: +AGFOC, agent: maka}, prefix: maka, gloss: AGFOC}
          - {if: {tag: +AGFOC, agent: makapag}, prefix: makapag, gloss: AGFOC}
          - {if: {tag: +AGFOC, agent: mapa}, prefix: mapa, gloss: AGFOC}
          - {if: {tag: +AGFOC, agent: maki}, prefix: maki, gloss: AGFOC}
          - {if: {tag: +AGFOC, agent: makipag}, prefix: makipag, gloss: AGFOC}
          # m replaces the p of a root in pa-: pakinig, makinig.
          - {if: {tag: +AGFOC, agent: m}, steps: [{delete: pa, left: "#", right: C V}, {prefix: ma}], gloss: AGFOC}
          - {if: {tag: +PFOC, patient: [in, an, i]}, steps: []}
          - {if: {tag: +PFOC, patient: [ma, ma-an]}, prefix: ma, gloss: PFOC}
          - {if: {tag: +PFOC, patient: maka-an}, prefix: maka, gloss: PFOC}
          - {if: {tag: +PFOC, patient: mapa}, prefix: mapa, gloss: PFOC}
          - {if: {tag: +PFOC, patient: mai}, prefix: mai, gloss: PFOC}
          - {if: {tag: +PFOC, patient: [pa-in, pa-an, ipa]}, prefix: pa, gloss: PFOC}
          - {if: {tag: +PFOC, patient: [ka-in, ka-an, ika]}, prefix: ka, gloss: PFOC}
          - {if: {tag: +PFOC, patient: [pag-in, pag-an, ipag]}, prefix: pag, gloss: PFOC}
          - {if: {tag: +PFOC, patient: [pang-an, ipang]}, steps: [{prefix: paN}, {any: [substitute, []]}], gloss: PFOC}
          - {unless: [+AGFOC, +PFOC], steps: rarer}

    - {+NFIN: [], +PFV: [], +IPFV: reduplicate, +LGSPEC1: reduplicate}

    - "":
        cases:
          - {if: {root: unknown}, steps: unknown-beginning}
          - {if: {root: tap}, steps: initial-tap}
          - []

    - "": {if: +NFIN, steps: []}                                     # the bare root
      +AGFOC:
        cases:
          - {if: {agent: um}, unless: +LGSPEC1, steps: um}
          - {if: [+PFV, +IPFV], steps: m-to-n}
          - []
      +PFOC:
        cases:
          - {unless: [+PFV, +IPFV], steps: []}
          - {if: {patient: [ma, ma-an, mai, maka-an, mapa]}, steps: m-to-n}
          - {if: {root: unknown}, steps: in-or-ni}
          - begun

    # Once the action has begun, speech often leaves i- out: ibinigay, binigay.
    - "":
        cases:
          - {unless: {tag: +PFOC, patient: [i, ipa, ipag, ipang, ika]}, steps: []}
          - {if: [+PFV, +IPFV], any: [i-before-in, rarer], gloss: PFOC}
          - {prefix: i, gloss: PFOC}

phonology:
  - rules:
      - {rule: "0 -> - / (g | N) _ V", in: affix}                    # mag-aral
      - "N -> m / _ (b | p)"
      - "N -> n / _ (d | l | r | s | t)"
      - "N -> ng"

# +V writes the affixes of each class, which have the glosses of their voice.
glosses: {+V: ""}

tests:
  Infixes:
    yakap+V+NFIN: yakap
    gamit+V+NFIN+AGFOC: gumamit
    gamit+V+PFV+AGFOC: gumamit
    gamit+V+IPFV+AGFOC: [gumagamit, ~gagumamit]
    gamit+V+LGSPEC1+AGFOC: gagamit
    tahi+V+NFIN+PFOC: tahiin
    tahi+V+PFV+PFOC: [tinahi, ~tinahiin]
    tahi+V+IPFV+PFOC: tinatahi
    tahi+V+LGSPEC1+PFOC: tatahiin
    awit+V+IPFV+AGFOC: umaawit
    ngiti+V+IPFV+AGFOC: ngumingiti
    langoy+V+IPFV+PFOC: nilalangoy
    yakap+V+PFV+PFOC: niyakap
  A verb of several classes:
    sulat+V+IPFV+AGFOC: [sumusulat, nagsusulat]
    sulat+V+LGSPEC1+PFOC: [susulatin, susulatan, isusulat]
    kain+V+IPFV+PFOC: [kinakain, kinakainan, pinakakain, pinapakain]
    kita+V+IPFV+AGFOC: [nakakakita, nakikipagkita, nakakikita, nagkikita, nagpapakita]
  Prefixes:
    luto+V+IPFV+AGFOC: nagluluto
    aral+V+LGSPEC1+AGFOC: mag-aaral
    tulog+V+IPFV+AGFOC: natutulog
    usap+V+IPFV+AGFOC: [nag-uusap, nakikipag-usap]
    usap+V+PFV+PFOC: [pinag-usapan, kinausap]
    pakinig+V+IPFV+AGFOC: nakikinig
    tuwa+V+PFV+PFOC: [ikinatuwa, kinatuwa, kinatuwaan]
  The nasal of mang-:
    pili+V+LGSPEC1+AGFOC: [pipili, mamimili]
    tahi+V+IPFV+AGFOC: [nananahi, nagtatahi, tumatahi]
    isda+V+IPFV+AGFOC: nangingisda
    huli+V+IPFV+AGFOC: [nanghuhuli, humuhuli]
  The prefix i-:
    ulat+V+PFV+PFOC: [iniulat, inulat]
    ulat+V+LGSPEC1+PFOC: iuulat
    tapon+V+IPFV+PFOC: [itinatapon, tinatapon, tinatapunan]
    lagay+V+PFV+PFOC: [inilagay, nilagay, nilagyan]
  Before a suffix:
    punta+V+PFV+PFOC: pinuntahan
    turo+V+NFIN+PFOC: [turuan, ituro]
    takbo+V+NFIN+PFOC: [takbuhin, takbuhan, itakbo]
    bayad+V+NFIN+PFOC: [bayaran, ibayad]
    takip+V+NFIN+PFOC: [takpan, itakip]
    dala+V+NFIN+PFOC: [dalhin, dalhan, madala, ipadala]
    kuha+V+LGSPEC1+PFOC: [kukunin, ~kukuhahin]
  Variation:
    dungaw+V+IPFV+AGFOC: [dumudungaw, dumurungaw]
    trabaho+V+IPFV+AGFOC: [nagtatrabaho, nagtratrabaho]
    trabaho+V+PFV+PFOC: [tinrabaho, trinabaho]
