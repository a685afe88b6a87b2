morphkit: 1
name: Turkish
description: Turkish nouns, adjectives and verbs, with harmony, derivation, compounds and two kinds of copying.
sources:
  - "The lexicons and the test forms are model-labelled; no speaker has checked them."

# Capitals are abstract sounds, which `phonology` spells out once the word is finished.
alphabet:
  C: b c ç d f g ğ h j k l m n p r s ş t v y z  D J  B Ç T G K Q  Y S N
  V: a e ı i o ö u ü  A I H U E ä
  Harmonic: A I      # a or e; ı, i, u or ü
  Assimilating: D J  # d or t; c or ç
  Final: B Ç T G K   # voiced before a vowel: kitap, kitabı
  Buffer: Y S N      # heard only after a vowel: evi, odayı
  Hyphen: "-"
  # H is an I that is lost after a vowel (evim, odam), and U one that is lost before a suffix with
  # a vowel (burun, burnu). E is the e of de- and ye- (diyor), ä an a that takes front suffixes
  # (saatler), and Q a k that never softens (hukuku).

features:
  back: {"+": a ı o u, "-": e i ö ü ä}
  round: {"+": o ö u ü, "-": a e ı i ä A}
  high: {"+": ı i u ü I, "-": a e o ö A}
  voice: {"+": b c d g ğ j l m n r v y z, "-": ç f h k p s ş t}
  stop: {dental: d t D, palatal: c ç J}

patterns:
  Consonant: "b | c | ç | d | f | g | ğ | h | j | k | l | m | n | p | r | s | ş | t | v | y | z"
  Vowel: "a | e | ı | i | o | ö | u | ü"
  Root: "Consonant{0,2} Vowel (Consonant{0,3} Vowel)* Consonant{0,2} & .{2,}"

lexicon:
  noun: {file: turkish-nouns.tsv, guess: Root}
  adjective: {file: turkish-adjectives.tsv}
  verb: {file: turkish-verbs.tsv, guess: "Root & !(C* V)"}
  pronoun:
    stems:
      - {stem: ben, gloss: I, bases: {+Dat: bana, +Gen: benim, +Ins: benimle}}
      - {stem: sen, gloss: thou, bases: {+Dat: sana, +Ins: seninle}}
      - {stem: biz, gloss: we, bases: {+Gen: bizim, +Ins: bizimle}}
      - {stem: siz, gloss: you, bases: {+Ins: sizinle}}

slots:
  # Each derivation costs 1, so that the simplest analysis of a word comes first.
  adjective derivation:
    +Adj: []
    +Ness: {suffix: lIk, becomes: noun, weight: 1}                       # güzellik
    +Become: {suffix: lAş, becomes: verb, weight: 1}                     # güzelleş-
    +Ly: {suffix: JA, becomes: adverb, weight: 1}                        # güzelce

  number: {+Sg: [], +Pl: {suffix: lAr}}

  possessor:
    "": []
    +P1sg: {suffix: Hm}
    +P2sg: {suffix: Hn}
    +P3sg: {suffix: SI}
    +P1pl: {suffix: HmIz}
    +P2pl: {suffix: HnIz}
    +P3pl: {cases: [{if: +Pl, suffix: I}, {suffix: lArI}]}               # evleri, not evlerleri

  # An n comes between a third person and most cases: evinde, evdekini.
  case:
    +Nom: []
    +Acc: {cases: [{if: &third [+P3sg, +P3pl, +Pron+Sg], suffix: nI}, {suffix: YI}]}
    +Dat: {cases: [{if: *third, suffix: nA}, {suffix: YA}]}
    +Loc: {cases: [{if: *third, suffix: nDA}, {suffix: DA}]}
    +Abl: {cases: [{if: *third, suffix: nDAn}, {suffix: DAn}]}
    +Gen: {suffix: NIn}
    +Ins: {suffix: YlA}

  after the case:
    "": []
    +Rel: {if: [+Loc, +Gen], suffix: ki, becomes: relative, weight: 1}   # evdeki
    # m-doubling, "and the like": kitap-mitap. A word that begins with m has none.
    +Echo:
      unless: [+P1sg, +P2sg, +P3sg, +P1pl, +P2pl, +P3pl, +Pron, +Cmp#]
      copy: "(. & !m) .*"
      left: "#"
      right: "#"
      place: after
      join: "-"
      change: ["C* -> m / # _"]

  # What a verb and any other predicate share.
  predicate:
    - "": []
      +3Pl:                                                              # before the copula: geliyorlardı
        cases:
          - {if: +Imp, suffix: sInlAr}
          - {if: +V, suffix: lAr}
          - {unless: [+Acc, +Echo, +Pl+Nom], suffix: lAr, weight: 1}
    - "": []
      +CPast: {unless: [+Acc, +Echo, +Imp], suffix: YDI}                 # evdeydi
      +CEvid: {unless: [+Acc, +Echo, +Imp, +Past], suffix: YmIş}
      +CCond: {unless: [+Acc, +Echo, +Imp, +Opt, +Cond], suffix: YsA}
    - "":
        cases:
          - {if: +3Pl, steps: []}
          - {unless: &finite [+V, +CPast, +CEvid, +CCond, +Fact], steps: []}
      +1Sg:
        cases:
          - {if: +CEvid, unless: +3Pl, suffix: Im}
          - {if: [+Past, +Cond, +CPast, +CCond, +Neg+Aor], unless: +3Pl, suffix: m}
          - {unless: [+3Pl, +Acc, +Echo, +Imp], suffix: YIm}
      +2Sg:
        cases:
          - {if: +Imp, unless: +3Pl, steps: []}
          - {if: &short [+Past, +Cond, +CPast, +CCond], unless: [+3Pl, +CEvid], suffix: n}
          - {unless: [+3Pl, +Acc, +Echo], suffix: sIn}
      +3Sg:
        cases:
          - {if: +Imp, unless: +3Pl, suffix: sIn}
          - {if: *finite, unless: +3Pl, steps: []}
      +1Pl:
        cases:
          - {if: *short, unless: [+3Pl, +CEvid], suffix: k}
          - {if: +Opt, unless: [+3Pl, +CEvid], suffix: lIm}
          - {unless: [+3Pl, +Acc, +Echo, +Imp], suffix: YIz}
      +2Pl:
        cases:
          - {if: +Imp, unless: +3Pl, suffix: YIn}
          - {if: *short, unless: [+3Pl, +CEvid], suffix: nIz}
          - {unless: [+3Pl, +Acc, +Echo], suffix: sInIz}
    - "": []
      +Fact:                                                             # evdedir, gelmiştir
        unless: [+Acc, +Echo, +Imp, +Opt, +Aor, +Past, +Cond, +CPast, +CEvid, +CCond]
        suffix: DIr

  declension: [number, possessor, case, after the case, predicate]

words:
  noun:
    - +N: []
      +Ness: {suffix: lIk, becomes: noun, weight: 1}                     # gözlük
      +Agt: {suffix: JI, becomes: noun, weight: 1}                       # gözlükçü
      +With: {suffix: lI, becomes: derived adjective, weight: 1}         # tuzlu
      +Without: {suffix: sIz, becomes: derived adjective, weight: 1}     # tuzsuz
      +Make: {suffix: lA, becomes: verb, weight: 1}                      # tuzla-
      +Become: {suffix: lAş, becomes: verb, weight: 1}                   # taşlaş-
      +Cmp#: {compound: noun, weight: 2}                                 # başbakan
    - declension

  # Only a plain adjective has an emphatic form, and the lexicon gives its linking consonant.
  adjective:
    - "": []
      Emph+:
        cases:
          - {if: {linker: p}, copy: "C? V", left: "#", join: p}          # kapkara
          - {if: {linker: m}, copy: "C? V", left: "#", join: m}          # bembeyaz
          - {if: {linker: s}, copy: "C? V", left: "#", join: s}          # masmavi
          - {if: {linker: r}, copy: "C? V", left: "#", join: r}          # tertemiz
    - adjective derivation
    - declension

  derived adjective: [adjective derivation, declension]

  pronoun: [{+Pron: []}, case, after the case, predicate]

  relative: [{+Pron: []}, number, case, after the case, predicate]

  adverb: [{+Adv: []}]

  verb:
    - +V: []
      +Caus:                                                             # yaptır-, yaptırt-, okut-
        first: [{suffix: t, left: "V C* V (l | r)?"}, {suffix: DIr}]
        becomes: verb
        weight: 1
    - "": []
      +Pass:                                                             # okun-, bulun-, yapıl-
        first: [{suffix: Hn, left: "V | l"}, {suffix: Il}]
        with: {aorist: high}
    - "": []
      +Abil: {cases: [{if: +Neg, suffix: YA}, {suffix: YAbil}]}          # geleme-, gelebil-
    - {"": [], +Neg: {suffix: mA}}
    - +Past: {suffix: DI}
      +Evid: {suffix: mIş}
      +Prog: {suffix: Hyor}
      +Fut: {suffix: YAcAk}
      +Aor:
        cases:
          - {if: [+Neg+CPast, +Neg+CEvid, +Neg+CCond], suffix: z}
          - {if: [+Neg+1Sg, +Neg+1Pl], steps: []}                        # gelmem, gelmeyiz
          - {if: +Neg, suffix: z}
          - {if: {aorist: high}, suffix: Hr}                             # gelir
          - first: [{suffix: Ar, left: "# C* V C+"}, {suffix: Hr}]       # yapar, konuşur
      +Nec: {suffix: mAlI}
      +Cond: {suffix: sA}
      +Opt: {suffix: YA}
      +Imp: []
      +Inf: {suffix: mAk, becomes: noun, weight: 1}
      +VN: {suffix: mA, becomes: noun, weight: 1}
      +PastPart: {suffix: DIk, becomes: noun, weight: 1}
      +FutPart: {suffix: YAcAk, becomes: noun, weight: 1}
      +PresPart: {suffix: YAn, becomes: derived adjective, weight: 1}
      +And: {suffix: YIp, becomes: adverb, weight: 1}
      +By: {suffix: YArAk, becomes: adverb, weight: 1}
      +When: {suffix: YIncA, becomes: adverb, weight: 1}
    - predicate

processes:
  narrowing:
    rules:
      - "E -> i / _ (Y A | H y), E -> i / y _ Y V"                       # diyecek, yiyip
      - "E -> e"
      - "a | e | A -> I / _ H y"                                         # başlıyor, gelmiyor
  softening:
    rule: "k -> K / V C* V _ (Buffer V | H)"                             # çocuğu, but oku
  buffers:
    rules:
      - {rule: "Buffer -> y | s | n / V _", paired: true}
      - "H -> 0 / V _"
      - "Buffer -> 0, H -> I"
  vowel loss:
    rules: ["U -> 0 / _ C V", "U -> I"]
  voicing:
    rules:
      - {rule: "Final -> b | c | d | g | ğ / _ V", paired: true}
      - {rule: "Final | Q -> p | ç | t | k | k | k", paired: true}
      - "Assimilating -> [-voice] / [-voice] _"
      - "Assimilating -> [+voice]"
  harmony:
    rules:
      - rule: "A -> [αback] / [αback] C* _, I -> [αback βround] / [αback βround] C* _"
        direction: ltr
      - "ä -> a"

phonology: [narrowing, softening, buffers, vowel loss, voicing, harmony]

glosses:
  {+N: "", +V: "", +Adj: "", +Adv: "", +Pron: "", +Sg: "", +Nom: "", +Cmp#: "",
   +P1sg: POSS.1SG, +P2sg: POSS.2SG, +P3sg: POSS.3SG, +P1pl: POSS.1PL, +P2pl: POSS.2PL, +P3pl: POSS.3PL,
   +Ness: NMLZ, +VN: NMLZ, +With: PROP, +Without: PRIV, +Make: VBZ, +Become: INCH, +Ly: ADVZ,
   +Past: PST, +CPast: COP.PST, +CEvid: COP.EVID, +CCond: COP.COND,
   +PastPart: PST.PTCP, +FutPart: FUT.PTCP, +PresPart: PRS.PTCP, +And: CVB, +By: CVB.MANNER, +When: CVB.TIME}

tests:
  Harmony:
    ev+N+Pl+Gen: evlerin
    göz+N+Sg+P1pl+Abl: gözümüzden
    kol+N+Pl+P1sg+Loc: kollarımda
    kız+N+Sg+P2pl+Dat: kızınıza
    saat+N+Pl+Acc: [saatleri, ~saatları]
  Buffer consonants:
    oda+N+Sg+Acc: odayı
    oda+N+Sg+Gen: odanın
    oda+N+Sg+P1sg+Nom: odam
    oda+N+Sg+P3sg+Loc: odasında
    oda+N+Sg+Ins: odayla
    ev+N+Sg+Ins: evle
    ev+N+Pl+P3pl+Dat: evlerine
  Alternating stems:
    kitap+N+Sg+Acc: kitabı
    kitap+N+Sg+Loc: kitapta
    ağaç+N+Sg+Dat: ağaca
    kanat+N+Sg+P3sg+Nom: kanadı
    renk+N+Sg+Acc: rengi
    çocuk+N+Sg+P1sg+Nom: çocuğum
    ok+N+Sg+Acc: oku
    hukuk+N+Sg+Acc: hukuku
    burun+N+Sg+P1sg+Nom: burnum
    burun+N+Sg+Loc: burunda
    git+V+Prog+1Sg: gidiyorum
    git+V+Past+1Sg: gittim
    ben+Pron+Dat: [bana, ~bene]
    ben+Pron+Gen+CPast+3Sg: benimdi
  Predicates:
    ev+N+Sg+Loc+1Pl: evdeyiz
    çocuk+N+Sg+Nom+CPast+1Pl: çocuktuk
    hasta+Adj+Sg+Nom+CEvid+2Sg: hastaymışsın
    güzel+Adj+Sg+Nom+3Sg+Fact: güzeldir
    ev+N+Sg+Acc+1Sg: []
  Verbs:
    gel+V+Past+2Pl: geldiniz
    gel+V+Neg+Prog+3Sg: gelmiyor
    gel+V+Prog+3Pl+CPast: geliyorlardı
    gel+V+Fut+1Sg: geleceğim
    gel+V+Cond+CEvid+1Pl: gelseymişiz
    gel+V+Opt+1Pl: gelelim
    gel+V+Imp+3Pl: gelsinler
    oku+V+Imp+2Pl: okuyun
    söyle+V+Prog+3Sg: söylüyor
    ye+V+Fut+3Sg: yiyecek
    de+V+Past+3Sg: dedi
    yaz+V+Pass+Nec+3Sg: yazılmalı
    bul+V+Pass+Evid+3Sg+Fact: bulunmuştur
  The aorist:
    gel+V+Aor+3Sg: gelir
    yap+V+Aor+3Sg: yapar
    oku+V+Aor+1Sg: okurum
    bırak+V+Aor+3Sg: bırakır
    yap+V+Abil+Aor+3Sg: yapabilir
    gel+V+Neg+Aor+1Sg: gelmem
    gel+V+Neg+Aor+1Pl: gelmeyiz
    gel+V+Abil+Neg+Aor+CPast+1Sg: gelemezdim
  Derivation:
    göz+Ness+Agt+Ness+N+Sg+Nom: gözlükçülük
    tuz+Without+Ness+N+Sg+Acc: tuzsuzluğu
    yap+Caus+Caus+V+Past+3Sg: yaptırttı
    ev+N+Sg+Loc+Rel+Pron+Sg+Acc: evdekini
    ev+N+Sg+Loc+Rel+Pron+Pl+Gen+Rel+Pron+Sg+Nom: evdekilerinki
    gel+V+PastPart+N+Sg+P1sg+Acc: geldiğimi
    koş+V+By+Adv: koşarak
    avrupa+With+Become+Caus+V+Abil+Neg+PastPart+N+Pl+P1pl+Abl+CEvid+2Pl: avrupalılaştıramadıklarımızdanmışsınız
  Compounds:
    baş+Cmp#bakan+N+Sg+Nom: başbakan
    baş+Cmp#bakan+Ness+N+Pl+Nom: başbakanlıklar
    ayak+Cmp#kap+N+Sg+P3sg+Nom: ayakkabı
  Emphatic reduplication:
    Emph+kara+Adj+Sg+Nom: kapkara
    Emph+beyaz+Adj+Sg+Nom: bembeyaz
    Emph+mavi+Adj+Sg+Nom+CPast+3Sg: masmaviydi
    Emph+temiz+Adj+Sg+Nom: tertemiz
    Emph+uzun+Adj+Sg+Nom: upuzun
    Emph+hasta+Adj+Sg+Nom: []
  m-doubling:
    kitap+N+Sg+Nom+Echo: kitap-mitap
    ev+N+Pl+Loc+Echo: evlerde-mevlerde
    göz+Ness+N+Sg+Dat+Echo: gözlüğe-mözlüğe
    masa+N+Sg+Nom+Echo: []
  Stems that no lexicon lists:
    tornavida+N+Pl+Abl: tornavidalardan
    kelebek+N+Sg+Acc: kelebeği
    tren+N+Sg+Nom+Echo: tren-men
    fısılda+V+Prog+3Sg: fısıldıyor
