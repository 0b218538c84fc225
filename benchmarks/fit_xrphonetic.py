"""Fits Xrphonetic's constants on the training pairs, and writes them into the package.

    python -m benchmarks.fit_xrphonetic DATA

The examples are built as in the paper. Two Latin spellings of one native word are a match. The
spellings of two different words that are one letter apart are not. The run is deterministic.
"""

import random
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from anylipi.files import read_pairs, write_atomically
from anylipi.similarity.tables import FOLDER
from anylipi.similarity.xrphonetic import Constants, xrphonetic_edit, xrphonetic_similarity

# Matches, and non-matches, from each language. More make the fit slower.
PAIRS_PER_LABEL = 200
ROUNDS = 2
WEIGHTS = (0.55, 0.6, 0.65, 0.7, 0.75, 0.8)
# The similarities to try for two phonemes. Below 0.8, their aksharas could no longer match.
LEVELS = (0.8, 0.85, 0.9, 0.925, 0.95, 0.975, 0.99)
HEADER = "# Written by benchmarks/fit_xrphonetic.py from the training pairs. Do not edit.\n"

Example = tuple[str, str, bool]


def examples_of(path: Path) -> list[Example]:
    """Return equal numbers of matching and non-matching pairs from one language's file."""
    spellings, natives = defaultdict(set), defaultdict(set)
    for _, native, latin in read_pairs(path):
        spellings[native].add(latin)
        natives[latin].add(native)
    same = {pair for found in spellings.values() for pair in combinations(sorted(found), 2)}
    by_deletion = defaultdict(set)
    for latin in natives:
        for position in range(len(latin) + 1):
            by_deletion[latin[:position] + latin[position + 1 :]].add(latin)
    different = {
        (a, b)
        for found in by_deletion.values()
        for a, b in combinations(sorted(found), 2)
        if natives[a].isdisjoint(natives[b]) and Levenshtein.distance(a, b) == 1
    }
    size = min(PAIRS_PER_LABEL, len(same), len(different))
    return [
        (a, b, label)
        for pairs, label in ((same, True), (different, False))
        for a, b in random.Random(0).sample(sorted(pairs), size)
    ]


def best_threshold(measure: Callable[..., float], examples: Sequence[Example], *args: object):
    """Return the best F1 over thresholds in steps of 0.001, and the threshold that gives it."""
    labels = defaultdict(list)
    for a, b, label in examples:
        labels[int(measure(a, b, *args) * 1000)].append(label)
    positives = sum(label for _, _, label in examples)
    right = accepted = 0
    cuts = []
    for score in sorted(labels, reverse=True):
        right += sum(labels[score])
        accepted += len(labels[score])
        cuts.append((2 * right / (accepted + positives), score / 1000))
    return max(cuts)


def is_ordered(c: Constants) -> bool:
    """Return whether the levels keep the paper's order, such as high >= medium >= low."""
    return (
        c.consonant_h >= c.consonant_high >= c.consonant_medium >= c.consonant_low
        and c.vowel_h >= c.vowel_high >= c.vowel_medium >= c.vowel_low
    )


def fit(examples: Sequence[Example]) -> Constants:
    """Return the constants with the best F1, by coordinate ascent from the paper's values."""
    best = Constants()
    f1, cut = best_threshold(xrphonetic_similarity, examples, best)
    for _ in range(ROUNDS):
        for name in Constants._fields[: Constants._fields.index("word_match")]:
            values = WEIGHTS if name == "consonant_weight" else LEVELS
            for trial in filter(is_ordered, [best._replace(**{name: value}) for value in values]):
                trial_f1, trial_cut = best_threshold(xrphonetic_similarity, examples, trial)
                if trial_f1 > f1:
                    best, f1, cut = trial, trial_f1, trial_cut
            print(f"{name} {getattr(best, name)}: F1 {f1:.4f}", file=sys.stderr)
    return best._replace(
        word_match=cut, edit_match=best_threshold(xrphonetic_edit, examples, best)[1]
    )


def main(data: Path) -> None:
    paths = sorted(data.glob("pairs/*.train.tsv.gz"))
    if not paths:
        sys.exit(f"{data} has no pairs/*.train.tsv.gz")
    examples = [example for path in paths for example in examples_of(path)]
    print(f"{len(examples):,} examples", file=sys.stderr)
    constants = fit(examples)
    with write_atomically(FOLDER / "xrphonetic_constants.tsv") as table:
        table.write(f"{HEADER}constant\tvalue\n")
        table.writelines(f"{name}\t{value}\n" for name, value in constants._asdict().items())


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
