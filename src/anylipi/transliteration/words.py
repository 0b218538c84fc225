"""Single words into another script, each with its alternatives ranked by log score."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from rapidfuzz.distance import Levenshtein

from anylipi.analyzer import Language, repair, script_of, sounds_of, write
from anylipi.transliteration.directions import native_forms
from anylipi.transliteration.model import Model

Ranked = list[tuple[str, float]]

_BEAM = 24
# A noisy channel: the reader proposes, and the speller and the language model check its work.
_READER, _SPELLER, _FLUENCY, _PER_SOUND = 1.0, 0.5, 0.3, 0.4
# Between Indic scripts, the cost of each sound that differs from the source's. Higher keeps to the
# source's letters; lower follows the target's habits. Perso-Arabic shows fewer sounds to keep to.
_DEPARTURE = {False: 3.0, True: 1.5}
_PIVOT_SPELLINGS = 2
# What scripts write differently for no difference in speech.
_ALIKE = str.maketrans("ēōêôṃ~ṉṟẏ", "eoeoṁṁnry")


def to_latin(model: Model, words: Sequence[str], top: int, source: str | None) -> list[Ranked]:
    """Spell Indic words. Names are written with a single `a` however long it is: `kanpur`."""
    results = []
    for found in model.spellings(words, max(top, _BEAM), source):
        pooled: defaultdict[str, float] = defaultdict(float)
        for spelling, chance in found.items():
            pooled[spelling.replace("aa", "a")] += chance
            if "aa" in spelling:
                pooled[spelling] += chance / 2
        results.append(_ranked({word: math.log(chance) for word, chance in pooled.items()}))
    return results


def from_latin(model: Model, words: Sequence[str], top: int, to: Language) -> list[Ranked]:
    """Write Latin words in a language's script."""
    return [_ranked(found) for found in _channel(model, words, top, to, [[] for _ in words])]


def between(
    model: Model, words: Sequence[str], top: int, to: Language, source: str | None
) -> list[Ranked]:
    """Write Indic words in another Indic script: sound for sound, or as they would be spelt."""
    pivots = [
        (place, spelling, math.log(chance))
        for place, found in enumerate(model.spellings(words, _PIVOT_SPELLINGS, source))
        for spelling, chance in found.items()
    ]
    literal = [_literal(word, to) for word in words]
    scored = _channel(model, [p[1] for p in pivots], top, to, [literal[p[0]] for p in pivots])
    results: list[dict[str, float]] = [{} for _ in words]
    for (place, _, prior), found in zip(pivots, scored, strict=True):
        heard = _heard(words[place])
        cost = _DEPARTURE["Arabic" in (to.script, script_of(words[place]))]
        for word, score in found.items():
            score += prior - cost * Levenshtein.distance(heard, _heard(repair(word)))
            results[place][word] = max(score, results[place].get(word, -math.inf))
    return [_ranked(found) for found in results]


def _heard(word: str) -> str:
    return sounds_of(word).translate(_ALIKE).removesuffix("a")


def _literal(word: str, to: Language) -> list[str]:
    """The word's own sounds, with and without a last vowel that only some scripts write."""
    sounds = sounds_of(word)
    return [sounds, sounds.removesuffix("a"), sounds.removesuffix("a") + "a"]


def _channel(
    model: Model, words: Sequence[str], top: int, to: Language, extra: Sequence[list[str]]
) -> list[dict[str, float]]:
    networks = model.networks
    beams = networks.reader.best(
        [(word, to.script) for word in words], max(2 * top, _BEAM), to.code
    )
    owners, outputs = [], []
    for place, (beam, more) in enumerate(zip(beams, extra, strict=True)):
        for output in dict.fromkeys(write(sounds, to) for sounds in (*beam, *more)):
            if output:
                owners.append(place)
                outputs.append(output)
    results: list[dict[str, float]] = [{} for _ in words]
    if outputs:
        forms = native_forms([repair(output) for output in outputs])
        latin, sounds = [words[place] for place in owners], [form[0] for form in forms]
        scores = (
            _READER * networks.reader.score([(w, to.script) for w in latin], sounds, to.code)[0]
            + _SPELLER * networks.speller.score(forms, latin, to.code)[0]
            + _FLUENCY * networks.fluency(forms, to.code)
            + _PER_SOUND * np.array([len(found) for found in sounds])
        )
        for place, output, score in zip(owners, outputs, scores.tolist(), strict=True):
            results[place][output] = score
    return results


def _ranked(scores: dict[str, float]) -> Ranked:
    return sorted(scores.items(), key=lambda item: -item[1])
