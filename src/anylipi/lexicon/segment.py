"""A segment of the lexicon: some words, their document frequencies, and a trie of their forms.

A form is what the model reads: a Latin word's letters, or an Indic word's written sounds. A word
has its own form, and one for each of its stems. A segment never changes, and is only arrays, so
that processes can map one file of it.
"""

import dataclasses
import re
import zlib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from anylipi.analyzer import LATIN, script_of, stems
from anylipi.lexicon.trie import Array, Trie, build_trie, joined
from anylipi.lexicon.walk import LONGEST
from anylipi.mappings.term_entries import is_entry
from anylipi.mappings.vocabulary import Counts, is_part, reading_of
from anylipi.transliteration import Model, readable
from anylipi.transliteration.directions import native_forms

# The most forms of a word: its own, and those of seven stems.
FORMS = 8
_VOWEL_MARKS = re.compile("[\u064b-\u065f\u0670]")


class Words(NamedTuple):
    """Sorted words. The arrays `at` have where each item's part of the next arrays starts.

    - `text_at` and `text`: the words in UTF-8.
    - `hashes` and `by_hash`: the words' sorted hashes, and the word that has each.
    - `counts_at`, `fields` and `counts`: each word's fields by number, and its frequency in each.
    - `owners_at` and `owners`: each form's words, as `FORMS` times the word's number, plus the
      number of its stem or 0.
    """

    text_at: Array
    text: Array
    hashes: Array
    by_hash: Array
    counts_at: Array
    fields: Array
    counts: Array
    owners_at: Array
    owners: Array


@dataclasses.dataclass(frozen=True, eq=False)
class Segment:
    """`fields` names the numbers in `words.fields`, and `roots` has each script's node.

    No other segment in the process has its `id`.
    """

    fields: list[str]
    roots: dict[str, int]
    words: Words
    trie: Trie
    id: int = dataclasses.field(default_factory=count().__next__)

    def __len__(self) -> int:
        return len(self.words.hashes)

    def word(self, number: int) -> str:
        """Return the word with this number."""
        at = self.words.text_at
        return self.words.text[at.item(number) : at.item(number + 1)].tobytes().decode()

    def numbers(self, hashed: Array) -> Array:
        """Return the number of the word with each of these `hashes`, or -1 if it is not here."""
        at = np.minimum(self.words.hashes.searchsorted(hashed), len(self) - 1)
        return np.where(self.words.hashes[at] == hashed, self.words.by_hash[at], -1)

    def counts(self, number: int) -> Iterator[tuple[str, int]]:
        """Yield each field that has a word, with its document frequency there."""
        span = slice(*self.words.counts_at[number : number + 2].tolist())
        names = map(self.fields.__getitem__, self.words.fields[span].tolist())
        return zip(names, self.words.counts[span].tolist(), strict=True)

    @cached_property
    def postings(self) -> dict[str, float]:
        """The sum of each field's document frequencies."""
        sums = np.bincount(self.words.fields, self.words.counts, len(self.fields))
        return dict(zip(self.fields, sums.tolist(), strict=True))

    def every_count(self) -> Counts:
        """Return the counts that it was built from."""
        found = {field: dict[str, int]() for field in self.fields}
        text, at = self.words.text.tobytes(), self.words.text_at.tolist()
        owners = np.repeat(np.arange(len(self)), np.diff(self.words.counts_at)).tolist()
        rows = zip(owners, self.words.fields.tolist(), self.words.counts.tolist(), strict=True)
        for number, field, frequency in rows:
            found[self.fields[field]][text[at[number] : at[number + 1]].decode()] = frequency
        return found

    def owners(self, start: int, stop: int) -> Array:
        """Return the `Words.owners` of a range of forms."""
        at = self.words.owners_at
        return self.words.owners[at.item(start) : at.item(stop)]


def hashes(words: Collection[str]) -> Array:
    """Return a 64-bit hash of each word, which is the same in every process."""
    encoded = (word.encode(errors="replace") for word in words)
    found = (zlib.crc32(each) << 32 | zlib.crc32(each[::-1]) for each in encoded)
    return np.fromiter(found, np.uint64, len(words))


def build_segment(counts: Counts, model: Model, advance: Callable[[int], object]) -> Segment:
    """Build a segment of at least one word. `advance` is told how many more are done."""
    words = sorted({word for found in counts.values() for word in found})
    number = {word: position for position, word in enumerate(words)}
    hashed, encoded = hashes(words), [word.encode() for word in words]
    postings = np.concatenate(
        [
            np.array([[*map(number.get, found)], [field] * len(found), [*found.values()]], np.intp)
            for field, found in enumerate(counts.values())
        ],
        axis=1,
    )
    owner, fields, frequencies = postings[:, np.argsort(postings[0], kind="stable")]
    scripts = _forms(words, advance)
    tries, sizes, owners = list[Trie](), list[int](), list[int]()
    for script, found in scripts.items():
        direction = model.networks.toward(script)
        forms = sorted(found)
        tries.append(build_trie(forms, direction.transducer, len(sizes)))
        sizes += (len(found[form]) for form in forms)
        owners += (each for form in forms for each in found[form])
    trie, roots = joined(tries or [build_trie([""], model.networks.romanizer.transducer)])
    by_hash = np.argsort(hashed)
    arrays = Words(
        _starts([*map(len, encoded)]),
        np.frombuffer(b"".join(encoded), np.uint8),
        hashed[by_hash],
        by_hash.astype(np.int32),
        _starts(np.bincount(owner)),
        fields.astype(np.uint16),
        frequencies.astype(np.uint32),
        _starts(sizes),
        np.array(owners, np.uint32),
    )
    return Segment(list(counts), dict(zip(scripts, roots, strict=False)), arrays, trie)


def form_of(word: str, stem: int) -> str:
    """Return what the model compares for a vocabulary word: its nth stem, or itself for 0."""
    reading = reading_of(word)
    return readable(stems(reading)[stem - 1] if stem else reading)


def _forms(
    words: Sequence[str], advance: Callable[[int], object]
) -> dict[str, dict[str, list[int]]]:
    """Return `{script: {form: owners}}`."""
    scripts = defaultdict[str, defaultdict[str, list[int]]](lambda: defaultdict(list))
    for start, stop in pairwise([*range(0, len(words), 10_000), len(words)]):
        indic, owners = list[str](), list[int]()
        for number in range(start, stop):
            if is_entry(reading := reading_of(words[number])):
                continue
            own = [reading] if is_part(words[number]) else [reading, *stems(reading)]
            for owner, form in enumerate(map(readable, own), FORMS * number):
                if not form.isascii():
                    spellings = _spellings(form)
                    indic += spellings
                    owners += [owner] * len(spellings)
                elif 0 < len(form) <= LONGEST:
                    scripts[LATIN][form].append(owner)
        for owner, (sounds, script) in zip(owners, native_forms(indic), strict=True):
            if 0 < len(sounds) <= LONGEST:
                scripts[script][sounds].append(owner)
        advance(stop - start)
    return dict(scripts)


def _spellings(form: str) -> list[str]:
    """Return an Indic form, and the forms in Perso-Arabic that the model is likelier to emit.

    Those lack the vowel marks, and have the vowel that a final heh stands for.
    """
    if script_of(form) != "Arabic":
        return [form]
    bare = _VOWEL_MARKS.sub("", form) or form
    return list(dict.fromkeys([form, bare, bare[:-1] + "ی" if bare.endswith("ہ") else bare]))


def _starts(sizes: Sequence[int] | Array) -> Array:
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.uint32)
