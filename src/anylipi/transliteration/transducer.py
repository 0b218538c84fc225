"""Implements the neural transducer behind the romanizer and the back-transliterator.

Each input symbol emits a chunk of 0 to 3 output symbols. A network predicts the chunk from the
symbol and its neighbours, independently of the other chunks.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from anylipi.transliteration.network import (
    Alphabet,
    Encoded,
    Floats,
    Ints,
    Network,
    positions,
    windows,
)
from anylipi.transliteration.products import product

MAX_CHUNK = 3
REACH = 5
WINDOW = range(-REACH, REACH + 1)

# The probability of a random deletion, substitution or insertion. Higher tolerates more noise, but
# is worse at telling close words apart.
NOISE = np.float32(2e-4)
_MIN_PROBABILITY = np.float32(1e-36)
_PAIRS_AT_ONCE = 1024
_VOWELS = "aeiouāīūēōêôWYṁṃ~"
# The class that emits nothing.
NOTHING = 1


class Emissions(NamedTuple):
    """The probability of each chunk (column) at each symbol (row). Word i starts at `starts[i]`."""

    table: Floats
    starts: Ints
    lengths: Ints

    @classmethod
    def joined(cls, tables: Sequence[Floats]) -> "Emissions":
        """Return the emissions of words, given the table of each."""
        lengths = np.array([len(table) for table in tables], np.intp)
        return cls(np.concatenate(tables), lengths.cumsum() - lengths, lengths)

    def split(self) -> list[Floats]:
        """Return the table of each word."""
        spans = zip(self.starts.tolist(), self.lengths.tolist(), strict=True)
        return [self.table[start : start + length] for start, length in spans]

    def peaks(self) -> Floats:
        """Return the log-probability of each word's best path, as a baseline for other scores."""
        sums = np.concatenate([[0], np.cumsum(np.log(self.table.max(axis=1)), dtype=np.float64)])
        peaks: Floats = (sums[self.starts + self.lengths] - sums[self.starts]).astype(np.float32)
        return peaks


def chunk_codes(symbols: Ints, base: int) -> list[Ints]:
    """Return, for each length from 1 to 3, an integer code of the chunk starting at each row."""
    codes = [symbols]
    for length in range(2, MAX_CHUNK + 1):
        # Digits start at 1, so that padding cannot make a long chunk look like a short one.
        codes.append((codes[-1][:-1] + 1) * base + symbols[length - 1 :])
    return codes


def code_limit(base: int) -> int:
    """Return a number above every code of `chunk_codes`."""
    return int((base + 1) ** MAX_CHUNK)


class Transducer:
    """Scores and decodes outputs. `chunks` has the chunk of each of the network's classes.

    Class 0 stands for every chunk that is too rare to have a class, and class 1 emits nothing.
    """

    def __init__(self, network: Network, alphabet: Alphabet, chunks: Sequence[str]) -> None:
        self.network = network
        self.alphabet = alphabet
        self.chunks = list(chunks)

    @cached_property
    def _classes(self) -> np.ndarray[tuple[int], np.dtype[np.int16]]:
        classes = np.zeros(code_limit(self.alphabet.size), np.int16)
        encoded = self.alphabet.encode(self.chunks)
        codes = chunk_codes(
            encoded.padded(np.arange(len(self.chunks)), MAX_CHUNK), self.alphabet.size
        )
        for length, code in enumerate(codes, 1):
            chosen = np.flatnonzero(encoded.lengths == length)
            classes[code[0, chosen]] = chosen
        return classes

    @cached_property
    def _letters(self) -> np.ndarray[tuple[int, ...], np.dtype[np.uint32]]:
        return np.array(self.chunks, f"<U{MAX_CHUNK}").view(np.uint32).reshape(-1, MAX_CHUNK)

    @cached_property
    def symbols_of_chunks(self) -> Floats:
        """For each class, flags for its first symbol, for all but its last, and for the rest."""
        flags = np.zeros((len(self.chunks), 3, self.alphabet.size), np.float32)
        for number, chunk in enumerate(self.chunks[NOTHING + 1 :], NOTHING + 1):
            ids = self.alphabet.encode([chunk], 0).ids
            flags[number, 0, ids[0]] = flags[number, 1, ids[:-1]] = flags[number, 2, ids[1:]] = 1
        return flags.reshape(len(self.chunks), -1)

    @cached_property
    def is_one_symbol(self) -> Floats:
        """For each class, 1 if its chunk is a single symbol."""
        return np.array([0, *(len(chunk) == 1 for chunk in self.chunks[1:])], np.float32)

    @cached_property
    def is_vowel(self) -> NDArray[np.bool_]:
        """For each symbol, whether it is a vowel, a nasal sign or a Perso-Arabic vowel letter."""
        return np.isin(np.arange(self.alphabet.size), self.alphabet.encode([_VOWELS], 0).ids)

    def classes_ending(self, first: Ints, second: Ints, third: Ints) -> NDArray[np.int16]:
        """Return the classes of the last 1, 2 and 3 of these symbols. Padding gives class 0."""
        codes = chunk_codes(np.stack([first, second, third]), self.alphabet.size)
        one, two, three = (self._classes[code[-1]] for code in codes)
        return np.column_stack([one, two * (second > 0), three * (first > 0)])

    def copying(self, symbols: str) -> Floats:
        """Return emissions that copy each symbol. One that has no class emits nothing."""
        classes = np.maximum(self._classes[self.alphabet.encode([symbols], 0).ids], NOTHING)
        table = np.zeros((len(symbols), len(self.chunks)), np.float32)
        table[np.arange(len(symbols)), classes] = 1
        return table

    def emit(self, words: Sequence[str], tags: Ints) -> Emissions:
        """Run the network over words, each with its row of tags."""
        encoded = self.alphabet.encode(words, REACH)
        inputs = windows(encoded.ids, positions(encoded), WINDOW, tags.repeat(encoded.lengths, 0))
        table = self.network.predict(inputs)
        table[:, 0] = 0
        return Emissions(table, np.cumsum(encoded.lengths) - encoded.lengths, encoded.lengths)

    def score(self, emissions: Emissions, sources: Ints, targets: Sequence[str]) -> Floats:
        """Return log P(targets[i] | word sources[i]), summed over every alignment."""
        encoded = self.alphabet.encode(targets)
        result = np.empty(len(targets), np.float32)
        by_width = np.argsort(encoded.lengths, kind="stable")
        for start in range(0, len(targets), _PAIRS_AT_ONCE):
            pairs = by_width[start : start + _PAIRS_AT_ONCE]
            pairs = pairs[np.argsort(-emissions.lengths[sources[pairs]], kind="stable")]
            result[pairs] = self._forward(emissions, sources[pairs], encoded, pairs)
        return np.log(np.maximum(result, _MIN_PROBABILITY))

    def _forward(
        self, emissions: Emissions, sources: Ints, targets: Encoded, pairs: Ints
    ) -> Floats:
        """Run the forward algorithm, with one column per pair. Longest sources must be first."""
        widths, lengths = targets.lengths[pairs], emissions.lengths[sources]
        width = max(int(widths.max()), MAX_CHUNK)
        table, row = emissions.table.ravel(), emissions.table.shape[1]
        first = emissions.starts[sources] * row
        codes = chunk_codes(targets.padded(pairs, width), self.alphabet.size)
        cells = [self._classes[code] + first for code in codes]
        silent = first + NOTHING
        reached = np.zeros((width + 1, len(pairs)), np.float32)
        reached[0], reached[1] = 1, NOISE
        alive = np.count_nonzero(lengths > np.arange(lengths[0])[:, None], axis=1)
        for step, live in enumerate(alive.tolist()):
            here, before = table[step * row :], reached[:, :live]
            after = before * (here.take(silent[:live]) + NOISE)
            for length, cell in enumerate(cells, 1):
                probability = here.take(cell[:, :live])
                if length == 1:
                    probability += NOISE
                probability *= before[:-length]
                after[length:] += probability
            after[1:] += after[:-1] * NOISE
            reached[:, :live] = after
        return reached[widths, np.arange(len(pairs))]

    def starts_with(self, emissions: Emissions, prefix: str) -> Floats:
        """Return the probability that each word's output starts with the prefix."""
        size = len(prefix)
        # moves[c, i, j] is 1 if class c advances from i matched letters of the prefix to j.
        moves = np.zeros((len(self.chunks), size, size + 1), np.float32)
        for number, chunk in enumerate(self.chunks[1:], 1):
            for done in range(size):
                if prefix.startswith(chunk[: size - done], done):
                    moves[number, done, min(done + len(chunk), size)] = 1
        used = np.flatnonzero(moves.any(axis=(1, 2)))
        steps = product(emissions.table[:, used], moves[used].reshape(len(used), size * (size + 1)))
        steps = steps.reshape(len(steps), size, size + 1)
        reached = np.zeros((len(emissions.lengths), size + 1), np.float32)
        reached[:, 0] = 1
        for step in range(int(emissions.lengths.max(initial=0))):
            live = np.flatnonzero(emissions.lengths > step)
            after = np.einsum(
                "wi,wij->wj", reached[live, :size], steps[emissions.starts[live] + step]
            )
            after[:, size] += reached[live, size]
            reached[live] = after
        return reached[:, size]

    def lengths(self, emissions: Emissions) -> Floats:
        """Return the expected length of each word's output."""
        sizes = np.einsum(
            "ij,j->i", emissions.table, np.array(list(map(len, self.chunks)), np.float32)
        )
        lengths: Floats = np.add.reduceat(sizes, emissions.starts)
        return lengths

    def best(self, emissions: Emissions, beam: int) -> list[dict[str, float]]:
        """Return each word's likeliest outputs, at most `beam`, with probabilities, best first."""
        if not len(emissions.table):
            return [{} for _ in emissions.lengths]
        paths, scores = _likeliest_paths(emissions, beam)
        points = self._letters[paths].reshape(scores.size, -1)
        points = np.column_stack([points, np.full(len(points), ord("\n"), np.uint32)])
        texts = iter(points[points > 0].tobytes().decode("utf-32-le").split("\n"))
        results: list[dict[str, float]] = [{} for _ in scores]
        for found, row in zip(results, scores.tolist(), strict=True):
            for probability, text in zip(row, texts, strict=False):
                if text and probability:
                    found[text] = found.get(text, 0.0) + probability
        return results


def _likeliest_paths(emissions: Emissions, beam: int) -> tuple[Ints, Floats]:
    """Return each word's `beam` likeliest sequences of classes, and their probabilities.

    Symbols choose their classes independently. So those sequences differ from the best one only at
    the `beam - 1` symbols whose second choice is closest to their first.
    """
    choices, probabilities = _top_classes(emissions.table, min(beam, 2 + beam // 4))
    # Add a row that always emits nothing, to pad the shorter words.
    choices = np.concatenate([choices, np.full_like(choices[:1], NOTHING)])
    probabilities = np.concatenate(
        [probabilities, np.eye(1, probabilities.shape[1], dtype=np.float32)]
    )
    steps = np.arange(emissions.lengths.max())
    rows = np.where(steps < emissions.lengths[:, None], emissions.starts[:, None] + steps, -1)
    paths = choices[rows, 0][:, None, :].repeat(beam, axis=1)
    scores = np.zeros((len(rows), beam), np.float32)
    scores[:, 0] = probabilities[rows, 0].prod(axis=1)
    if beam == 1:
        return paths, scores
    shares, each, slots = (
        probabilities / probabilities[:, :1],
        np.arange(len(rows))[:, None],
        np.arange(beam),
    )
    for step in np.argsort(-shares[rows, 1], axis=1).T[: beam - 1, :, None]:
        here = rows[each, step]
        grown = (scores[:, :, None] * shares[here]).reshape(len(rows), -1)
        kept = np.argsort(-grown, axis=1)[:, :beam]
        parents, picks = np.divmod(kept, choices.shape[1])
        scores, paths = grown[each, kept], paths[each, parents]
        paths[each, slots, step] = choices[here, picks]
    return paths, scores


def _top_classes(table: Floats, count: int) -> tuple[Ints, Floats]:
    """Return each row's likeliest classes. A few passes of argmax are far faster than a sort."""
    rows = np.arange(len(table))
    choices = np.empty((len(table), count), np.intp)
    probabilities = np.empty((len(table), count), np.float32)
    for rank in range(count):
        choices[:, rank] = table.argmax(axis=1)
        probabilities[:, rank] = table[rows, choices[:, rank]]
        table[rows, choices[:, rank]] = -1
    table[rows[:, None], choices] = probabilities
    return choices, probabilities
