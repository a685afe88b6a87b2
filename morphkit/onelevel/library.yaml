# What every one-level grammar can use. The syllable roles, the synchronisation bit and the
# operators from align to default follow Walther (2000), Temiar Reduplication in One-Level
# Prosodic Morphology.

dimensions:
  role: [Ons, Nuc, Cod, CO]   # CO, coda and onset at once, is a geminate
  stress: [stressed, unstressed]
  weight: [light, heavy]
  sync: [":1", ":0"]
  position: [initial, medial, final]

macros:
  ons: "Ons | CO"
  cod: "Cod | CO"
  technical: "skip | repeat"

  base: ":1 :0* :1"
  positions: "initial medial* final | initial"

  align_left(X): "X anything*"
  align_right(X): "anything* X"
  align(X): "anything* X anything*"
  never(X): "!align(X)"
  seek(X): "(producer(skip)* | producer(repeat)*) X"
  skip_to(X): "producer(skip)+ X"
  default(Optional, Common): "producer(Optional & Common) | consumer(Common)"

  # Peaks of sonority are nuclei, onsets rise, and what follows a peak begins as a coda.
  syllabification: >-
    on_scale+ & !cod segment* & segment* !ons
    & never(rising & (Nuc segment | segment cod))
    & never(!rising & segment{2} & (ons segment | segment Nuc))
  obligatory_onsets: "segment -> ons / _ Nuc"
  initial_onset: "ons segment*"
  no_geminates: "(!CO)*"
  no_codas: "(!cod)*"
  no_complex_onsets: "never(ons ons)"
  no_complex_codas: "never(cod cod)"
  maximal_onsets: "never(rising & Cod segment)"

  # A geminate counts with the syllable that it begins.
  syllable: "ons* Nuc Cod*"
  light_syllable: "ons* Nuc"
  heavy_syllable: "ons* Nuc Cod+"
  syllable_weight: >-
    (syllable & (light* | heavy*))*
    & (Nuc -> heavy / _ cod) & (Nuc -> light / _ !cod) & (Nuc -> light / _ #)
  minimal_word: "heavy_syllable | syllable{2,}"

  stressed_syllable: "syllable & stressed*"
  unstressed_syllable: "syllable & unstressed*"
  initial_stress: "stressed_syllable unstressed_syllable*"
  final_stress: "unstressed_syllable* stressed_syllable"
  penultimate_stress: >-
    unstressed_syllable* stressed_syllable unstressed_syllable | stressed_syllable
