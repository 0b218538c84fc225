"""Whether two words are the same word, by any of five methods."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby, islice
from typing import TYPE_CHECKING, NamedTuple

from anylipi.analyzer import indic_soundex, script_of, tokenize
from anylipi.analyzer.tokens import MAX_WORD_LENGTH
from anylipi.errors import InputError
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

    Names of several words are compared word by word, and score as their worst pair does.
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
    groups = [paired_words(a, b) for a, b in pairs]
    words = [pair for group in groups for pair in group]
    if method == LEARNED:
        scores, least = iter(_learned(words, model)), _LEARNED_MATCH
    else:
        measure, least = _RULES[method]
        scores = (measure(a, b) for a, b in words)
    worst = (min(islice(scores, len(group)), default=0.0) for group in groups)
    return [Comparison(score, score >= least) for score in worst]


def paired_words(a: str, b: str) -> list[tuple[str, str]]:
    """Return the repaired words of two texts side by side; none if they cannot be paired.

    If one has more words, each is joined up, since Ram Kumar is also written Ramkumar.
    """
    first, second = ([token.word for token in tokenize(text)] for text in (a, b))
    for name, text, words in (("first", a, first), ("second", b, second)):
        if not words:
            flaw = f"has no letters or digits: {text!r}" if text.strip() else "is empty"
            raise InputError(f"the {name} word {flaw}")
    if len(first) != len(second):
        first, second = _joined(first), _joined(second)
    if len(first) != len(second) or max(map(len, first + second)) > MAX_WORD_LENGTH:
        return []
    return list(zip(first, second, strict=True))


def _joined(words: list[str]) -> list[str]:
    return ["".join(run) for _, run in groupby(words, script_of)]


def _learned(pairs: Sequence[tuple[str, str]], model: "Model | None") -> list[float]:
    # Imported here because it brings NumPy, which the other methods and `analyze` do without.
    from anylipi.transliteration.storage import NEWEST, shipped_model

    if model:
        return model.match(pairs)
    # The first model forgives less, and so is the better at telling two Latin words apart.
    numbers = [1 if (a + b).isascii() else NEWEST for a, b in pairs]
    scores = {}
    for number in set(numbers):
        own = [pair for pair, each in zip(pairs, numbers, strict=True) if each == number]
        scores[number] = iter(shipped_model(number).match(own))
    return [next(scores[number]) for number in numbers]
