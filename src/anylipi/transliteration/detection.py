"""Which language a text is in, among those that share its script, by naive Bayes."""

import math
from collections import defaultdict
from collections.abc import Iterable

from anylipi.analyzer import languages_in, script_of
from anylipi.transliteration.directions import native_forms
from anylipi.transliteration.model import Model, readable
from anylipi.transliteration.seen import unseen

# What the language model's log probability counts for beside the prior, and what a run of sounds
# costs that a language's words lack. Higher leaves the commonest language on less evidence.
_EVIDENCE, _UNSEEN = 0.5, 0.3
# More distinct words seldom change the answer.
_MOST_WORDS = 40


def detect(words: Iterable[str], model: Model) -> dict[str, str]:
    """Return the likeliest language of each Indic script among a text's repaired words."""
    by_script = defaultdict(list)
    for word in filter(readable, dict.fromkeys(words)):
        by_script[script_of(word)].append(word)
    return {
        script: _likeliest(found[:_MOST_WORDS], script, model)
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
        + _EVIDENCE * model.networks.log_probability(forms, language.code).sum()
        - _UNSEEN * unseen(sounds, language.code).sum()
        for language in languages
    }
    return max(scores, key=scores.__getitem__)
