"""Builds and trains the romanizer, the back-transliterator and the language model."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from anylipi.transliteration.language_model import HISTORY, with_ends
from anylipi.transliteration.network import Ints, Network, positions, windows
from anylipi.transliteration.symbols import UNKNOWN_LANGUAGE, Symbols
from anylipi.transliteration.training.descent import Schedule, fit, new_network
from anylipi.transliteration.transducer import MAX_CHUNK, WINDOW, Transducer


class Shape(NamedTuple):
    """A network's hidden layers and, for a transducer, how many chunks it can emit."""

    hidden: tuple[int, ...]
    chunks: int = 0


# The romanizer runs on every new word of an index, so a larger one slows indexing.
ROMANIZER = Shape((256, 128), 224)
BACK_TRANSLITERATOR = Shape((512, 224), 384)
LANGUAGE_MODEL = Shape((320, 128))
_EMBEDDING = 20
_TAGS = 2
# The share of examples whose language tag is hidden, so that the model works from the script alone.
_LANGUAGE_DROPOUT = 0.5


def _new(symbols: Symbols, window: range, shape: Shape, classes: int) -> Network:
    inputs = (len(window) + _TAGS) * _EMBEDDING
    return new_network([inputs, *shape.hidden, classes], (symbols.size, _EMBEDDING))


def new_transducer(symbols: Symbols, shape: Shape, aligned: Sequence[Sequence[str]]) -> Transducer:
    """Return an untrained transducer that can emit the commonest of these chunks."""
    counts = Counter(chain.from_iterable(aligned))
    # Every single symbol comes first, so that any word can be emitted.
    ranked = sorted(counts, key=lambda chunk: (len(chunk) > 1, -counts[chunk], chunk))
    chunks = ["", "", *(chunk for chunk in ranked if 0 < len(chunk) <= MAX_CHUNK)][: shape.chunks]
    return Transducer(_new(symbols, WINDOW, shape, len(chunks)), symbols.alphabet, chunks)


def new_language_model(symbols: Symbols) -> Network:
    """Return an untrained language model."""
    return _new(symbols, HISTORY, LANGUAGE_MODEL, symbols.alphabet.size)


class Trainer:
    """Trains networks on one list of words, each with its row of tags."""

    def __init__(self, symbols: Symbols, tags: Ints, schedule: Schedule) -> None:
        self._symbols = symbols
        self._tags = tags
        self._schedule = schedule

    def fit_transducer(
        self,
        transducer: Transducer,
        words: Sequence[str],
        aligned: Sequence[Sequence[str]],
        label: str,
    ) -> None:
        """Train a transducer to predict the chunk that each symbol of each word emits."""
        number = {chunk: position for position, chunk in enumerate(transducer.chunks)}
        classes = np.array([number.get(chunk, 0) for chunk in chain.from_iterable(aligned)])
        self._fit(transducer.network, words, WINDOW, classes, label)

    def fit_language_model(self, network: Network, words: Sequence[str]) -> None:
        """Train the language model to predict each next symbol of the words."""
        encoded = self._symbols.alphabet.encode(with_ends(words))
        classes = encoded.ids[positions(encoded)]
        self._fit(network, with_ends(words), HISTORY, classes, "language model")

    def _fit(
        self, network: Network, words: Sequence[str], window: range, classes: Ints, label: str
    ) -> None:
        encoded = self._symbols.alphabet.encode(words, -window.start)
        indices = positions(encoded)
        owners = np.arange(len(words)).repeat(encoded.lengths)
        unknown = self._symbols.alphabet.size + self._symbols.tags.index(UNKNOWN_LANGUAGE)
        random = np.random.default_rng(0)

        def batch(chosen: Ints) -> tuple[Ints, Ints]:
            tags = self._tags[owners[chosen]]
            tags[random.random(len(chosen)) < _LANGUAGE_DROPOUT, 1] = unknown
            return windows(encoded.ids, indices[chosen], window, tags), classes[chosen]

        fit(network, batch, len(indices), self._schedule, label)
