"""Computes the verifier's features: which words are real, and how exactly two words differ.

Every word is seen from two sides, as Latin spellings and as sounds. One side is the word itself,
and the model predicts the other. So a pair of any scripts is described in the same way: what the
two words share, what else each may be, and the edits between them.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from anylipi.analyzer import LATIN, VOWELS
from anylipi.transliteration.commonness import Listing, look_up
from anylipi.transliteration.directions import Form, native_forms
from anylipi.transliteration.model import COMMON_SCRIPT, Model

_BEAM = 6
# Brings commonness and log-odds near 1, as a network prefers.
_SCALE = 5
_LOWEST_LOG = -10
_VOWELS = frozenset(f"{VOWELS}yʾWYÝ")
_LONGEST_EDIT = 2


class Side(NamedTuple):
    """A word's likeliest `texts` in one `script`, best first, with their probabilities."""

    texts: dict[str, float]
    script: str

    @property
    def best(self) -> Form:
        """The likeliest text, with its script."""
        return next(iter(self.texts)), self.script


class Sides(NamedTuple):
    """A word as Latin `spellings` and as `readings`."""

    spellings: Side
    readings: Side


class Description(NamedTuple):
    """The `numbers` of a pair, and the names of its `edits`."""

    numbers: list[float]
    edits: list[str]


def features_of(
    pairs: Sequence[tuple[str, str]], log_odds: Sequence[float], model: Model, language: str | None
) -> list[Description]:
    """Return the features of pairs of readable words, given the pair classifier's `log_odds`.

    Two Latin words, or a Latin and an Indic one, have the same features in either order.
    """
    words = _both_sides(pairs, model, language)
    sides = (side for pair in words for word in pair for side in word)
    entries = look_up((text, side.script) for side in sides for text in side.texts)
    found = []
    for texts, both, value in zip(pairs, words, log_odds, strict=True):
        first, second = both
        if texts[1].isascii():
            rarity = [(entries[word.spellings.best], word.spellings.best) for word in both]
            first, second = both if texts[0].isascii() and rarity[0] < rarity[1] else both[::-1]
        numbers, edits = [value / _SCALE, *_pronunciations(first, second, entries)], list[str]()
        for name, ours, theirs in zip("sr", first, second, strict=True):
            numbers += _compared(ours, theirs, entries)
            edits += _edits(name, ours.best[0], theirs.best[0], second.readings.script)
        edits += [f"first {first.readings.script}", f"second {second.readings.script}"]
        found.append(Description(numbers, edits))
    return found


def _both_sides(
    pairs: Sequence[tuple[str, str]], model: Model, language: str | None
) -> list[tuple[Sides, Sides]]:
    """Return each pair's words. A Latin word is read in the script of the other."""
    indic = list({word: None for pair in pairs for word in pair if not word.isascii()})
    forms = dict(zip(indic, native_forms(indic), strict=True))

    def form(word: str, other: str) -> Form:
        return forms.get(word) or (word, forms[other][1] if other in forms else COMMON_SCRIPT)

    rows = [((a, form(a, b)), (b, form(b, a))) for a, b in pairs]
    latin = list({each: None for row in rows for word, each in row if word not in forms})
    heard = model.networks.back_transliterator.best(latin, _BEAM, language)
    spelt = model.networks.romanizer.best(list(forms.values()), _BEAM, language)
    words = {
        (text, (text, script)): Sides(Side({text: 1}, LATIN), Side(beam or {text: 1}, script))
        for (text, script), beam in zip(latin, heard, strict=True)
    } | {
        (text, (sounds, script)): Sides(Side(beam or {sounds: 1}, LATIN), Side({sounds: 1}, script))
        for (text, (sounds, script)), beam in zip(forms.items(), spelt, strict=True)
    }
    return [(words[first], words[second]) for first, second in rows]


def _pronunciations(first: Sides, second: Sides, entries: Mapping[Form, Listing]) -> list[float]:
    """Return whether the likeliest spellings are English homophones, and whether they are not."""
    ours, theirs = (entries[word.spellings.best].pronunciation for word in (first, second))
    return [bool(ours) and ours == theirs, bool(ours and theirs) and ours != theirs]


def _compared(ours: Side, theirs: Side, entries: Mapping[Form, Listing]) -> Iterator[float]:
    """Yield how likely and how common the shared texts are, and then each side's other texts."""
    shared = [text for text in ours.texts if text in theirs.texts]
    overlap = sum(math.sqrt(ours.texts[text] * theirs.texts[text]) for text in shared)
    yield from (overlap, _log(overlap))
    yield max((entries[text, theirs.script].commonness for text in shared), default=0) / _SCALE
    yield Levenshtein.normalized_distance(ours.best[0], theirs.best[0]) * _SCALE
    yield min(Levenshtein.distance(ours.best[0], theirs.best[0]), _SCALE) / 2
    for side in (ours, theirs):
        rows = [(x in shared, p, entries[x, side.script].commonness) for x, p in side.texts.items()]
        rivals = [(p, common) for is_shared, p, common in rows if common and not is_shared]
        yield from (math.log(len(side.best[0])) - 2, _log(rows[0][1]), rows[0][2] / _SCALE)
        yield from (bool(rows[0][2]), sum(p for p, _ in rivals), _log(sum(p for p, _ in rivals)))
        yield math.log1p(sum(p * math.exp(common) for p, common in rivals)) / _SCALE


def _log(probability: float) -> float:
    return math.log(probability + math.exp(_LOWEST_LOG)) / _SCALE


def _edits(side: str, first: str, second: str, script: str) -> Iterator[str]:
    """Name each edit several times: by its kind, by its letters, and by those in their context."""
    changes: list[list[int]] = []
    for tag, start, stop, other_start, other_stop in Levenshtein.opcodes(first, second).as_list():
        if tag == "equal":
            continue
        if changes and changes[-1][1] == start and changes[-1][3] == other_start:
            changes[-1][1::2] = stop, other_stop
        else:
            changes.append([start, stop, other_start, other_stop])
    for start, stop, other_start, other_stop in changes:
        old, new = first[start:stop], second[other_start:other_stop]
        before, after = first[start - 1 : start] or "^", first[stop : stop + 1] or "$"
        place = "^" * (start == 0) + "$" * (stop == len(first))
        kinds = f"{side} {_kinds(old)}>{_kinds(new)}"
        yield from (kinds, f"{kinds} at {place}", f"{kinds} in {script}")
        if max(len(old), len(new)) <= _LONGEST_EDIT:
            edit = f"{side} {old}>{new}"
            yield from (edit, f"{edit} in {script}", f"{before}|{edit}", f"{edit}|{after}")


def _kinds(text: str) -> str:
    return "".join("V" if letter in _VOWELS else "C" for letter in text[: _LONGEST_EDIT + 1])
