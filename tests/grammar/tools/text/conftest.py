import pytest

import morphkit

GRAMMAR = """
morphkit: 1
alphabet: {C: b d k m n r s t y, V: a i u, Hyphen: "-"}
lexicon:
  noun:
    stems:
      - buku
      - ikan
      - mak
      - {stem: kita, kind: pronoun}
      - {stem: tanda, lemma: 'a "b"/<c>\\\\#*'}
    guess: "(C | V){3,}"
  verb: {stems: [makan, minum]}
words:
  noun:
    - {"": [], +An: {suffix: an}, +Cmp#: {compound: noun}}
    - {+N+Sg: [], +N+Pl: {copy: all, join: "-"}}
  verb:
    - {+V: [], Pass++V: {prefix: di}}
    - {"": [], +Nmlz: {suffix: i, becomes: noun}}
universal:
  +N: NOUN
  +V: VERB
  +Pl: Number=Plur
  Pass+: Voice=Pass
  kind=pronoun: PRON PronType=Prs|Person=1
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("text") / "grammar.yaml"
    path.write_text(GRAMMAR, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def grammar(path):
    return morphkit.load(path)
