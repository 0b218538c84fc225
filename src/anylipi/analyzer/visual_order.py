"""Vowel signs that are stored where they are drawn, before their consonant, as PDFs give them."""

import unicodedata

import regex

_PRE_BASE = "[िিেৈਿિେெேைെേൈෙෛ]"
_CONSONANT = r"(?:\p{InSC=Consonant}\p{InSC=Nukta}?)"
# Tamil and Sinhala show their virama, so that only a few of their clusters are drawn as one.
_CLUSTER = rf"(?:க்ஷ|{_CONSONANT}(?:(?:[^\P{{InSC=Virama}}்්]\u200d?|්\u200d){_CONSONANT})*+)"
_SIGN = regex.compile(_PRE_BASE)
_BEFORE_CLUSTER = regex.compile(f"({_PRE_BASE})({_CLUSTER})?")
_STRAY = regex.compile(rf"(?<!{_CONSONANT}){_PRE_BASE}")
_CROWDED = regex.compile(r"\p{InSC=Vowel_Dependent}[\p{InSC=Vowel_Dependent}\p{InSC=Virama}]")


def in_logical_order(word: str) -> str | None:
    """Return the word with each such sign after the next consonants, if that can be a word."""
    if not _SIGN.search(word):
        return None
    pieces = _BEFORE_CLUSTER.split(word)
    signs, clusters = pieces[1::3], pieces[2::3]
    if not all(clusters):
        return None
    pieces[1::3], pieces[2::3] = clusters, signs
    moved = unicodedata.normalize("NFC", "".join(pieces))
    return None if _CROWDED.search(moved) else moved


def has_stray_sign(word: str) -> bool:
    """Say whether such a sign follows no consonant, as it must in logical order."""
    return bool(_STRAY.search(word))
