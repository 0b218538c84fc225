"""The `TrieLexicon`: finds words by lattice or by prefix, and knows their document frequencies."""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from anylipi.lexicon.segment import FORMS, Segment, hashes
from anylipi.lexicon.trie import Array
from anylipi.lexicon.walk import LONGEST, Edits, Lattice, Reached, walk
from anylipi.mappings.vocabulary import ANY_WORD, is_alternate

# Bounds the memory of a walk. Lattices of like length go together, since the longest sets the cost.
_LATTICES_AT_ONCE = 48
_USUAL = Edits()
_LAST_CHARACTER = "\U0010ffff"


class Found(NamedTuple):
    """A vocabulary `word` that a lattice reached, by its own form (0) or by its nth `stem`.

    If the lattice was split over two words, `first` is the one before.
    """

    word: str
    stem: int
    first: str = ""


class TrieLexicon(NamedTuple):
    """Some `segments`, oldest first, whose counts were taken over so many `documents`.

    With `only_script`, it admits to no other script, so no lattice is made for one.
    """

    segments: tuple[Segment, ...] = ()
    documents: int = 0
    only_script: str | None = None

    @property
    def scripts(self) -> list[str]:
        """The scripts that its words are written in."""
        found = {script for segment in self.segments for script in segment.roots}
        return sorted(found & {self.only_script} if self.only_script else found)

    @property
    def fields(self) -> set[str]:
        """The fields that its words were counted in."""
        return {field for segment in self.segments for field in segment.fields if field}

    def counts(self, words: Collection[str]) -> dict[str, dict[str, int]]:
        """Return `{word: {field: document frequency}}` for those of the words that it has."""
        found, hashed = dict[str, dict[str, int]](), hashes(words)
        for segment in self.segments:
            for word, number in zip(words, segment.numbers(hashed).tolist(), strict=True):
                for field, count in segment.counts(number) if number >= 0 else ():
                    counts = found.setdefault(word, {})
                    counts[field] = counts.get(field, 0) + count
        return found

    def field_lengths(self) -> dict[str, float]:
        """Return each field's mean number of distinct words. Formats 1 and 2 do not record it."""
        return {
            field: sum(each.postings.get(field, 0) for each in self.segments) / documents - 1
            for field, documents in self.counts([ANY_WORD]).get(ANY_WORD, {}).items()
        }

    def find(self, lattices: Sequence[Lattice], edits: Edits = _USUAL) -> list[dict[Found, float]]:
        """Return all that each lattice reaches, with the scores."""
        found: list[dict[Found, float]] = [{} for _ in lattices]
        for segment, numbers, reached in self._walks(lattices, edits):
            for at, node, before, score in zip(*(each.tolist() for each in reached), strict=True):
                lattice, own = lattices[numbers[at]], found[numbers[at]]
                if before < 0:
                    stems = score >= lattice.floor + lattice.stem_cost
                    own.update((Found(*each), score) for each in _words_at(segment, node, stems))
                else:
                    rows = product(
                        _words_at(segment, before, False), _words_at(segment, node, False)
                    )
                    pairs = ((a, b) for (a, _), (b, _) in rows if not is_alternate(a + b))
                    own.update((Found(second, 0, first), score) for first, second in pairs)
        return found

    def completions(
        self, lattices: Sequence[Lattice], most: int, sure: float
    ) -> tuple[list[str], bool]:
        """Return the `most` likeliest words that start as a lattice reads.

        Those that score `sure` come first, and the second value says that none of them was left
        out. Within that, they are ranked by their scores and their frequencies.
        """
        found, is_all = list[tuple[bool, float, str]](), True
        for segment, _, (_, nodes, _, scores) in self._walks(lattices, Edits(0, _USUAL.vowel)):
            spans = zip(segment.trie.start[nodes], segment.trie.stop[nodes], strict=True)
            below = [segment.owners(*span) for span in spans]
            owners = np.concatenate([np.zeros(0, np.uint32), *below])
            is_own = owners % FORMS == 0
            best = np.full(len(segment), -np.inf)
            np.maximum.at(
                best, owners[is_own] // FORMS, np.repeat(scores, [*map(len, below)])[is_own]
            )
            numbers = np.flatnonzero(best > -np.inf)
            costs, are_weak = -best[numbers] - _log_counts(segment, numbers), best[numbers] < sure
            order = np.lexsort([costs, are_weak])[:most]
            found += ((are_weak[x], costs[x], segment.word(numbers[x])) for x in order)
            is_all &= int(np.count_nonzero(~are_weak)) <= most
        is_all &= len({word for is_weak, _, word in found if not is_weak}) <= most
        return list({word: None for _, _, word in sorted(found)})[:most], is_all

    def starting_with(self, prefix: str, most: int) -> tuple[list[str], bool]:
        """Return each segment's `most` frequent words with a prefix, and whether that is all."""
        found, is_all = list[str](), True
        for segment in self.segments:
            every, ends = range(len(segment)), (prefix, prefix + _LAST_CHARACTER)
            numbers = np.arange(*(bisect_left(every, end, key=segment.word) for end in ends))
            best = np.argsort(-_log_counts(segment, numbers), kind="stable")[:most]
            found += map(segment.word, numbers[best])
            is_all &= len(numbers) <= most
        return list(dict.fromkeys(found)), is_all

    def _walks(
        self, lattices: Sequence[Lattice], edits: Edits
    ) -> Iterator[tuple[Segment, list[int], Reached]]:
        """Walk in batches. Yield each one's segment, its lattices' numbers, and what it reached."""
        by_length = sorted(range(len(lattices)), key=lambda number: len(lattices[number].table))
        by_length = [number for number in by_length if 0 < len(lattices[number].table) <= LONGEST]
        for segment in self.segments:
            usable = [number for number in by_length if lattices[number].script in segment.roots]
            for start in range(0, len(usable), _LATTICES_AT_ONCE):
                numbers = usable[start : start + _LATTICES_AT_ONCE]
                batch = [lattices[number] for number in numbers]
                roots = [segment.roots[each.script] for each in batch]
                yield segment, numbers, walk(segment.trie, roots, batch, edits)


def _words_at(segment: Segment, node: int, stems: bool) -> list[tuple[str, int]]:
    """Return (word, stem) for each form that ends at a node, with or without `stems`."""
    form = segment.trie.start.item(node)
    owners = (divmod(each, FORMS) for each in segment.owners(form, form + 1).tolist())
    return [(segment.word(number), stem) for number, stem in owners if stems or not stem]


def _log_counts(segment: Segment, numbers: Array) -> Array:
    """Return the log of each word's document frequency in the first field that has it."""
    return np.log(segment.words.counts[segment.words.counts_at[numbers]], dtype=np.float64)
