"""Tells from the text alone which words are in a legacy font.

A raw token's gain for a font is the log of how much likelier it is as that font's Devanagari than
as Latin text. The gains of neighbouring tokens add up, and so do those of a document's fields. So
`jke` alone stays Latin, but beside `eqf[k;k` it is राम.
"""

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from anylipi.analyzer.chunks import chunks
from anylipi.cancellation import checkpoint
from anylipi.fonts.glyphs import FONTS, Font
from anylipi.fonts.letters import cost_of

# The gain that a document needs. Less finds more documents of one short word, and raises more false
# alarms.
_THRESHOLD = 7.0
# What a stretch of text pays to be in a font: at the start of a field, and to change in the middle.
# The second pair applies once a document is known to have the font.
_SEEKING, _KNOWN = (2.0, 6.0), (0.5, 4.0)
# The cost of a character of a rare Latin word, and of random keys. A text is decoded only if some
# stretch of it costs more than the first, which saves most of the time on Latin text.
_RARE_LATIN, _RANDOM_KEY = 2.8, 3.7
# How much worse than random keys a text must be as Latin, for a warning of some other font.
_OTHER_THRESHOLD = 11.0
_LONGEST_WORD, _CHUNK = 40, 20_000

_LATIN_LETTER = re.compile("[A-Za-z]")
# Legacy fonts draw the characters of Windows-1252.
_KEYS = re.compile(f"[{re.escape(bytes(range(33, 256)).decode('cp1252', 'ignore'))}]+")
_CODE = re.compile(r"\d\d|^[^a-zß-ÿ]*$")
# A code, an address, initials, or a list such as red|green|blue.
_NO_WORD = re.compile(
    rf"{_CODE.pattern}|\d|://|\w@\w+\.|\w\.\w+/|[_=]\w|[A-Z]\.[A-Z]|^\w+([,;|/])\w+(?:\1\w+)+$",
    re.ASCII,
)
_SPACES = re.compile(r"(\s+)")


def font_of(texts: Iterable[str]) -> Font | None:
    """Return the legacy font that some of a document's texts are in, or None."""
    totals, count = dict.fromkeys(FONTS.values(), 0.0), 1
    for chunk in (x for text in texts if _LATIN_LETTER.search(text) for x in chunks(text, _CHUNK)):
        checkpoint()
        raws = chunk.split()
        count += len(raws)
        oddness = list(map(_oddness, raws))
        if max(oddness, default=0) > _SEEKING[0] and _best_path(oddness, *_SEEKING)[0]:
            for font in totals:
                # A number is no sign of a font, though Preeti's digits are letters.
                gains = [_evidence(raw, font) for raw in raws if _LATIN_LETTER.search(raw)]
                totals[font] += _best_path(gains, *_SEEKING)[0]
    best = max(totals, key=totals.__getitem__)
    # A long text has more chances to hold an odd word.
    return best if totals[best] >= _THRESHOLD + math.log(count) else None


def decoded(text: str, font: Font) -> str:
    """Return a text with its words in this font as Devanagari, and its other words unchanged."""
    return "".join(_decoded(chunk, font) for chunk in chunks(text, _CHUNK))


def looks_like_other_font(text: str) -> bool:
    """Say whether the start of a text is neither Latin words nor codes, as Bijoy's ``evsjv‡`k``."""
    if not _LATIN_LETTER.search(text):
        return False
    raws = next(chunks(text, _CHUNK)).split()
    # Among words in Unicode, an odd one is only an acronym or a formula.
    if sum(map(_oddness, raws)) < _OTHER_THRESHOLD or 2 * sum(map(_is_keys, raws)) < len(raws):
        return False
    words = (raw for raw in raws if _is_keys(raw) and not _NO_WORD.search(raw))
    return sum(cost_of(raw) - _RANDOM_KEY * (len(raw) + 1) for raw in words) >= _OTHER_THRESHOLD


def _decoded(text: str, font: Font) -> str:
    checkpoint()
    if text.strip().isdecimal():
        return text
    pieces = _SPACES.split(text)
    read = [_in_font(raw, font) for raw in pieces[::2]]
    _, chosen = _best_path([gain for _, gain in read], *_KNOWN)
    for position in chosen:
        pieces[2 * position] = read[position][0]
    return "".join(pieces)


def _best_path(gains: Sequence[float], start: float, change: float) -> tuple[float, list[int]]:
    """Return the highest total gain and the positions that give it, by the Viterbi algorithm."""
    outside, inside, changes = 0.0, -start, list[tuple[bool, bool]]()
    for gain in gains:
        leaves, enters = inside - change > outside, outside - change > inside
        changes.append((leaves, enters))
        outside, inside = max(outside, inside - change), max(inside, outside - change) + gain
    if max(inside, outside) <= 0:
        return 0, []
    is_inside, chosen = inside > outside, []
    for position in reversed(range(len(gains))):
        if is_inside:
            chosen.append(position)
        is_inside ^= changes[position][is_inside]
    return max(inside, outside), chosen


@lru_cache(maxsize=1 << 16)
def _oddness(raw: str) -> float:
    """Return how much more a token costs as Latin text than a rare word of its length does."""
    is_word = _is_keys(raw) and not _CODE.search(raw)
    return cost_of(raw) - _RARE_LATIN * (len(raw) + 1) if is_word else 0


@lru_cache(maxsize=1 << 15)
def _in_font(raw: str, font: Font) -> tuple[str, float]:
    """Return a token as the font draws it, and its gain."""
    if not _is_keys(raw):
        return raw, 0
    text = font.decode(raw)
    return text, cost_of(raw) - cost_of(text)


@lru_cache(maxsize=1 << 15)
def _evidence(raw: str, font: Font) -> float:
    """Return a token's gain toward detection. It must also be likelier than random keys are."""
    text, gain = _in_font(raw, font)
    return min(gain, 2 * (_RANDOM_KEY * (len(raw) + 1) - cost_of(text))) if _is_keys(raw) else 0


def _is_keys(raw: str) -> bool:
    return len(raw) <= _LONGEST_WORD and bool(_KEYS.fullmatch(raw))
