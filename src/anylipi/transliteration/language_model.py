"""Runs the character language model, which scores how word-like a string of sounds is."""

from collections.abc import Sequence

import numpy as np

from anylipi.transliteration.network import Alphabet, Floats, Ints, Network, positions, windows

MEMORY = 8
HISTORY = range(-MEMORY, 0)


def with_ends(words: Sequence[str]) -> list[str]:
    """Append the padding symbol to each word. The model predicts it as the end of the word."""
    return [word + "\n" for word in words]


def log_probability(
    network: Network, alphabet: Alphabet, words: Sequence[str], tags: Ints
) -> Floats:
    """Return the log probability of each word."""
    encoded = alphabet.encode(with_ends(words), MEMORY)
    indices = positions(encoded)
    table = network.predict(windows(encoded.ids, indices, HISTORY, tags.repeat(encoded.lengths, 0)))
    log_probabilities = np.log(table[np.arange(len(indices)), encoded.ids[indices]])
    return np.add.reduceat(log_probabilities, np.cumsum(encoded.lengths) - encoded.lengths)


def sample_words(network: Network, alphabet: Alphabet, tags: Ints, longest: int) -> list[str]:
    """Sample a string of sounds for each row of tags. The same rows always give the same words."""
    random = np.random.default_rng(0)
    ids = np.zeros((len(tags), MEMORY + longest), np.intp)
    for step in range(longest):
        table = network.predict(np.concatenate([ids[:, step : step + MEMORY], tags], axis=1))
        drawn = (table.cumsum(axis=1) < random.random((len(tags), 1))).sum(axis=1)
        ids[:, MEMORY + step] = np.minimum(drawn, alphabet.size - 1)
    symbols = np.array(list(f"\n{alphabet.symbols}\n"))
    return ["".join(row).partition("\n")[0] for row in symbols[ids[:, MEMORY:]].tolist()]
