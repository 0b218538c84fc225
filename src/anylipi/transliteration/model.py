"""Defines the spelling model, which proposes spellings and scores pairs of words."""

import operator
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import compress

import numpy as np

from anylipi.analyzer import INDIC_SCRIPTS, LATIN, plain_latin, script_of, written_sounds
from anylipi.transliteration.directions import Networks, native_forms
from anylipi.transliteration.network import Floats, Network
from anylipi.transliteration.pair_features import PairFeatures, Pairing, latin_ceiling

# The log-odds of two equal words. Its negative is used if a word is not readable.
CERTAIN = 12.0
# The script to back-transliterate a Latin word into, if no Indic word suggests another.
COMMON_SCRIPT = "Devanagari"
_PAIRS_AT_ONCE = 4096
_INNER_X = re.compile("(?<=[aeiou])x")


def readable(word: str) -> str:
    """Return a repaired word as the model takes it, or `""` if it is neither Indic nor Latin.

    A Latin word is reduced to the letters a to z, but one with a sign, such as C++, has no sound.
    """
    # A fast path: nearly every Indic word starts with a letter that has a sound.
    if _has_own_sound(word[:1]):
        return word
    script = script_of(word)
    if script == LATIN:
        if word.isascii() and word.isalpha():
            return word
        return "" if word.endswith(("+", "#", "-")) else _letters(word)
    return word if script in INDIC_SCRIPTS and written_sounds(word) else ""


def x_as_ksh(word: str) -> str:
    """Replace `x` after a vowel with `ksh`, as in `laxmi`. The training pairs have few such x."""
    return _INNER_X.sub("ksh", word)


@cache
def _has_own_sound(letter: str) -> bool:
    return script_of(letter) in INDIC_SCRIPTS and written_sounds(letter) not in ("", "a")


def _letters(word: str) -> str:
    return "".join(filter(str.isalpha, plain_latin(word)))


@dataclass
class Model:
    """A spelling model, as `load_model` returns it. Pass it as the `model` argument of other calls.

    `name` is a digest of the model's file. The other members are internal: `networks` and the pair
    `classifiers` are the trained parts, and the methods take batches of repaired words. Their
    optional `language` code helps where several languages share a script.
    """

    networks: Networks
    classifiers: dict[Pairing, Network]
    name: str = ""

    def with_cache(self) -> "Model":
        """Return a copy that caches the networks' output, for one short task in one thread."""
        return replace(self, networks=self.networks.with_cache())

    def spellings(
        self, words: Sequence[str], count: int, language: str | None = None
    ) -> list[dict[str, float]]:
        """Return the likeliest Latin spellings of Indic words, with their probabilities."""
        return self.networks.romanizer.best(native_forms(words), count, language)

    def readings(self, words: Sequence[str], count: int) -> list[dict[str, float]]:
        """Return the likeliest sounds of Latin words, with probabilities: `school` is `skūla`."""
        return self.networks.back_transliterator.best(
            [(word, COMMON_SCRIPT) for word in words], count
        )

    def latin_prefix_probabilities(
        self, words: Sequence[str], prefixes: Sequence[str], language: str | None = None
    ) -> list[tuple[float, float]]:
        """Return two numbers for each Indic word, about its Latin spelling.

        They are the highest probability that it starts with one of `prefixes`, and its expected
        length.
        """
        found = self.networks.romanizer.starts_with(native_forms(words), prefixes, language)
        return list(zip(*(each.tolist() for each in found), strict=True)) if words else []

    def indic_prefix_probabilities(self, words: Sequence[str], prefix: str) -> list[float]:
        """Return the probability that each Latin word starts with `prefix` in that script."""
        ((sounds, script),) = native_forms([prefix])
        # Drop the inherent vowel of the last consonant, since a vowel sign may be typed next.
        starts = [sounds.removesuffix("a") or sounds]
        forms = [(word, script) for word in words]
        return list(map(float, self.networks.back_transliterator.starts_with(forms, starts)[0]))

    def plausibility(self, words: Sequence[str]) -> Floats:
        """Return each readable word's log-probability per letter: about -2.5, or -6 for nonsense.

        A Latin word is scored through its likeliest reading: how word-like that reading is, and how
        likely it is to be spelt this way.
        """
        latin = [position for position, word in enumerate(words) if word.isascii()]
        forms, totals = native_forms(words), np.zeros(len(words), np.float32)
        lengths = np.array([len(sounds) for sounds, _ in forms], np.float32)
        if spellings := [words[position] for position in latin]:
            for position, found in zip(latin, self.readings(spellings, 1), strict=True):
                forms[position], lengths[position] = (
                    (_first(found), COMMON_SCRIPT),
                    len(words[position]),
                )
                totals[position] = -np.log(max(found.values(), default=1))
            totals[latin] += self.networks.romanizer.score([forms[p] for p in latin], spellings)[0]
        return (totals + self.networks.log_probability(forms)) / (lengths + 1) if words else totals

    def first_pass(
        self, queries: Sequence[str], words: Sequence[str], language: str | None = None
    ) -> Floats:
        """Return a rough log score for each pair of readable words, for first-pass ranking.

        It costs about a tenth of `log_odds`. The networks run only on the distinct `queries`, so
        one query word can be compared with many `words`.
        """
        distinct = list(dict.fromkeys(queries))
        latin = [word for word in distinct if word.isascii()]
        indic = [word for word in distinct if not word.isascii()]
        is_latin = list(map(str.isascii, words))
        is_indic = list(map(operator.not_, is_latin))
        result = np.empty(len(words), np.float32)
        if forms := native_forms(list(compress(words, is_indic))):
            spelt = dict(zip(indic, map(_first, self.spellings(indic, 1, language)), strict=True))
            spelt.update(zip(latin, latin, strict=True))
            sounds, scripts = zip(*forms, strict=True)
            sources = zip(map(spelt.__getitem__, compress(queries, is_indic)), scripts, strict=True)
            scores, peaks = self.networks.back_transliterator.score(list(sources), sounds, language)
            result[is_indic] = scores - peaks
        if any(is_latin):
            heard = dict(zip(indic, native_forms(indic), strict=True))
            for word, found in zip(latin, self.readings(latin, 1), strict=True):
                heard[word] = (_first(found), COMMON_SCRIPT)
            forms = [heard[query] for query in compress(queries, is_latin)]
            scores, peaks = self.networks.romanizer.score(
                forms, list(compress(words, is_latin)), language
            )
            result[is_latin] = scores - peaks
        return result

    def log_odds(
        self, queries: Sequence[str], words: Sequence[str], language: str | None = None
    ) -> Floats:
        """Return the log-odds that `queries[i]` and `words[i]`, both readable, are one word."""
        features_of = PairFeatures(self.networks, language)
        groups: defaultdict[tuple[bool, bool], list[int]] = defaultdict(list)
        for pair, (query, word) in enumerate(zip(queries, words, strict=True)):
            groups[query.isascii(), word.isascii()].append(pair)
        result = np.empty(len(words), np.float32)
        for (latin_query, latin_word), group in groups.items():
            for start in range(0, len(group), _PAIRS_AT_ONCE):
                pairs = group[start : start + _PAIRS_AT_ONCE]
                ours, theirs = [queries[pair] for pair in pairs], [words[pair] for pair in pairs]
                pairing = Pairing.of(latin_query, latin_word)
                if latin_word and not latin_query:
                    ours, theirs = theirs, ours
                features = features_of(pairing, ours, theirs)
                log_probabilities = np.log(self.classifiers[pairing].predict(features))
                ceiling = latin_ceiling(features) if pairing is Pairing.LATIN else np.inf
                result[pairs] = np.minimum(
                    log_probabilities[:, 1] - log_probabilities[:, 0], ceiling
                )
        return result

    def match(self, pairs: Sequence[tuple[str, str]]) -> list[float]:
        """Return the probability that each pair of repaired words is one word, in either order."""
        log_odds = np.array([CERTAIN if first == second else -CERTAIN for first, second in pairs])
        forms = [(readable(first), readable(second)) for first, second in pairs]
        positions = [
            position for position, pair in enumerate(forms) if all(pair) and log_odds[position] < 0
        ]
        plain = [(position, *forms[position]) for position in positions]
        tried = dict.fromkeys(plain + [(p, x_as_ksh(a), x_as_ksh(b)) for p, a, b in plain])
        owners = np.array([position for position, _, _ in tried], np.intp)
        first, second = [a for _, a, _ in tried], [b for _, _, b in tried]
        log_odds[positions] = -np.inf
        np.maximum.at(
            log_odds, owners, (self.log_odds(first, second) + self.log_odds(second, first)) / 2
        )
        return [round(probability, 4) for probability in (1 / (1 + np.exp(-log_odds))).tolist()]


def _first(found: dict[str, float]) -> str:
    return next(iter(found), "a")
