"""Trains the verifiers, and writes them with their table of words."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np

from anylipi.analyzer import LATIN
from anylipi.terminal import progress
from anylipi.transliteration import Model
from anylipi.transliteration.network import Floats, Ints
from anylipi.transliteration.training.descent import Schedule, fit, new_network
from anylipi.transliteration.verifier import Scripts, Verifier, describe, write_verifiers
from anylipi.transliteration.verifier_features import Description
from training import real_words
from training.examples import Examples
from training.look_alikes import Labelled, LookAlikes, with_wrong_consonants

_QUERIES, _WRONG_CONSONANTS = 2000, 0.5
_EDITS, _HIDDEN, _SCHEDULE = 1200, 32, Schedule(epochs=4, rate=4e-3, batch=256)
_AT_ONCE = 2000


def train_verifiers(data: Path, examples: Examples, model: Model) -> None:
    """Write `commonness-1.npz` and `verifier-1.npz` into the package."""
    ranks = real_words.ranks_by_script(data, examples.ranked)
    real_words.write_commonness(ranks, examples.said)
    ranked, casual = {script: list(words) for script, words in ranks.items()}, examples.casual()
    variants = [*real_words.english_variants(ranked[LATIN], examples.said)]
    # The mixed verifier is first, since it helps to label pairs of Latin words.
    generators: dict[Scripts, Callable[[LookAlikes], Iterable[Labelled]]] = {
        Scripts.MIXED: LookAlikes.mixed,
        Scripts.ONE_INDIC: LookAlikes.one_indic,
        Scripts.LATIN: lambda source: source.latin(variants),
    }
    verifiers = {}
    for scripts, generate in generators.items():
        found = [*generate(LookAlikes(examples.attested, casual, ranked, model, _QUERIES))]
        found += with_wrong_consonants(found, _WRONG_CONSONANTS)
        own = [x for x in found if x.query != x.word and Scripts.of(x.query, x.word) is scripts]
        print(f"{len(own):,} examples for the {scripts} verifier", flush=True)
        verifiers[scripts] = fitted(described(own, model))
        write_verifiers(verifiers)


def described(examples: Sequence[Labelled], model: Model) -> list[tuple[Description, bool]]:
    """Return the features and the label of each example that a search would ask to verify."""
    found: list[tuple[Description, bool]] = []
    with progress("describing", "pairs", len(examples)) as advance:
        for start in range(0, len(examples), _AT_ONCE):
            batch, cached = examples[start : start + _AT_ONCE], model.with_cache()
            values = cached.log_odds([x.query for x in batch], [x.word for x in batch]).tolist()
            features = describe([each[:2] for each in batch], values, cached, None)
            found += ((each, batch[number].is_same) for number, each in features.items())
            advance(len(batch))
    return found


def fitted(examples: Sequence[tuple[Description, bool]]) -> Verifier:
    """Return a verifier that is trained on the examples."""
    counts = Counter(edit for features, _ in examples for edit in features.edits)
    edits = {edit: number for number, (edit, _) in enumerate(counts.most_common(_EDITS))}
    verifier = Verifier(new_network([len(edits) + len(examples[0][0].numbers), _HIDDEN, 2]), edits)
    labels = np.array([is_same for _, is_same in examples], np.intp)

    def batch(chosen: Ints) -> tuple[Floats, Ints]:
        return verifier.inputs([examples[number][0] for number in chosen]), labels[chosen]

    fit(verifier.network, batch, len(examples), _SCHEDULE, "verifier")
    return verifier
