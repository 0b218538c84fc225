"""Finds the words inside compounds, from a shipped dictionary and the rules of sandhi.

A part counts only if the rest of the compound is words too, so आराम has no राम. And a word is split
only if its parts are commoner than it is (Koehn and Knight 2003), so सरकार has no कार.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain, product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from anylipi.analyzer import LANGUAGES, stems
from anylipi.analyzer.tables import read_table
from anylipi.analyzer.writing import write
from anylipi.compounds.dictionary import POOLED, Array, HashedText, Hashes, commonness
from anylipi.transliteration.commonness import commonness_of
from anylipi.transliteration.directions import native_forms

# The commonness that a piece needs to be a word, by its number of sounds from 3. Less splits more
# names and loanwords by chance. From the next number of sounds, any script's word will do.
_NEEDED, _POOLED_FROM = np.array([np.inf, np.inf, np.inf, 4, 3, 0.1]), 6
# A word this common vouches for an unlisted piece beside it, if it has this many sounds and no
# sandhi changed it. So it does if the two have the third number: no long piece matches by chance.
VOUCHING, _VOUCHES_FROM, _SURE_FROM = 1.5, 6, 13
# How much commoner than a listed word its parts must be on average, and their sounds in all.
_MARGIN, _SHORTEST_LISTED = 3.0, 10
# A piece that is commoner than this is only grammar, and nobody looks for it.
_GRAMMAR = 8.5
_SHORTEST_PART, _LONGEST_PART, _SHORTEST_COMPOUND, _LONGEST_COMPOUND = 4, 12, 7, 60
# In characters. The stemmer finds shorter endings on many words that have none.
_LONG_ENDING = 3
# How many of a word's likeliest splits count, and how many times it is split in turn.
_MOST_SPLITS, _DEPTH = 2, 2
_VOWELS = "aāiīuūṛeēêEoōôO"
_WRITTEN_AS = {each.script: each for each in LANGUAGES.values() if not each.writes}
_UNSPLIT = ("Latin", "Arabic", "Ol_Chiki", "Meetei_Mayek")


class _Joint(NamedTuple):
    pattern: re.Pattern[str]
    ends: list[str]
    starts: list[str]
    shortest: int


class Split(NamedTuple):
    """Two `pieces` of sounds, and whether each `is_word`. A higher `score` is likelier."""

    score: float
    pieces: tuple[str, str]
    is_word: tuple[bool, bool]


def parts_in(words: Iterable[str]) -> dict[str, list[str]]:
    """Return the parts of each of these repaired words that is a compound."""
    long = [x for x in words if not x.isascii() and _SHORTEST_PART < len(x) <= _LONGEST_COMPOUND]
    scripts = defaultdict[str, dict[str, str]](dict)
    for word, (sounds, script) in zip(long, native_forms(long), strict=False):
        is_split = len(sounds) >= _SHORTEST_COMPOUND and script not in _UNSPLIT
        if is_split and script in _WRITTEN_AS and not _has_long_ending(word):
            scripts[script][word] = sounds
    found = {}
    for script, own in scripts.items():
        parts = _parts([*own.values()], script, _DEPTH)
        for word, (_, pieces) in zip(own, parts, strict=True):
            if written := [x for each in dict.fromkeys(pieces) if (x := _written(each, script))]:
                found[word] = written
    # A stem and its endings are no compound, and the parts of an inflected word are mostly grammar.
    inflected = _inflected({*found, *chain.from_iterable(found.values())})
    kept = ((word, [x for x in row if x not in inflected]) for word, row in found.items())
    return {word: row for word, row in kept if row and word not in inflected}


def _inflected(words: Iterable[str]) -> set[str]:
    """Return the words that have a long ending, or a stem that is commoner than they are."""
    bare = {word: found for word in words if (found := stems(word))}
    known = commonness_of({*bare, *chain.from_iterable(bare.values())})
    return {
        word
        for word, row in bare.items()
        if _has_long_ending(word) or any(known[stem] > known[word] for stem in row)
    }


def _has_long_ending(word: str) -> bool:
    return any(len(word) - len(stem) >= _LONG_ENDING for stem in stems(word))


@lru_cache(maxsize=1 << 14)
def _written(sounds: str, script: str) -> str | None:
    return (
        write(sounds, _WRITTEN_AS[script])
        if _SHORTEST_PART <= len(sounds) <= _LONGEST_PART
        else None
    )


def _parts(words: Sequence[str], script: str, depth: int) -> list[tuple[bool, list[str]]]:
    """Return whether each word is wholly made of words, and the parts whose rest is."""
    found = [(n, split) for n, row in best_splits(words, script).items() for split in row]
    # Either side of a split may be a compound itself.
    long = [x for _, each in found for x in each.pieces if len(x) > _SHORTEST_LISTED and depth > 1]
    inner = dict(zip(long, _parts(long, script, depth - 1), strict=True)) if long else {}
    parts: list[tuple[bool, list[str]]] = [(False, []) for _ in words]
    for number, (_, pieces, is_word) in found:
        (first, more), (second, rest) = (inner.get(each, (False, [])) for each in pieces)
        if (first or is_word[0]) and (second or is_word[1]):
            parts[number] = True, [*parts[number][1], *pieces, *more, *rest]
        else:
            parts[number][1].extend([pieces[is_word[0]], *(rest if is_word[0] else more)])
    return parts


def best_splits(words: Sequence[str], script: str) -> dict[int, list[Split]]:
    """Return the likeliest splits of each word's sounds that has any, by the word's position."""
    found = defaultdict[int, list[Split]](list)
    for number, split in _splits(words, script):
        found[number].append(split)
    return {number: _likeliest(splits) for number, splits in found.items()}


def _likeliest(splits: list[Split]) -> list[Split]:
    """Choose among a word's splits. A split into two words rules out any other."""
    whole = [each for each in splits if all(each.is_word)]
    return sorted(whole or splits, reverse=True)[:_MOST_SPLITS]


def _splits(words: Sequence[str], script: str) -> Iterator[tuple[int, Split]]:
    text = "\n".join(words)
    hashed, edges = HashedText(text), np.cumsum([0, *(len(word) + 1 for word in words)])
    wholes = commonness(hashed.hashes(edges[:-1], edges[1:] - 1), script)
    for joint in _joints(script):
        found = chain.from_iterable(map(re.Match.span, joint.pattern.finditer(text)))
        spans = np.fromiter(found, np.intp).reshape(-1, 2)
        numbers = edges.searchsorted(spans[:, 0], "right") - 1
        sizes = spans[:, 0] - edges[numbers], edges[numbers + 1] - 1 - spans[:, 1]
        fits = (sizes[0] >= _SHORTEST_PART - 1) & (
            sizes[1] + bool(joint.starts[0]) >= joint.shortest
        )
        numbers, (cuts, resumes) = numbers[fits], spans[fits].T
        firsts, lasts = edges[numbers], edges[numbers + 1] - 1
        heads = [
            _Pieces.of(hashed.hashes(firsts, cuts, after=x), cuts - firsts + len(x), script)
            for x in joint.ends
        ]
        tails = [
            _Pieces.of(hashed.hashes(resumes, lasts, before=x), lasts - resumes + len(x), script)
            for x in joint.starts
        ]
        for (end, head), (start, tail) in product(
            zip(joint.ends, heads, strict=True), zip(joint.starts, tails, strict=True)
        ):
            mean, whole = (head.commonness + tail.commonness) / 2, wholes[numbers]
            is_sure = head.sizes + tail.sizes >= _SURE_FROM
            vouches = head.vouches(is_sure, not end + start) | tail.vouches(
                is_sure, not end + start
            )
            is_split = (head.is_word & tail.is_word) | vouches
            is_split &= np.maximum(head.commonness, tail.commonness) <= _GRAMMAR
            is_long = head.sizes + tail.sizes >= _SHORTEST_LISTED
            is_split &= (whole == 0) | (is_long & (mean > whole + _MARGIN))
            scores = mean + np.minimum(head.sizes, tail.sizes) - 2 * len(end + start)
            for at in np.flatnonzero(is_split).tolist():
                pieces = text[firsts[at] : cuts[at]] + end, start + text[resumes[at] : lasts[at]]
                is_word = bool(head.is_word[at]), bool(tail.is_word[at])
                yield int(numbers[at]), Split(float(scores[at]), pieces, is_word)


class _Pieces(NamedTuple):
    """What the dictionary says of some pieces."""

    sizes: Array
    commonness: NDArray[np.float64]
    is_word: NDArray[np.bool_]

    @classmethod
    def of(cls, hashes: Hashes, sizes: Array, script: str) -> "_Pieces":
        own = commonness(hashes, script)
        found = np.maximum(own, commonness(hashes, POOLED) * (sizes >= _POOLED_FROM))
        return cls(sizes, found, found >= _NEEDED.take(sizes, mode="clip"))

    def vouches(self, is_sure: NDArray[np.bool_], is_unchanged: bool) -> NDArray[np.bool_]:
        is_enough = is_sure | ((self.sizes >= _VOUCHES_FROM) & is_unchanged)
        return self.is_word & (self.commonness >= VOUCHING) & is_enough


@cache
def _joints(script: str) -> list[_Joint]:
    def pattern(text: str) -> re.Pattern[str]:
        text = text.replace("[{V}", f"[{_VOWELS}").replace("{V}", f"[{_VOWELS}]")
        return re.compile(text.replace("{C}", f"[^{_VOWELS}ṁṃ~ḥ·\n]"))

    def choices(cell: str) -> list[str]:
        return [each.strip("-") for each in cell.split(" ")]

    return [
        _Joint(pattern(x["joint"]), choices(x["ends"]), choices(x["starts"]), int(x["shortest"]))
        for x in read_table("sandhi", Path(__file__).parent)
        if script in (x["scripts"] or script)
    ]
