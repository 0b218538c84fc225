"""The judges: each learns to tell one word written two ways from two words that look alike."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from anylipi.analyzer import keys_of
from anylipi.errors import InputError
from anylipi.terminal import progress
from anylipi.transliteration.directions import Networks
from anylipi.transliteration.evidence import Evidence, Pairing
from anylipi.transliteration.network import Network
from anylipi.transliteration.training.descent import Schedule, fit, new_network
from anylipi.transliteration.training.examples import Example

Pair = tuple[str, str]

_PAIRS_OF_A_CLASS = 100_000
_HIDDEN = (48, 24)
_SCHEDULE = Schedule(epochs=12, rate=4e-3, batch=256)
_PAIRS_AT_ONCE = 4096


def train_judges(networks: Networks, examples: Sequence[Example]) -> dict[Pairing, Network]:
    """Return a judge for each pairing, trained on as many true pairs as look-alikes."""
    spellings: defaultdict[str, dict[str, None]] = defaultdict(dict)
    words: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for word, spelling, _ in examples:
        spellings[word][spelling] = words[spelling][word] = None
    apart = [
        (a, b)
        for a, b in _look_alikes(examples)
        if spellings[a.word].keys().isdisjoint(spellings[b.word])
        and words[a.spelling].keys().isdisjoint(words[b.spelling])
    ]
    classes = {
        Pairing.MIXED: (
            [(a.spelling, b.word) for a, b in apart],
            [(spelling, word) for word, spelling, _ in examples],
        ),
        Pairing.INDIC: (
            [(a.word, b.word) for a, b in apart],
            [pair for group in words.values() for pair in permutations(group, 2)],
        ),
        Pairing.LATIN: (
            [(a.spelling, b.spelling) for a, b in apart],
            [pair for group in spellings.values() for pair in permutations(group, 2)],
        ),
    }
    evidence = Evidence(networks)
    return {pairing: _train(evidence, pairing, *pairs) for pairing, pairs in classes.items()}


def _look_alikes(examples: Sequence[Example]) -> Iterator[tuple[Example, Example]]:
    """Pair examples with their neighbours in several orders, and a few with any other at all."""
    random = np.random.default_rng(0)
    fine, coarse = keys_of([example.spelling for example in examples], "fine", "coarse")
    languages = [example.language or "" for example in examples]
    orders: list[Sequence[object]] = [
        list(zip(coarse, fine, strict=True)),
        list(zip(languages, coarse, fine, strict=True)),
        list(zip(languages, fine, strict=True)),
        [(language, key[::-1]) for language, key in zip(languages, fine, strict=True)],
        [(language, key[1:]) for language, key in zip(languages, fine, strict=True)],
    ]
    count = min(len(examples), _PAIRS_OF_A_CLASS // 3)
    for keys in orders:
        order = sorted(range(len(examples)), key=keys.__getitem__)  # type: ignore[arg-type]
        places = random.integers(len(order), size=count)
        others = (places + random.choice([-2, -1, -1, 1, 1, 2], count)) % len(order)
        for place, other in zip(places.tolist(), others.tolist(), strict=True):
            yield examples[order[place]], examples[order[other]]
    for place, other in random.integers(len(examples), size=(count // 10, 2)).tolist():
        yield examples[place], examples[other]


def _train(evidence: Evidence, pairing: Pairing, *classes: list[Pair]) -> Network:
    random = np.random.default_rng(0)
    count = min(_PAIRS_OF_A_CLASS, *map(len, classes))
    if not count:
        raise InputError(
            "training from scratch needs words with several spellings, and spellings with several "
            "words; for fewer pairs, build on the shipped model"
        )
    pairs = [found[place] for found in classes for place in random.permutation(len(found))[:count]]
    blocks = []
    with progress(f"{pairing} evidence", "pairs", len(pairs)) as advance:
        for start in range(0, len(pairs), _PAIRS_AT_ONCE):
            first, second = zip(*pairs[start : start + _PAIRS_AT_ONCE], strict=True)
            blocks.append(evidence(pairing, first, second))
            advance(len(first))
    features, labels = np.concatenate(blocks), np.arange(2).repeat(count)
    judge = new_network([features.shape[1], *_HIDDEN, 2])
    fit(
        judge,
        lambda rows: (features[rows], labels[rows]),
        len(pairs),
        _SCHEDULE,
        f"{pairing} judge",
    )
    return judge
