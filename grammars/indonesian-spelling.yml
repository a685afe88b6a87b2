# Part of indonesian.yaml: the letters, the copies, and what prefixes do to a root.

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
