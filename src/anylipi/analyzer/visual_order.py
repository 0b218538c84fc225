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
_WORD = regex.compile(r"[\p{L}\p{M}\u200c\u200d]+")
# A reph is drawn after its syllable. At the end of a word it can only be in that order.
_REPH = regex.compile(r"((?:[क-ह]़?्)*[क-ह]़?[ा-ौँं]*)(र्)(?!\u200d)")
_LAST_REPH = regex.compile(r"[क-हा-ौ]र्(?![क-ह\u200c\u200d])")
# A text is in visual order if this share of its pre-base signs follow no consonant.
_STRAY_SHARE = 0.1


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


def in_logical_order_throughout(text: str) -> str:
    """Reorder all the words of a text, if enough of them show that it is in visual order.

    One word alone may not show it: सिमित is समिति in such a text, and a word of its own elsewhere.
    """
    if len(_STRAY.findall(text)) <= _STRAY_SHARE * len(_SIGN.findall(text)):
        return text
    text = _WORD.sub(lambda word: in_logical_order(word[0]) or word[0], text)
    return _REPH.sub(r"\2\1", text) if _LAST_REPH.search(text) else text
