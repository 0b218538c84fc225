"""Trains the pair classifiers, which tell two spellings of one word from two look-alikes."""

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

_MAX_POSITIVES = 30_000
# A negative pair uses one of the N nearest spellings, with N drawn from these. A small share of
# negatives use a random word instead.
_NEAREST = (1, 1, 1, 2, 4, 8)
_ANY_WORD = 0.05
# Hidden layers. A linear classifier cannot rank a worse spelling above a better one, so it is
# preferred. Latin pairs need a hidden layer: what a difference means depends on how many there are.
_HIDDEN = {Pairing.MIXED: (), Pairing.INDIC: (), Pairing.LATIN: (32,)}
_SCHEDULE = Schedule(epochs=20, rate=2e-2, batch=256)
# Mined names make the mixed classifier lenient. These log-odds are subtracted after training, so
# that a name that is not in an index seldom gets a confident match.
_MIXED_BIAS = 0.4
_PAIRS_AT_ONCE = 2048


class _Pairs:
    """Draws positive and negative training pairs from the examples."""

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

    def positives(self, pairing: Pairing) -> list[tuple[Example, Example]]:
        """Return pairs of examples that are the same word, for this pairing of scripts."""
        if pairing is Pairing.MIXED:
            pairs = [(example, example) for example in self._examples]
        else:
            groups = self._by_spelling if pairing is Pairing.INDIC else self._by_word
            drawn = (self._random.sample(group, 2) for group in groups.values() if len(group) > 1)
            pairs = [(a, b) for a, b in drawn if a[:2] != b[:2]]
        # Too few words have two spellings to hold any out, and edit features mostly decide them.
        if self._held_out and pairing is not Pairing.LATIN:
            pairs = [(a, b) for a, b in pairs if a.spelling in self._held_out]
        return self._random.sample(pairs, min(len(pairs), _MAX_POSITIVES))

    def negatives(
        self, positives: list[tuple[Example, Example]]
    ) -> Iterator[tuple[Example, Example]]:
        """Yield a negative for each positive, replacing its second example with a look-alike."""
        for language, pool in self._by_language.items():
            firsts = [first for first, second in positives if second.language == language]
            spellings = [example.spelling for example in pool]
            for start in range(0, len(firsts), _PAIRS_AT_ONCE):
                block = firsts[start : start + _PAIRS_AT_ONCE]
                queries = [example.spelling for example in block]
                distances = cdist(queries, spellings, scorer=Levenshtein.distance, dtype=np.uint8)
                for first, row in zip(block, distances, strict=True):
                    near = [
                        pool[position] for position in np.argsort(row, kind="stable")[:16].tolist()
                    ]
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
    """Return a classifier for each pairing, trained on equally many positives and negatives.

    If `held_out` lists spellings that the networks have not seen, the positives of the mixed and
    Indic classifiers come only from those.
    """
    pairs = _Pairs(examples, held_out)
    return {pairing: _train(PairFeatures(networks), pairing, pairs) for pairing in Pairing}


def _train(features_of: PairFeatures, pairing: Pairing, source: _Pairs) -> Network:
    positives = source.positives(pairing)
    if not positives:
        raise InputError(
            "training from scratch needs words with several spellings, and spellings with several "
            "words; with fewer pairs, build on the shipped model"
        )
    pairs = [*source.negatives(positives), *positives]
    first = [a.word if pairing is Pairing.INDIC else a.spelling for a, _ in pairs]
    second = [b.spelling if pairing is Pairing.LATIN else b.word for _, b in pairs]
    blocks = []
    with progress(f"{pairing} features", "pairs", len(pairs)) as advance:
        for start in range(0, len(pairs), _PAIRS_AT_ONCE):
            block = slice(start, start + _PAIRS_AT_ONCE)
            blocks.append(features_of(pairing, first[block], second[block]))
            advance(len(blocks[-1]))
    features, labels = np.concatenate(blocks), np.arange(2).repeat(len(positives))
    classifier = new_network([features.shape[1], *_HIDDEN[pairing], 2])
    fit(
        classifier, lambda rows: (features[rows], labels[rows]), len(pairs), _SCHEDULE, "classifier"
    )
    if pairing is Pairing.MIXED:
        classifier.biases[-1][1] -= _MIXED_BIAS
    return classifier
