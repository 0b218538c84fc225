"""Decides whether two words or names are the same, by any of five methods."""

from collections.abc import Callable, Iterable, Sequence
from itertools import compress, groupby, islice, starmap
from typing import TYPE_CHECKING, NamedTuple

from anylipi.analyzer import indic_soundex, script_of, tokenize
from anylipi.analyzer.tokens import MAX_WORD_LENGTH
from anylipi.errors import InputError
from anylipi.names.parameters import MAX_WORDS
from anylipi.similarity.features import FEATURES_MATCH, feature_similarity
from anylipi.similarity.silpa import SilpaResult, silpa_compare
from anylipi.similarity.xrphonetic import FITTED, xrphonetic_similarity

if TYPE_CHECKING:
    from anylipi.transliteration import Model

LEARNED = "learned"
# The learned method's threshold. Lower accepts more look-alikes; higher misses more odd spellings.
_LEARNED_MATCH = 0.6

# The methods that need no model, each with its scoring function and its match threshold.
_RULES: dict[str, tuple[Callable[[str, str], float], float]] = {
    "indic-soundex": (lambda a, b: float(indic_soundex(a) == indic_soundex(b)), 1.0),
    "silpa": (lambda a, b: float(silpa_compare(a, b) is not SilpaResult.DIFFERENT), 1.0),
    "xrphonetic": (xrphonetic_similarity, FITTED.word_match),
    "features": (feature_similarity, FEATURES_MATCH),
}
METHODS = (LEARNED, *_RULES)


class Comparison(NamedTuple):
    """The result of comparing two words or names.

    - `score` is their similarity, from 0 to 1. Each method has its own scale.
    - `match` is true if the score reaches that method's threshold.
    """

    score: float
    match: bool


def compare(a: str, b: str, method: str = LEARNED, *, model: "Model | None" = None) -> Comparison:
    """Compare two words or names, `a` and `b`, in any scripts, and return a `Comparison`.

    For example, `compare("laxmi", "लक्ष्मी").match` is true. `method` is one of:

    - `learned`: the spelling model's probability that the two are the same. It matches from 0.6.
    - `indic-soundex`: 1 if their IndicSOUNDEX keys are equal, or else 0.
    - `silpa`: 1 unless `silpa_compare` finds them different, or else 0.
    - `xrphonetic`: their `xrphonetic_similarity`. It matches from 0.8.
    - `features`: their `feature_similarity`. It matches from 0.9.

    `model` is a model from `load_model`, to use instead of the shipped one. Only `learned` takes
    it.

    For names of 2 to 20 words, `learned` allows for initials, titles, another order and missing
    words. The other methods, and longer texts, are compared word by word and get the score of the
    worst pair. If the numbers of words differ, each side is joined into one word first.

    Raises `InputError` if `a` or `b` has no word, if `method` is unknown, or if `model` is given to
    another method.
    """
    return compare_all([(a, b)], method, model=model)[0]


def compare_all(
    pairs: Iterable[tuple[str, str]], method: str = LEARNED, *, model: "Model | None" = None
) -> list[Comparison]:
    """Compare each of `pairs`, and return a list with a `Comparison` for each, in order.

    Each pair is two words or names. `method`, `model` and the errors are as for `compare`. With the
    `learned` method, this is far faster than calling `compare` for each pair.
    """
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; use one of {', '.join(METHODS)}")
    if model is not None and method != LEARNED:
        raise InputError(f"only the {LEARNED} method uses a model, and {method} does not")
    if method == LEARNED:
        return [Comparison(x, x >= _LEARNED_MATCH) for x in _learned(list(pairs), model)]
    measure, threshold = _RULES[method]
    worst = (min(starmap(measure, paired_words(*pair)), default=0.0) for pair in pairs)
    return [Comparison(score, score >= threshold) for score in worst]


def paired_words(a: str, b: str) -> list[tuple[str, str]]:
    """Pair up the repaired words of two texts in order. Return `[]` if they cannot be paired.

    If their numbers differ, each side is joined first, since Ram Kumar is also written Ramkumar.
    """
    return _paired(*_words(a, b))


def _paired(first: list[str], second: list[str]) -> list[tuple[str, str]]:
    if len(first) != len(second):
        first, second = _joined(first), _joined(second)
    if len(first) != len(second) or max(map(len, first + second)) > MAX_WORD_LENGTH:
        return []
    return list(zip(first, second, strict=True))


def _words(a: str, b: str) -> tuple[list[str], list[str]]:
    first, second = ([token.word for token in tokenize(text)] for text in (a, b))
    for name, text, words in (("first", a, first), ("second", b, second)):
        if not words:
            flaw = f"has no letters or digits: {text!r}" if text.strip() else "is empty"
            raise InputError(f"the {name} word {flaw}")
    return first, second


def _joined(words: list[str]) -> list[str]:
    return ["".join(run) for _, run in groupby(words, script_of)]


def _learned(pairs: Sequence[tuple[str, str]], model: "Model | None") -> list[float]:
    # Imported here because it loads NumPy, which the other methods do not need.
    from anylipi.similarity import learned

    split = list(starmap(_words, pairs))
    groups = list(starmap(_paired, split))
    # The name matcher is skipped for single words, long texts and identical texts.
    are_names = [1 < max(len(a), len(b)) <= MAX_WORDS and a != b for a, b in split]
    plain = [group for group, is_name in zip(groups, are_names, strict=True) if not is_name]
    words = iter(learned.of_words([pair for group in plain for pair in group], model))
    names = iter(learned.of_names(list(compress(pairs, are_names)), model))
    return [
        next(names) if is_name else min(islice(words, len(group)), default=0.0)
        for group, is_name in zip(groups, are_names, strict=True)
    ]
