"""Makes examples for each language's commonest words, which mined pairs seldom include."""

import random
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from anylipi.analyzer import SOUNDS, sounds_of
from anylipi.analyzer.tables import read_table
from anylipi.transliteration import Model
from anylipi.transliteration.training.examples import Example

# The words up to each frequency rank are repeated this many times.
_REPEATS = {100: 16, 500: 6, 2000: 2, 5000: 1}
_BEAM = 6
# Shipped model 1 was not trained on Nepali.
_NEAREST = {"nep": "hin"}
_SINHALA = {
    row["sound"]: row["spellings"].replace("-", "").split(" ")
    for row in read_table("sinhala", Path(__file__).parent)
}


def commonest(words: Sequence[str]) -> list[str]:
    """Return the top words of a list that is sorted by frequency, each repeated by its rank."""
    return [
        word
        for rank, word in enumerate(words[: max(_REPEATS)])
        for _ in range(next(times for last, times in _REPEATS.items() if rank < last))
    ]


def spelt(
    words: Sequence[str], language: str, known: Iterable[Example], model: Model
) -> list[Example]:
    """Pair each word with a spelling that is sampled from its `known` ones or from the model."""
    generator, attested = random.Random(0), defaultdict(list)
    for each in known:
        attested[each.word].append(each.spelling)
    distinct = list(dict.fromkeys(words))
    guessed = model.spellings(distinct, _BEAM, _NEAREST.get(language, language))
    options = dict(zip(distinct, guessed, strict=True))
    examples = []
    for word in words:
        if word in attested and generator.random() < 0.7:
            examples.append(Example(word, generator.choice(attested[word]), language))
        elif found := options[word]:
            examples.append(
                Example(word, generator.choices([*found], [*found.values()])[0], language)
            )
    return examples


def spelt_by_rule(words: Iterable[str]) -> list[Example]:
    """Pair Sinhala words with spellings sampled from `sinhala.tsv`. The script is phonetic."""
    generator, examples = random.Random(0), []
    for word in words:
        sounds = sounds_of(word).replace("jñ", "ñ")
        # A writer spells a sound the same way throughout a word.
        typed = {s: generator.choice(_SINHALA.get(s, [SOUNDS[s].informal])) for s in sounds}
        spelling = "".join(typed[sound] for sound in sounds)
        examples.append(Example(word, spelling, "sin"))
    return examples
