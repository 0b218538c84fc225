"""Whole texts into another script. Punctuation, numbers and unknown scripts stay as they are."""

import heapq
import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from anylipi.analyzer import (
    INDIC_SCRIPTS,
    LANGUAGES,
    LATIN,
    Language,
    Token,
    find_language,
    iso,
    script_of,
    tokenize,
)
from anylipi.analyzer.tokens import MAX_WORD_LENGTH
from anylipi.errors import InputError
from anylipi.transliteration import words as single
from anylipi.transliteration.detection import detect
from anylipi.transliteration.grammar_words import customary
from anylipi.transliteration.model import Model, readable
from anylipi.transliteration.model_file import load_model

MAX_ALTERNATIVES = 50
_INFORMAL = ("latin", "en", "eng")
_ISO = "iso"
# Each word brings a few dozen candidates through three networks, so this bounds the memory.
_WORDS_AT_ONCE = 128
# The log score by which a customary spelling leads, so that alternatives vary other words first.
_CUSTOM = 3.0
# Latin letters that spell no word: a web or mail address, and a code such as mp3 or 10th.
_VERBATIM = re.compile(
    r"\b(?:https?://|www\.)[!-~]+|(?<![\w.+-])[\w.+-]++@[\w-]+\.[\w.-]+|\b[a-z]*+\d\w*",
    re.ASCII | re.IGNORECASE,
)


def transliterate(
    text: str, to: str, *, source: str | None = None, model: Model | None = None
) -> str:
    """Return the text in the script of the language `to`, or in `latin`, or in `iso` (ISO 15919).

    `source` names the text's language. Without it, that is detected where a script serves several.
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
    code = None if source is None or _is_latin(source) else find_language(source).code
    tokens = [_words(text) for text in texts]
    words = [[token.word for token in found] for found in tokens]
    if to.strip().lower() == _ISO:
        ranked = [
            {word: [(iso(word), 0.0)] for word in row if script_of(word) in INDIC_SCRIPTS}
            for row in words
        ]
    else:
        ranked = _rank_texts(words, _target(to), top, code, model or load_model())
    return [_assemble(*each, top) for each in zip(texts, tokens, ranked, strict=True)]


def language_of(text: str, model: Model) -> str | None:
    """Return the likeliest language of a text's commonest Indic script, if it has one."""
    words = [token.word for token in _words(text)]
    found, counts = detect(words, model), Counter(map(script_of, words))
    return found[max(found, key=counts.__getitem__)] if found else None


def _is_latin(code: str) -> bool:
    return code.strip().lower() in _INFORMAL


def _target(code: str) -> Language | None:
    try:
        return None if _is_latin(code) else find_language(code)
    except InputError as error:
        raise InputError(f"{error}, latin or {_ISO}") from None


def _words(text: str) -> list[Token]:
    """The tokens to rewrite. One that is so long that the analyzer cut it would lose its end."""
    blanked = _VERBATIM.sub(lambda found: " " * len(found[0]), text)
    return [token for token in tokenize(blanked) if len(token.word) < MAX_WORD_LENGTH]


def _rank_texts(
    texts: list[list[str]], to: Language | None, top: int, source: str | None, model: Model
) -> list[dict[str, single.Ranked]]:
    """Rank each text's words in its own languages, whatever the other texts are in."""
    languages: list[dict[str, str | None]] = []
    by_language: defaultdict[str | None, dict[str, None]] = defaultdict(dict)
    for words in texts:
        told = [LANGUAGES[source].script] if source else []
        unknown = (w for w in words if script_of(w) not in (*told, to.script if to else LATIN))
        detected = detect(unknown, model)
        languages.append({word: detected.get(script_of(word), source) for word in words})
        for word, code in languages[-1].items():
            by_language[code][word] = None
    ranked = {code: _rank(list(found), to, top, code, model) for code, found in by_language.items()}
    return [{w: ranked[code].get(w, []) for w, code in found.items()} for found in languages]


def _rank(
    words: list[str], to: Language | None, top: int, source: str | None, model: Model
) -> dict[str, single.Ranked]:
    script = to.script if to else LATIN
    foreign = [word for word in words if readable(word) and script_of(word) != script]
    ranked = _in_own_letters(words, to) if to else {}
    for start in range(0, len(foreign), _WORDS_AT_ONCE):
        batch = foreign[start : start + _WORDS_AT_ONCE]
        indic = [word for word in batch if script_of(word) != LATIN]
        latin = [word for word in batch if script_of(word) == LATIN]
        if to is None:
            results = single.to_latin(model, indic, top, source)
        else:
            results = single.between(model, indic, top, to, source)
            results += single.from_latin(model, list(map(readable, latin)), top, to)
        for word, found in zip(indic + latin, results, strict=True):
            ranked[word] = _led_by(customary(word, to, source), found)
    return ranked


def _in_own_letters(words: list[str], to: Language) -> dict[str, single.Ranked]:
    """Languages that share a script differ in a few letters, as Assamese ৰ does from Bengali র."""
    usual = {
        ord(own): chr(letter)
        for language in LANGUAGES.values()
        if language.script == to.script
        for letter, own in language.writes.items()
    }
    written = {word: word.translate(usual).translate(to.writes) for word in words}
    return {word: [(own, 0.0)] for word, own in written.items() if own != word}


def _led_by(first: str | None, ranked: single.Ranked) -> single.Ranked:
    if first is None:
        return ranked
    others = [(word, score) for word, score in ranked if word != first]
    return [(first, max((score for _, score in ranked), default=0) + _CUSTOM), *others]


def _assemble(
    text: str, tokens: list[Token], ranked: dict[str, single.Ranked], top: int
) -> list[str]:
    """The best texts that the words' alternatives make."""
    tokens = [token for token in tokens if ranked.get(token.word)]
    # A text is its score and the words in which it departs from the best one, which are few.
    best: list[tuple[float, dict[int, str]]] = [(0.0, {})]
    for place, token in enumerate(tokens):
        (_, most), *others = ranked[token.word][:top]
        best += [(x + y - most, chosen | {place: word}) for x, chosen in best for word, y in others]
        best = heapq.nlargest(top, best, key=lambda item: item[0])
    texts = []
    for _, chosen in best:
        pieces, end = [], 0
        for place, token in enumerate(tokens):
            pieces += [text[end : token.start], chosen.get(place) or ranked[token.word][0][0]]
            end = token.end
        texts.append("".join([*pieces, text[end:]]))
    return texts
