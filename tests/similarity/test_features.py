import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi.analyzer import repair
from anylipi.analyzer.sounds import letters
from anylipi.similarity import feature_similarity
from anylipi.similarity.features import feature_distance, feature_vectors, stepped_distance
from anylipi.similarity.speech import spoken

words = st.text("कखगतनमरलसािीुेों्", min_size=1, max_size=8).map(repair)


def test_every_letter_of_every_script_has_features():
    for glyph in letters():
        for word in (glyph, glyph * 2):
            assert set(spoken(word)) <= feature_vectors().keys(), glyph


def test_a_difference_at_a_higher_step_costs_more():
    nukta, aspiration, voice, place, kind = (stepped_distance("k", other) for other in "qKgpa")
    assert stepped_distance("k", "k") == 0 < nukta < aspiration < voice < place < kind == 1
    assert stepped_distance("u", "ū") < stepped_distance("u", "o") < stepped_distance("u", "e")


def test_near_places_are_closer_than_far_ones():
    assert stepped_distance("k", "c") < stepped_distance("k", "p")


@pytest.mark.parametrize(
    ("word", "near", "far"),
    [("पिछली", "बिजली", "मिसली"), ("कलता", "करता", "कपता"), ("तूम", "तुम", "तिम")],
)
def test_the_papers_close_words_beat_others_as_many_letters_away(word, near, far):
    assert feature_similarity(word, near) > feature_similarity(word, far)


@pytest.mark.parametrize(("a", "b"), [("हिंदी", "हिन्दी"), ("संबंध", "सम्बन्ध"), ("माँ", "मां")])
def test_ways_to_write_a_nasal_sound_the_same(a, b):
    assert feature_distance(a, b) == 0


def test_warping_holds_a_doubled_sound_almost_for_free():
    assert feature_distance("पक्का", "पका") < 0.2 < 0.5 < feature_distance("पक्का", "पल्का")


def test_only_a_latin_t_is_close_to_both_dental_and_retroflex():
    assert feature_distance("pat", "पट") < 0.1 < feature_distance("पत", "पट")


def test_words_without_sounds_match_only_themselves():
    assert feature_similarity("12", "12") == 1
    assert feature_similarity("12", "13") == feature_similarity("12", "कमल") == 0


@given(words, words)
def test_similarity_is_symmetric_and_bounded(a, b):
    assert 0 <= feature_similarity(a, b) <= 1
    assert feature_similarity(a, b) == pytest.approx(feature_similarity(b, a))
