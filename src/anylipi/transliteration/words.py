"""Transliterates single words, and ranks the alternatives of each by log score."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from anylipi.analyzer import CONSONANTS, Language, repair, script_of, sounds_of, write
from anylipi.transliteration.directions import native_forms
from anylipi.transliteration.listed import COMMONEST, PRINTED, are_listed
from anylipi.transliteration.model import Model
from anylipi.transliteration.seen import unseen

Ranked = list[tuple[str, float]]


class _ChannelWeights(NamedTuple):
    """The weights of a noisy-channel model that reranks the back-transliterator's candidates.

    They were fitted by maximum likelihood over the candidates, for all languages together.
    """

    back_transliterator: float
    romanizer: float
    language_model: float
    unseen: float
    per_sound: float = 0.0
    # Between Indic scripts, the cost of each vowel and each consonant that differs from the source.
    # Higher keeps to the source's letters; lower follows the target language's conventions.
    vowel: float = 0.0
    consonant: float = 0.0


_FROM_LATIN = _ChannelWeights(0.5, 0.45, 0.38, 0.6)
_BRAHMIC = _ChannelWeights(0.33, 0.13, 0.35, 0.6, per_sound=0.8, vowel=2.6, consonant=1.35)
# Perso-Arabic writes fewer vowels, so a changed vowel costs less.
_PERSO_ARABIC = _ChannelWeights(0.4, 0.2, 0.4, 0.7, per_sound=0.15, vowel=1.95, consonant=1.7)
# The weight of a Latin spelling's score for back-transliterating to the original word. Higher
# prefers exact but unusual spellings.
_READ_BACK_WEIGHT = 0.2
# The gain for a spelling that is an English word, or a name as it is usually printed.
_GAINS = {PRINTED: 2.0}
# Tamil writes neither voicing nor aspiration, so the common words of other languages help to choose
# between Gandhi and Kanti.
_TAMIL_GAINS = _GAINS | {COMMONEST: 3.0}
# A short spelling may be listed by accident, as `dill` is for dil. So the gain rises from none to
# full between these lengths.
_LISTED_LENGTHS = (4, 6)
# The gain for an Indic word that is in its language's list of common words and names.
_LISTED_GAIN = 2.0
# Candidates per word. Doubling it gains half a point of accuracy, and doubles the time.
_BEAM = 32
# Between Indic scripts, a word's likeliest Latin spellings serve as pivots. These are their number,
# and the weight of their log-probabilities.
_PIVOT_SPELLINGS, _PIVOT_WEIGHT = 2, 0.5
# Many Tamil training pairs spell the keystrokes of an input method, which nobody does in print.
_TAMIL_KEYBOARD = (("thth", "th"), ("chch", "ch"), ("oa", "o"), ("ae", "e"))
# Merges sounds that scripts write differently but that are pronounced alike.
_ALIKE = str.maketrans("ēōêôṃ~ṉṟẏ", "eoeoṁṁnry")
_NO_CONSONANT = re.compile(f"[^{CONSONANTS}]")


def to_latin(model: Model, words: Sequence[str], top: int, source: str | None) -> list[Ranked]:
    """Romanize Indic words, preferring `a` to `aa` as names do: `kanpur`, not `kaanpur`."""
    spellings, forms = model.spellings(words, max(top, _BEAM), source), native_forms(words)
    pairs = [
        (latin, form) for found, form in zip(spellings, forms, strict=False) for latin in found
    ]
    read_back = model.networks.back_transliterator.score(
        [(latin, script) for latin, (_, script) in pairs], [form[0] for _, form in pairs], source
    )
    checks = iter(np.exp(_READ_BACK_WEIGHT * read_back[0]).tolist())
    results = []
    for found, (_, script) in zip(spellings, forms, strict=True):
        pooled: defaultdict[str, float] = defaultdict(float)
        for spelling, probability in found.items():
            probability *= next(checks)
            pooled[plain := _as_in_names(spelling, script)] += probability
            if plain != spelling:
                pooled[spelling] += probability / 2
        scores = np.log(list(pooled.values()))
        lengths = np.array([len(spelling) for spelling in pooled])
        length_factor = np.interp(lengths, _LISTED_LENGTHS, (0, 1))
        for name, gain in (_TAMIL_GAINS if script == "Tamil" else _GAINS).items():
            scores += gain * length_factor * are_listed(list(pooled), name)
        results.append(_ranked(dict(zip(pooled, scores.tolist(), strict=True))))
    return results


def _as_in_names(spelling: str, script: str) -> str:
    for typed, plain in _TAMIL_KEYBOARD if script == "Tamil" else ():
        spelling = spelling.replace(typed, plain)
    return spelling.replace("aa", "a")


def from_latin(model: Model, words: Sequence[str], top: int, to: Language) -> list[Ranked]:
    """Back-transliterate Latin words into a language's script."""
    scored = _channel(model, words, top, to, [[] for _ in words], [_FROM_LATIN] * len(words))
    return list(map(_ranked, scored))


def between(
    model: Model, words: Sequence[str], top: int, to: Language, source: str | None
) -> list[Ranked]:
    """Transliterate Indic words into another Indic script.

    The candidates are a sound-for-sound copy, and back-transliterations of the Latin spellings.
    """
    pivots = [
        (position, spelling, _PIVOT_WEIGHT * math.log(probability))
        for position, found in enumerate(model.spellings(words, _PIVOT_SPELLINGS, source))
        for spelling, probability in found.items()
    ]
    sources = [words[position] for position, _, _ in pivots]
    word_weights = [
        _PERSO_ARABIC if "Arabic" in (to.script, script_of(w)) else _BRAHMIC for w in sources
    ]
    spellings = [spelling for _, spelling, _ in pivots]
    scored = _channel(model, spellings, top, to, list(map(_literal, sources)), word_weights)
    results: list[dict[str, float]] = [{} for _ in words]
    for (position, _, prior), weights, found in zip(pivots, word_weights, scored, strict=True):
        heard = _merged_sounds(words[position])
        for word, score in found.items():
            score += prior - _edit_cost(heard, _merged_sounds(repair(word)), weights)
            results[position][word] = max(score, results[position].get(word, -math.inf))
    return list(map(_ranked, results))


def _edit_cost(first: str, second: str, weights: _ChannelWeights) -> float:
    consonants = Levenshtein.distance(_NO_CONSONANT.sub("", first), _NO_CONSONANT.sub("", second))
    vowels = Levenshtein.distance(first, second) - consonants
    return weights.consonant * consonants + weights.vowel * vowels


def _merged_sounds(word: str) -> str:
    return sounds_of(word).translate(_ALIKE).removesuffix("a")


def _literal(word: str) -> list[str]:
    """Return the word's sounds, with and without the final a that only some scripts write."""
    sounds = sounds_of(word)
    return [sounds, sounds.removesuffix("a"), sounds.removesuffix("a") + "a"]


def _channel(
    model: Model,
    words: Sequence[str],
    top: int,
    to: Language,
    extra: Sequence[list[str]],
    word_weights: Sequence[_ChannelWeights],
) -> list[dict[str, float]]:
    """Return the scored candidates in `to` for each Latin word. `extra` adds readings to try."""
    networks = model.networks
    beams = networks.back_transliterator.best(
        [(word, to.script) for word in words], max(2 * top, _BEAM), to.code
    )
    owners, outputs = [], []
    for position, (beam, more) in enumerate(zip(beams, extra, strict=True)):
        for output in dict.fromkeys(write(sounds, to) for sounds in (*beam, *more)):
            if output:
                owners.append(position)
                outputs.append(output)
    results: list[dict[str, float]] = [{} for _ in words]
    if outputs:
        forms = native_forms([repair(output) for output in outputs])
        latin, sounds = [words[position] for position in owners], [form[0] for form in forms]
        features = np.column_stack(
            [
                networks.back_transliterator.score(
                    [(w, to.script) for w in latin], sounds, to.code
                )[0],
                networks.romanizer.score(forms, latin, to.code)[0],
                networks.log_probability(forms, to.code),
                -unseen(sounds, to.code),
                list(map(len, sounds)),
            ]
        )
        scores = (features * np.array(word_weights)[owners, : features.shape[1]]).sum(axis=1)
        scores += _LISTED_GAIN * are_listed(map(repair, outputs), to.code)
        for position, output, score in zip(owners, outputs, scores.tolist(), strict=True):
            results[position][output] = score
    return results


def _ranked(scores: dict[str, float]) -> Ranked:
    return sorted(scores.items(), key=lambda item: -item[1])
