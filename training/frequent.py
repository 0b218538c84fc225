"""Spellings of each language's commonest words, which lists of mined pairs hardly have."""

import random
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from anylipi.analyzer import SOUNDS, sounds_of
from anylipi.analyzer.tables import read_table
from anylipi.transliteration import Model
from anylipi.transliteration.training.examples import Example

# How many times the words up to each rank are spelt.
_REPEATS = {100: 16, 500: 6, 2000: 2, 5000: 1}
_BEAM = 6
# The first model has no Nepali.
_NEAREST = {"nep": "hin"}
_SINHALA = {
    row["sound"]: row["spellings"].replace("-", "").split(" ")
    for row in read_table("sinhala", Path(__file__).parent)
}


def commonest(words: Sequence[str]) -> list[str]:
    """Return the first of a language's words, each as often as its rank deserves."""
    return [
        word
        for rank, word in enumerate(words[: max(_REPEATS)])
        for _ in range(next(times for last, times in _REPEATS.items() if rank < last))
    ]


def spelt(
    words: Sequence[str], language: str, known: Iterable[Example], model: Model
) -> list[Example]:
    """Return each word with a spelling that is drawn from its known ones, or else the model's."""
    chance, attested = random.Random(0), defaultdict(list)
    for each in known:
        attested[each.word].append(each.spelling)
    distinct = list(dict.fromkeys(words))
    guessed = model.spellings(distinct, _BEAM, _NEAREST.get(language, language))
    options = dict(zip(distinct, guessed, strict=True))
    examples = []
    for word in words:
        if word in attested and chance.random() < 0.7:
            examples.append(Example(word, chance.choice(attested[word]), language))
        elif found := options[word]:
            examples.append(Example(word, chance.choices([*found], [*found.values()])[0], language))
    return examples


def spelt_by_rule(words: Iterable[str]) -> list[Example]:
    """Return Sinhala words with spellings drawn from `sinhala.tsv`. Its script is phonetic."""
    chance, examples = random.Random(0), []
    for word in words:
        sounds = sounds_of(word).replace("jñ", "ñ")
        # A writer keeps to one habit within a word.
        typed = {s: chance.choice(_SINHALA.get(s, [SOUNDS[s].informal])) for s in sounds}
        spelling = "".join(typed[sound] for sound in sounds)
        examples.append(Example(word, spelling, "sin"))
    return examples
