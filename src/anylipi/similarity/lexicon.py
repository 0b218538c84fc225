"""`Lexicon`: the five applications of Singh's phonetic model, on the user's own word list."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from anylipi.analyzer import script_of, tokenize
from anylipi.errors import InputError
from anylipi.similarity.features import feature_distance, feature_similarity, rhyme_similarity
from anylipi.similarity.neighbours import Neighbours
from anylipi.similarity.speech import CACHED_WORDS

DEFAULT_TOP = 10
# How many words are aligned in a look-up. More would agree more often with a scan, and be slower.
SHORTLIST = 100
# The lowest score of a correction, a cognate or a rhyme.
RELATED = 0.75
# The lowest score of a variant. A variant should be the same word, so its distance must also be
# less than that between two consonants with different places of articulation.
VARIANT = 0.83
VARIANT_DISTANCE = 0.73
# `normalize` replaces a listed word with a commoner one within this distance. It covers a nukta,
# but not vowel length or a doubled consonant.
SAME_SOUND = 0.09


class _Ranking(NamedTuple):
    """The settings of one kind of look-up."""

    least: float
    own_script: bool = True
    itself: bool = False
    shortlist: Callable[[Neighbours, str, int], list[str]] = Neighbours.sounding_like
    score: Callable[[str, str], float] = feature_similarity


def _variant_similarity(a: str, b: str) -> float:
    return feature_similarity(a, b) if feature_distance(a, b) < VARIANT_DISTANCE else 0.0


_CORRECTIONS = _Ranking(RELATED, itself=True)
_VARIANTS = _Ranking(VARIANT, score=_variant_similarity)
_COGNATES = _Ranking(RELATED, own_script=False)
_RHYMES = _Ranking(RELATED, shortlist=Neighbours.ending_like, score=rhyme_similarity)


class SimilarWord(NamedTuple):
    """A look-up result: the `word` as the list spells it, and its similarity `score`, 0 to 1."""

    word: str
    score: float


class Lexicon:
    """A word list to look words up in by sound.

    `words` is a list of words, running text, or a mapping from word to count. Each look-up returns
    up to `top` results, best first. Ties go to the commoner word, and then to the one listed first.
    """

    def __init__(self, words: Iterable[str] | Mapping[str, int]) -> None:
        self._counts: Counter[str] = Counter()
        self._spellings: dict[str, str] = {}
        for text, count in Counter([words] if isinstance(words, str) else words).items():
            for token in tokenize(text):
                self._counts[token.word] += count
                self._spellings.setdefault(token.word, token.text)
        if not self._counts:
            raise InputError("the word list has no words")
        self._ranks = {word: rank for rank, (word, _) in enumerate(self._counts.most_common())}
        by_script = defaultdict(list)
        for word in self._ranks:
            by_script[script_of(word)].append(word)
        self._scripts = {script: Neighbours(found, script) for script, found in by_script.items()}
        self._standard = lru_cache(CACHED_WORDS)(self._find_standard)

    def corrections(self, word: str, top: int = DEFAULT_TOP) -> list[SimilarWord]:
        """Return listed words that this one may be a misspelling of. If listed, it comes first."""
        return self._matches(word, top, _CORRECTIONS)

    def variants(self, word: str, top: int = DEFAULT_TOP) -> list[SimilarWord]:
        """Return the other listed spellings of this word, in its own script."""
        return self._matches(word, top, _VARIANTS)

    def rhymes(self, word: str, top: int = DEFAULT_TOP) -> list[SimilarWord]:
        """Return the listed words that end like this one, scored mostly by their endings."""
        return self._matches(word, top, _RHYMES)

    def cognates(self, word: str, top: int = DEFAULT_TOP) -> list[SimilarWord]:
        """Return the listed words in other scripts that sound like this one."""
        return self._matches(word, top, _COGNATES)

    def normalize(self, text: str) -> str:
        """Return the text with each word in its standard form, and all else as it was.

        A word that is not listed becomes its closest listed variant, if it has one. Of listed words
        that sound the same, the commonest is the standard.
        """
        pieces = []
        end = 0
        for token in tokenize(text):
            standard = self._standard(token.word)
            if standard != token.word:
                pieces += [text[end : token.start], _cased(self._spellings[standard], token.text)]
                end = token.end
        return "".join([*pieces, text[end:]])

    def _find_standard(self, word: str) -> str:
        variants = [found for found, _ in self._look_up(word, SHORTLIST, _VARIANTS)]
        if word not in self._ranks:
            return self._standard(variants[0]) if variants else word
        same = [found for found in variants if feature_distance(word, found) < SAME_SOUND]
        commonest = min([word, *same], key=self._ranks.__getitem__)
        return word if commonest == word else self._standard(commonest)

    def _matches(self, text: str, top: int, ranking: _Ranking) -> list[SimilarWord]:
        tokens = tokenize(text)
        if len(tokens) != 1:
            raise InputError(f"expected one word to look up, found {len(tokens)} in {text!r}")
        if top < 1:
            raise InputError(f"top must be at least 1, not {top}")
        found = self._look_up(tokens[0].word, top, ranking)
        return [SimilarWord(self._spellings[word], score) for word, score in found]

    def _look_up(self, word: str, top: int, ranking: _Ranking) -> list[tuple[str, float]]:
        candidates = {word} & self._ranks.keys()
        for script, neighbours in self._scripts.items():
            if (script == script_of(word)) == ranking.own_script:
                candidates.update(ranking.shortlist(neighbours, word, max(SHORTLIST, top)))
        if not ranking.itself:
            candidates.discard(word)
        scores = {found: ranking.score(word, found) for found in candidates}
        kept = [found for found, score in scores.items() if score >= ranking.least]
        kept.sort(key=lambda found: (found != word, -scores[found], self._ranks[found]))
        return [(found, scores[found]) for found in kept[:top]]


def _cased(word: str, model: str) -> str:
    if model.isupper():
        return word.upper()
    return word[0].upper() + word[1:] if model.istitle() else word
