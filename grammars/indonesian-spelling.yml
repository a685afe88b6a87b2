# Part of indonesian.yaml: the letters, the copies, what prefixes do to a root, and buku2.

alphabet:
  C: b c d f g h j k l m n ng ny p q r s t v w x y z
  V: a e é i o u
  Sonorant: l m n ng ny r w y
  Digit: 0 1 2 3 4 5 6 7 8 9
  Edge: < =       # where the root begins; = shields the root from the prefix
  Abstract: N R   # the nasal of meN- and peN-; the r of beR-, peR- and teR-
  Hyphen: "-"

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

phonology:
  - rules:
      - "R -> l / (b | p) e _ < ajar"                         # belajar, pelajaran
      - "R -> 0 / _ (Edge r | < C e r C)"                     # berenang, bekerja
      - "R -> r"
      - "Edge -> 0"

patterns:
  Letter: C | V
  Suffix: ny a | k u | m u | l a h | k a h | p u n | k a n | a n | i
  Plain: Letter+ & !(.* (Suffix | k))
  # Two halves that end alike, even where that end looks like a suffix: buku-buku, sekolah-sekolah.
  Halves: >-
    Plain Hyphen Plain
    | .* k Hyphen .* k | .* i Hyphen .* i | .* ny a Hyphen .* ny a
    | .* (k | m) u Hyphen .* (k | m) u | .* (l | k) a h Hyphen .* (l | k) a h
    | .* (a | p u) n Hyphen .* (a | p u) n
  # teman-temanan and buku-bukuku end alike by chance; pukul-memukul has a prefix in one half.
  Unlike: >-
    .* (k k | Suffix p u n) | !(.* Suffix Suffix) Hyphen .* Suffix Suffix
    | !(m e .*) Hyphen m e .*

# In informal writing, 2 stands for the second half of a doubled word: buku2, anak2nya.
# No rule can compare whole halves, so their ends show where the second stops, which = marks.
relax:
  - weight: 1
    steps:
      - rules: [{rule: "0 -> = / Letter _", optional: true}]
      - require: "(Letter+ Hyphen Letter+ & Halves & !Unlike) = Suffix*"
      - rule: "Hyphen Letter+ = -> '2'"
