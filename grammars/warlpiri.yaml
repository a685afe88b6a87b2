morphkit: 1
name: Warlpiri
description: Warlpiri nouns and verbs, with two kinds of reduplication and vowel harmony in both directions.
sources:
  - "The lexicon, the rules and the test forms are model-labelled; no speaker has checked them."

# The practical spelling. A digraph is one consonant, and a long vowel is written twice.
alphabet:
  C: p t rt j k m n rn ny ng l rl ly rr rd r w y
  V: a i u
  Coda: m n rn ny ng l rl ly rr   # what can close a syllable
  Harmonic: U       # a suffix vowel that is i after i, and u elsewhere
  Hyphen: "-"

patterns:
  # Each vowel letter is a mora. A foot has two: a long vowel, or two short ones with a consonant or
  # a cluster between them.
  Foot: "C V (Coda? C)? V"
  Nucleus: "V | a a | i i | u u"
  # A word begins with one consonant, ends in a vowel, and is at least a foot long.
  Word: "C Nucleus (Coda? C Nucleus)* & Foot .*"

lexicon:
  # Nouns include words for qualities, such as wita 'small'. Any unlisted one may double.
  noun:
    stems:
      - {stem: kurdu, gloss: child, plural: doubled}
      - {stem: kamina, gloss: girl, plural: doubled}
      - {stem: mardukuja, gloss: woman, plural: doubled}
      - {stem: purlka, gloss: old man, plural: doubled}
      - {stem: wirriya, gloss: boy, plural: doubled}
      - {stem: karnta, gloss: woman}
      - {stem: ngarrka, gloss: man}
      - {stem: wati, gloss: man}
      - {stem: maliki, gloss: dog}
      - {stem: minija, gloss: cat}
      - {stem: wawirri, gloss: kangaroo}
      - {stem: karli, gloss: boomerang}
      - {stem: kuyu, gloss: meat}
      - {stem: ngapa, gloss: water}
      - {stem: ngurra, gloss: camp}
      - {stem: pirli, gloss: "stone, hill"}
      - {stem: watiya, gloss: tree}
      - {stem: nguurrpa, gloss: throat}
      - {stem: nyampu, gloss: this, endings: long}   # short, but takes -rlu and -rla
    guess: {pattern: Word, plural: doubled}
  # Verb roots are a small closed class, so none is guessed. They fall into five conjugations.
  verb:
    stems:
      - {stem: wangka, gloss: speak, class: 1}
      - {stem: parnka, gloss: run, class: 1}
      - {stem: nyina, gloss: sit, class: 1}
      - {stem: wanti, gloss: fall, class: 1}
      - {stem: tiirl-parnka, gloss: split, class: 1}   # tiirl is a preverb
      - {stem: paka, gloss: hit, class: 2}
      - {stem: panti, gloss: spear, class: 2}
      - {stem: pangi, gloss: dig, class: 2}
      - {stem: kiji, gloss: throw, class: 2}
      - {stem: pirri-kiji, gloss: scatter, class: 2}   # pirri is a preverb
      - {stem: yirra, gloss: put, class: 2}
      - {stem: nya, gloss: see, class: 3}
      - {stem: ka, gloss: carry, class: 3}
      - {stem: pi, gloss: "hit, bite", class: 3}
      - {stem: yi, gloss: give, class: 3}
      - {stem: nga, gloss: "eat, drink", class: 4}
      - {stem: ya, gloss: go, class: 5}
      - {stem: ma, gloss: get, class: 5}

processes:
  # Many nouns for people form a plural by doubling.
  double:
    copy: all
    join: "-"
    examples: {kurdu: kurdu-kurdu, mardukuja: mardukuja-mardukuja}

  # A verb copies its first foot, up to the second mora and without a coda after it.
  copy-foot:
    copy: Foot
    left: "#"
    join: "-"
    examples: {pakarni: paka-pakarni, wantimi: wanti-wantimi, tiirl-parnkaja: tii-tiirl-parnkaja}

  # A stem of just two moras takes -ngku and -ngka; a longer one takes -rlu and -rla.
  ergative:
    first:
      - {suffix: ngkU, left: "# Foot"}
      - {suffix: rlU}
  locative:
    first:
      - {suffix: ngka, left: "# Foot"}
      - {suffix: rla}

  # Leftward harmony: the u of the past tense rounds each i before it, as far as an a or a preverb.
  leftward-harmony:
    rule: "i -> u / _ C* u"
    direction: rtl
    examples: {kijirnu: kujurnu, yirrarnu: yirrarnu, pirri-kijirnu: pirri-kujurnu}

  # Rightward harmony: an i spreads through the suffixes and enclitics, as far as an a.
  # A p or w also stops it, but none of the endings here has one before U.
  rightward-harmony:
    steps:
      - {rule: "U -> i / i C* _", direction: ltr}
      - {rule: "U -> u"}
    examples: {malikikUrlUrlU: malikikirlirli, minijakUrlUrlU: minijakurlurlu}

words:
  noun:
    - +N: []
    # Dual, paucal and plural. A noun without a mark of number may be singular or plural.
    - "": []
      +Du: {suffix: jarra}
      +Pauc: {suffix: patu}
      +Pl: {if: {plural: doubled}, steps: double}
    # The proprietive, 'having', takes a case after it.
    - {"": [], +Prop: {suffix: kUrlU}}
    # Absolutive, ergative, locative, dative, allative and elative.
    - +Abs: []
      +Erg:
        cases:
          - {if: {endings: long}, suffix: rlU}
          - ergative
      +Loc:
        cases:
          - {if: {endings: long}, suffix: rla}
          - locative
      +Dat: {suffix: kU}
      +All: {suffix: kUrra}
      +Ela: {suffix: ngUrlU}
    # The enclitic 'now, then'.
    - {"": [], +Then: {suffix: lkU, clitic: true}}

  verb:
    - +V: []
    # Non-past, past and imperative.
    - +Npst:
        cases:
          - {if: {class: 1}, any: [{suffix: mi}, []]}   # -mi may be left off
          - {if: {class: [2, 4]}, suffix: rni}
          - {if: {class: 3}, suffix: nyi}
          - {if: {class: 5}, suffix: ni}
      +Pst:
        cases:
          - {if: {class: 1}, suffix: ja}
          - {if: {class: [2, 4]}, steps: [{suffix: rnu}, leftward-harmony]}
          - {if: {class: 3}, steps: [{suffix: ngu}, leftward-harmony]}
          - {if: {class: 5}, suffix: nu}
      +Imp:
        cases:
          - {if: {class: 1}, suffix: ya}
          - {if: {class: 2}, suffix: ka}
          - {if: {class: 3}, steps: [{rule: "i -> u / _ #"}, {suffix: ngka}]}   # pungka, yungka
          - {if: {class: 4}, suffix: nja}
          - {if: {class: 5}, suffix: nta}
    # The copy is made from the inflected verb, so it shows harmony, and may take in the ending.
    - {"": [], +Red: copy-foot}
    - {"": [], +Then: {suffix: lkU, clitic: true}}

phonology:
  - rightward-harmony

glosses: {+N: "", +V: "", +Then: then}

tests:
  Noun reduplication:
    kurdu+N+Pl+Abs: kurdu-kurdu
    kamina+N+Pl+Abs: kamina-kamina
    mardukuja+N+Pl+Abs: mardukuja-mardukuja
    kurdu+N+Pl+Dat: kurdu-kurduku
  Case and the length of the stem:
    ngarrka+N+Erg: [ngarrkangku, ~ngarrkarlu]
    kurdu+N+Erg: kurdungku
    kamina+N+Erg: kaminarlu
    ngurra+N+Loc: ngurrangka
    watiya+N+Loc: watiyarla
    nguurrpa+N+Erg: nguurrparlu        # two syllables, but three moras
    kurdu+N+Du+Erg: kurdujarrarlu      # a suffix or a copy adds to the length
    kurdu+N+Pl+Erg: kurdu-kurdurlu
    nyampu+N+Erg: nyampurlu            # an exception
    nyampu+N+Loc: nyampurla
  Rightward harmony:
    wati+N+Erg: watingki
    maliki+N+Erg: malikirli
    maliki+N+Dat: malikiki
    pirli+N+All: pirlikirra
    pirli+N+Ela: pirlingirli
    ngurra+N+Ela: ngurrangurlu
    maliki+N+Prop+Erg+Then: malikikirlirlilki
    kurdu+N+Prop+Erg+Then: kurdukurlurlulku
    minija+N+Prop+Erg+Then: minijakurlurlulku
    maliki+N+Du+Erg: malikijarrarlu
    wati+N+Pauc+Erg: watipaturlu
    panti+V+Npst+Then: pantirnilki
  Leftward harmony:
    kiji+V+Npst: kijirni
    kiji+V+Pst: [kujurnu, ~kijurnu]
    kiji+V+Imp: kijika
    panti+V+Pst: panturnu
    yirra+V+Pst: yirrarnu
    pirri-kiji+V+Pst: pirri-kujurnu
    pi+V+Pst: pungu
    yi+V+Pst: yungu
  Conjugations:
    wangka+V+Npst: [wangkami, wangka]
    wangka+V+Pst: wangkaja
    wangka+V+Imp: wangkaya
    paka+V+Npst: pakarni
    paka+V+Pst: pakarnu
    paka+V+Imp: pakaka
    nya+V+Npst: nyanyi
    nya+V+Pst: nyangu
    nya+V+Imp: nyangka
    yi+V+Npst: yinyi
    yi+V+Imp: yungka
    nga+V+Npst: ngarni
    nga+V+Pst: ngarnu
    nga+V+Imp: nganja
    ya+V+Npst: yani
    ya+V+Pst: yanu
    ya+V+Imp: yanta
  Verb reduplication:
    paka+V+Npst+Red: paka-pakarni
    wanti+V+Pst+Red: wanti-wantija
    pangi+V+Pst+Red: [pangu-pangurnu, ~pangi-pangurnu]
    pi+V+Imp+Red: pungka-pungka
    tiirl-parnka+V+Pst+Red: tii-tiirl-parnkaja
  Stems that are not listed:
    yuwarli+N+Loc: yuwarlirla
    yapa+N+Erg: yapangku
    wita+N+Pl+Abs: wita-wita
