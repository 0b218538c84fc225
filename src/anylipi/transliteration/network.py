"""Implements small feed-forward networks in NumPy, and encodes words as their input."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from anylipi.transliteration.products import product

Floats = NDArray[np.float32]
Ints = NDArray[np.intp]

PADDING = 0
# Rows per forward pass: enough for fast matrix products, and few enough for the CPU cache.
_BLOCK = 1024


class Encoded(NamedTuple):
    """Words as one array of symbol ids. Word i is `ids[starts[i]:starts[i] + lengths[i]]`."""

    ids: Ints
    starts: Ints
    lengths: Ints

    def padded(self, words: Ints, width: int) -> Ints:
        """Return the words with these numbers as the columns of a matrix of `width` rows."""
        steps = np.arange(width)[:, None]
        inside = steps < self.lengths[words]
        return np.where(inside, self.ids.take(self.starts[words] + steps, mode="clip"), PADDING)


class Alphabet:
    """Maps symbols to ids from 1. Id 0 is padding, and the last id is any unknown character."""

    def __init__(self, symbols: str) -> None:
        self.symbols = symbols
        self.size = len(symbols) + 2
        self._ids = np.full(max(map(ord, symbols)) + 2, self.size - 1, np.intp)
        self._ids[[ord(symbol) for symbol in symbols]] = np.arange(1, len(symbols) + 1)
        self._ids[ord("\n")] = PADDING

    def encode(self, words: Sequence[str], margin: int = 1) -> Encoded:
        """Return the words' ids, with `margin` cells of padding around each."""
        gap = "\n" * margin
        points = np.frombuffer(f"{gap}{gap.join(words)}{gap}".encode("utf-32-le"), np.uint32)
        lengths = np.fromiter(map(len, words), np.intp, len(words))
        starts = np.cumsum(lengths + margin) - lengths
        return Encoded(self._ids.take(points, mode="clip"), starts, lengths)


def positions(encoded: Encoded) -> Ints:
    """Return the index in `encoded.ids` of every symbol of every word, in order."""
    before = np.cumsum(encoded.lengths) - encoded.lengths
    shift = np.repeat(encoded.starts - before, encoded.lengths)
    indices: Ints = np.arange(len(shift), dtype=np.intp) + shift
    return indices


def windows(ids: Ints, indices: Ints, offsets: range, tags: Ints) -> Ints:
    """Return a row of network input for each index: the symbols at `offsets` from it, then tags."""
    return np.concatenate([ids[indices[:, None] + np.array(offsets)], tags], axis=1)


@dataclass
class Network:
    """ReLU layers with a softmax output. The inputs are ids if it has an `embedding`, or floats."""

    weights: list[Floats]
    biases: list[Floats]
    embedding: Floats | None = None

    def activations(
        self, inputs: Ints | Floats, multiply: Callable[[Floats, Floats], Floats] = np.matmul
    ) -> list[Floats]:
        """Return the input of each layer and, last, the probability of each class."""
        if self.embedding is None:
            values = inputs.astype(np.float32)
        else:
            values = self.embedding.take(np.asarray(inputs, np.intp), 0).reshape(len(inputs), -1)
        layers: list[Floats] = []
        for weight, bias in zip(self.weights, self.biases, strict=True):
            if layers:
                np.maximum(values, 0, out=values)
            layers.append(values)
            values = multiply(values, weight)
            values += bias
        # The floor keeps clear of denormal numbers, which are slow.
        values -= values.max(axis=1, keepdims=True)
        np.exp(np.maximum(values, -40, out=values), out=values)
        values /= values.sum(axis=1, keepdims=True)
        return [*layers, values]

    def predict(self, inputs: Ints | Floats) -> Floats:
        """Return the probability of each class, with one row for each row of input."""
        if 0 < len(inputs) <= _BLOCK:
            return self.activations(inputs, product)[-1]
        result = np.empty((len(inputs), len(self.biases[-1])), np.float32)
        for start in range(0, len(inputs), _BLOCK):
            result[start : start + _BLOCK] = self.predict(inputs[start : start + _BLOCK])
        return result

    def parameters(self) -> list[Floats]:
        """Return every array that training changes."""
        return [*self.weights, *self.biases, *([] if self.embedding is None else [self.embedding])]
