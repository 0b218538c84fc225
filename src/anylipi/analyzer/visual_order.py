"""Reorders vowel signs from visual order to logical order: अिधसूचना becomes अधिसूचना.

A pre-base vowel sign, such as ि, is drawn before its consonant, but Unicode stores it after. Text
that was extracted from a PDF often has it where it is drawn.
"""

import unicodedata

import regex

_PRE_BASE = "[िিেৈਿિେெேைെേൈෙෛ]"
_CONSONANT = r"(?:\p{InSC=Consonant}\p{InSC=Nukta}?)"
# Tamil and Sinhala draw their virama, so only a few of their clusters are a single glyph.
_CLUSTER = rf"(?:க்ஷ|{_CONSONANT}(?:(?:[^\P{{InSC=Virama}}்්]\u200d?|්\u200d){_CONSONANT})*+)"
_SIGN = regex.compile(_PRE_BASE)
_BEFORE_CLUSTER = regex.compile(f"({_PRE_BASE})({_CLUSTER})?")
_STRAY = regex.compile(rf"(?<!{_CONSONANT}){_PRE_BASE}")
_IMPOSSIBLE_SIGNS = regex.compile(
    r"\p{InSC=Vowel_Dependent}[\p{InSC=Vowel_Dependent}\p{InSC=Virama}]"
)


def in_logical_order(word: str) -> str | None:
    """Return the word with each pre-base vowel sign moved after the next consonant cluster.

    Return None if the word has no such sign, or if the result could not be a word.
    """
    if not _SIGN.search(word):
        return None
    pieces = _BEFORE_CLUSTER.split(word)
    signs, clusters = pieces[1::3], pieces[2::3]
    if not all(clusters):
        return None
    pieces[1::3], pieces[2::3] = clusters, signs
    moved = unicodedata.normalize("NFC", "".join(pieces))
    return None if _IMPOSSIBLE_SIGNS.search(moved) else moved


def has_stray_sign(word: str) -> bool:
    """Return whether a pre-base vowel sign follows no consonant, which logical order forbids."""
    return bool(_STRAY.search(word))
