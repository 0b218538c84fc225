"""Mines transliteration pairs from bilingual phrases, many of which are translations instead."""

from collections.abc import Mapping

import numpy as np
from rapidfuzz.distance import Indel

from anylipi.analyzer import keys_of, plain_latin
from anylipi.analyzer.sounds import column
from anylipi.terminal import progress
from anylipi.transliteration import Model
from anylipi.transliteration.training.examples import Example
from training.sources import Phrase

# The log-odds that a pair needs. Lower keeps more of the hard spellings, which teach the most, and
# more look-alikes. The two sides of a name are nearly always the same word, so it needs less.
_NAME_LOG_ODDS, _OTHER_LOG_ODDS = -9.0, -0.5
_SHORTEST_OTHER = 3
# The model scores a pair only if its coarse keys are at least this similar.
_MIN_SIMILARITY = 0.55
_PAIRS_AT_ONCE = 8192
_INFORMAL = column("informal")


def mine(phrases: list[Phrase], pronunciations: Mapping[str, str], model: Model) -> list[Example]:
    """Pair the most similar words of each phrase, going by Latin spelling or by pronunciation."""
    latin = sorted({word for phrase in phrases for word in phrase.latin})
    said = {w: plain_latin(pronunciations.get(w, "").translate(_INFORMAL)) or w for w in latin}
    words = sorted({*latin, *said.values(), *(w for phrase in phrases for w in phrase.native)})
    key = dict(zip(words, keys_of(words, "coarse")[0], strict=True))
    near = [
        [
            (spelling, form, word)
            for word in dict.fromkeys(phrase.native)
            for spelling in dict.fromkeys(phrase.latin)
            for form in dict.fromkeys([spelling, said[spelling]])
            if Indel.normalized_similarity(key[word], key[form]) >= _MIN_SIMILARITY
        ]
        for phrase in phrases
    ]
    log_odds = _log_odds(sorted({pair[1:] for found in near for pair in found}), model)
    examples: dict[Example, None] = {}
    for phrase, found in zip(phrases, near, strict=True):
        taken: set[str] = set()
        for spelling, form, word in sorted(found, key=lambda pair: -log_odds[pair[1:]]):
            threshold = _NAME_LOG_ODDS if phrase.is_name else _OTHER_LOG_ODDS
            is_long = phrase.is_name or len(spelling) >= _SHORTEST_OTHER
            if is_long and log_odds[form, word] >= threshold and taken.isdisjoint((spelling, word)):
                taken |= {spelling, word}
                examples[Example(word, spelling, phrase.language)] = None
    return list(examples)


def _log_odds(pairs: list[tuple[str, str]], model: Model) -> dict[tuple[str, str], float]:
    blocks = []
    with progress("mining", "pairs", len(pairs)) as advance:
        for start in range(0, len(pairs), _PAIRS_AT_ONCE):
            blocks.append(model.log_odds(*zip(*pairs[start : start + _PAIRS_AT_ONCE], strict=True)))
            advance(len(blocks[-1]))
    return dict(zip(pairs, np.concatenate(blocks).tolist(), strict=True))
