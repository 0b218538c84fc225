"""Decides whether two words that sound alike are one word, given which words are real.

A pair classifier hears that `aloo` could spell "allow". The verifier also knows that "allow" is a
common English word, and that `aloo` is how people spell a common Hindi one. It is the second stage
of a cascade: it takes the classifier's log-odds as a feature, so it serves any spelling model.
"""

import json
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from enum import StrEnum
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from anylipi.analyzer import keys_of, script_of
from anylipi.transliteration.model import CERTAIN, Model
from anylipi.transliteration.network import Floats, Network
from anylipi.transliteration.verifier_features import Description, features_of

# The number in the file name is its format version, which covers `verifier_features`.
FILE = Path(__file__).parent / "models" / "verifier-1.npz"

_Pair = tuple[str, str]


class Scripts(StrEnum):
    """The scripts of two words, which decide how they are compared."""

    MIXED = "mixed"
    TWO_INDIC = "two Indic"
    ONE_INDIC = "one Indic"
    LATIN = "Latin"

    @classmethod
    def of(cls, first: str, second: str) -> "Scripts":
        """Return the case of two readable words."""
        if first.isascii() or second.isascii():
            return cls.LATIN if (first + second).isascii() else cls.MIXED
        return cls.ONE_INDIC if script_of(first) == script_of(second) else cls.TWO_INDIC


class _Blend(NamedTuple):
    """The shares of a confidence that come from the `verifier` and the pair `classifier`.

    A pair below the `lowest` log-odds is rejected unseen, which saves time.
    """

    verifier: float
    classifier: float
    bias: float
    lowest: float = -7.0


# The classifier is no help where a word has one spelling. Between two Indic scripts, a verifier did
# worse than it. A bias suits the verifier to indices, which have fewer look-alikes than its lists.
_BLENDS = {
    Scripts.MIXED: _Blend(0.5, 0.5, 1.2),
    Scripts.TWO_INDIC: _Blend(0, 1, 1.2),
    Scripts.ONE_INDIC: _Blend(1, 0, 0),
    Scripts.LATIN: _Blend(1, 0, 0.55, lowest=-2.0),
}
# A long word seldom resembles another by chance, so the classifier's log-odds gain this much for
# each letter past the usual length. Lengths are clamped.
_PER_LETTER, _USUAL_LENGTH, _LENGTHS = 0.6, 6, (4, 12)


class Verifier(NamedTuple):
    """The `network` for one case of `Scripts`. `edits` numbers those that it has an input for."""

    network: Network
    edits: Mapping[str, int]

    def inputs(self, pairs: Sequence[Description]) -> Floats:
        """Return a row for each pair: the count of each edit, and then the pair's numbers."""
        rows = np.zeros((len(pairs), len(self.edits) + len(pairs[0].numbers)), np.float32)
        rows[:, len(self.edits) :] = [each.numbers for each in pairs]
        columns = [[self.edits[x] for x in each.edits if x in self.edits] for each in pairs]
        owners = np.repeat(np.arange(len(pairs)), [*map(len, columns)])
        np.add.at(rows, (owners, np.fromiter(chain.from_iterable(columns), np.intp)), 1)
        return rows

    def log_odds(self, pairs: Sequence[Description]) -> list[float]:
        """Return the log-odds that each pair is one word."""
        no, yes = np.log(self.network.predict(self.inputs(pairs))).T
        return list((yes - no).tolist())


def describe(
    pairs: Sequence[_Pair], log_odds: Sequence[float], model: Model, language: str | None
) -> dict[int, Description]:
    """Return the features of each pair that is worth verifying, by its number."""
    blends = (_BLENDS[Scripts.of(*pair)] for pair in pairs)
    kept = [n for n, each in enumerate(blends) if each.verifier and log_odds[n] >= each.lowest]
    features = features_of([pairs[n] for n in kept], [log_odds[n] for n in kept], model, language)
    return dict(zip(kept, features, strict=True))


def verdicts(
    pairs: Sequence[_Pair], log_odds: Sequence[float], model: Model, language: str | None
) -> dict[int, float]:
    """Return a verifier's own log-odds for each pair that is worth verifying, by its number."""
    groups = defaultdict[Scripts, dict[int, Description]](dict)
    for number, features in describe(pairs, log_odds, model, language).items():
        groups[Scripts.of(*pairs[number])][number] = features
    found: dict[int, float] = {}
    for scripts, group in groups.items():
        found.update(zip(group, _shipped()[scripts].log_odds([*group.values()]), strict=True))
    return found


def verify(
    pairs: Sequence[_Pair], log_odds: Sequence[float], model: Model, language: str | None
) -> list[float]:
    """Return the confidence, as log-odds, that each pair of readable words is one word.

    `log_odds` are those that `model` gave the pairs.
    """
    verified, found = verdicts(pairs, log_odds, model, language), []
    (keys,) = keys_of([first for first, _ in pairs], "modified_iso")
    for number, (pair, value, key) in enumerate(zip(pairs, log_odds, keys, strict=True)):
        blend, length = _BLENDS[Scripts.of(*pair)], min(max(len(key), _LENGTHS[0]), _LENGTHS[1])
        adjusted = value + _PER_LETTER * (length - _USUAL_LENGTH)
        mixed = blend.verifier * verified.get(number, 0) + blend.classifier * adjusted + blend.bias
        found.append(mixed if value >= blend.lowest else -math.inf)
    return found


def confidences(pairs: Sequence[_Pair], model: Model, language: str | None) -> list[float]:
    """Classify and verify pairs of readable words. A word is certainly itself."""
    log_odds = model.log_odds([a for a, _ in pairs], [b for _, b in pairs], language).tolist()
    found = zip(pairs, verify(pairs, log_odds, model, language), strict=True)
    return [CERTAIN if first == second else value for (first, second), value in found]


def write_verifiers(verifiers: Mapping[Scripts, Verifier]) -> None:
    """Write the verifiers into the package: half-precision arrays, with a JSON header."""
    header = {scripts: list(each.edits) for scripts, each in verifiers.items()}
    arrays: dict[str, Any] = {
        f"{scripts}.{number}": array.astype(np.float16)
        for scripts, each in verifiers.items()
        for number, array in enumerate(each.network.parameters())
    }
    np.savez_compressed(FILE, header=np.frombuffer(json.dumps(header).encode(), np.uint8), **arrays)
    _shipped.cache_clear()


@cache
def _shipped() -> dict[Scripts, Verifier]:
    with np.load(FILE) as arrays:
        found = {}
        for scripts, edits in json.loads(arrays["header"].tobytes()).items():
            parts = [arrays[x].astype(np.float32) for x in arrays if x.startswith(f"{scripts}.")]
            network = Network(parts[: len(parts) // 2], parts[len(parts) // 2 :])
            found[Scripts(scripts)] = Verifier(network, {x: n for n, x in enumerate(edits)})
    return found
