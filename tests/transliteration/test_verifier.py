"""The verifiers, and the table of real words that they read."""

import pytest

from anylipi.transliteration.commonness import COMMON, commonness_of
from anylipi.transliteration.model_file import shipped_model
from anylipi.transliteration.verifier import confidences

SAME = [("school", "स्कूल"), ("centre", "center"), ("हिंदी", "हिन्दी"), ("रमेश", "ரமேஷ்")]
DIFFERENT = [("mohan", "सोहन"), ("shirt", "short"), ("दाल", "डाल"), ("मदुरै", "মথুরা")]


@pytest.mark.parametrize("number", [1, 2])
def test_they_serve_any_spelling_model(number):
    found = confidences(SAME + DIFFERENT, shipped_model(number), None)
    assert [value > -0.3 for value in found] == [True] * len(SAME) + [False] * len(DIFFERENT)


def test_a_confidence_does_not_depend_on_the_other_pairs():
    model, pairs = shipped_model(2), SAME + DIFFERENT
    alone = [confidences([pair], model, None)[0] for pair in pairs]
    assert confidences(pairs, model, None) == pytest.approx(alone, abs=0.01)
    assert confidences([], model, None) == []


def test_commonness_ranks_words_and_is_zero_for_others():
    found = commonness_of(["the", "allow", "aloo", "पानी", "पानीक्ष"])
    assert found["the"] > found["allow"] > COMMON and found["पानी"] > COMMON
    assert found["aloo"] == found["पानीक्ष"] == 0
