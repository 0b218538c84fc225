"""Query expansion: lists the variants of each query word, and computes the keys to look up.

`laxmi` gets the variant `lakshmi`, `pyaaaar` gets `pyaar` and `pyar`, and `IPL` gets आईपीएल.
Adjacent words are also expanded as one word (`shiv kumar`), and a word gets the keys of its
possible halves (`ramprasad`). This stage sends no request. The next is `lookup`.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from anylipi.analyzer import keys_of, script_of, stems
from anylipi.corrector import VOWELS
from anylipi.names.compounds import ABDUL_KEYS, after_abdul, may_be_joined, with_abdul
from anylipi.names.initials import named_by
from anylipi.names.short_forms import shortened_to
from anylipi.search import numbers, typing_habits
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.parameters import (
    INITIALS_COST,
    LONGEST_COMPOUND,
    LONGEST_TRIPLE,
    SHORT_FORM_COST,
    SHORTEST_JOINED_COARSE,
    SHORTEST_PART,
    SPELLINGS,
    STEM_VARIANT_COST,
    WRITTEN_FORMS,
)
from anylipi.search.parse import ParsedQuery, Reading
from anylipi.search.plan import Expansion, Kind, Variant, Words
from anylipi.transliteration import Model
from anylipi.transliteration.likely_keys import NO_KEYS, LikelyKeys, keys_as_written, likely_keys
from anylipi.transliteration.model import x_as_ksh

_FIRST_VOWEL = re.compile("^([^aeiou])[aiu](?=[^aeiou].)")
_LAST_E = re.compile("(?<=..)e$")


class ExpansionInput(NamedTuple):
    """Everything about a query word that its expansion depends on. It is the word cache's key.

    `is_typed` is False for the target of a synonym, which gets no typos, splits or edited keys.
    """

    words: Words
    may_be_initials: bool = False
    readings: tuple[Reading, ...] = ()
    is_typed: bool = True


def expansion_inputs(parsed: ParsedQuery) -> list[ExpansionInput]:
    """Return an input for each distinct query word, and for adjacent words that may be one word."""
    initials = {each.word for each in parsed.words() if typing_habits.are_initials(each)}
    readings: dict[Words, dict[Reading, None]] = {(each.word,): {} for each in parsed.words()}
    for row in (row for part in parsed for row in part):
        words = [each.word for each in row]
        for joined in () if parsed.is_text else _joinable(words):
            readings.setdefault(joined, {})
        for start, each in enumerate(row):
            for reading in each.readings:
                if reading.length == 1 or not parsed.is_text:
                    read = tuple(words[start : start + reading.length])
                    readings.setdefault(read, {})[reading] = None
    return [
        ExpansionInput(words, len(words) == 1 and words[0] in initials, tuple(found))
        for words, found in readings.items()
    ]


def _joinable(row: list[str]) -> Iterator[Words]:
    for count, longest in ((2, LONGEST_COMPOUND), (3, LONGEST_TRIPLE)):
        for start in range(len(row) - count + 1):
            words = tuple(row[start : start + count])
            if may_be_joined(words) and sum(map(len, words)) <= longest:
                yield words
    for are_letters, group in groupby(row, typing_habits.is_letter):
        if are_letters and len(letters := tuple(group)) > 1:
            yield letters
    yield from numbers.digit_group_runs(row)


def expand(
    inputs: Sequence[ExpansionInput], model: Model, language: str | None, known: KnownPairs
) -> list[Expansion]:
    """Return an expansion for each input, with its variants and keys but no candidates yet."""
    keys: dict[str, LikelyKeys] = {}

    def compute_keys(rows: list[list[Variant]]) -> None:
        new = list({each.word: None for row in rows for each in row if each.word not in keys})
        keys.update(
            zip(new, likely_keys(new, SPELLINGS, model, language) if new else (), strict=True)
        )

    variants = [list(_variants(item)) for item in inputs]
    compute_keys(variants)
    for (words, *_), found in zip(inputs, variants, strict=True):
        if len(words) == 1:
            partners = known.partners(words[0], keys[words[0]].coarse, model)
            found += [_variant(partner, Kind.KNOWN_PAIR, is_fuzzy=True) for partner in partners]
    compute_keys(variants)
    own = [found[0].word for found in variants]
    written = _keys_as_written(inputs, model)
    for item, found in zip(inputs, variants, strict=True):
        found[:] = [
            each._replace(keys=keys[each.word], allows_edits=item.is_typed) for each in found
        ]
        found[0] = found[0]._replace(written=written.get(item.words, NO_KEYS))
        if len(item.words) > 1:
            parts = {key for word in item.words for key in keys.get(word, NO_KEYS).coarse}
            found[:] = [_with_coarse_keys(each, parts) for each in found]
    by_rule = keys_of(own, "modified_iso", "indic_soundex")
    return [
        Expansion(
            item.words,
            iso,
            soundex,
            found,
            _splits(found[0]) + _abdul(word, model, language) if _may_split(item) else [],
            _spelt_out(word) if item.may_be_initials else [],
            _literals(item),
        )
        for item, found, word, iso, soundex in zip(inputs, variants, own, *by_rule, strict=True)
    ]


def _may_split(item: ExpansionInput) -> bool:
    return len(item.words) == 1 and item.is_typed


def _keys_as_written(inputs: Sequence[ExpansionInput], model: Model) -> dict[Words, LikelyKeys]:
    alone = [each.words[0] for each in inputs if len(each.words) == 1]
    latin = [word for word in dict.fromkeys(alone) if word.isascii() and word.isalpha()]
    found = keys_as_written(latin, WRITTEN_FORMS, model)
    return {(word,): keys for word, keys in zip(latin, found, strict=True)}


def _with_coarse_keys(joined: Variant, parts: set[str]) -> Variant:
    """Add the joined word's coarse keys to its lookup.

    Keys that one of the `parts` has alone are left out, or that part would match all the words.
    """
    long = (key for key in joined.keys.coarse if len(key) >= SHORTEST_JOINED_COARSE)
    return joined._replace(written=LikelyKeys([], [], [key for key in long if key not in parts]))


def _variant(word: str, kind: Kind, *, is_fuzzy: bool = False, cost: float = 0) -> Variant:
    return Variant(word, kind, NO_KEYS, is_fuzzy, cost)


def _variants(item: ExpansionInput) -> Iterator[Variant]:
    word = "".join(item.words)
    others = [each.text for each in item.readings if not each.is_literal and each.text != word]
    if len(item.words) > 1:
        yield _variant(word, Kind.JOINED)
        yield from (_variant(other, Kind.JOINED, is_fuzzy=True) for other in others)
        if (usual := with_abdul(word)) != word:
            yield _variant(usual, Kind.JOINED)
        if all(map(typing_habits.is_letter, item.words)):
            yield _variant("".join(typing_habits.letter_names(word)), Kind.JOINED)
        return
    for form in dict.fromkeys([word, x_as_ksh(word), *typing_habits.unstretched(word), *others]):
        yield _variant(form, Kind.SOUND, is_fuzzy=True)
    for stem in stems(word) or typing_habits.other_number(word):
        yield _variant(stem, Kind.INFLECTION, cost=STEM_VARIANT_COST)
    if item.may_be_initials:
        names = "".join(typing_habits.letter_names(word))
        yield _variant(names, Kind.INITIALS, cost=INITIALS_COST)
    for letter in "" if word.isascii() else named_by(word).usual:
        yield _variant(letter, Kind.INITIALS, cost=INITIALS_COST)
    for entry in shortened_to(word):
        yield _variant(entry.full[0], Kind.SHORT_FORM, is_fuzzy=True, cost=SHORT_FORM_COST)


def _literals(item: ExpansionInput) -> list[str]:
    literal = [each.text for each in item.readings if each.is_literal]
    grouped = numbers.groupings("".join(item.words))
    return [row for row in dict.fromkeys(literal + grouped) if row != " ".join(item.words)]


def _splits(word: Variant) -> list[list[list[str]]]:
    """Return, for each position at which a word's fine key can be cut, both parts' keys."""
    splits: dict[int, list[list[str]]] = {}
    # Urdu's back-transliterations come first in `written`. The others add work here, and no
    # matches.
    for key in dict.fromkeys(word.keys.fine + word.written.fine[:WRITTEN_FORMS]):
        # A vowel can be a word, as in `aa ja`.
        first = 1 if key[0] in VOWELS else SHORTEST_PART
        for cut in (
            range(first, len(key) - SHORTEST_PART + 1) if len(key) <= LONGEST_COMPOUND else ()
        ):
            left, right = splits.setdefault(cut, [[], []])
            left.append(key[:cut])
            # As a word of its own, the first part's key would have no final `a`.
            if cut > SHORTEST_PART + 1:
                left.append(key[:cut].removesuffix("a"))
            # Keys collapse doubled letters, so both parts of `rammohan` need the one `m`.
            right += [key[cut:], key[cut - 1 :]]
    return [
        [list(dict.fromkeys([*keys, *map(_as_in_urdu, keys)])) for keys in parts]
        for parts in splits.values()
    ]


def _abdul(word: str, model: Model, language: str | None) -> list[list[list[str]]]:
    """Return the split of a name such as `abdussattar`, which cutting its key would not find."""
    if not (rest := after_abdul(word)):
        return []
    (keys,) = likely_keys([rest], SPELLINGS, model, language)
    with_article = keys_of([f"ال{rest}"], "fine")[0] * (script_of(word) == "Arabic")
    return [[list(ABDUL_KEYS), keys.fine + with_article]]


def _as_in_urdu(key: str) -> str:
    """Respell a key as Urdu would: it often omits the first vowel, and merges final a and e."""
    return _LAST_E.sub("a", _FIRST_VOWEL.sub(r"\1", key))


def _spelt_out(initials: str) -> list[list[str]]:
    """Return the fine key of each letter's name, if there are several letters."""
    if len(initials) == 1:
        return []
    return [[key] for key in keys_of(typing_habits.letter_names(initials), "fine")[0]]
