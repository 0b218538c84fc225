"""Whole texts into another script. Punctuation, numbers and unknown scripts stay as they are."""

import heapq
from collections.abc import Sequence

from anylipi.analyzer import LATIN, Token, find_language, iso, script_of, tokenize
from anylipi.errors import InputError
from anylipi.transliteration import words as single
from anylipi.transliteration.model import Model, readable
from anylipi.transliteration.storage import load_model

MAX_ALTERNATIVES = 50
_INFORMAL = ("latin", "en", "eng")
_ISO = "iso"
# Each word brings a few dozen candidates through three networks, so this bounds the memory.
_WORDS_AT_ONCE = 128


def transliterate(
    text: str, to: str, *, source: str | None = None, model: Model | None = None
) -> str:
    """Return the text in the script of the language `to`, or in `latin`, or in `iso` (ISO 15919).

    `source` names the text's language, which helps where a script serves several.
    """
    return alternatives([text], to, top=1, source=source, model=model)[0][0]


def alternatives(
    texts: Sequence[str],
    to: str,
    *,
    top: int,
    source: str | None = None,
    model: Model | None = None,
) -> list[list[str]]:
    """Return up to `top` transliterations of each text, best first."""
    if not 1 <= top <= MAX_ALTERNATIVES:
        raise InputError(f"ask for 1 to {MAX_ALTERNATIVES} alternatives, not {top}")
    code = None if source is None or source.lower() in _INFORMAL else find_language(source).code
    tokens = [tokenize(text) for text in texts]
    distinct = list({token.word: None for found in tokens for token in found})
    ranked = _rank(distinct, to.strip().lower(), top, code, model)
    return [_assemble(*pair, ranked, top) for pair in zip(texts, tokens, strict=True)]


def _rank(
    words: list[str], to: str, top: int, source: str | None, model: Model | None
) -> dict[str, single.Ranked]:
    if to == _ISO:
        return {word: [(iso(word), 0.0)] for word in words if not readable(word).isascii()}
    target = None if to in _INFORMAL else find_language(to)
    model = model or load_model()
    script = target.script if target else LATIN
    foreign = [word for word in words if readable(word) and script_of(word) != script]
    ranked: dict[str, single.Ranked] = {}
    for start in range(0, len(foreign), _WORDS_AT_ONCE):
        batch = foreign[start : start + _WORDS_AT_ONCE]
        indic = [word for word in batch if script_of(word) != LATIN]
        latin = [word for word in batch if script_of(word) == LATIN]
        if target is None:
            results = single.to_latin(model, indic, top, source)
        else:
            results = single.between(model, indic, top, target, source)
            results += single.from_latin(model, list(map(readable, latin)), top, target)
        ranked.update(zip(indic + latin, results, strict=True))
    return ranked


def _assemble(
    text: str, tokens: list[Token], ranked: dict[str, single.Ranked], top: int
) -> list[str]:
    """The best texts that the words' alternatives make."""
    best, end = [("", 0.0)], 0
    for token in tokens:
        if choices := ranked.get(token.word):
            between, end = text[end : token.start], token.end
            grown = ((a + between + b, x + y) for a, x in best for b, y in choices[:top])
            best = heapq.nlargest(top, grown, key=lambda item: item[1])
    return [start + text[end:] for start, _ in best]
