"""The walk of the trie, against the forward algorithm run on every word."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from anylipi import load_model
from anylipi.lexicon import files
from anylipi.lexicon.segment import build_segment
from anylipi.lexicon.walk import Edits, Lattice
from anylipi.lexicon.words import Found, TrieLexicon
from anylipi.transliteration.directions import native_forms

SYLLABLES = [c + v for c in "कखगरलमशषदधत" for v in ("", "ा", "ी", "ु", "ं")] + ["क्ष", "त्र", "आ"]
RANDOM = np.random.default_rng(0)
WORDS = sorted({"".join(RANDOM.choice(SYLLABLES, RANDOM.integers(1, 5))) for _ in range(3000)})


def lexicon_of(counts):
    return TrieLexicon((build_segment(counts, load_model(), lambda _: None),))


def lattice(word, **options):
    direction = load_model().networks.back_transliterator
    table = direction.emit([(word, "Devanagari")], None).table
    return Lattice("Devanagari", direction.transducer, table, **options)


@pytest.fixture(scope="module")
def lexicon():
    return lexicon_of({"text": dict.fromkeys(WORDS, 1)})


@settings(max_examples=25)
@given(st.sampled_from(WORDS))
def test_it_finds_the_words_that_score_above_its_floor(lexicon, word):
    model = load_model()
    (typed,) = model.spellings([word], 1)[0]
    sounds = [each for each, _ in native_forms(WORDS)]
    scores, peaks = model.networks.back_transliterator.score(
        [(typed, "Devanagari")] * len(WORDS), sounds
    )
    expected = dict(zip(WORDS, (scores - peaks).tolist(), strict=True))
    (found,) = lexicon.find([lattice(typed, floor=-12)], Edits(2e-4, 2e-4))
    found = {each.word: score for each, score in found.items() if not each.stem}
    # A path that is pruned on the way takes a little from a score near the floor.
    assert {w for w in WORDS if expected[w] > -10} <= found.keys()
    assert all(score < expected[w] + 0.5 for w, score in found.items())


def test_a_lattice_finds_the_same_in_any_batch(lexicon):
    lattices = [lattice(x, floor=-10, split_floor=-4) for x in ("ka", "kamala", "dharamakshatri")]
    for each, found in zip(lattices, lexicon.find(lattices), strict=True):
        assert found == pytest.approx(lexicon.find([each])[0], abs=1e-3)


def test_stems_splits_and_prefixes():
    words = lexicon_of({"a": {"राम": 2, "प्रसाद": 1, "रामपुर": 5}, "b": {"किताबों": 1, "राम": 3}})
    stem, split = words.find(
        [lattice("kitab", floor=-6), lattice("ramprasad", floor=-8, split_floor=-4)]
    )
    assert [(each.word, each.stem > 0) for each in stem] == [("किताबों", True)]
    assert Found("प्रसाद", 0, "राम") in split
    found, is_all = words.completions([lattice("ram", floor=-6, is_prefix=True)], 1, -6)
    assert (list(found), is_all) == (["रामपुर"], False)
    assert words.starting_with("रा", 5) == (["रामपुर", "राम"], True)
    assert words.counts(["राम", "सीता"]) == {"राम": {"a": 2, "b": 3}}


def test_words_that_the_model_cannot_read_are_only_counted():
    words = lexicon_of({"a": {"1947": 1, "中文": 2, "क" * 500: 1}})
    assert words.find([lattice("ka", floor=-12)]) == [{}]
    assert words.counts(["中文"]) == {"中文": {"a": 2}}


def test_a_file_gives_the_same_lexicon_and_a_damaged_one_gives_none(lexicon, tmp_path):
    files.save(path := tmp_path / "lexicon", "about", lexicon.segments)
    about, segments = files.load(path)
    asked = [lattice("kamala", floor=-12)]
    assert about == "about" and TrieLexicon(tuple(segments)).find(asked) == lexicon.find(asked)
    assert segments[0].every_count() == {"text": dict.fromkeys(WORDS, 1)}
    whole = path.read_bytes()
    del segments
    for damaged in (b"", b"[]\n", whole[:100], whole[:-1]):
        (other := tmp_path / "damaged").write_bytes(damaged)
        assert files.load(other) is None
