"""Detects a text's language among those that share its script, by naive Bayes."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from anylipi.analyzer import languages_in, repair, script_of
from anylipi.analyzer.tables import read_table
from anylipi.transliteration.directions import native_forms
from anylipi.transliteration.model import Model, readable
from anylipi.transliteration.seen import unseen

# The weight of the language model's log-probability against the prior, and the cost of each n-gram
# of sounds that a language's words lack. Higher values overrule the prior on fewer words.
_LANGUAGE_MODEL_WEIGHT, _UNSEEN_COST = 0.5, 0.5
# The gain for each word that `telltales.tsv` marks as typical of the language.
_MARKER_GAIN = 5.0
# More distinct words seldom change the answer.
_MAX_WORDS = 40
_MARKERS = {
    row["language"]: re.compile(
        "|".join([f"^{repair(word)}$" for word in row["words"].split()] + [row["pattern"] or "^$"])
    )
    for row in read_table("telltales", Path(__file__).parent)
}


def detect(words: Iterable[str], model: Model) -> dict[str, str]:
    """Return the likeliest language of each Indic script among a text's repaired words."""
    by_script = defaultdict(list)
    for word in filter(readable, dict.fromkeys(words)):
        by_script[script_of(word)].append(word)
    return {
        script: _likeliest(found[:_MAX_WORDS], script, model)
        for script, found in by_script.items()
        if languages_in(script)
    }


def _likeliest(words: list[str], script: str, model: Model) -> str:
    languages, forms = languages_in(script), native_forms(words)
    if len(languages) == 1:
        return languages[0].code
    sounds = [each for each, _ in forms]
    scores = {
        language.code: math.log(language.speakers)
        + _LANGUAGE_MODEL_WEIGHT * model.networks.log_probability(forms, language.code).sum()
        - _UNSEEN_COST * unseen(sounds, language.code).sum()
        + _MARKER_GAIN * _marker_count(words, language.code)
        for language in languages
    }
    return max(scores, key=scores.__getitem__)


def _marker_count(words: list[str], language: str) -> int:
    pattern = _MARKERS.get(language)
    return sum(bool(pattern.search(word)) for word in words) if pattern else 0
