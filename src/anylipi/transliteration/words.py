"""Single words into another script, each with its alternatives ranked by log score."""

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


class _Mix(NamedTuple):
    """A noisy channel's weights: the back-transliterator proposes, and the others check its work.

    They are fitted by maximum likelihood over the candidates, for all of the languages together.
    """

    back_transliterator: float
    romanizer: float
    language_model: float
    unseen: float
    per_sound: float = 0.0
    # Between Indic scripts, the cost of each vowel and consonant that differs from the source's.
    # Higher keeps to the source's letters; lower follows the target's habits.
    vowel: float = 0.0
    consonant: float = 0.0


_FROM_LATIN = _Mix(0.5, 0.45, 0.38, 0.6)
_BRAHMIC = _Mix(0.33, 0.13, 0.35, 0.6, per_sound=0.8, vowel=2.6, consonant=1.35)
# Perso-Arabic shows fewer vowels to keep to.
_PERSO_ARABIC = _Mix(0.4, 0.2, 0.4, 0.7, per_sound=0.15, vowel=1.95, consonant=1.7)
# How much it counts that a Latin spelling reads back as its word. Higher prefers odd, exact ones.
_READ_BACK = 0.2
# What a spelling gains for being an English word, or a name as lists print it.
_GAINS = {PRINTED: 2.0}
# Tamil writes neither voicing nor aspiration, so other languages must tell Gandhi from Kanti.
_TAMIL_GAINS = _GAINS | {COMMONEST: 3.0}
# A short spelling is listed by chance, as `dill` is for dil. The gain grows between these lengths.
_LISTED_LENGTHS = (4, 6)
# What an Indic word gains for being a common one, or a listed name.
_LISTED = 2.0
# Candidates for each Latin spelling. Twice as many gain half a point, and take twice as long.
_BEAM = 32
# Indic scripts meet through a word's likeliest Latin spellings, whose own chances count so much.
_PIVOT_SPELLINGS, _PIVOT_WEIGHT = 2, 0.5
# Many Tamil pairs spell a word as its keys are pressed, which nobody does in print.
_TAMIL_KEYBOARD = (("thth", "th"), ("chch", "ch"), ("oa", "o"), ("ae", "e"))
# What scripts write differently for no difference in speech.
_ALIKE = str.maketrans("ēōêôṃ~ṉṟẏ", "eoeoṁṁnry")
_NO_CONSONANT = re.compile(f"[^{CONSONANTS}]")


def to_latin(model: Model, words: Sequence[str], top: int, source: str | None) -> list[Ranked]:
    """Spell Indic words. Names are written with a single `a` however long it is: `kanpur`."""
    spellings, forms = model.spellings(words, max(top, _BEAM), source), native_forms(words)
    pairs = [
        (latin, form) for found, form in zip(spellings, forms, strict=False) for latin in found
    ]
    read_back = model.networks.back_transliterator.score(
        [(latin, script) for latin, (_, script) in pairs], [form[0] for _, form in pairs], source
    )
    checks = iter(np.exp(_READ_BACK * read_back[0]).tolist())
    results = []
    for found, (_, script) in zip(spellings, forms, strict=True):
        pooled: defaultdict[str, float] = defaultdict(float)
        for spelling, chance in found.items():
            chance *= next(checks)
            pooled[plain := _as_in_names(spelling, script)] += chance
            if plain != spelling:
                pooled[spelling] += chance / 2
        scores = np.log(list(pooled.values()))
        lengths = np.array([len(spelling) for spelling in pooled])
        sureness = np.interp(lengths, _LISTED_LENGTHS, (0, 1))
        for name, gain in (_TAMIL_GAINS if script == "Tamil" else _GAINS).items():
            scores += gain * sureness * are_listed(list(pooled), name)
        results.append(_ranked(dict(zip(pooled, scores.tolist(), strict=True))))
    return results


def _as_in_names(spelling: str, script: str) -> str:
    for typed, plain in _TAMIL_KEYBOARD if script == "Tamil" else ():
        spelling = spelling.replace(typed, plain)
    return spelling.replace("aa", "a")


def from_latin(model: Model, words: Sequence[str], top: int, to: Language) -> list[Ranked]:
    """Write Latin words in a language's script."""
    scored = _channel(model, words, top, to, [[] for _ in words], [_FROM_LATIN] * len(words))
    return list(map(_ranked, scored))


def between(
    model: Model, words: Sequence[str], top: int, to: Language, source: str | None
) -> list[Ranked]:
    """Write Indic words in another Indic script: sound for sound, or as they would be spelt."""
    pivots = [
        (place, spelling, _PIVOT_WEIGHT * math.log(chance))
        for place, found in enumerate(model.spellings(words, _PIVOT_SPELLINGS, source))
        for spelling, chance in found.items()
    ]
    sources = [words[place] for place, _, _ in pivots]
    mixes = [_PERSO_ARABIC if "Arabic" in (to.script, script_of(w)) else _BRAHMIC for w in sources]
    spellings = [spelling for _, spelling, _ in pivots]
    scored = _channel(model, spellings, top, to, list(map(_literal, sources)), mixes)
    results: list[dict[str, float]] = [{} for _ in words]
    for (place, _, prior), mix, found in zip(pivots, mixes, scored, strict=True):
        heard = _heard(words[place])
        for word, score in found.items():
            score += prior - _departure(heard, _heard(repair(word)), mix)
            results[place][word] = max(score, results[place].get(word, -math.inf))
    return list(map(_ranked, results))


def _departure(first: str, second: str, mix: _Mix) -> float:
    consonants = Levenshtein.distance(_NO_CONSONANT.sub("", first), _NO_CONSONANT.sub("", second))
    vowels = Levenshtein.distance(first, second) - consonants
    return mix.consonant * consonants + mix.vowel * vowels


def _heard(word: str) -> str:
    return sounds_of(word).translate(_ALIKE).removesuffix("a")


def _literal(word: str) -> list[str]:
    """The word's own sounds, with and without a last vowel that only some scripts write."""
    sounds = sounds_of(word)
    return [sounds, sounds.removesuffix("a"), sounds.removesuffix("a") + "a"]


def _channel(
    model: Model,
    words: Sequence[str],
    top: int,
    to: Language,
    extra: Sequence[list[str]],
    mixes: Sequence[_Mix],
) -> list[dict[str, float]]:
    networks = model.networks
    beams = networks.back_transliterator.best(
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
        scores = (features * np.array(mixes)[owners, : features.shape[1]]).sum(axis=1)
        scores += _LISTED * are_listed(map(repair, outputs), to.code)
        for place, output, score in zip(owners, outputs, scores.tolist(), strict=True):
            results[place][output] = score
    return results


def _ranked(scores: dict[str, float]) -> Ranked:
    return sorted(scores.items(), key=lambda item: -item[1])
