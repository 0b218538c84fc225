"""Transliterates whole texts. Punctuation, numbers and unknown scripts are left unchanged."""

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
from anylipi.cancellation import checkpoint
from anylipi.errors import InputError
from anylipi.transliteration import words as single
from anylipi.transliteration.detection import detect
from anylipi.transliteration.grammar_words import customary
from anylipi.transliteration.model import Model, readable
from anylipi.transliteration.model_file import load_model

MAX_ALTERNATIVES = 50
_INFORMAL = ("latin", "en", "eng")
_ISO = "iso"
# Bounds the memory, since each word sends a few dozen candidates through three networks.
_WORDS_AT_ONCE = 128
# How far a function word's conventional spelling leads the model's best, in log score. It makes the
# alternatives vary the other words first.
_CUSTOMARY_LEAD = 3.0
# Text to leave unchanged: a web or email address, or a code such as mp3 or 10th.
_VERBATIM = re.compile(
    r"\b(?:https?://|www\.)[!-~]+|(?<![\w.+-])[\w.+-]++@[\w-]+\.[\w.-]+|\b[a-z]*+\d\w*",
    re.ASCII | re.IGNORECASE,
)


def transliterate(
    text: str, to: str, *, source: str | None = None, model: Model | None = None
) -> str:
    """Return `text` in another script. For example, `transliterate("कानपुर", "latin")` is `kanpur`.

    - `to` is the target. It is a language, by code or English name (`hin`, `hi`, `Hindi`); or
      `latin`, for lower-case Latin as people write it; or `iso`, for ISO 15919 with diacritics.
    - `source` is the language of the text. By default it is detected, where several languages share
      the script.
    - `model` is a model from `load_model`, to use instead of the shipped one.

    Each word is transliterated without its context. Punctuation, numbers, web and email addresses,
    codes such as `mp3`, and unsupported scripts are left unchanged. Use `alternatives` to get more
    than the best guess. Raises `InputError` for an unknown language.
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
    """Return a list for each of `texts`, with up to `top` transliterations of it, best first.

    `texts` is a list of strings, and `top` is from 1 to 50. `to`, `source` and `model` are as for
    `transliterate`; the language of each text is detected separately. The target `iso` gives one
    result per text. For example, `alternatives(["kamal"], "hin", top=3)[0]` includes कमल.

    Raises `InputError` for an unknown language, or if `top` is out of range.
    """
    if isinstance(texts, str):
        raise InputError("`alternatives` takes a list of texts; `transliterate` takes one")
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
    """Return the likeliest language of a text's commonest Indic script, or None if it has none."""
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
    """Return the tokens to transliterate. A truncated one is skipped, or it would lose its end."""
    blanked = _VERBATIM.sub(lambda found: " " * len(found[0]), text)
    return [token for token in tokenize(blanked) if len(token.word) < MAX_WORD_LENGTH]


def _rank_texts(
    texts: list[list[str]], to: Language | None, top: int, source: str | None, model: Model
) -> list[dict[str, single.Ranked]]:
    """Rank the alternatives of each text's words, detecting languages for each text separately."""
    languages: list[dict[str, str | None]] = []
    by_language: defaultdict[str | None, dict[str, None]] = defaultdict(dict)
    for words in texts:
        given_scripts = [LANGUAGES[source].script] if source else []
        unknown = (
            w for w in words if script_of(w) not in (*given_scripts, to.script if to else LATIN)
        )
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
        checkpoint()
        batch = foreign[start : start + _WORDS_AT_ONCE]
        indic = [word for word in batch if script_of(word) != LATIN]
        latin = [word for word in batch if script_of(word) == LATIN]
        if to is None:
            results = single.to_latin(model, indic, top, source)
        else:
            results = single.between(model, indic, top, to, source)
            results += single.from_latin(model, list(map(readable, latin)), top, to)
        for word, found in zip(indic + latin, results, strict=True):
            ranked[word] = _with_first(customary(word, to, source), found)
    return ranked


def _in_own_letters(words: list[str], to: Language) -> dict[str, single.Ranked]:
    """Swap the few letters that differ between languages of one script, such as র and ৰ."""
    usual = {
        ord(own): chr(letter)
        for language in LANGUAGES.values()
        if language.script == to.script
        for letter, own in language.writes.items()
    }
    written = {word: word.translate(usual).translate(to.writes) for word in words}
    return {word: [(own, 0.0)] for word, own in written.items() if own != word}


def _with_first(first: str | None, ranked: single.Ranked) -> single.Ranked:
    if first is None:
        return ranked
    others = [(word, score) for word, score in ranked if word != first]
    return [(first, max((score for _, score in ranked), default=0) + _CUSTOMARY_LEAD), *others]


def _assemble(
    text: str, tokens: list[Token], ranked: dict[str, single.Ranked], top: int
) -> list[str]:
    """Return the `top` best versions of the text, combining the alternatives of its words."""
    tokens = [token for token in tokens if ranked.get(token.word)]
    # Each version is a score and the few words in which it differs from the best version.
    best: list[tuple[float, dict[int, str]]] = [(0.0, {})]
    for position, token in enumerate(tokens):
        (_, most), *others = ranked[token.word][:top]
        best += [
            (x + y - most, chosen | {position: word}) for x, chosen in best for word, y in others
        ]
        best = heapq.nlargest(top, best, key=lambda item: item[0])
    texts = []
    for _, chosen in best:
        pieces, end = [], 0
        for position, token in enumerate(tokens):
            pieces += [text[end : token.start], chosen.get(position) or ranked[token.word][0][0]]
            end = token.end
        texts.append("".join([*pieces, text[end:]]))
    return texts
