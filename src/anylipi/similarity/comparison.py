"""Whether two words are the same word, by any of five methods."""

from collections.abc import Callable, Iterable, Sequence
from itertools import compress, groupby, islice, starmap
from typing import TYPE_CHECKING, NamedTuple

from anylipi.analyzer import indic_soundex, script_of, tokenize
from anylipi.analyzer.tokens import MAX_WORD_LENGTH
from anylipi.errors import InputError
from anylipi.names.parameters import MOST_WORDS
from anylipi.similarity.features import FEATURES_MATCH, feature_similarity
from anylipi.similarity.silpa import SilpaResult, silpa_compare
from anylipi.similarity.xrphonetic import FITTED, xrphonetic_similarity

if TYPE_CHECKING:
    from anylipi.transliteration import Model

LEARNED = "learned"
# Lower takes more look-alikes for one word; higher misses more odd spellings.
_LEARNED_MATCH = 0.6

# Each method that needs no model, with the score from which two words match.
_RULES: dict[str, tuple[Callable[[str, str], float], float]] = {
    "indic-soundex": (lambda a, b: float(indic_soundex(a) == indic_soundex(b)), 1.0),
    "silpa": (lambda a, b: float(silpa_compare(a, b) is not SilpaResult.DIFFERENT), 1.0),
    "xrphonetic": (xrphonetic_similarity, FITTED.word_match),
    "features": (feature_similarity, FEATURES_MATCH),
}
METHODS = (LEARNED, *_RULES)


class Comparison(NamedTuple):
    """A score from 0 to 1, and whether it reaches the method's own threshold."""

    score: float
    match: bool


def compare(a: str, b: str, method: str = LEARNED, *, model: "Model | None" = None) -> Comparison:
    """Compare two words in any scripts. `model` replaces the shipped one in the learned method.

    The learned method aligns the words of longer names, initials and all. The others compare them
    word by word, and score as the worst pair does.
    """
    return compare_all([(a, b)], method, model=model)[0]


def compare_all(
    pairs: Iterable[tuple[str, str]], method: str = LEARNED, *, model: "Model | None" = None
) -> list[Comparison]:
    """Compare each pair. With the learned method this is far quicker than a call for each."""
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; use one of {', '.join(METHODS)}")
    if model is not None and method != LEARNED:
        raise InputError(f"only the {LEARNED} method uses a model, and {method} does not")
    if method == LEARNED:
        return [Comparison(x, x >= _LEARNED_MATCH) for x in _learned(list(pairs), model)]
    measure, least = _RULES[method]
    worst = (min(starmap(measure, paired_words(*pair)), default=0.0) for pair in pairs)
    return [Comparison(score, score >= least) for score in worst]


def paired_words(a: str, b: str) -> list[tuple[str, str]]:
    """Return the repaired words of two texts side by side; none if they cannot be paired.

    If one has more words, each is joined up, since Ram Kumar is also written Ramkumar.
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
    # Imported here because it brings NumPy, which the other methods and `analyze` do without.
    from anylipi.similarity import learned

    split = list(starmap(_words, pairs))
    groups = list(starmap(_paired, split))
    # One word is no name, nor is a long text, and words that are all the same need no aligning.
    are_names = [1 < max(len(a), len(b)) <= MOST_WORDS and a != b for a, b in split]
    plain = [group for group, is_name in zip(groups, are_names, strict=True) if not is_name]
    words = iter(learned.of_words([pair for group in plain for pair in group], model))
    names = iter(learned.of_names(list(compress(pairs, are_names)), model))
    return [
        next(names) if is_name else min(islice(words, len(group)), default=0.0)
        for group, is_name in zip(groups, are_names, strict=True)
    ]
