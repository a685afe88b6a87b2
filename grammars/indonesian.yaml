morphkit: 1
name: Indonesian
description: Indonesian nouns, verbs and adjectives, with doubling, affixes and clitics.
sources:
  - "Plural doubling: Dolatian and Heinz (2019), RedTyp, example 3"
  - "Checked against UniMorph Indonesian (Vania, Suhardijanto, Nuriah) and UD Indonesian-GSD"
  - "The lexicons and the test forms are model-labelled; no stem is taken from those data."

alphabet:
  C: b c d f g h j k l m n ng ny p q r s t v w x y z
  V: a e é i o u
  Sonorant: l m n ng ny r w y
  Edge: < =       # where the root begins; = shields the root from the prefix
  Abstract: N R   # the nasal of meN- and peN-; the r of beR-, peR- and teR-
  Hyphen: "-"

patterns:
  Onset: "C | (C & !Sonorant) C{1,2}"
  Root: "Onset? V (C | V)* & .{2,}"
  Monosyllable: C* V C*
  # Roots that a prefix would change. Loans among them often resist: mengkonsumsi, membom.
  Changeable: "Root & ((p | t | k | s) V .* | Monosyllable | C e r C .*)"

lexicon:
  noun:
    file: indonesian-nouns.tsv
    guess: "(C | V){2,}"
  adjective:
    file: indonesian-adjectives.tsv
    guess: {pattern: Root, known: no}
  verb:
    file: indonesian-verbs.tsv
    guess: &any-root
      - {pattern: Root, known: no}
      - {pattern: Changeable, known: no, onset: kept}
  derived noun:
    file: [indonesian-verbs.tsv, indonesian-adjectives.tsv, indonesian-nouns.tsv]
    guess: *any-root

processes:
  double: {copy: all, join: "-"}
  # The root alone, without its prefixes: bermain-main.
  repeat-root: {copy: all, left: Edge, place: after, join: "-"}

  nasal:
    rules:
      # One syllable is too short: mengecat.
      - "N < -> < ng e / _ Monosyllable #"
      # The nasal replaces a voiceless consonant, but not in a cluster: memukul, memproses.
      - "N < p -> < m, N < t -> < n, N < k -> < ng, N < s -> < ny / _ V"
      # So too in the prefixes ke-, se- and ter-, but not in per-: mengetahui, memperbesar.
      - "N t -> n, N k -> ng, N s -> ny"
      # Elsewhere it shares the place of the next sound, and is lost before a sonorant.
      - "N -> m / _ Edge? (b | f | p | v)"
      - "N -> n / _ Edge (c | d | j | s | t | z)"
      - "N -> ng / _ Edge (V | g | h | k | q | x)"
      - "N -> 0"
  active: {steps: [{prefix: meN}, nasal]}
  # Copying before the nasal rule leaves the first copy as it was: pukul-memukul.
  reciprocal: {steps: [double, {infix: meN, left: "-"}, nasal]}
  # Unlike meN-, peN- replaces the p of pr: pemrosesan.
  doer: {steps: [{prefix: peN}, {rule: "N < p -> < m / _ r"}, nasal]}

words:
  noun:
    - +N+Sg: []
      +N+Pl: double
      +N+Red+An: [double, {suffix: an}]                       # buah-buahan, mobil-mobilan
      +N+Coll: [{copy: C, left: "#", join: e}, {suffix: an}]  # dedaunan
    - &possessor {"": [], +Poss1: {suffix: ku}, +Poss2: {suffix: mu}, +Poss3: {suffix: nya}}
    - &particle {"": [], +Foc: {suffix: lah}, +Q: {suffix: kah}, +Add: {suffix: pun}}

  # An unknown word is taken for an adjective or a verb only if it has an affix of one.
  adjective:
    - +Adj: {unless: {known: no}, steps: []}
      +Adj+Red: {unless: {known: no}, steps: double}          # besar-besar
      +Adj+Red+An: [double, {suffix: an}]                     # besar-besaran
      +Adj+Sup: {prefix: teR<}                                # terbesar
      +Adj+Equ: {prefix: se}                                  # sebesar
      +Adj+Equ+Red: [double, {prefix: se}]                    # sebesar-besar(nya)
      +Adj+Approx: [double, {prefix: ke}, {suffix: an}]       # kemerah-merahan
    - *possessor
    - *particle

  verb:
    - &edge
      "":
        cases:
          - {if: {onset: kept}, rule: "0 -> = / # _", weight: 1}
          - {prefix: <}
    # Prefixes that make a new stem. Their meanings vary, so the tags name the affix.
    - "": []
      +Per: {unless: [+Mid, +Recp], prefix: peR}              # memperbesar
      +Ber: {if: [+Act, +Pass], prefix: beR}                  # memberhentikan
      +Ter: {if: [+Act, +Pass], prefix: teR}                  # menertawakan
      +Ke: {if: [+Act, +Pass], prefix: ke}                    # mengetahui
      +Se: {if: [+Act, +Pass], prefix: se}                    # menyetujui
    - +V:                                                     # imperative, or without voice
        cases:
          - {if: [+Per, +Kan, +I], steps: []}
          - {unless: {known: no}, steps: []}
      +V+Act: active
      +V+Pass: {prefix: di}
      +V+Pass+Ag1: {prefix: ku}                               # kutulis
      +V+Pass+Ag2: {prefix: kau}
      +V+Mid: {prefix: beR}
      +V+Nvol: {prefix: teR}                                  # accidental, or able to be done
      +V+Recp: reciprocal
    # Copying after the nasal rule carries its effect into both copies: mengirim-ngirim.
    - {"": [], +Iter: {unless: +Recp, steps: repeat-root}}
    - "": []
      +Kan: {suffix: kan}
      +I: {infix: i, left: ". & !i", right: "#"}              # never after another i
      +An: {if: +Mid, suffix: an}                             # berlari-larian
    # The object of an active verb, or the agent of a passive one.
    - {"": [], +Pron1: {suffix: ku}, +Pron2: {suffix: mu}, +Pron3: {suffix: nya}}
    - *particle

  derived noun:
    - *edge
    - "": []
      +Ber: {if: [+PeN, +PeNAn, +KeAn], prefix: beR}          # pemberhentian
      +Ter: {if: +KeAn, prefix: teR}                          # keterbukaan
      +Ke: {if: +PeNAn, prefix: ke}                           # pengetahuan
      +Se: {if: [+PeNAn, +PerAn, +KeAn], prefix: se}          # persetujuan
      +Neg: {if: +KeAn, prefix: tidak}                        # ketidaktahuan
    - +An: {suffix: an}                                       # tulisan
      +PeN: doer                                              # penulis
      +PeNAn: [doer, {suffix: an}]                            # penulisan
      +Per: {prefix: peR}                                     # pekerja, pelajar
      +PerAn: [{prefix: peR}, {suffix: an}]                   # pertanyaan
      +Pe: {prefix: pe}                                       # petani
      +PeAn: [{prefix: pe}, {suffix: an}]                     # pedesaan
      +KeAn: [{prefix: ke}, {suffix: an}]                     # kebersihan
      +PeNKeAn: [doer, {prefix: ke}, {suffix: an}]            # kepemimpinan
      +Wan: {suffix: wan}                                     # wartawan
    - +N+Sg: []
      +N+Pl: double                                           # the affixes are copied too
      +V+Mid: {if: [+PeN, +PeNAn, +KeAn], prefix: beR}        # berpenyakit
    - *possessor
    - *particle

phonology:
  - rules:
      - "R -> l / (b | p) e _ < ajar"                         # belajar, pelajaran
      - "R -> 0 / _ (Edge r | < C e r C)"                     # berenang, bekerja
      - "R -> r"
      - "Edge -> 0"

tests:
  Nouns:
    buku+N+Sg: buku
    buku+N+Pl: buku-buku
    wanita+N+Pl: [wanita-wanita, ~wanita-buku]
    anak+N+Pl+Poss3: [anak-anaknya, ~anaknya-anaknya]
    rumah+N+Sg+Poss1+Foc: rumahkulah
    buah+N+Red+An: buah-buahan
    daun+N+Coll: dedaunan
  Nouns that no lexicon lists:
    komputer+N+Pl: komputer-komputer
    komputer+N+Pl+Poss3: komputer-komputernya
    xilofon+N+Pl+Poss2: xilofon-xilofonmu
  The nasal replaces a consonant:
    pukul+V+Act: [memukul, ~mempukul]
    tulis+V+Act: menulis
    kirim+V+Act: mengirim
    sapu+V+Act: menyapu
  The nasal assimilates, or is lost:
    baca+V+Act: membaca
    fitnah+V+Act: memfitnah
    dengar+V+Act: mendengar
    cuci+V+Act: mencuci
    ziarah+V+Act+I: menziarahi
    goreng+V+Act: menggoreng
    hitung+V+Act: menghitung
    ambil+V+Act: mengambil
    lihat+V+Act: melihat
    nyanyi+V+Act: menyanyi
  Clusters, short roots and exceptions:
    proses+V+Act: memproses
    kritik+V+Act: mengkritik
    syukur+V+Act+I: mensyukuri
    cat+V+Act: mengecat
    cat+V+Pass: dicat
    punya+V+Act+I: mempunyai
    konsumsi+V+Act: [mengonsumsi, mengkonsumsi]
  Other voices:
    tulis+V+Pass+Pron3: ditulisnya
    tulis+V+Pass+Ag1+Kan: kutuliskan
    baca+V+Kan+Foc: bacakanlah
    main+V+Mid: bermain
    renang+V+Mid: berenang
    kerja+V+Mid: bekerja
    ajar+V+Mid: belajar
    buka+V+Nvol: terbuka
    rasa+V+Nvol: terasa
    beli+V+Act+I: []
  Stacked affixes:
    besar+Per+V+Act: memperbesar
    ajar+Per+V+Act+I+Pron3: mempelajarinya
    kerja+Per+V+Pass+Kan: dipekerjakan
    henti+Ber+V+Act+Kan: memberhentikan
    tahu+Ke+V+Act+I: mengetahui
    tuju+Se+V+Act+I: menyetujui
    tawa+Ter+V+Act+Kan: menertawakan
  Doubled verbs:
    kirim+V+Act+Iter: [mengirim-ngirim, ~mengirim-kirim]
    baca+V+Act+Iter: membaca-baca
    cat+V+Act+Iter: mengecat-ngecat
    potong+V+Pass+Iter: dipotong-potong
    jalan+V+Iter: jalan-jalan
    lari+V+Mid+Iter+An: berlari-larian
    main+Per+V+Act+Iter+Kan: mempermain-mainkan
    pukul+V+Recp: pukul-memukul
    lihat+V+Recp: lihat-melihat
  Derived nouns:
    tulis+An+N+Pl: tulisan-tulisan
    tulis+PeN+N+Pl+Poss3: penulis-penulisnya
    proses+PeNAn+N+Sg: pemrosesan
    bom+PeNAn+N+Sg: pengeboman
    ajar+PerAn+N+Sg: pelajaran
    raja+KeAn+N+Pl: kerajaan-kerajaan
    tahu+Ke+PeNAn+N+Sg: pengetahuan
    tahu+Neg+KeAn+N+Sg: ketidaktahuan
    desa+PeAn+N+Sg: pedesaan
    sakit+PeN+V+Mid: berpenyakit
  Adjectives:
    besar+Adj+Sup: terbesar
    ramah+Adj+Sup: teramah
    baik+Adj+Equ+Red+Poss3: sebaik-baiknya
    merah+Adj+Approx: kemerah-merahan
