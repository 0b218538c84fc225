"""Splits text into tokens, with offsets into the original text."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import regex

from anylipi.analyzer.repair import INVISIBLE, repair
from anylipi.analyzer.scripts import SCRIPTS, SINDHI_SIGNS, script_of
from anylipi.analyzer.visual_order import has_stray_sign, in_logical_order

# A longer word is truncated to this many characters. The cluster's tokenizer would split a term at
# 255 UTF-16 units, and a character can take two.
MAX_WORD_LENGTH = 100

# Assamese, Bodo and Maithili write an apostrophe inside words; in English it starts a new one.
_APOSTROPHE_SCRIPTS = ("Devanagari", "Bengali")
_ALONE = r"\p{Han}\p{Hiragana}\p{Emoji_Presentation}"


def _word_pattern() -> regex.Pattern[str]:
    inside = rf"\p{{M}}{INVISIBLE}\u0640\u02bc"
    branches = []
    for script in SCRIPTS:
        letter = rf"[\p{{{script}}}&&[\p{{L}}\p{{M}}]]"
        run = rf"{letter}[{letter}{inside}]*+"
        branches.append(rf"{run}(?:['’]{run})*+" if script in _APOSTROPHE_SCRIPTS else run)
    known = "".join(rf"\p{{{script}}}" for script in SCRIPTS)
    other = rf"[[\p{{L}}\p{{Nl}}\p{{No}}]--[{known}{_ALONE}\u0640\u02bc{INVISIBLE}]]"
    branches += [
        rf"\d[\d{inside}]*+",
        rf"[{_ALONE}]\p{{M}}*+",
        # Thai and similar scripts separate words with a zero-width space.
        rf"{other}[[{other}{inside}]--\u200b]*+",
    ]
    return regex.compile("|".join(branches), regex.V1)


WORD = _word_pattern()
# `101,102` may be a list, but a group that starts with a zero is part of one number.
_GROUPED = r"(?<!\d[,٬]?)(?=[\d,٬]{1,24}[,٬]\p{nv=0})\d{1,3}(?:[,٬]\d{2,3})*[,٬]\d{3}(?![,٬]?\d)"
# Tamil adds a digit to a letter to write Sanskrit sounds: ப⁴ is bha.
_NUMBERED = rf"[\p{{Tamil}}&&\p{{L}}][[\p{{Tamil}}&&[\p{{L}}\p{{M}}]]\p{{M}}{INVISIBLE}¹²³⁴₁₂₃₄]*+"
# Devanagari's abbreviation sign is often typed as a zero, as in मो०. That zero is not a token.
_NO_NUMBER = r"[०0](?<=[\p{Devanagari}&&[\p{L}\p{M}]].)(?![.,]?\d)(*SKIP)(*FAIL)"
# 2.5 is one number, but 15.8.1947 is three, and 1,250.75 ends in two groups of digits.
_DECIMAL = r"(?<!\d\.)(?!(?<=\d,)\d{3}\.)\d{1,20}\.\d{1,20}(?!\.?\d)"
# A sign after one letter is part of the word: C++, F#, A+. A minus is only after a blood group.
_SIGNED = (
    r"(?<![\p{Latin}\d+'’-])(?i:(?:ab|[a-z])(?:\+\+?|#)|(?:ab|[abo])[-−])"
    r"(?=(?i:ve)\b|(?<=\+\+)\d|[^\w+#-]|$)"
)
_PRINTED_WORD = regex.compile(
    f"{_NO_NUMBER}|{_GROUPED}|{_DECIMAL}|{_SIGNED}|{_NUMBERED}|{WORD.pattern}|[{SINDHI_SIGNS}]",
    regex.V1,
)
_HAS_SIGN = regex.compile("[.+#-]")
_DROP_NUMBER_MARKS = str.maketrans("", "", ",٬¹²³⁴₁₂₃₄")
_HAS_CASE_CHANGE = regex.compile("[a-z][A-Z]|[A-Z]{2}[a-z]")
_CAMEL_CASE_BOUNDARY = regex.compile("(?<=[A-Za-z][a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_IN_TAG = regex.compile(r"(?<=[#@]\w{0,100})")
# Outside a hashtag, YouTube and McDonald are one word each.
_THREE_WORDS = regex.compile("[A-Za-z][a-z]{2,}(?:[A-Z][a-z]+){2,}")


class Token(NamedTuple):
    """A word of a text: `text` is `source[start:end]`, and `word` is its repaired form."""

    text: str
    start: int
    end: int
    word: str

    @property
    def script(self) -> str:
        """The Unicode name of the word's script."""
        return script_of(self.word)


def tokenize(text: str) -> list[Token]:
    """Split a text into tokens, allowing for the conventions of print and the web.

    It differs from `tokenize_literally` in these ways. A grouped number (1,50,000) is one token,
    and so are a decimal, a letter with a sign (B+) and a Tamil word with superscripts. A CamelCase
    hashtag is several. A zero that marks an abbreviation is dropped, and Sindhi's ۾ and ۽ are
    words. Vowel signs that can only be in visual order are moved to logical order.
    """
    tokens = _tokens(text, _PRINTED_WORD, _printed_word)
    if not _HAS_CASE_CHANGE.search(text):
        return tokens
    return [part for token in tokens for part in _split_camel_case(token, text)]


def without_signs(tokens: Sequence[Token]) -> list[Token]:
    """Split decimals and drop signs, as indices of format 2 do."""
    return [
        Token(part.text, token.start + part.start, token.start + part.end, part.word)
        for token in tokens
        for part in (
            tokenize_literally(token.text)
            if _HAS_SIGN.search(token.word)
            else [Token(token.text, 0, len(token.text), token.word)]
        )
    ]


def tokenize_expecting(text: str, words: Sequence[str]) -> list[Token]:
    """Return the same tokens as `tokenize`, but faster, above all if `words` predicts them."""
    tokens, end, count = list[tuple[str, int, int, str]](), 0, len(words)
    for run in text.split():
        start = text.find(run, end)
        end = start + len(run)
        if len(tokens) < count and run == words[len(tokens)]:
            tokens.append((run, start, end, run))
        else:
            found = _tokens_of_run(run) if len(run) <= MAX_WORD_LENGTH else tokenize(run)
            for typed, first, last, word in found:
                tokens.append((typed, start + first, start + last, word))
    # Three times faster than calling `Token(...)`.
    return list(map(partial(tuple.__new__, Token), tokens))


# Cached because a few thousand words make up most of any text. Each takes about 500 bytes.
_tokens_of_run = lru_cache(maxsize=1 << 14)(tokenize)


def tokenize_literally(text: str) -> list[Token]:
    """Split a text at spaces, punctuation and changes of script, never at a mark or a joiner.

    Indices of format 1 and the in-cluster analyzer tokenize this way.
    """
    return _tokens(text, WORD, _word)


def _tokens(text: str, pattern: regex.Pattern[str], read: Callable[[str], str]) -> list[Token]:
    return [
        Token(found[0], found.start(), found.end(), word)
        for found in pattern.finditer(text)
        if (word := read(found[0]))
    ]


def _split_camel_case(token: Token, text: str) -> Iterator[Token]:
    is_camel_case = len(token.word) < MAX_WORD_LENGTH and _HAS_CASE_CHANGE.search(token.text)
    if is_camel_case and (_IN_TAG.match(text, token.start) or _THREE_WORDS.fullmatch(token.text)):
        start = token.start
        for part in _CAMEL_CASE_BOUNDARY.split(token.text):
            yield Token(part, start, start := start + len(part), _word(part))
    else:
        yield token


@lru_cache(maxsize=1 << 16)
def _printed_word(text: str) -> str:
    if not text.isalpha() and len(text) <= 4 * MAX_WORD_LENGTH:
        is_printed = text[0].isdecimal() or script_of(text) == "Tamil"
        text = text.translate(_DROP_NUMBER_MARKS) if is_printed else text.replace("−", "-")
        text = (has_stray_sign(text) and in_logical_order(text)) or text
    return _word.__wrapped__(text)


@lru_cache(maxsize=1 << 16)
def _word(text: str) -> str:
    # Truncating before the repair too bounds the work on a run of a million letters.
    return repair(text[: 4 * MAX_WORD_LENGTH])[:MAX_WORD_LENGTH]
