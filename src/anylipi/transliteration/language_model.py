"""A character language model: how much a string of sounds looks like a word of a language."""

from collections.abc import Sequence

import numpy as np

from anylipi.transliteration.network import Alphabet, Floats, Ints, Network, positions, windows

MEMORY = 8
HISTORY = range(-MEMORY, 0)


def with_ends(words: Sequence[str]) -> list[str]:
    """Return the words, each with one cell of padding, which the model predicts as its end."""
    return [word + "\n" for word in words]


def log_probability(
    network: Network, alphabet: Alphabet, words: Sequence[str], tags: Ints
) -> Floats:
    """Return the log probability of each word."""
    encoded = alphabet.encode(with_ends(words), MEMORY)
    places = positions(encoded)
    table = network.predict(windows(encoded.ids, places, HISTORY, tags.repeat(encoded.lengths, 0)))
    chances = np.log(table[np.arange(len(places)), encoded.ids[places]])
    return np.add.reduceat(chances, np.cumsum(encoded.lengths) - encoded.lengths)


def babble(network: Network, alphabet: Alphabet, tags: Ints, longest: int) -> list[str]:
    """Return a made-up word for each row of tags; the same rows always give the same words."""
    random = np.random.default_rng(0)
    ids = np.zeros((len(tags), MEMORY + longest), np.intp)
    for step in range(longest):
        table = network.predict(np.concatenate([ids[:, step : step + MEMORY], tags], axis=1))
        drawn = (table.cumsum(axis=1) < random.random((len(tags), 1))).sum(axis=1)
        ids[:, MEMORY + step] = np.minimum(drawn, alphabet.size - 1)
    symbols = np.array(list(f"\n{alphabet.symbols}\n"))
    return ["".join(row).partition("\n")[0] for row in symbols[ids[:, MEMORY:]].tolist()]
