"""Aligns the letters of a spelling with a word's sounds, by Viterbi expectation-maximization."""

from collections.abc import Iterator, Sequence

import numpy as np

from anylipi.analyzer import SOUNDS, VOWELS
from anylipi.transliteration.network import Alphabet, Encoded, Floats, Ints
from anylipi.transliteration.symbols import GAP
from anylipi.transliteration.transducer import MAX_CHUNK, chunk_codes, code_limit

_LETTERS = Alphabet("abcdefghijklmnopqrstuvwxyz")
_ROUNDS = 3
_SAMPLE = 150_000
_PAIRS_AT_ONCE = 4096
# How many observations the prior is worth. It dominates a small training set, but not a large one.
_PRIOR_COUNT = 30
# The prior of a chunk of 0, 1, 2 or 3 letters that is not the sound's usual spelling.
_UNUSUAL = (0.02, 2e-3, 2e-5, 1e-7)
_USUAL = {"k": "k c x", "W": "v w o u oo", "Y": "y i e ee", "ʾ": "a aa", "H": "h a ah", "ʰ": "h"}
# Below this mean log-probability per sound, a pair is taken for a translation or a typo. A user's
# own pairs have the lower limit, since their odd spellings are the ones worth teaching.
WORST_FIT, WORST_OWN_FIT = -3.5, -5.5


def align_spellings(
    sounds: Sequence[str], spellings: Sequence[str], alphabet: Alphabet, worst: float = WORST_FIT
) -> list[list[str]]:
    """Split each spelling into one chunk per sound: `śīla` and `sheel` give sh, ee, l and "".

    A pair that fits worse than `worst` gets an empty list.
    """
    source, target = alphabet.encode(sounds), _LETTERS.encode(spellings)
    prior = _prior(alphabet)
    table = prior
    sample = np.random.default_rng(0).permutation(len(sounds))[:_SAMPLE]
    for _ in range(_ROUNDS):
        counts = prior * _PRIOR_COUNT
        for pairs, _, codes, fit in _best_paths(np.log(table), source, target, sample):
            fits = fit > WORST_FIT
            symbols = source.padded(pairs, len(codes))
            np.add.at(counts, (symbols[:, fits], codes[:, fits]), 1)
        table = counts / counts.sum(axis=1, keepdims=True)
    chunks: list[list[str]] = [[] for _ in sounds]
    for pairs, ends, _, fit in _best_paths(np.log(table), source, target, np.arange(len(sounds))):
        fits = fit > worst
        for pair, cuts in zip(pairs[fits].tolist(), ends.T[fits].tolist(), strict=True):
            spelling = spellings[pair]
            chunks[pair] = [spelling[a:b] for a, b in zip([0, *cuts], cuts, strict=False)]
    return chunks


def invert(sounds: str, chunks: Sequence[str]) -> list[str]:
    """Return the sounds that each letter emits. A sound with no letter joins the one before it."""
    emitted = [""] * sum(map(len, chunks))
    letter = last = 0
    for sound, chunk in zip(sounds, chunks, strict=True):
        last = letter if chunk else last
        emitted[last] += sound.replace(GAP, "")
        letter += len(chunk)
    return emitted


def _code(chunk: str) -> int:
    ids = _LETTERS.encode([chunk]).padded(np.zeros(1, np.intp), MAX_CHUNK)
    return int(chunk_codes(ids, _LETTERS.size)[len(chunk) - 1][0, 0]) if chunk else 0


def _prior(alphabet: Alphabet) -> Floats:
    table = np.full((alphabet.size, code_limit(_LETTERS.size)), _UNUSUAL[3], np.float32)
    table[:, : (_LETTERS.size + 1) * _LETTERS.size] = _UNUSUAL[2]
    table[:, : _LETTERS.size] = _UNUSUAL[1]
    table[:, 0] = _UNUSUAL[0]
    for number, symbol in enumerate(alphabet.symbols, 1):
        if symbol in VOWELS + GAP:
            table[number, [_code(letter) for letter in ("", *"aeiou")]] = 0.05
        usual = SOUNDS[symbol].informal if symbol in SOUNDS else ""
        for chunk in _USUAL.get(symbol, usual).split(" "):
            table[number, _code(chunk)] = 0.5
    return table


def _best_paths(
    table: Floats, source: Encoded, target: Encoded, chosen: Ints
) -> Iterator[tuple[Ints, Ints, Ints, Floats]]:
    """Yield the Viterbi alignments in batches of pairs that have the same number of sounds.

    A batch is (pair numbers, chunk ends, chunk codes, mean log-probability), one column per pair.
    """
    for length in np.unique(source.lengths[chosen]).tolist():
        alike = chosen[source.lengths[chosen] == length]
        for start in range(0, len(alike), _PAIRS_AT_ONCE):
            pairs = alike[start : start + _PAIRS_AT_ONCE]
            each, widths = np.arange(len(pairs)), target.lengths[pairs]
            width = max(int(widths.max()), MAX_CHUNK)
            ending = np.zeros((MAX_CHUNK + 1, width + 1, len(pairs)), np.intp)
            for size, code in enumerate(chunk_codes(target.padded(pairs, width), _LETTERS.size), 1):
                ending[size, size:] = code
            best = np.full((width + 1, len(pairs)), -np.inf, np.float32)
            best[0] = 0
            sizes = []
            for symbols in source.padded(pairs, length):
                options = table.ravel().take(ending + symbols * table.shape[1])
                for size in range(MAX_CHUNK + 1):
                    options[size, :size] = -np.inf
                    options[size, size:] += best[: width + 1 - size]
                sizes.append(options.argmax(axis=0))
                best = options.max(axis=0)
            ends, codes = np.zeros((2, length, len(pairs)), np.intp)
            end = widths
            for step in reversed(range(length)):
                size = sizes[step][end, each]
                ends[step], codes[step] = end, ending[size, end, each]
                end = end - size
            yield pairs, ends, codes, best[widths, each] / (length + 2)
