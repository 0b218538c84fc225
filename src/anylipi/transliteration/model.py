"""The spelling model: likely spellings of words, and the log-odds that two words are one."""

import operator
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import compress

import numpy as np

from anylipi.analyzer import INDIC_SCRIPTS, LATIN, plain_latin, script_of, written_sounds
from anylipi.transliteration.directions import Networks, RecentForms, native_forms
from anylipi.transliteration.network import Floats, Network
from anylipi.transliteration.pair_features import PairFeatures, Pairing, latin_ceiling

# The log-odds of a word against itself, and against a word that no model can read.
CERTAIN = 12.0
# The script through which a Latin word is heard when the other word gives none.
COMMON_SCRIPT = "Devanagari"
_PAIRS_AT_ONCE = 4096
_recent_forms = RecentForms()
_INNER_X = re.compile("(?<=[aeiou])x")


def readable(word: str) -> str:
    """Return a repaired word as the model takes it, or nothing if it is not Indic or Latin."""
    # Nearly every Indic word starts with a letter that has a sound, which is quick to see.
    if _is_heard(word[:1]):
        return word
    script = script_of(word)
    if script == LATIN:
        return word if word.isascii() and word.isalpha() else _letters(word)
    return word if script in INDIC_SCRIPTS and written_sounds(word) else ""


def x_as_ksh(word: str) -> str:
    """Return a Latin word with `ksh` for `x` after a vowel, since training has few of those."""
    return _INNER_X.sub("ksh", word)


@cache
def _is_heard(letter: str) -> bool:
    return script_of(letter) in INDIC_SCRIPTS and written_sounds(letter) not in ("", "a")


def _letters(word: str) -> str:
    return "".join(filter(str.isalpha, plain_latin(word)))


@dataclass
class Model:
    """Trained networks and pair classifiers. `name` is a digest of the file that holds them.

    Methods take repaired words in batches. `language` sharpens a script that serves several.
    """

    networks: Networks
    classifiers: dict[Pairing, Network]
    name: str = ""

    def with_cache(self) -> "Model":
        """Return a copy for one task in one thread, which runs a network once on a query's word."""
        return replace(self, networks=self.networks.with_cache())

    def spellings(
        self, words: Sequence[str], count: int, language: str | None = None
    ) -> list[dict[str, float]]:
        """Return the likeliest Latin spellings of Indic words, with their probabilities."""
        return self.networks.romanizer.best(native_forms(words), count, language)

    def readings(self, words: Sequence[str], count: int) -> list[dict[str, float]]:
        """Return the likeliest sounds of Latin words: `school` is heard as `skūla`."""
        return self.networks.back_transliterator.best(
            [(word, COMMON_SCRIPT) for word in words], count
        )

    def latin_prefix_probabilities(
        self, words: Sequence[str], prefixes: Sequence[str], language: str | None = None
    ) -> list[tuple[float, float]]:
        """Return the chance that each Indic word is spelt with a Latin prefix, and its letters."""
        found = self.networks.romanizer.starts_with(native_forms(words), prefixes, language)
        return list(zip(*(each.tolist() for each in found), strict=True)) if words else []

    def indic_prefix_probabilities(self, words: Sequence[str], prefix: str) -> list[float]:
        """Return the chance that each Latin word, written in a prefix's script, starts with it."""
        ((sounds, script),) = native_forms([prefix])
        # A last consonant has its `a` only until a vowel sign is typed.
        starts = [sounds.removesuffix("a") or sounds]
        forms = [(word, script) for word in words]
        return list(map(float, self.networks.back_transliterator.starts_with(forms, starts)[0]))

    def plausibility(self, words: Sequence[str]) -> Floats:
        """Return each readable word's log probability, per letter: about -2.5, or -6 for nonsense.

        A Latin word is as likely as its likeliest reading is to be a word and to be spelt so.
        """
        latin = [place for place, word in enumerate(words) if word.isascii()]
        forms, totals = native_forms(words), np.zeros(len(words), np.float32)
        lengths = np.array([len(sounds) for sounds, _ in forms], np.float32)
        if spellings := [words[place] for place in latin]:
            for place, found in zip(latin, self.readings(spellings, 1), strict=True):
                forms[place], lengths[place] = (_first(found), COMMON_SCRIPT), len(words[place])
                totals[place] = -np.log(max(found.values(), default=1))
            totals[latin] += self.networks.romanizer.score([forms[p] for p in latin], spellings)[0]
        return (totals + self.networks.log_probability(forms)) / (lengths + 1) if words else totals

    def first_pass(
        self, queries: Sequence[str], words: Sequence[str], language: str | None = None
    ) -> Floats:
        """Return a rough log score for each pair of readable words, at a tenth of `log_odds`' cost.

        No network runs on `words`, so one query word can be held against many.
        """
        distinct = list(dict.fromkeys(queries))
        latin = [word for word in distinct if word.isascii()]
        indic = [word for word in distinct if not word.isascii()]
        is_latin = list(map(str.isascii, words))
        is_indic = list(map(operator.not_, is_latin))
        result = np.empty(len(words), np.float32)
        if forms := _recent_forms(list(compress(words, is_indic))):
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
        """Return the log-odds that each readable word is its query word, written another way."""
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
                chances = np.log(self.classifiers[pairing].predict(features))
                ceiling = latin_ceiling(features) if pairing is Pairing.LATIN else np.inf
                result[pairs] = np.minimum(chances[:, 1] - chances[:, 0], ceiling)
        return result

    def match(self, pairs: Sequence[tuple[str, str]]) -> list[float]:
        """Return the probability that each pair, in any scripts and either order, is one word."""
        odds = np.array([CERTAIN if first == second else -CERTAIN for first, second in pairs])
        forms = [(readable(first), readable(second)) for first, second in pairs]
        places = [place for place, pair in enumerate(forms) if all(pair) and odds[place] < 0]
        plain = [(place, *forms[place]) for place in places]
        tried = dict.fromkeys(plain + [(p, x_as_ksh(a), x_as_ksh(b)) for p, a, b in plain])
        owners = np.array([place for place, _, _ in tried], np.intp)
        first, second = [a for _, a, _ in tried], [b for _, _, b in tried]
        odds[places] = -np.inf
        np.maximum.at(
            odds, owners, (self.log_odds(first, second) + self.log_odds(second, first)) / 2
        )
        return [round(chance, 4) for chance in (1 / (1 + np.exp(-odds))).tolist()]


def _first(found: dict[str, float]) -> str:
    return next(iter(found), "a")
