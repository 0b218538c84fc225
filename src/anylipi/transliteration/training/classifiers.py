"""Pair classifiers: each learns to tell one word written two ways from two look-alikes."""

import random
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import numpy as np
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

from anylipi.errors import InputError
from anylipi.terminal import progress
from anylipi.transliteration.directions import Networks
from anylipi.transliteration.network import Network
from anylipi.transliteration.pair_features import PairFeatures, Pairing
from anylipi.transliteration.training.descent import Schedule, fit, new_network
from anylipi.transliteration.training.examples import Example

_TRUE_PAIRS = 30_000
# A false pair takes one of this many nearest spellings; some take any word at all.
_NEAREST = (1, 1, 1, 2, 4, 8)
_ANY_WORD = 0.05
# A linear classifier cannot rank a worse spelling above a better one. Two Latin words are the
# exception: what a difference means depends on how many there are.
_HIDDEN = {Pairing.MIXED: (), Pairing.INDIC: (), Pairing.LATIN: (32,)}
_SCHEDULE = Schedule(epochs=20, rate=2e-2, batch=256)
# Mined names teach the classifier of mixed pairs to forgive much. It is then held back by these
# log-odds, so that a name which an index lacks seldom has a confident match.
_CAUTION = 0.4
_PAIRS_AT_ONCE = 2048


class _Pairs:
    """Examples by what they share, from which true and false pairs are drawn."""

    def __init__(self, examples: Sequence[Example], held_out: Collection[str]) -> None:
        self._examples = examples
        self._held_out = held_out
        self._random = random.Random(0)
        self._by_word: defaultdict[str, list[Example]] = defaultdict(list)
        self._by_spelling: defaultdict[str, list[Example]] = defaultdict(list)
        self._by_language: defaultdict[str | None, list[Example]] = defaultdict(list)
        for example in examples:
            self._by_word[example.word].append(example)
            self._by_spelling[example.spelling].append(example)
            self._by_language[example.language].append(example)

    def true(self, pairing: Pairing) -> list[tuple[Example, Example]]:
        """Return pairs of examples whose words, on the sides that are compared, are one word."""
        if pairing is Pairing.MIXED:
            pairs = [(example, example) for example in self._examples]
        else:
            groups = self._by_spelling if pairing is Pairing.INDIC else self._by_word
            drawn = (self._random.sample(group, 2) for group in groups.values() if len(group) > 1)
            pairs = [(a, b) for a, b in drawn if a[:2] != b[:2]]
        # Words with two spellings are too few to hold any out, and are judged mostly by edits.
        if self._held_out and pairing is not Pairing.LATIN:
            pairs = [(a, b) for a, b in pairs if a.spelling in self._held_out]
        return self._random.sample(pairs, min(len(pairs), _TRUE_PAIRS))

    def false(self, true: list[tuple[Example, Example]]) -> Iterator[tuple[Example, Example]]:
        """Yield the first of each true pair with a look-alike in the language of the second."""
        for language, pool in self._by_language.items():
            firsts = [first for first, second in true if second.language == language]
            spellings = [example.spelling for example in pool]
            for start in range(0, len(firsts), _PAIRS_AT_ONCE):
                block = firsts[start : start + _PAIRS_AT_ONCE]
                queries = [example.spelling for example in block]
                distances = cdist(queries, spellings, scorer=Levenshtein.distance, dtype=np.uint8)
                for first, row in zip(block, distances, strict=True):
                    near = [pool[place] for place in np.argsort(row, kind="stable")[:16].tolist()]
                    others = [other for other in near if self._differ(first, other)]
                    if self._random.random() < _ANY_WORD or not others:
                        yield first, self._random.choice(pool)
                    else:
                        yield first, self._random.choice(others[: self._random.choice(_NEAREST)])

    def _differ(self, a: Example, b: Example) -> bool:
        spellings = {example.spelling for example in self._by_word[a.word]}
        words = {example.word for example in self._by_spelling[a.spelling]}
        return spellings.isdisjoint(e.spelling for e in self._by_word[b.word]) and words.isdisjoint(
            e.word for e in self._by_spelling[b.spelling]
        )


def train_classifiers(
    networks: Networks, examples: Sequence[Example], held_out: Collection[str]
) -> dict[Pairing, Network]:
    """Return a classifier for each pairing, trained on as many false pairs as true ones.

    True pairs have the `held_out` spellings, which the networks have not seen, if there are any.
    """
    pairs = _Pairs(examples, held_out)
    return {pairing: _train(PairFeatures(networks), pairing, pairs) for pairing in Pairing}


def _train(features_of: PairFeatures, pairing: Pairing, source: _Pairs) -> Network:
    true = source.true(pairing)
    if not true:
        raise InputError(
            "training from scratch needs words with several spellings, and spellings with several "
            "words; with fewer pairs, build on the shipped model"
        )
    pairs = [*source.false(true), *true]
    first = [a.word if pairing is Pairing.INDIC else a.spelling for a, _ in pairs]
    second = [b.spelling if pairing is Pairing.LATIN else b.word for _, b in pairs]
    blocks = []
    with progress(f"{pairing} features", "pairs", len(pairs)) as advance:
        for start in range(0, len(pairs), _PAIRS_AT_ONCE):
            block = slice(start, start + _PAIRS_AT_ONCE)
            blocks.append(features_of(pairing, first[block], second[block]))
            advance(len(blocks[-1]))
    features, labels = np.concatenate(blocks), np.arange(2).repeat(len(true))
    classifier = new_network([features.shape[1], *_HIDDEN[pairing], 2])
    fit(
        classifier, lambda rows: (features[rows], labels[rows]), len(pairs), _SCHEDULE, "classifier"
    )
    if pairing is Pairing.MIXED:
        classifier.biases[-1][1] -= _CAUTION
    return classifier
