"""A transducer: each symbol of a word emits 0 to 3 symbols of another, given its neighbours."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from anylipi.transliteration.network import (
    Alphabet,
    Encoded,
    Floats,
    Ints,
    Network,
    positions,
    windows,
)

MAX_CHUNK = 3
REACH = 5
WINDOW = range(-REACH, REACH + 1)

# The chance of a symbol dropped, changed or added for no reason that the model knows. Higher
# forgives more noise, and tells close words apart less well.
_NOISE = np.float32(2e-4)
_LEAST = np.float32(1e-36)
_PAIRS_AT_ONCE = 1024


class Emissions(NamedTuple):
    """The probability of each chunk at each symbol; word i's rows start at `starts[i]`."""

    table: Floats
    starts: Ints
    lengths: Ints

    def peaks(self) -> Floats:
        """Return the log probability of each word's likeliest path, to measure others against."""
        sums = np.concatenate([[0], np.cumsum(np.log(self.table.max(axis=1)), dtype=np.float64)])
        peaks: Floats = (sums[self.starts + self.lengths] - sums[self.starts]).astype(np.float32)
        return peaks


def chunk_codes(symbols: Ints, base: int) -> list[Ints]:
    """Return, for each length from 1, a number for the chunk that starts at each row."""
    codes = [symbols]
    for length in range(2, MAX_CHUNK + 1):
        # Digits start at 1, so that padding cannot make a long chunk look like a short one.
        codes.append((codes[-1][:-1] + 1) * base + symbols[length - 1 :])
    return codes


def code_limit(base: int) -> int:
    """Return a number above every code of `chunk_codes`."""
    return int((base + 1) ** MAX_CHUNK)


class Transducer:
    """`chunks` names the network's classes: first all that is too rare to name, then nothing."""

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
        return np.log(np.maximum(result, _LEAST))

    def _forward(
        self, emissions: Emissions, sources: Ints, targets: Encoded, pairs: Ints
    ) -> Floats:
        """The forward algorithm, a column to a pair. Longest sources come first."""
        widths, lengths = targets.lengths[pairs], emissions.lengths[sources]
        width = max(int(widths.max()), MAX_CHUNK)
        table, row = emissions.table.ravel(), emissions.table.shape[1]
        first = emissions.starts[sources] * row
        codes = chunk_codes(targets.padded(pairs, width), self.alphabet.size)
        cells = [self._classes[code] + first for code in codes]
        reached = np.zeros((width + 1, len(pairs)), np.float32)
        reached[0], reached[1] = 1, _NOISE
        for step in range(int(lengths[0])):
            live = int(np.count_nonzero(lengths > step))
            here, before = table[step * row :], reached[:, :live]
            after = before * (here.take(first[:live] + 1) + _NOISE)
            for length, cell in enumerate(cells, 1):
                chance = here.take(cell[:, :live])
                if length == 1:
                    chance += _NOISE
                chance *= before[:-length]
                after[length:] += chance
            after[1:] += after[:-1] * _NOISE
            reached[:, :live] = after
        return reached[widths, np.arange(len(pairs))]

    def starts_with(self, emissions: Emissions, prefix: str) -> Floats:
        """Return the probability that each word's output starts with the prefix."""
        size = len(prefix)
        # For each class: from so many of the prefix's letters to so many.
        moves = np.zeros((len(self.chunks), size, size + 1), np.float32)
        for number, chunk in enumerate(self.chunks[1:], 1):
            for done in range(size):
                if prefix.startswith(chunk[: size - done], done):
                    moves[number, done, min(done + len(chunk), size)] = 1
        used = np.flatnonzero(moves.any(axis=(1, 2)))
        steps = np.tensordot(emissions.table[:, used], moves[used], 1)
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
        sizes = emissions.table @ np.array(list(map(len, self.chunks)), np.float32)
        lengths: Floats = np.add.reduceat(sizes, emissions.starts)
        return lengths

    def best(self, emissions: Emissions, beam: int) -> list[dict[str, float]]:
        """Return each word's likeliest outputs, at most `beam`, with probabilities, best first."""
        if not len(emissions.table):
            return [{} for _ in emissions.lengths]
        choices, chances = _top_classes(emissions.table, min(beam, 2 + beam // 4))
        order = np.argsort(-emissions.lengths, kind="stable")
        starts, lengths = emissions.starts[order], emissions.lengths[order]
        scores = np.zeros((len(order), beam), np.float32)
        scores[:, 0] = 1
        paths = np.ones((len(order), beam, int(lengths[0])), np.int16)
        for step in range(int(lengths[0])):
            live = int(np.count_nonzero(lengths > step))
            rows, each = starts[:live] + step, np.arange(live)[:, None]
            grown = (scores[:live, :, None] * chances[rows][:, None, :]).reshape(live, -1)
            kept = np.argsort(-grown, axis=1)[:, :beam]
            parents, picks = np.divmod(kept, choices.shape[1])
            scores[:live] = grown[each, kept]
            paths[:live, :, :step] = paths[each, parents, :step]
            paths[:live, :, step] = choices[rows[:, None], picks]
        letters = np.array(self.chunks, f"<U{MAX_CHUNK}").view(np.uint32).reshape(-1, MAX_CHUNK)
        points = letters[paths.reshape(-1, paths.shape[2])].reshape(len(order) * beam, -1)
        points = np.column_stack([points, np.full(len(points), ord("\n"), np.uint32)])
        texts = iter(points[points > 0].tobytes().decode("utf-32-le").split("\n"))
        results: list[dict[str, float]] = [{} for _ in order]
        for word, row in zip(order.tolist(), scores.tolist(), strict=True):
            found = results[word]
            for chance, text in zip(row, texts, strict=False):
                if text and chance:
                    found[text] = found.get(text, 0.0) + chance
        return results


def _top_classes(table: Floats, count: int) -> tuple[Ints, Floats]:
    """Each row's likeliest classes. A few passes of argmax are far quicker than a sort."""
    rows = np.arange(len(table))
    choices = np.empty((len(table), count), np.intp)
    chances = np.empty((len(table), count), np.float32)
    for rank in range(count):
        choices[:, rank] = table.argmax(axis=1)
        chances[:, rank] = table[rows, choices[:, rank]]
        table[rows, choices[:, rank]] = -1
    table[rows[:, None], choices] = chances
    return choices, chances
